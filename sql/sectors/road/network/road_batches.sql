-- Roads in runs of about a million vertices.
-- grain: first_line
-- materialised
with counted as (
    select line_id, sum(st_npoints(geometry)) over (order by line_id) as vertices_so_far
    from input_roads
)

select min(line_id) as first_line, max(line_id) as last_line
from counted
group by vertices_so_far // batch_size(1000000)
order by first_line
