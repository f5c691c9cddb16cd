-- A fuel total × each plant's share of the coke output.
-- grain: draw, pool_id
with output as (
    select amounts.draw, pools.year, pools.facility_id, sum(amounts.amount) as coke_t
    from shared_amounts as amounts
    inner join pools using (pool_id)
    where pools.sector = 'coke' and pools.item = 'coke' and not pools.is_reported
    group by amounts.draw, pools.year, pools.facility_id
)

select
    draw,
    fuel.pool_id,
    remainders.amount * fuel.share * coalesce(
        coalesce(output.coke_t, 0)
        / nullif(sum(output.coke_t) over (partition by draw, total_id), 0),
        capacity_shares.share
    ) as amount
from coke_fuel_pools as fuel
inner join remainders using (total_id)
inner join capacity_shares using (draw, pool_id)
left join output using (draw, year, facility_id)
