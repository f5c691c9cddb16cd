-- Each item of the activity, with the bundled fuel whose defaults it takes.
-- grain: item
select distinct item, coalesce(aliases.fuel, item) as fuel
from input_activity
left join default_fuel_aliases as aliases using (item)
