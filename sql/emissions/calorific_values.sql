-- The energy in a tonne, a cubic metre and a TJ, in each draw.
-- grain: draw, context_id, dimension
select draws.draw, stated.context_id, stated.dimension, stated.tj_per_unit, stated.input_id
from context_calorific_values as stated
cross join draws
where stated.input_id is null
union all
select
    drawn.draw,
    stated.context_id,
    stated.dimension,
    stated.tj_per_unit * (drawn.value / stated.value),
    input_id
from context_calorific_values as stated
inner join input_values as drawn using (input_id)
