-- The region of each reported shape that has a known total to be taken off.
-- grain: source_id
-- materialised
with known_totals as (
    select distinct year, sector, gas
    from input_reported
    where geometry is null and facility_id is null
),

points as (
    select source_id as point_key, st_pointonsurface(any_value(geometry)) as geometry
    from input_reported
    semi join known_totals using (year, sector, gas)
    where geometry is not null
    group by source_id
)

select point_key as source_id, region_id
from (
    {% include "shared/locate.sql" %}
) as located
