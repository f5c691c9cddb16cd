-- A column beyond the 180th meridian, brought back to the other side.
create macro wrapped(ix) as
case
    when grid_is_geographic()
        then ix - round(360 / cell_size()) * floor((ix + 0.5) * cell_size() / 360 + 0.5)
    else ix
end
