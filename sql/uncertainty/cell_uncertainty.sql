-- A 95 % interval for each cell, from the inputs' uncertainty alone: the error of the spatial
-- proxies is not in it. It is normal, or lognormal where a normal one would reach below zero.
-- grain: cell_id, year, sector, gas
-- published
-- when: cell ranges
-- batches: tiles as tile
with bounded as (
    select
        *,
        1.96 * sd_t < emission_t as is_normal,
        case when not is_normal then sqrt(ln(1 + pow(sd_t / emission_t, 2))) end as sigma,
        if(is_normal, emission_t - 1.96 * sd_t, emission_t * exp(-sigma * (sigma / 2 + 1.96)))
            as low_t,
        if(is_normal, emission_t + 1.96 * sd_t, emission_t * exp(-sigma * (sigma / 2 - 1.96)))
            as high_t
    from span_ranges
)

select
    span_cells.cell_id,
    outcomes.year,
    outcomes.sector,
    outcomes.gas,
    bounded.emission_t,
    bounded.sd_t,
    bounded.low_t,
    bounded.high_t
from span_cells
inner join bounded using (span_no)
inner join outcomes using (outcome_id)
order by span_cells.cell_id, bounded.outcome_id
