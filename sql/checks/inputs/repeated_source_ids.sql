-- One id on two different sources.
-- check: inputs
-- when: facilities, people, proxies, own sql
select
    file_no,
    row_no,
    'The id ' || source_id || ' belongs to two sources. Choose another; to replace a plant''s modelled '
    || 'emission, give its facility_id in reported.' as message
from source_shapes
where source_id in (select source_id from source_shapes group by source_id having count(*) > 1)
