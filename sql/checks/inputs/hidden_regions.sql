-- Regions that can get little or nothing, because others cover them or they have no shape.
-- check: inputs
-- when: regions
select
    regions.file_no,
    regions.row_no,
    true as is_warning,
    'Region ' || region_id || case
        when regions.geometry is null then ' has neither a shape nor children, so no emission lies in it.'
        else
            ' loses ' || cast(round(100 - 100 * coalesce(zones.area_m2, 0) / st_area(regions.geometry)) as integer)
            || ' % of its area to regions that overlap it. If they are its parts, give them its parent_id.'
    end as message
from input_regions as regions
left join zones using (region_id)
where
    region_id not in (select parent_id from input_regions where parent_id is not null)
    and coalesce(coalesce(zones.area_m2, 0) < 0.8 * st_area(regions.geometry), true)
