-- The sheet of totals.
-- grain: year, gas
with sums as (select year, gas, fsum(emission_t) as emission_t from figures group by all)

select sums.year, sums.gas, sums.emission_t, ranges.low_t, ranges.high_t
from sums
left join ranges
    on
        ranges.scope = 'total' and ranges.sector = 'all'
        and sums.year = ranges.year and sums.gas = ranges.gas
order by sums.year
