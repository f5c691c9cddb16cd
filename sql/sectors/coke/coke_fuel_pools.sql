-- Coke plants' shares of a fuel total, where the coke output of all of them is known.
-- grain: pool_id
-- materialised
with makers as (
    select distinct year, facility_id, true as has_output
    from totals
    where sector = 'coke' and item = 'coke' and holder = 'facility' and not is_reported
    union
    select year, facility_id, true
    from pools
    where sector = 'coke' and item = 'coke' and not is_reported
)

select pools.pool_id, pools.total_id, year, facility_id, pools.share
from pools
left join makers using (year, facility_id)
where
    pools.sector = 'coke'
    and pools.item != 'coke'
    and pools.is_by_capacity
    and not pools.is_reported
qualify bool_and(coalesce(makers.has_output, false)) over (partition by pools.total_id)
