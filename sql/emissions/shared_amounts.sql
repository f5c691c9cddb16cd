-- A total's remainder, shared among its pools; among plants, in proportion to their capacity.
-- grain: draw, pool_id
select
    remainders.draw,
    pools.pool_id,
    remainders.amount * pools.share
    * case when pools.is_by_capacity then capacity_shares.share else 1 end as amount
from drawn_pools as pools
inner join remainders using (total_id)
left join capacity_shares using (draw, pool_id)
