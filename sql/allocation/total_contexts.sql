-- The context of the place for which an activity is stated.
-- grain: total_id
select totals.total_id, coalesce(at_plant.context_id, in_region.context_id) as context_id
from totals
inner join region_contexts as in_region using (year, sector, item, region_id)
left join contexts as at_plant using (year, sector, item, facility_id)
where not totals.is_reported
