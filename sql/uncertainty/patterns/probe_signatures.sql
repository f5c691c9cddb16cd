-- How each pool's emission moves in the probe draws. Two that hit zero may only seem alike.
-- grain: pool_id, process, gas
-- batches: probe_draws as draw_range
select
    pool_id,
    process,
    gas,
    list(round(drawn.emission_t / point.emission_t, 10) order by drawn.draw) as ratios,
    case when min(drawn.emission_t) = 0 then point.total_id end as only_total_id
from drawn_emissions as drawn
inner join pool_emissions as point using (pool_id, process, gas)
where point.emission_t > 0 and point.group_id is not null
group by pool_id, process, gas, point.total_id
