-- Settlements that take no share, or that lie beyond the map.
-- check: inputs
-- when: people and settlements
select
    file_no,
    row_no,
    true as is_warning,
    'Settlement ' || coalesce(name, settlement_id) || if(
        population is null,
        ' has no population, so it takes no share of a total.',
        ' lies in no region, so it shares only totals of the whole territory. Give its region_id.'
    ) as message
from settlements
where population is null or (region_id = '' and exists (select 1 from zones))
