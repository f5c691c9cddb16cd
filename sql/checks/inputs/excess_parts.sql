-- Parts that exceed their total, or that cannot be taken off it.
-- check: inputs
-- when: totals
select
    file_no,
    row_no,
    in_parts <= 1.005 * amount as is_warning,
    format(
        'The parts of this total add up to {} {}, more than its {} {}. ',
        figure(in_parts / in_base_units), unit, figure(amount / in_base_units), unit
    ) || if(
        is_warning,
        'That is within 0.5 %, so the parts stand and nothing is left to share.',
        'Correct the total, or the rows of its plants, settlements and regions.'
    ) as message
from open_totals
where in_parts > amount * (1 + 1e-12)
union all
select
    parts.file_no,
    parts.row_no,
    false,
    format(
        'This amount in {} cannot be taken off the total in {} in row {}. Use matching units',
        parts.unit, totals.unit, totals.row_no
    ) || if(
        'distance' in (parts.dimension, totals.dimension),
        '.',
        ', or for a fuel give its calorific value in parameters.'
    )
from total_parts
inner join totals using (total_id)
inner join totals as parts on total_parts.part_id = parts.total_id
where total_parts.to_total_units is null
