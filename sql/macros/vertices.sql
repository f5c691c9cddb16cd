-- A line's points, as a list.
create macro vertices(line) as
cast(cast(line as linestring_2d) as struct(x double, y double)[])
