-- Reported shapes as sources. The rows of one source all hold the same shape.
-- feeds: source_list
-- when: reported
with first_rows as (
    select coalesce(min(line_id) filter (where name is not null), min(line_id)) as line_id
    from input_reported
    where facility_id is null and geometry is not null
    group by source_id
)

select source_id, name, 'reported' as category, file_no, row_no, geometry
from input_reported
semi join first_rows using (line_id)
