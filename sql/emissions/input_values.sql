-- The value of each input row in each draw.
-- grain: draw, input_id
-- materialised
{% if "uncertainty" in features %}
select draws.draw, needed.input_id, needed.value * coalesce(multipliers.multiplier, 1) as value
from needed_inputs as needed
cross join draws
left join multipliers using (draw, input_id)
{% else %}
select draws.draw, needed.input_id, needed.value
from needed_inputs as needed
cross join draws
{% endif %}
