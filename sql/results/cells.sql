-- The cells that hold emissions, in the grid's CRS. A grid of polygons has no ix and iy.
-- grain: cell_id
-- published
-- batches: tiles as tile
{% if "grid" in features %}
select
    cell_id,
    cast(null as integer) as ix,
    cast(null as integer) as iy,
    st_x(in_degrees(st_centroid(geometry), project_crs())) as lon,
    st_y(in_degrees(st_centroid(geometry), project_crs())) as lat,
    true_area_km2(geometry, project_crs()) as area_km2,
    st_setcrs(geometry, project_crs()) as geometry
from mesh_cells
semi join span_cells using (cell_id)
order by cell_id
{% else %}
with single_cells as (select cell_id, ix, iy from span_cells),

sized as (
    {% include "shared/cell_areas.sql" %}
),

centred as (
    select
        *,
        cast(
            in_degrees(st_point2d((ix + 0.5) * cell_size(), (iy + 0.5) * cell_size()), grid_crs())
            as struct(x double, y double)
        ) as centre
    from sized
    order by cell_id
)

select
    cell_id,
    ix,
    iy,
    centre.x as lon,
    centre.y as lat,
    area_km2,
    st_setcrs(cell_outline(ix, iy, 1), grid_crs()) as geometry
from centred
{% endif %}
