-- Road totals that have people or roads to go to.
-- feeds: total_spreads
-- sector: road
select total_id, spread_id, 1 as share
from road_totals
where spread_id in (
    select spread_id from road_people
    union all
    select spread_id from road_zones
)
