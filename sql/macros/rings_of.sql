-- A polygon's rings, the outer one first, each as a list of points.
create macro rings_of(shape) as
cast(cast(shape as polygon_2d) as struct(x double, y double)[][])
