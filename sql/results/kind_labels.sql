-- The labels of each kind, held as codes, which are quicker to sort and write than text.
-- grain: kind_id
-- temporary
-- coded
select kind_id, year, sector, ipcc_code, process, item, vehicle, ownership, gas, gwp from kinds
