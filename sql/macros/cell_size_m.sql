-- The side of a cell in metres, roughly so for a grid in degrees.
create macro cell_size_m() as cell_size() * case when grid_is_geographic() then 111e3 else 1 end
