-- The length or area of each cut shape in each cell.
-- grain: shape_key, ix, iy_from
-- temporary
select shape_key, ix, iy as iy_from, iy as iy_to, length_m as size
from line_cells
where length_m > 0
union all
select shape_key, ix, iy_from, iy_to, size from area_runs
