-- Why the profiles in use cannot share a year out.
with cycles as (
    select 'month' as cycle, range(1, 13) as steps
    union all
    select 'weekday', range(1, 8)
    union all
    select 'hour', range(24)
),

given as (
    select
        profile,
        cycle,
        list(step order by step) as steps,
        bool_and(coalesce(isfinite(weight) and weight >= 0, false)) as is_sound,
        max(weight) as largest
    from time_profiles
    semi join layers using (profile)
    group by profile, cycle
),

compared as (
    select
        given.*,
        format('The {} weights of the time profile ''{}''', cycle, profile) as subject,
        format('{} to {}', cycles.steps[1], cycles.steps[-1]) as span,
        list_filter(cycles.steps, lambda step: not list_contains(given.steps, step)) as missing,
        list_filter(given.steps, lambda step: not list_contains(cycles.steps, step)) as strange
    from given
    inner join cycles using (cycle)
)

select distinct
    format(
        'The sector ''{}'' has the time profile ''{}'', which does not exist. Add it to the table'
        || ' time_profiles, or name one of these in the table sectors: {}.',
        sector,
        profile,
        (
            select string_agg(distinct known.profile, ', ' order by known.profile) || ', flat'
            from time_profiles as known
        )
    ) as message
from layers
anti join time_profiles using (profile)
where profile != 'flat'
union
select
    format(
        'The processes of ''{}'' have different time profiles, but the grid does not keep them'
        || ' apart. Add "process" to dimensions under [grid], or give the sector one profile.',
        sector
    )
from layers
group by year, sector, process, gas
having count(distinct profile) > 1
union
select
    format(
        '{} lack step {}. Give each of {} in the table time_profiles.',
        subject, array_to_string(missing, ', '), span
    )
from compared
where len(missing) > 0
union
select format('{} have a step {:g}. Steps are whole numbers from {}.', subject, strange[1], span)
from compared
where len(strange) > 0
union
select subject || ' include one that is negative or no number. Give 0 or more.'
from compared
where not is_sound
union
select subject || ' are all zero. Give at least one above zero.'
from compared
where largest = 0
order by message
