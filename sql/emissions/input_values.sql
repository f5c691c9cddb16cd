-- The value of each input row in each draw.
-- grain: draw, input_id
-- materialised
select
    draws.draw,
    needed.input_id,
    {% if "uncertainty" in features %}
    needed.value * coalesce(multipliers.multiplier, 1) as value
    {% else %}
    needed.value
    {% endif %}
from needed_inputs as needed
cross join draws
{% if "uncertainty" in features %}
left join multipliers using (draw, input_id)
{% endif %}
