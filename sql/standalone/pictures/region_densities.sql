-- The chosen emissions of each region of the chosen `level`, over its true area.
-- grain: place_no
with emissions as (
    select region_id as place_id, fsum(emission_t * multiplier) as emission_t
    from region_totals
    inner join roll_ups using (sector, gas)
    where
        year = getvariable('year')
        and to_sector = getvariable('sector')
        and to_gas = getvariable('gas')
    group by region_id
)

select
    place_no,
    coalesce(emission_t / nullif(area_km2, 0), 0) as t_per_km2,
    coalesce(fsum(emission_t) filter (where not is_nested) over (), 0) as level_t
from shown_regions
left join emissions using (place_id)
where level = getvariable('level')
order by place_no
