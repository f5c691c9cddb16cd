-- The most specific row of each parameter: a plant's, the nearest region's, a general one, then
-- the bundled one. In one place, a row for the item beats one for all, and likewise for the year.
-- grain: context_id, name
-- materialised
select contexts.context_id, given.name, given.value, given.input_id, given.is_default
from contexts
inner join region_paths as paths using (region_id)
inner join parameter_rows as given on paths.ancestor_id = given.region_id
where
    coalesce(given.sector = contexts.sector, true)
    and coalesce(given.item = contexts.item, true)
    and coalesce(given.year = contexts.year, true)
    and (given.facility_id is null or given.facility_id = contexts.facility_id)
qualify row_number() over (
    partition by contexts.context_id, given.name
    order by
        given.is_default, given.facility_id is null, paths.steps, given.item is null,
        given.year is null
) = 1
