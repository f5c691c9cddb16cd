-- The value 2.5 % of the way in from one end of the draws, linear between its two neighbours.
create macro tail_percentile(tail) as
coalesce(
    part_way(
        tail[tail_size() - 1], tail[tail_size()], 0.025e0 * (draw_count() - 1) - tail_size() + 2
    ),
    tail[1]
)
