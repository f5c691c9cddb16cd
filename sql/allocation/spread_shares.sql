-- A spread is a way to divide an amount among sources; its shares add up to 1.
-- A row without a source_id is a share with nowhere to go.
-- takes: spread_id, sector, source_id, region_id, share, proxy
-- may take: place, is_fallback
-- materialised
select
    cast(null as ubigint) as spread_id,
    cast(null as varchar) as sector,
    cast(null as varchar) as source_id,
    cast(null as varchar) as region_id,
    cast(null as double) as share,
    cast(null as varchar) as proxy,
    cast(null as varchar) as place,
    cast(null as boolean) as is_fallback
where false
{{ feeders() }}
