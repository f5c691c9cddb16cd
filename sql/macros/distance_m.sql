-- Between two points of the project's CRS.
create macro distance_m(a, b) as sqrt((b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y))
