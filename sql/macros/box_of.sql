-- A shape's bounding box, as a plain struct.
create macro box_of(shape) as
cast(st_extent(shape) as struct(min_x double, min_y double, max_x double, max_y double))
