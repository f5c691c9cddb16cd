-- The totals of draw_range.
-- grain: total_id
-- materialised
select total_id, input_id
from open_totals
where
    (select total_ids is null from draw_range)
    or total_id in (select unnest(total_ids) from draw_range)
