-- The roads being split: all of them, unless the runner works through road_batches.
select min(first_line) as first_line, max(last_line) as last_line from road_batches
