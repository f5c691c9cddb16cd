-- Bounds that do not lie on cell edges.
-- check: settings
select
    true as is_warning,
    'inventory.toml: the grid''s bounds are widened to whole cells: ' || cast(
        list_transform(
            [first_ix, first_iy, last_ix + 1, last_iy + 1], lambda i: round(i * cell_size(), 9)
        ) as varchar
    ) || '.' as message
from grid_window
where
    len(list_filter(
        grid_bounds(), lambda edge: abs(edge / cell_size() - round(edge / cell_size())) > 1e-6
    )) > 0
