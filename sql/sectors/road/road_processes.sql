-- How each gas of each road pool is found: by a factor on the fuel burnt (that of `factor_process`)
-- if there is one, else per km. Cold starts take the hot factor unless they have their own.
-- grain: pool_id, process, gas
-- materialised
with processes as (
    select pool_id, context_id, 'hot' as process from road_pool_factors where quantity = 'energy'
    union all
    select pool_id, context_id, 'cold_start'
    from road_pool_factors
    where quantity = 'energy' and cold_weight > 0
),

by_fuel as (
    select
        processes.pool_id,
        processes.process,
        factors.gas,
        arg_max(factors.process, factors.process = processes.process) as factor_process
    from processes
    inner join context_factors as factors using (context_id)
    where factors.process in ('hot', processes.process)
    group by processes.pool_id, processes.process, factors.gas
),

per_km as (
    select pool_id, processes.process, upper(factors.quantity) as gas, factors.quantity
    from processes
    inner join road_pool_factors as factors using (pool_id)
    where factors.quantity != 'energy'
)

select
    pool_id,
    process,
    gas,
    by_fuel.factor_process,
    case when by_fuel.factor_process is null then per_km.quantity end as quantity
from by_fuel
full join per_km using (pool_id, process, gas)
