-- The proxy `roads`: length, whatever the traffic.
-- feeds: proxy_weights
-- when: proxy roads
select 'roads' as proxy, source_id, region_id, length_m as weight
from road_stretches
where is_counted
