-- The labels of each kind in the grid, held as codes.
-- grain: cell_kind_id
-- temporary
-- coded
select cell_kind_id, year, sector, ipcc_code, process, item, vehicle, ownership, gas, gwp
from cell_kinds
