-- The first and last columns and rows. Bounds are widened to whole cells.
-- materialised
select
    coalesce(cell_of(grid_bounds()[1]), -2000000000) as first_ix,
    coalesce(cell_of(grid_bounds()[2]), -2000000000) as first_iy,
    coalesce(-cell_of(-grid_bounds()[3]) - 1, 2000000000) as last_ix,
    coalesce(-cell_of(-grid_bounds()[4]) - 1, 2000000000) as last_iy
