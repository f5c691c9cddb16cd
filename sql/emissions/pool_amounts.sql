-- The activity of each pool, in t, TJ, m3, km, ha or a count; for a reported pool, tonnes of gas.
-- grain: draw, pool_id
-- materialised
{% if "sector coke" in features %}
select draw, pool_id, amount from coke_fuel_amounts
union all
select draw, pool_id, amount from shared_amounts anti join coke_fuel_pools using (pool_id)
{% else %}
select draw, pool_id, amount from shared_amounts
{% endif %}
