-- The rounding error of a coordinate, in cells. A change of CRS adds to it.
create macro snap_cells() as
case when grid_crs() = project_crs() then 2e-9 / cell_size() else 1e-6 end
