-- Known emissions, added up by label.
-- grain: input_id
-- materialised
select
    label,
    id_of(label) as input_id,
    year,
    sector,
    gas,
    process,
    item,
    holder,
    facility_id,
    region_id,
    fsum(emission_t) as amount,
    count(*) as row_count,
    arg_min(
        struct_pack(
            file_no, row_no, unit, in_base_units, source, quality, distribution, draw_group,
            uncertainty_pct, uncertainty_low_pct, uncertainty_high_pct
        ),
        if(emission_t > 0, 0, 1e15) + file_no * 1e10 + row_no
    ) as first_row
from reported_rows
group by label, year, sector, gas, process, item, holder, facility_id, region_id
