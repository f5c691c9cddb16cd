-- Area on the ellipsoid, whichever axis order the connection is set to.
create macro true_area_km2(shape, crs) as
st_area_spheroid(
    case
        when current_setting('geometry_always_xy') then in_degrees(shape, crs)
        else st_flipcoordinates(in_degrees(shape, crs))
    end
) / 1e6
