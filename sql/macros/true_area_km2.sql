-- Area on the ellipsoid. The axis order is a setting of the connection, so a square degree that is
-- large only when longitude comes first tells which one holds.
create macro true_area_km2(shape, crs) as
st_area_spheroid(
    case
        when st_area_spheroid(st_makeenvelope(80, 0, 81, 1)) > 1e10 then in_degrees(shape, crs)
        else st_flipcoordinates(in_degrees(shape, crs))
    end
) / 1e6
