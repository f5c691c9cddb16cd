-- Each draw of all patterns, as multiples of their point estimates, in the order of pattern_id.
-- grain: draw
-- batches: draw_batches as draw_range
-- temporary
with samples as (
    select pool_id, process, gas, patterns.pattern_id, point.emission_t
    from patterns
    inner join pool_emissions as point using (pool_id, process, gas)
    where patterns.is_sample
)

select drawn.draw, list(drawn.emission_t / samples.emission_t order by samples.pattern_id) as ratios
from drawn_emissions as drawn
inner join samples using (pool_id, process, gas)
group by drawn.draw
