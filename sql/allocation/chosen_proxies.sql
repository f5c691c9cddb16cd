-- The proxies that spread each total: those of the first rank that has anything on its ground,
-- mixed by their weights.
-- grain: total_id, proxy
-- materialised
with available as (
    select wanted.*, spreads.spread_id
    from wanted_proxies as wanted
    left join (select distinct spread_id, sector, territory_id, proxy from proxy_shares) as spreads
        using (sector, territory_id, proxy)
    where
        wanted.weight > 0
        and (
            spreads.spread_id is not null
            or (
                wanted.proxy = 'plants' and wanted.total_id in (select total_id from sharing_plants)
            )
        )
    qualify wanted.rank = min(wanted.rank) over (partition by wanted.total_id)
),

first_choice as (
    select total_id, min(rank) as rank from wanted_proxies group by total_id
)

select
    available.total_id,
    available.proxy,
    available.spread_id,
    available.weight / sum(available.weight) over (partition by available.total_id) as share,
    available.rank > first_choice.rank as is_fallback
from available
inner join first_choice using (total_id)
