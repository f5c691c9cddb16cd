-- Each figure as a sum of patterns.
-- grain: scope_no, outcome_id, pattern_id
-- temporary
select
    scope_groups.scope_no,
    rates.outcome_id,
    rates.pattern_id,
    fsum(scope_groups.weight * rates.t_per_weight) as emission_t
from scope_groups
inner join group_patterns as rates using (group_id)
group by all
