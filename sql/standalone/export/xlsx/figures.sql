-- The emissions of the chosen years and gases, by finest region.
select
    emissions.region_id,
    emissions.year,
    emissions.sector,
    emissions.ipcc_code,
    chosen.shown_gas as gas,
    emissions.emission_t * chosen.weight as emission_t
from region_emissions as emissions
inner join chosen_gases as chosen using (gas)
where list_contains(getvariable('years'), emissions.year)
