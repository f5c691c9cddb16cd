-- The emission of each kind in each cell of a span.
-- grain: span_no, cell_kind_id
-- temporary
select
    span_groups.span_no,
    rates.cell_kind_id,
    sum(span_groups.weight * rates.t_per_weight) as emission_t
from span_groups
inner join group_cell_emissions as rates using (group_id)
where span_groups.weight > 0
group by span_groups.span_no, rates.cell_kind_id
