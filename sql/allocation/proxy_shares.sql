-- The share of each source in a territory, for each proxy asked of it.
-- grain: spread_id, source_id
-- materialised
with asked as (
    select distinct
        sector,
        territory_id,
        proxy,
        id_of(concat_ws(' ', sector, proxy, territory_id)) as spread_id
    from wanted_proxies
)

select
    asked.spread_id,
    asked.sector,
    asked.territory_id,
    asked.proxy,
    weights.source_id,
    weights.region_id,
    weights.weight / sum(weights.weight) over (partition by asked.spread_id) as share
from asked
inner join territory_zones using (territory_id)
inner join proxy_weights as weights using (proxy, region_id)
anti join territory_gaps using (territory_id, source_id)
where weights.weight > 0
