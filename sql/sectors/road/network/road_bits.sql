-- Roads split at every border of a region, city or ring.
-- grain: bit_key
-- materialised
with lines as (
    select line_id as shape_key, geometry
    from input_roads
    where line_id between (select first_line from road_batch) and (select last_line from road_batch)
),

borders as (select a, b, geometry from road_borders)

select bit_key, shape_key as line_id, along, geometry, probe
from (
    {% include "shared/split_lines.sql" %}
) as bits
