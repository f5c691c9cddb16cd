-- The tonnes that lie in no region.
-- grain: year, gas
select emissions.year, chosen.shown_gas as gas, fsum(emission_t * chosen.weight) as emission_t
from region_emissions as emissions
inner join chosen_gases as chosen using (gas)
where emissions.region_id is null and list_contains(getvariable('years'), emissions.year)
group by emissions.year, chosen.shown_gas, chosen.gas_no
order by emissions.year, chosen.gas_no
