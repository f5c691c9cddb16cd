-- The figures that are taken off each total, and the number that brings them to its unit.
-- grain: part_id
-- materialised
with nested as (
    select parts.*, total_zones.total_id as enclosing_id
    from totals as parts
    left join input_regions as regions using (region_id)
    inner join total_zones
        on
            parts.family = total_zones.family
            and total_zones.region_id = case
                when parts.holder != 'region' then parts.region_id
                when parts.region_id != '' then coalesce(regions.parent_id, '')
            end
),

heat as (
    select total_contexts.total_id, calorific.*
    from total_contexts
    inner join context_calorific_values as calorific using (context_id)
)

select
    totals.total_id,
    nested.total_id as part_id,
    nested.input_id,
    case
        when nested.dimension = totals.dimension or nested.amount = 0 then 1
        else part_heat.tj_per_unit / total_heat.tj_per_unit
    end as to_total_units,
    -- The calorific values in that number.
    if(nested.dimension != totals.dimension, part_heat.input_id, null) as part_heat_id,
    if(nested.dimension != totals.dimension, total_heat.input_id, null) as total_heat_id
from nested
inner join totals on nested.enclosing_id = totals.total_id
left join heat as part_heat
    on nested.total_id = part_heat.total_id and nested.dimension = part_heat.dimension
left join heat as total_heat
    on nested.total_id = total_heat.total_id and totals.dimension = total_heat.dimension
