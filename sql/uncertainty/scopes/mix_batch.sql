-- The mixes being drawn: all of them, unless the runner works through mix_batches.
select min(first_mix) as first_mix, max(last_mix) as last_mix from mix_batches
