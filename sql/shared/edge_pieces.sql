-- Splits the `paths` (shape_key, points) at column, then at row boundaries, in cell units. A piece
-- has a `length_m`, a signed `width`, and heights `v0` and `v1` above the foot of its cell.
with drawn_edges as (
    select shape_key, unnest(points[:-2]) as a, unnest(points[2:]) as b from paths
),

{% if "reprojected grid" in features %}
-- A straight edge bends in another CRS; over 200 m the bend is about a millimetre.
short_edges as (
    select
        *,
        greatest(ceil(distance_m(a, b) / 200), 1) as steps,
        unnest(range(cast(greatest(ceil(distance_m(a, b) / 200), 1) as bigint))) as step
    from drawn_edges
),

projected as (
    select
        shape_key,
        distance_m(a, b) / steps as length_m,
        in_grid(part_way(a.x, b.x, step / steps), part_way(a.y, b.y, step / steps)) as p,
        in_grid(part_way(a.x, b.x, (step + 1) / steps), part_way(a.y, b.y, (step + 1) / steps)) as q
    from short_edges
),

edges as (
    select
        shape_key,
        length_m,
        snapped(p.x / cell_size()) as x0,
        snapped(p.y / cell_size()) as y0,
        snapped((q.x - whole_turns(q.x - p.x)) / cell_size()) as x1,
        snapped(q.y / cell_size()) as y1
    from projected
),
{% else %}
edges as (
    select
        shape_key,
        distance_m(a, b) as length_m,
        snapped(a.x / cell_size()) as x0,
        snapped(a.y / cell_size()) as y0,
        snapped(b.x / cell_size()) as x1,
        snapped(b.y / cell_size()) as y1
    from drawn_edges
),
{% endif %}

by_column as (
    select *, unnest(cells_between(x0, x1)) as ix from edges
),

column_pieces as (
    select
        shape_key,
        ix,
        least(greatest(x0, ix), ix + 1) as xa,
        least(greatest(x1, ix), ix + 1) as xb,
        case when xa = x0 then y0 else snapped(y0 + (y1 - y0) * ((xa - x0) / (x1 - x0))) end as ya,
        case when xb = x1 then y1 else snapped(y0 + (y1 - y0) * ((xb - x0) / (x1 - x0))) end as yb,
        case when x0 = x1 then length_m else length_m * (xb - xa) / (x1 - x0) end as piece_m
    from by_column
),

by_row as (
    select shape_key, ix, xb - xa as full_width, ya, yb, piece_m, unnest(cells_between(ya, yb)) as iy
    from column_pieces
)

select
    shape_key,
    cast(wrapped(ix) as integer) as ix,
    cast(iy as integer) as iy,
    least(greatest(ya - iy, 0), 1) as v0,
    least(greatest(yb - iy, 0), 1) as v1,
    case when ya = yb then 1 else (v1 - v0) / (yb - ya) end as fraction,
    full_width * fraction as width,
    piece_m * fraction as length_m
from by_row
