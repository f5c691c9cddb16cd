-- Roads with their capacity: measured traffic, else that of their class scaled by width or lanes,
-- and by condition.
-- grain: road_id
select
    given.line_id,
    given.road_id,
    given.name,
    coalesce(classes.is_highway, false) as is_highway,
    coalesce(classes.is_local, false) as is_local,
    coalesce(
        given.traffic,
        classes.traffic * coalesce(given.condition, 1) * coalesce(
            given.width_m / classes.width_m,
            given.lanes / classes.lanes,
            case when given.oneway then 0.5 else 1 end
        )
    ) as capacity,
    given.file_no,
    given.row_no
from input_roads as given
left join road_classes as classes on coalesce(given.class, 'road') = classes.class
