-- Factors at each place's speed: linear between tabulated speeds, and level beyond them.
-- grain: vehicle, item, age, quantity, place
with points as (
    select vehicle, item, age, quantity, speed_kmh, 'hot' as curve, hot as per_km
    from vehicle_curves
    union all
    select vehicle, item, age, quantity, speed_kmh, 'cold_excess', cold - hot
    from vehicle_curves
    where cold is not null
),

brackets as (
    select
        points.vehicle,
        points.item,
        points.age,
        points.quantity,
        points.curve,
        speeds.place,
        speeds.speed_kmh,
        max(struct_pack(kmh := points.speed_kmh, points.per_km)) filter (
            where points.speed_kmh <= speeds.speed_kmh
        ) as below,
        min(struct_pack(kmh := points.speed_kmh, points.per_km)) filter (
            where points.speed_kmh > speeds.speed_kmh
        ) as above
    from points
    cross join speeds
    group by all
),

interpolated as (
    select
        *,
        coalesce(
            below.per_km
            + (above.per_km - below.per_km) * (speed_kmh - below.kmh) / (above.kmh - below.kmh),
            below.per_km,
            above.per_km
        ) as per_km
    from brackets
)

select
    vehicle,
    item,
    age,
    quantity,
    place,
    max(per_km) filter (where curve = 'hot') as hot_per_km,
    max(per_km) filter (where curve = 'cold_excess') as cold_excess_per_km
from interpolated
group by vehicle, item, age, quantity, place
