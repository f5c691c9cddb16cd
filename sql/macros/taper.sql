-- The relative change of a cell's width from its foot to its top.
create macro taper(iy) as
case
    when grid_is_geographic() then -tan(radians((iy + 0.5) * cell_size())) * radians(cell_size())
    else 0
end
