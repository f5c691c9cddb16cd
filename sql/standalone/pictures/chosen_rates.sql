-- The emissions of the chosen `year`, `sector` and `gas` for a unit of weight in each profile.
-- grain: profile_no
select rates.profile_no, fsum(rates.t_per_weight * roll_ups.multiplier) as t_per_weight
from profile_rates as rates
inner join shown_kinds as kinds using (kind_no)
inner join roll_ups using (sector, gas)
where
    kinds.year = getvariable('year')
    and roll_ups.to_sector = getvariable('sector')
    and roll_ups.to_gas = getvariable('gas')
group by rates.profile_no
