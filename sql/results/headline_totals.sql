-- CO2e by sector and in all, with its 95 % range in per cent where one was drawn.
-- grain: year, sector
-- kept
with sums as (
    select year, coalesce(sector, 'all') as sector, fsum(co2e_t) as co2e_t
    from sector_totals
    group by grouping sets ((year, sector), (year))
)

select
    year,
    sector,
    sums.co2e_t,
    {% if "uncertainty" in features %}
    100 * (ranges.low_t / nullif(ranges.emission_t, 0) - 1) as low_pct,
    100 * (ranges.high_t / nullif(ranges.emission_t, 0) - 1) as high_pct
from sums
left join (select * from uncertainty where scope = 'total' and gas = 'CO2e') as ranges using (year, sector)
    {% else %}
    cast(null as double) as low_pct,
    cast(null as double) as high_pct
from sums
    {% endif %}
order by year, sector = 'all', sector
