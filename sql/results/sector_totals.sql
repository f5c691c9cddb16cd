-- The emissions of all sources by sector and gas, and how much of them rests on estimates.
-- grain: year, sector, gas
-- published
select
    emissions.year,
    emissions.sector,
    emissions.gas,
    fsum(emissions.emission_t) as emission_t,
    fsum(emissions.co2e_t) as co2e_t,
    coalesce(fsum(emissions.emission_t) filter (where quality = 'estimated'), 0) as estimated_t,
    coalesce(fsum(emissions.emission_t) filter (where quality = 'not stated'), 0) as unrated_t
from pool_emissions as emissions
inner join pool_qualities using (pool_id, process, gas)
where emissions.group_id is not null
group by all
order by all
