-- The weight of each group in each cell of a span.
-- temporary
with covered as (
    select
        runs.* exclude (ix, iy_from, iy_to),
        unnest(range(foot.span_no, top.span_no)) as span_no
    from group_runs as runs
    inner join spans as foot on runs.ix = foot.ix and runs.iy_from = foot.iy_from
    inner join spans as top on runs.ix = top.ix and runs.iy_to + 1 = top.iy_from
)

select * exclude (weight), sum(weight) as weight from covered group by all
