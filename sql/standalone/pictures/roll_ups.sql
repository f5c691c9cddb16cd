-- The figures that each sector and gas adds to: its own, sector `all` and gas `CO2e`.
-- grain: sector, gas, to_sector, to_gas
select distinct
    balance.sector,
    balance.gas,
    sectors.to_sector,
    sums.to_gas,
    if(sums.to_gas = 'CO2e', gases.gwp, 1) as multiplier
from balance
inner join gases using (gas)
cross join unnest([balance.sector, 'all']) as sectors (to_sector)
cross join unnest([balance.gas, 'CO2e']) as sums (to_gas)
