-- Regional totals with something to share. Those that cover the same ground have one territory_id,
-- so that their sources are weighed once.
-- grain: total_id
-- materialised
with gaps as (
    select
        total_parts.total_id,
        list_sort(list(parts.holder || ' ' || coalesce(parts.settlement_id, parts.region_id)))
            as places
    from total_parts
    inner join totals as parts on total_parts.part_id = parts.total_id
    where parts.holder in ('region', 'settlement')
    group by total_parts.total_id
)

select
    open_totals.*,
    id_of(concat_ws(' less ', open_totals.region_id, gaps.places)) as territory_id
from open_totals
left join gaps using (total_id)
where open_totals.holder = 'region'
