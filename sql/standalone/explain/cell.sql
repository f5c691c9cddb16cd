-- The cell named by the variable `cell_id`, with the column and row of its runs.
select
    cells.lon,
    cells.lat,
    cells.area_km2,
    {% if "grid" in features %}
    mesh_cells.area_key as ix,
    0 as iy
from cells
inner join mesh_cells using (cell_id)
    {% else %}
    cells.ix,
    cells.iy
from cells
    {% endif %}
where cell_id = getvariable('cell_id')
