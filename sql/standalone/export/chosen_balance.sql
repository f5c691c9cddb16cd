-- Where the tonnes of the chosen years and gases are. A file is checked against these.
-- grain: year, gas
select
    balance.year,
    chosen.shown_gas as gas,
    fsum(balance.input_t * chosen.weight) as input_t,
    fsum((balance.gridded_t + balance.outside_t) * chosen.weight) as placed_t,
    fsum(balance.gridded_t * chosen.weight) as gridded_t,
    fsum(balance.outside_t * chosen.weight) as outside_t,
    fsum(balance.unplaced_t * chosen.weight) as unplaced_t
from balance
inner join chosen_gases as chosen using (gas)
where list_contains(getvariable('years'), balance.year)
group by balance.year, chosen.shown_gas, chosen.gas_no
order by balance.year, chosen.gas_no
