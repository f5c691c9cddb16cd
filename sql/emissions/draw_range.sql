-- The draws being evaluated, and for which totals and emissions (a pool and a gas; null for all).
-- Draw 0 is the point estimate. For the uncertainty, the runner evaluates the models that read this
-- one again with other draws.
select
    0 as first_draw,
    0 as last_draw,
    cast(null as integer[]) as total_ids,
    cast(null as varchar[]) as emissions
