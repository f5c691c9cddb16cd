-- The share of a year's emission in each step. A moment's weight is the product of its month's,
-- weekday's and hour's on the local clock; a cycle that a profile lacks is flat. Dividing by the
-- sum over the real year keeps the mass, whatever the leap days and clock changes.
-- grain: profile, step_no
with years as (select unnest(getvariable('years')) as year),

-- Some zones are a half or a quarter of an hour off UTC.
quarters as (
    select
        year,
        unnest(range(make_date(year, 1, 1), make_date(year + 1, 1, 1), to_minutes(15))) as moment
    from years
),

clocks as (
    select year, moment, timezone(getvariable('timezone'), timezone('UTC', moment)) as clock
    from quarters
),

cycles as (
    select
        used.profile,
        list(weight order by step) filter (where cycle = 'month') as months,
        list(weight order by step) filter (where cycle = 'weekday') as weekdays,
        list(weight order by step) filter (where cycle = 'hour') as hours
    from (select distinct layers.profile from layers) as used
    left join time_profiles on used.profile = time_profiles.profile
    group by used.profile
),

weights as (
    select
        cycles.profile,
        clocks.year,
        case getvariable('time')
            when 'annual' then date_trunc('year', moment)
            when 'monthly' then date_trunc('month', moment)
            else date_trunc('hour', moment)
        end as starts_at,
        fsum(
            coalesce(months[month(clock)], 1)
            * coalesce(weekdays[isodow(clock)], 1)
            * coalesce(hours[hour(clock) + 1], 1)
        ) as weight
    from clocks
    cross join cycles
    group by all
),

shares as (
    select profile, starts_at, weight / sum(weight) over (partition by profile, year) as share
    from weights
)

select
    shares.profile,
    steps.step_no,
    shares.share,
    date_diff('second', steps.starts_at, steps.ends_at) as seconds
from steps
inner join shares using (starts_at)
