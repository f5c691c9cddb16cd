-- The sheet of IPCC categories. Ranges are drawn for sectors and for the total, so a category has
-- one only where it is the whole of one sector's emission of a gas, or of the inventory's.
-- grain: year, ipcc_code, gas
with parts as (
    select
        year,
        coalesce(ipcc_code, 'not given') as ipcc_code,
        sector,
        gas,
        fsum(emission_t) as emission_t
    from figures
    group by all
),

compared as (
    select
        *,
        count(*) over (partition by year, sector, gas) = 1 as is_whole_sector,
        count(distinct ipcc_code) over (partition by year, gas) = 1 as is_only_category
    from parts
),

sums as (
    select
        year,
        ipcc_code,
        gas,
        fsum(emission_t) as emission_t,
        case
            when count(*) = 1 and bool_and(is_whole_sector) then min(sector)
            when bool_and(is_only_category) then 'all'
        end as same_as
    from compared
    group by year, ipcc_code, gas
),

labels as (
    select year, ipcc_code, string_agg(distinct sector, ', ' order by sector) as sectors
    from parts
    group by year, ipcc_code
)

select
    sums.year,
    sums.ipcc_code,
    labels.sectors,
    sums.gas,
    sums.emission_t,
    ranges.low_t,
    ranges.high_t
from sums
inner join labels using (year, ipcc_code)
left join ranges
    on
        ranges.scope = 'total' and sums.same_as = ranges.sector
        and sums.year = ranges.year and sums.gas = ranges.gas
order by sums.year, sums.ipcc_code
