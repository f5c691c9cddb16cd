-- Each pool's mileage and energy. Where fuel is given, the mileage of each vehicle type is such
-- that the energy modelled, cold starts included, equals its fuel.
-- grain: draw, pool_id
-- materialised
with rated as (
    select
        draw,
        pool_id,
        pools.total_id,
        pools.vehicle,
        pools.dimension,
        amounts.amount,
        rates.hot_per_km / 1e6 as hot_tj_per_km,
        rates.cold_per_km / 1e6 as cold_tj_per_km,
        (hot_tj_per_km + cold_tj_per_km) / calorific.tj_per_unit as fuel_per_km
    from pool_amounts as amounts
    inner join pools using (pool_id)
    inner join road_rates as rates using (draw, pool_id)
    left join calorific_values as calorific using (draw, context_id, dimension)
    where rates.quantity = 'energy'
),

mileage as (
    select
        draw,
        total_id,
        vehicle,
        sum(amount) / nullif(sum(amount * fuel_per_km), 0) as km_per_fuel
    from rated
    group by draw, total_id, vehicle
)

select
    draw,
    rated.pool_id,
    case when rated.dimension = 'distance' then 1 else coalesce(mileage.km_per_fuel, 0) end
        as km_per_unit,
    rated.amount * km_per_unit as km,
    rated.hot_tj_per_km,
    rated.cold_tj_per_km,
    km * rated.fuel_per_km as fuel
from rated
inner join mileage using (draw, total_id, vehicle)
