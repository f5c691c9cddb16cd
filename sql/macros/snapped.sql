-- A position in cells, put on the cell edge that it misses only by rounding: 19.2 / 0.1 is not 192.
create macro snapped(cells) as
case when abs(cells - floor(cells + 0.5)) < snap_cells() then floor(cells + 0.5) else cells end
