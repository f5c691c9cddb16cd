-- The jump in longitude of an edge that crosses the 180th meridian.
create macro whole_turns(degrees) as
case when grid_is_geographic() then 360 * round(degrees / 360) else 0 end
