-- The relative change of each pattern for one standard deviation of each variable.
-- grain: pattern_id, variable_no
-- materialised
select pattern_id, variable_no, (ratio - 1) * 10 as slope
from (
    select
        -draw as variable_no, unnest(ratios) as ratio, generate_subscripts(ratios, 1) as pattern_id
    from pattern_draws
    where draw < 0
) as nudged
where abs(ratio - 1) > 1e-12
