-- What each uncertain input is multiplied by in each draw. Draw −n is no random draw: it moves
-- variable n alone, by a tenth of its standard deviation, to measure its effect.
-- grain: draw, input_id
with chances as (
    select draws.draw, inputs.*, probability(inputs.stream, draws.draw) as p
    from uncertain_inputs as inputs
    semi join needed_inputs using (input_id)
    cross join draws
    where draws.draw > 0
),

held as (
    select *, least(greatest(multiplier_at(shape, spread, skew, p), lowest), highest) as drawn
    from chances
)

select
    draw,
    input_id,
    -- Shrinking towards the other limit brings the mean back to 1.
    case
        when bias >= 0 then drawn / (1 + bias)
        else highest - (highest - drawn) * (highest - 1) / (highest - 1 - bias)
    end as multiplier
from held
union all
select draws.draw, inputs.input_id, 1 + inputs.relative_sd / 10
from uncertain_inputs as inputs
inner join draws on inputs.variable_no = -draws.draw
