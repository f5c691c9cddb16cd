-- The plants that may share each total: those of its sector and ground without their own figure.
-- grain: total_id, facility_id
-- materialised
select territories.total_id, plants.facility_id, plants.capacity, plants.input_id
from territories
inner join total_zones using (total_id)
inner join plants on total_zones.region_id = plants.region_id and territories.sector = plants.sector
anti join totals as own on territories.family = own.family and plants.facility_id = own.facility_id
where territories.has_remainder
