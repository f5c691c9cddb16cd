-- The pools of draw_range.
-- grain: pool_id
-- materialised
select *
from pools
where
    (select pooled_total_ids is null from draw_range)
    or total_id in (select unnest(pooled_total_ids) from draw_range)
