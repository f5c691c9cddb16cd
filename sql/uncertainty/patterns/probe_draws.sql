-- The few draws that tell which emissions move together.
-- materialised
select
    1 as first_draw,
    8 as last_draw,
    cast(null as integer[]) as total_ids,
    cast(null as integer[]) as pooled_total_ids,
    cast(null as varchar[]) as emissions
