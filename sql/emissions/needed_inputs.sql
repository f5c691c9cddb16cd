-- The input rows that the totals of draw_range rest on.
-- grain: input_id
select input_id, value
from input_rows
where
    total_id is null
    or total_id in (select total_id from drawn_totals)
    or total_id in (select part_id from total_parts semi join drawn_totals using (total_id))
