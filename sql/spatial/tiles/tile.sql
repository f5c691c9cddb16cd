-- The columns being summed: all of them, unless the runner works through tiles.
select min(first_ix) as first_ix, max(last_ix) as last_ix from tiles
