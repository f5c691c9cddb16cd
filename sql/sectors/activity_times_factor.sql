-- Any sector without a model of its own: activity × factor.
-- feeds: modelled_emissions
-- when: activity
select draw, pool_id, process, gas, amount * t_per_unit as emission_t, terms
from pool_factors
where not list_contains({{ claimed("modelled_emissions") }}, sector)
