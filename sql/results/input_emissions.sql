-- What the inputs amount to, apart from any share: each total's remainder, times the emission that
-- its factors give per unit.
-- grain: year, sector, gas
with shared as (
    select pools.total_id, fsum(pool_amounts.amount) as amount
    from pools
    inner join pool_amounts using (pool_id)
    group by pools.total_id
),

implied as (
    select
        total_id, emissions.gas, fsum(emissions.emission_t) / nullif(shared.amount, 0) as t_per_unit
    from pool_emissions as emissions
    inner join shared using (total_id)
    group by total_id, emissions.gas, shared.amount
)

select
    totals.year,
    totals.sector,
    coalesce(totals.gas, implied.gas) as gas,
    coalesce(fsum(totals.remainder * if(totals.is_reported, 1, implied.t_per_unit)), 0) as input_t
from open_totals as totals
left join implied using (total_id)
where totals.is_reported or implied.gas is not null
group by all
