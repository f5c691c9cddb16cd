-- The parts of proxy layers as sources.
-- feeds: source_list
-- when: proxy layers
select source_id, 'proxy' as category, region_id as lies_in, file_no, row_no, geometry
from layer_parts
