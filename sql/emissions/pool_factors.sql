-- Each pool's activity beside each of its factors, in tonnes of gas per unit of that activity.
-- A sector's model starts here.
-- grain: draw, pool_id, process, gas
with factors as (
    select pool_factor_rows.*, input_values.draw, input_values.value
    from pool_factor_rows
    inner join input_values using (input_id)
),

converted as (
    select
        * exclude (value),
        value as t_per_unit,
        [term('factor, t per unit', value, input_id)] as terms
    from factors
    where dimension = factor_dimension
    union all
    select
        factors.* exclude (value),
        factors.value * own.tj_per_unit / other.tj_per_unit,
        [
            term(
                'conversion by calorific value',
                own.tj_per_unit / other.tj_per_unit,
                coalesce(own.input_id, other.input_id)
            ),
            term('factor, t per unit', factors.value, factors.input_id)
        ]
    from factors
    inner join calorific_values as own using (draw, context_id, dimension)
    inner join calorific_values as other
        on
            factors.draw = other.draw
            and factors.context_id = other.context_id
            and factors.factor_dimension = other.dimension
    where factors.dimension != factors.factor_dimension
)

select draw, pool_id, context_id, sector, item, process, gas, amount, t_per_unit, terms
from converted
inner join pool_amounts using (draw, pool_id)
