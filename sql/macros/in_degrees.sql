-- Longitude first: without the last argument EPSG:4326 puts latitude first.
create macro in_degrees(shape, crs) as st_transform(shape, crs, 'EPSG:4326', true)
