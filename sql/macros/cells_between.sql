-- The columns or rows that a move between two positions passes through.
create macro cells_between(start, finish) as
range(
    cast(floor(least(start, finish)) as bigint),
    cast(greatest(ceil(greatest(start, finish)), floor(least(start, finish)) + 1) as bigint)
)
