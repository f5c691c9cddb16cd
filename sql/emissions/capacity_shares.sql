-- Each plant's share of a total, by capacity. The only plant of a total needs no capacity.
-- grain: draw, pool_id
-- materialised
select
    capacities.draw,
    pools.pool_id,
    coalesce(capacities.value, 1) / nullif(
        sum(coalesce(capacities.value, 1)) over (partition by capacities.draw, pools.total_id), 0
    ) as share
from drawn_pools as pools
inner join plants using (facility_id)
inner join input_values as capacities using (input_id)
where pools.is_by_capacity
