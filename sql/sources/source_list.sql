-- All sources. `lies_in` names the region of one that is known to lie in a single region.
-- grain: source_id
-- takes: source_id, geometry
-- may take: name, category, origin, lies_in, file_no, row_no
select
    cast(null as varchar) as source_id,
    cast(null as varchar) as name,
    cast(null as varchar) as category,
    cast(null as varchar) as origin,
    cast(null as varchar) as lies_in,
    cast(null as integer) as file_no,
    cast(null as bigint) as row_no,
    cast(null as geometry) as geometry
where false
{{ feeders() }}
