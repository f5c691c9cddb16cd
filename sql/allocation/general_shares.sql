-- The sources of the spreads in general_spreads.
-- feeds: spread_shares
-- when: totals
select spread_id, sector, source_id, region_id, share, proxy from proxy_shares
union all
select id_of('plant ' || facility_id), sector, facility_id, region_id, 1, 'plants'
from plants
union all
select
    id_of('own ' || total_id),
    sector,
    coalesce(facility_id, 'settlement:' || settlement_id),
    region_id,
    1,
    case when is_reported then 'reported' else 'own figure' end
from totals
where holder in ('facility', 'settlement')
