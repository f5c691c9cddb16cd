-- Coal × factor, with the gas released in mining and after it kept apart.
-- feeds: modelled_emissions
-- sector: coal_mining
select draw, pool_id, process, gas, amount * t_per_unit as emission_t, terms
from pool_factors
where sector = 'coal_mining'
