-- Where totals go that no sector's own model spreads.
-- feeds: total_spreads
-- when: totals
select total_id, spread_id, share, null as facility_id, is_fallback
from chosen_proxies
where proxy != 'plants'
union all
select
    total_id,
    id_of('plant ' || plants.facility_id),
    chosen.share,
    plants.facility_id,
    chosen.is_fallback
from chosen_proxies as chosen
inner join sharing_plants as plants using (total_id)
where chosen.proxy = 'plants'
union all
select total_id, id_of('own ' || total_id), 1, facility_id, false
from totals
where
    (holder = 'facility' or (holder = 'settlement' and sector != 'road'))
    and (amount > 0 or is_reported)
