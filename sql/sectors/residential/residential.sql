-- Fuel × factor.
-- feeds: modelled_emissions
-- sector: residential
select draw, pool_id, process, gas, amount * t_per_unit as emission_t, terms
from pool_factors
where sector = 'residential'
