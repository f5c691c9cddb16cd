-- Error propagation for each cell of a span: the variance is the sum, over all pairs of its groups,
-- of their weights times their covariance, which comes from the inputs that they share.
-- grain: span_no, outcome_id
with pairs as materialized (
    select span_no, one.group_id, other.group_id as other_id, one.weight * other.weight as weight
    from span_groups as one
    inner join span_groups as other using (span_no)
    where one.group_id <= other.group_id
),

covariances as (
    select
        met.group_id,
        met.other_id,
        one.outcome_id,
        if(met.group_id = met.other_id, 1, 2) * sum(one.slope_t * other.slope_t) as covariance
    from (select distinct group_id, other_id from pairs) as met
    inner join group_slopes as one on met.group_id = one.group_id
    inner join group_slopes as other
        on
            met.other_id = other.group_id
            and one.outcome_id = other.outcome_id
            and one.variable_no = other.variable_no
    group by met.group_id, met.other_id, one.outcome_id
),

parts as (
    select
        span_groups.span_no,
        rates.outcome_id,
        span_groups.weight * rates.t_per_weight as emission_t,
        0e0 as variance
    from span_groups
    inner join group_outcomes as rates using (group_id)
    union all
    select pairs.span_no, covariances.outcome_id, 0, pairs.weight * covariances.covariance
    from pairs
    inner join covariances using (group_id, other_id)
)

select span_no, outcome_id, sum(emission_t) as emission_t, sqrt(greatest(sum(variance), 0)) as sd_t
from parts
group by span_no, outcome_id
having sum(emission_t) > 0
