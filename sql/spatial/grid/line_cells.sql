-- The length of each line in each cell.
-- grain: shape_key, ix, iy
with lines as (
    select shape_key, if(method = 'line', geometry, st_boundary(geometry)) as geometry
    from grid_shapes
    where method in ('line', 'sliver')
),

paths as (
    select shape_key, vertices(geometry) as points
    from lines
    where st_geometrytype(geometry) = 'LINESTRING'
    union all
    select shape_key, vertices(unnest(st_dump(geometry)).geom) as points
    from lines
    where st_geometrytype(geometry) != 'LINESTRING'
)

select shape_key, ix, iy, sum(length_m) as length_m
from (
    {% include "shared/edge_pieces.sql" %}
) as pieces
group by shape_key, ix, iy
