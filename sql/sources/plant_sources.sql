-- Mines and plants as sources.
-- feeds: source_list
-- when: facilities
select facility_id as source_id, name, 'facility' as category, file_no, row_no, geometry
from input_facilities
