-- Where the tonnes went. The run fails unless input_t = gridded_t + outside_t + unplaced_t.
-- grain: year, sector, gas
-- published
with amounts as (
    select year, sector, gas, input_t from input_emissions
    union all by name
    select year, sector, gas, fsum(emission_t) as gridded_t from cell_emissions group by all
    union all by name
    select kinds.year, kinds.sector, kinds.gas, outside.weight * rates.t_per_weight as outside_t
    from outside_groups as outside
    inner join group_emissions as rates using (group_id)
    inner join kinds using (kind_id)
    union all by name
    select year, sector, gas, emission_t as unplaced_t from pool_emissions where group_id is null
)

select
    year,
    sector,
    gas,
    coalesce(fsum(input_t), 0) as input_t,
    coalesce(fsum(gridded_t), 0) as gridded_t,
    coalesce(fsum(outside_t), 0) as outside_t,
    coalesce(fsum(unplaced_t), 0) as unplaced_t
from amounts
group by all
order by all
