-- What a tonne of each gas adds to each gas of the file. CO2e takes all gases, chosen or not.
-- grain: shown_gas, gas
select
    list_position(getvariable('gases'), shown.gas) - 1 as gas_no,
    shown.gas as shown_gas,
    gases.gas,
    if(shown.gas = 'CO2e', gases.gwp, 1) as weight
from gases
cross join unnest([gases.gas, 'CO2e']) as shown (gas)
where list_contains(getvariable('gases'), shown.gas)
