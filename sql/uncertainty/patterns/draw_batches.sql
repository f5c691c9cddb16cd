-- The draws in runs of bounded work, for the patterns' samples only. Coke's fuel follows its
-- output, so all its totals are drawn, and a project's own SQL may read anything.
-- grain: first_draw
-- materialised
with emissions as (
    select total_id, pool_id, gas, sector, coalesce(patterns.is_sample, false) as is_sample
    from pool_emissions
    left join patterns using (pool_id, process, gas)
),

needed as (
    select
        {% if "own sql" in features %}
        cast(null as integer[]) as total_ids,
        cast(null as varchar[]) as emissions,
        {% else %}
        list(distinct total_id) as total_ids,
        list(distinct concat_ws(' ', pool_id, gas)) filter (where is_sample) as emissions,
        {% endif %}
        count(*) as row_count
    from emissions
    where
        {{ "own sql" in features }}
        or sector = 'coke'
        or total_id in (select total_id from emissions where is_sample)
),

all_draws as (
    select unnest(range(-max(variable_no), draw_count() + 1)) as draw, max(variable_no) as nudges
    from uncertain_inputs
),

batches as (
    select cast(min(draw) as integer) as first_draw, cast(max(draw) as integer) as last_draw
    from all_draws
    cross join (select row_count from needed) as work
    group by batch_number((draw + nudges + 1) * row_count, (draw_count() + nudges + 1) * row_count, 2e5, 2e6)
)

select batches.first_draw, batches.last_draw, needed.total_ids, needed.emissions
from batches
cross join needed
