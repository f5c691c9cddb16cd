-- The tabulated factors for each vehicle, fuel and age in use: the project's for that age, then
-- for any age, then the bundled ones, then those of a bundled stand-in.
-- grain: vehicle, item, age, quantity, speed_kmh
-- materialised
with candidates as (
    select * exclude (line_id), case when age is null then 2 else 1 end as choice
    from input_vehicle_factors
    union all by name
    select bundled.* replace (fuels.item as item), 3 as choice
    from default_vehicle_factors as bundled
    inner join fuels on bundled.item = fuels.fuel
    union all by name
    select
        stand_ins.vehicle,
        fuels.item,
        bundled.quantity,
        bundled.speed_kmh,
        bundled.hot,
        bundled.cold,
        stand_ins.source,
        stand_ins.quality,
        4 as choice
    from default_vehicle_stand_ins as stand_ins
    inner join fuels on stand_ins.item = fuels.fuel
    inner join default_vehicle_factors as bundled
        on
            stand_ins.like_vehicle = bundled.vehicle
            and stand_ins.like_item = bundled.item
            and stand_ins.like_age = bundled.age
)

select
    vehicle,
    item,
    driven.age,
    given.quantity,
    coalesce(given.speed_kmh, 0) as speed_kmh,
    given.hot,
    given.cold,
    given.choice = 4 as is_stand_in,
    given.source,
    given.file_no,
    given.row_no
from (select distinct vehicle, item, age from road_fleets) as driven
inner join candidates as given using (vehicle, item)
where coalesce(given.age = driven.age, true)
qualify
    given.choice = min(given.choice) over (partition by vehicle, item, driven.age, given.quantity)
