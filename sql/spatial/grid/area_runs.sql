-- The cells of each area, as runs up a column. `size` is what each cell of a run holds: m², or on
-- a grid in another CRS true km², so that a uniform density gives a uniform flux.
-- grain: shape_key, ix, iy_from
with cells as materialized (select * from area_cells),

runs as (
    select shape_key, ix, iy as iy_from, iy as iy_to, covered from cells where covered > 0
    union all
    select shape_key, ix, filled_from, iy - 1, 1 from cells where filled_from < iy
)

{% if "reprojected grid" in features %}
,

single_cells as materialized (
    select shape_key, ix, cast(unnest(range(iy_from, iy_to + 1)) as integer) as iy, covered
    from runs
),

areas as (
    {% include "shared/cell_areas.sql" %}
)

select shape_key, ix, iy as iy_from, iy as iy_to, covered * area_km2 as size
from areas
{% else %}
select shape_key, ix, iy_from, iy_to, covered * cell_size() * cell_size() as size from runs
{% endif %}
