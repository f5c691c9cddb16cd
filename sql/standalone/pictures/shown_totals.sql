-- Each total with its range, its balance and the shares that rest on estimates.
-- grain: outcome_no
with sums as (
    select
        year,
        to_sector as sector,
        to_gas as gas,
        coalesce(fsum(multiplier * emission_t), 0) as emission_t,
        fsum(multiplier * estimated_t) / nullif(fsum(multiplier * emission_t), 0)
            as estimated_share,
        fsum(multiplier * unrated_t) / nullif(fsum(multiplier * emission_t), 0) as unrated_share,
        fsum(multiplier * input_t) as input_t,
        fsum(multiplier * gridded_t) as gridded_t,
        fsum(multiplier * outside_t) as outside_t,
        fsum(multiplier * unplaced_t) as unplaced_t
    from balance
    left join sector_totals using (year, sector, gas)
    inner join roll_ups using (sector, gas)
    group by year, to_sector, to_gas
),

ranges as (
    {% if "uncertainty" in features %}
    select year, sector, gas, low_t, high_t from uncertainty where scope = 'total'
    {% else %}
    select year, sector, gas, null as low_t, null as high_t from sums
    {% endif %}
)

select
    cast(row_number() over (order by year, sector, gas) - 1 as integer) as outcome_no,
    sums.*,
    ranges.low_t,
    ranges.high_t
from sums
left join ranges using (year, sector, gas)
order by outcome_no
