-- The draws in runs of bounded work, for the totals that the samples belong to. Coke's fuel follows
-- its output, and a project's own SQL may read any total.
-- grain: first_draw
-- materialised
with needed as (
    select list(distinct total_id) as total_ids, count(*) as row_count
    from pool_emissions
    where
        {{ "own sql" in features }}
        or sector = 'coke'
        or total_id in (
            select sampled.total_id
            from pool_emissions as sampled
            inner join patterns using (pool_id, process, gas)
            where patterns.is_sample
        )
),

all_draws as (
    select unnest(range(-max(variable_no), draw_count() + 1)) as draw, max(variable_no) as nudges
    from uncertain_inputs
)

select
    cast(min(draw) as integer) as first_draw,
    cast(max(draw) as integer) as last_draw,
    any_value(case when not {{ "own sql" in features }} then total_ids end) as total_ids
from all_draws
cross join needed
group by batch_number((draw + nudges + 1) * row_count, (draw_count() + nudges + 1) * row_count, 2e5, 1.5e6)
