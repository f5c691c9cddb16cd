-- All sources, numbered, with the work of gridding each: its vertices and the cells that it spans.
-- grain: source_key
-- materialised
select
    cast(row_number() over () as integer) as source_key,
    source_id,
    name,
    coalesce(category, 'own') as category,
    coalesce(origin, 'given') as origin,
    lies_in,
    file_no,
    row_no,
    st_dimension(geometry) as dimension,
    st_npoints(geometry) as vertex_count,
    box_of(geometry) as box,
    geometry
from source_list
