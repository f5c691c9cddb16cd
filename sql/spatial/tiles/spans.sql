-- Columns divided wherever a run starts or ends. All cells of a span hold the same emissions, so
-- the sums are made once a span and not once a cell.
-- grain: span_no
-- temporary
with breaks as (
    select ix, iy_from as iy from group_runs
    union
    select ix, iy_to + 1 from group_runs
)

select
    cast(row_number() over upwards as integer) as span_no,
    ix,
    iy as iy_from,
    lead(iy) over upwards - 1 as iy_to
from breaks
window upwards as (order by ix, iy)
