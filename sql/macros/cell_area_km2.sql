-- The mean true area of a square of cells. EPSG:6933 is equal-area and keeps parallels straight;
-- only a square across the 180th meridian needs the slower geodesic area.
create macro cell_area_km2(ix, iy, cells) as
list_transform(
    [st_transform(cell_outline(ix, iy, cells), grid_crs(), 'EPSG:6933', true)],
    lambda outline: case
        when st_xmax(outline) - st_xmin(outline) < 1e7 then st_area(outline) / 1e6
        else true_area_km2(cell_outline(ix, iy, cells), grid_crs())
    end
)[1] / (cells * cells)
