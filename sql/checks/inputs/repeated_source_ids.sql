-- One id on two different sources.
-- check: inputs
-- when: facilities, people, proxies, own sql
with repeated as (select source_id from source_shapes group by source_id having count(*) > 1)

select
    file_no,
    row_no,
    format(
        'The id {} belongs to two sources. Choose another; '
        || 'to replace a plant''s modelled emission, give its facility_id in reported.',
        source_id
    ) as message
from source_shapes
semi join repeated using (source_id)
