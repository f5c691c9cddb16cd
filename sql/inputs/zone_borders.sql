-- The straight edges of the zones.
-- materialised
with wholes as (
    select geometry from zones
)

select a, b, geometry
from (
    {% include "shared/borders.sql" %}
) as edges
