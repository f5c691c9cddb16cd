-- The proxy `area`.
-- feeds: proxy_weights
-- when: proxy area
select 'area' as proxy, 'area:' || region_id as source_id, region_id, area_m2 as weight
from zones
where not is_sliver
