-- The weight of each source under each proxy. A source here lies in one region.
-- grain: proxy, source_id
-- takes: proxy, source_id, region_id, weight
select
    cast(null as varchar) as proxy,
    cast(null as varchar) as source_id,
    cast(null as varchar) as region_id,
    cast(null as double) as weight
where false
{{ feeders() }}
