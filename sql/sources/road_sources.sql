-- Stretches of road as sources.
-- feeds: source_list
-- when: sector road, proxy roads
select
    source_id,
    name,
    'road' as category,
    region_id as lies_in,
    file_no,
    row_no,
    geometry
from road_stretches
where is_counted
