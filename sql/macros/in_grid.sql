-- A point of the project's CRS, in the grid's.
create macro in_grid(x, y) as
cast(
    st_transform(st_point2d(x, y), project_crs(), grid_crs(), true) as struct(x double, y double)
)
