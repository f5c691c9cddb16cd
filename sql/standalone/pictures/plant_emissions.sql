-- The plants with any of the chosen emissions, largest first.
-- grain: place_no
select plants.place_no, plants.x, plants.y, fsum(weights.weight * rates.t_per_weight) as emission_t
from shown_plants as plants
inner join plant_weights as weights using (place_no)
inner join chosen_rates as rates using (profile_no)
group by all
having emission_t > 0
order by emission_t desc, place_no asc
