-- The factor rows that draw_range needs.
-- grain: pool_id, process, gas
-- materialised
select *
from pool_factor_rows
where
    (select emissions is null from draw_range)
    or concat_ws(' ', pool_id, gas) in (select unnest(emissions) from draw_range)
