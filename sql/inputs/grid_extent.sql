-- The box round all shapes in the grid's CRS, and the number of cells in it or in the bounds.
-- materialised
with boxes as (
    {% for table in ["regions", "facilities", "reported", "settlements", "roads"] %}
    select box_of(geometry) as box from input_{{ table }}
    union all
    {% endfor %}
    select box_of(geometry) as box from input_proxy_features
),

whole as (
    select min(box.min_x) as x0, min(box.min_y) as y0, max(box.max_x) as x1, max(box.max_y) as y1
    from boxes
)

select
    in_grid(x0, (y0 + y1) / 2).x > in_grid(x1, (y0 + y1) / 2).x and grid_is_geographic()
        as crosses_180,
    coalesce(
        (grid_bounds()[3] - grid_bounds()[1]) * (grid_bounds()[4] - grid_bounds()[2])
        / pow(cell_size(), 2),
        ceil((x1 - x0) / cell_size_m() + 1e-9) * ceil((y1 - y0) / cell_size_m() + 1e-9)
    ) as cell_count
from whole
