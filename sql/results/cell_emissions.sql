-- Emissions by grid cell. Dimensions that the setting `dimensions` leaves out are null.
-- grain: cell_id, year, sector, process, item, vehicle, ownership, gas
-- published
-- batches: tiles as tile
select
    span_cells.cell_id,
    kinds.year,
    kinds.sector,
    kinds.ipcc_code,
    kinds.process,
    kinds.item,
    kinds.vehicle,
    kinds.ownership,
    kinds.gas,
    emissions.emission_t,
    emissions.emission_t * kinds.gwp as co2e_t
from span_cells
inner join span_emissions as emissions using (span_no)
inner join cell_kind_labels as kinds using (cell_kind_id)
order by span_cells.cell_id, emissions.cell_kind_id
