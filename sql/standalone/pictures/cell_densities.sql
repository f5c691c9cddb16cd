-- The chosen emissions of each cell on the map, over its true area.
-- grain: place_no
with emissions as (
    select ix, iy, sum(weights.weight * rates.t_per_weight) as emission_t
    from block_weights as weights
    inner join chosen_rates as rates using (profile_no)
    group by ix, iy
)

select place_no, ix, iy, coalesce(emission_t, 0) / area_km2 as t_per_km2
from shown_cells
left join emissions using (ix, iy)
order by place_no
