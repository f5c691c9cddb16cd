-- Exact at both ends, so that consecutive edges meet.
create macro part_way(start, finish, fraction) as start * (1 - fraction) + finish * fraction
