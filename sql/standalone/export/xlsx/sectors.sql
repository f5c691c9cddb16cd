-- The sheet of sectors.
-- grain: year, sector, gas
with sums as (select year, sector, gas, fsum(emission_t) as emission_t from figures group by all)

select sums.year, sums.sector, sums.gas, sums.emission_t, ranges.low_t, ranges.high_t
from sums
left join ranges
    on
        ranges.scope = 'total' and sums.sector = ranges.sector
        and sums.year = ranges.year and sums.gas = ranges.gas
order by sums.year, sums.sector
