-- Emissions that are missing, negative or not finite, or of an unknown gas or pool.
-- check: results
select
    totals.file_no,
    totals.row_no,
    'The model gives ' || coalesce(cast(emissions.emission_t as varchar), 'no number of') || ' t '
    || coalesce(emissions.gas, 'without a gas') || ' for the ' || coalesce(totals.label, 'unknown pool')
    || '. An emission is a finite amount, not below zero, of a gas with a warming potential.' as message
from pool_emissions as emissions
left join totals using (total_id)
where (isfinite(emissions.co2e_t) and emissions.emission_t >= 0 and totals.total_id is not null) is not true
{% if "own sql" in features %}
union all
select distinct
    totals.file_no,
    totals.row_no,
    'No model gives an emission for the ' || totals.label || '. Check the joins in the project''s sql folder.'
from pools
inner join totals using (total_id)
anti join modelled_emissions using (pool_id)
where
    not pools.is_reported
    and list_contains({{ claimed("modelled_emissions", own=true) }}, pools.sector)
union all
select
    null,
    null,
    'Several models give ' || gas || ' from ' || process || ' in ' || any_value(sector)
    || '. Put "-- sector: ' || any_value(sector) || '" in the header of the project''s model.'
from pool_emissions
group by pool_id, process, gas
having count(*) > 1
{% endif %}
