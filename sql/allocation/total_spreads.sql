-- The spreads that each total goes to. A total's shares add up to 1, except that all the plants
-- that share it by capacity carry their joint share.
-- grain: total_id, spread_id
-- takes: total_id, spread_id, share
-- may take: facility_id, is_fallback
-- materialised
select
    cast(null as integer) as total_id,
    cast(null as ubigint) as spread_id,
    cast(null as double) as share,
    cast(null as varchar) as facility_id,
    cast(null as boolean) as is_fallback
where false
{{ feeders() }}
