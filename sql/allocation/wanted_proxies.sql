-- The proxies that each total asks for: its item's, else its sector's, else plants by capacity.
-- grain: total_id, rank, proxy
-- materialised
select
    territories.total_id,
    territories.territory_id,
    territories.sector,
    coalesce(proxies.proxy, 'plants') as proxy,
    coalesce(proxies.weight, 1) as weight,
    coalesce(proxies.rank, 1) as rank
from territories
left join input_proxies as proxies
    on
        territories.sector = proxies.sector
        and (proxies.item is null or proxies.item = territories.item)
where
    territories.has_remainder
    and (
        territories.is_reported
        or not list_contains({{ claimed("total_spreads") }}, territories.sector)
    )
qualify
    (proxies.item is null) = min(proxies.item is null) over (partition by territories.total_id)
