-- All emissions by pool, in each draw. Measured beats modelled.
-- grain: draw, pool_id, process, gas
select draw, pool_id, process, gas, emission_t, terms
from modelled_emissions
{% if "reported" in features %}
anti join replaced_pools using (pool_id, gas)
union all
select pool_amounts.draw, pool_id, totals.process, totals.gas, pool_amounts.amount, []
from pool_amounts
inner join pools using (pool_id)
inner join totals using (total_id)
where pools.is_reported
{% endif %}
