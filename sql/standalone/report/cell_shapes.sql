-- The outlines of a grid of polygons.
-- grain: place_no
select shown_cells.place_no, st_aswkb(cells.geometry) as shape
from shown_cells
inner join cells using (cell_id)
order by place_no
