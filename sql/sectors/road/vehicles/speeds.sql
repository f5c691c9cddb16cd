-- The average speed and the weight of cold starts in each kind of place.
-- grain: place
select
    place,
    coalesce(own.speed_kmh, bundled.speed_kmh) as speed_kmh,
    coalesce(own.cold_weight, bundled.cold_weight) as cold_weight
from default_speeds as bundled
left join input_speeds as own using (place)
