-- The column or row of a coordinate. What lies on an edge goes east or north.
create macro cell_of(coordinate) as
cast(floor(coordinate / cell_size() + snap_cells()) as integer)
