-- Supplied dwellings in each inventory year: that year's rows, else those for any year. Those of a
-- region that counts its own are taken off the nearest count above it.
-- grain: year, item, district_id, kind
-- materialised
with stated as (
    select
        burnt.year,
        item,
        given.region_id as district_id,
        given.kind,
        coalesce(given.dwellings, 0) as stated_dwellings,
        given.use_per_dwelling,
        given.file_no,
        given.row_no
    from (select distinct year, item from activity_rows where sector = 'residential') as burnt
    inner join input_dwellings as given using (item)
    where
        coalesce(given.year = burnt.year, true)
        -- What is not known is no count, so its place shares the one above, if there is one.
        and not (coalesce(given.notation in ('NE', 'IE', 'C'), false) and exists (
            select 1
            from input_dwellings as above
            inner join region_paths on above.region_id = region_paths.ancestor_id
            where
                region_paths.region_id = given.region_id
                and (above.item, above.kind) = (given.item, given.kind)
                and coalesce(above.year = burnt.year, true)
                and above.dwellings is not null
        ))
    qualify
        row_number() over (
            partition by burnt.year, item, given.region_id, given.kind order by given.year is null
        ) = 1
),

parts as (
    select
        part.year,
        part.item,
        part.kind,
        part.stated_dwellings,
        arg_min(whole.district_id, paths.steps) as district_id
    from stated as part
    inner join region_paths as paths on part.district_id = paths.region_id and paths.steps > 0
    inner join stated as whole
        on
            paths.ancestor_id = whole.district_id
            and (part.year, part.item, part.kind) = (whole.year, whole.item, whole.kind)
    group by part.year, part.item, part.kind, part.district_id, part.stated_dwellings
),

taken as (
    select year, item, district_id, kind, sum(stated_dwellings) as dwellings from parts group by all
)

select
    stated.*,
    coalesce(taken.dwellings, 0) as in_parts,
    greatest(stated.stated_dwellings - in_parts, 0) as dwellings
from stated
left join taken using (year, item, district_id, kind)
