-- The regions of each territory.
-- grain: territory_id, region_id
-- materialised
select distinct territories.territory_id, total_zones.region_id
from territories
inner join total_zones using (total_id)
