-- What is left of each total when the figures of its plants, cities and regions are taken off.
-- A random draw keeps a trace in place of zero, so that its emission per unit stays defined.
-- grain: draw, total_id
-- materialised
with taken as (
    select parts.draw, total_parts.total_id, sum(parts.value * total_parts.to_total_units) as amount
    from total_parts
    inner join input_values as parts using (input_id)
    group by parts.draw, total_parts.total_id
)

select
    stated.draw,
    drawn_totals.total_id,
    greatest(stated.value - coalesce(taken.amount, 0), if(stated.draw = 0, 0, 1e-100)) as amount
from drawn_totals
inner join input_values as stated using (input_id)
left join taken using (draw, total_id)
