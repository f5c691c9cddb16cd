-- Figures for the same ground that are broken down differently, so that one may hold the other.
-- check: inputs
-- when: totals
with pairs as (
    select one.*, other.file_no as other_file_no, other.row_no as other_row_no, other as twin
    from totals as one
    inner join totals as other using (year, sector, is_reported)
    where
        one.family != other.family
        and one.gas is not distinct from other.gas
        and case
            when one.is_reported
                then
                    'region' in (one.holder, other.holder)
                    and coalesce(one.item = other.item, true)
                    and (
                        (one.process = 'reported' and other.process != 'reported')
                        or (one.process = other.process and one.item is null)
                    )
            else
                one.item = other.item
                and coalesce(one.vehicle = other.vehicle, true)
                and coalesce(one.ownership = other.ownership, true)
                and (
                    (one.vehicle is null and other.vehicle is not null)
                    or (one.ownership is null and other.ownership is not null)
                )
        end
)

select
    pairs.file_no,
    pairs.row_no,
    format(
        'This row and row {} cover the same ground but are broken down differently, '
        || 'so they may count the same thing twice. Fill in {} on both, or on neither.',
        min(pairs.other_row_no), if(pairs.is_reported, 'process and item', 'vehicle and ownership')
    ) as message
from pairs
where
    (pairs.holder = 'region' and (pairs.twin.region_id, pairs.region_id) in (
        select (region_id, ancestor_id) from region_paths
    ))
    or (pairs.twin.holder = 'region' and (pairs.region_id, pairs.twin.region_id) in (
        select (region_id, ancestor_id) from region_paths
    ))
    or pairs.facility_id = pairs.twin.facility_id
    or pairs.settlement_id = pairs.twin.settlement_id
group by pairs.file_no, pairs.row_no, pairs.is_reported
