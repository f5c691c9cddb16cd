-- The cells of each span that holds emissions.
-- grain: cell_id
-- temporary
with used as (
    select span_no, ix, cast(unnest(range(iy_from, iy_to + 1)) as integer) as iy
    from spans
    semi join span_emissions using (span_no)
)

{% if "grid" in features %}
select used.span_no, mesh_cells.cell_id, used.ix, used.iy
from used
inner join mesh_cells on used.ix = mesh_cells.area_key
{% else %}
select span_no, cell_id_of(ix, iy) as cell_id, ix, iy from used
{% endif %}
