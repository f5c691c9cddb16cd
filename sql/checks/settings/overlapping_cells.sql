-- Polygons of a grid that overlap would count emissions twice.
-- check: settings
-- when: grid
with neighbours as materialized (
    select
        one.file_no,
        one.row_no,
        one.cell_id,
        other.cell_id as other_id,
        one.geometry,
        other.geometry as other_geometry
    from mesh_cells as one
    inner join mesh_cells as other on st_intersects_extent(one.geometry, other.geometry)
)

select
    file_no,
    row_no,
    format(
        'Cell {} overlaps cell {}. Redraw the grid without overlaps.', cell_id, other_id
    ) as message
from neighbours
where
    case
        when cell_id > other_id and not st_touches(geometry, other_geometry)
            then st_area(st_intersection(geometry, other_geometry)) > 1e-10 * st_area(geometry)
    end
