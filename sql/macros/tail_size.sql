-- How many of the lowest or highest draws the 2.5 % percentile needs.
create macro tail_size() as cast(floor(0.025e0 * (draw_count() - 1)) as bigint) + 2
