-- Supplied dwellings in each inventory year: that year's rows, else those for any year.
-- grain: year, item, district_id, kind
-- materialised
select
    burnt.year,
    item,
    given.region_id as district_id,
    given.kind,
    coalesce(given.dwellings, 0) as dwellings,
    given.use_per_dwelling,
    given.notation,
    given.file_no,
    given.row_no
from (select distinct year, item from activity_rows where sector = 'residential') as burnt
inner join input_dwellings as given using (item)
where coalesce(given.year = burnt.year, true)
qualify
    row_number() over (
        partition by burnt.year, item, given.region_id, given.kind order by given.year is null
    ) = 1
