-- What placed the CO2e of each sector, and of all.
-- grain: year, sector, proxy, is_fallback
with sums as (
    select year, coalesce(sector, 'all') as sector, proxy, is_fallback, fsum(co2e_t) as co2e_t
    from proxies_used
    group by year, proxy, is_fallback, rollup (proxies_used.sector)
)

select year, sector, proxy, is_fallback, co2e_t / sum(co2e_t) over totals as share
from sums
where co2e_t > 0
window totals as (partition by year, sector)
order by year asc, sector asc, share desc, proxy asc
