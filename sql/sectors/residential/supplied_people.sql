-- The people supplied with each fuel, their district (the nearest region that counts dwellings)
-- and how much they use relative to others.
-- grain: year, item, source_id
-- materialised
with weights as (
    select contexts.*, parameters.name, parameters.value
    from region_contexts as contexts
    inner join context_parameters as parameters using (context_id)
    where contexts.sector = 'residential' and parameters.name in ('urban_weight', 'rural_weight')
),

districts as (
    select
        dwellings.year,
        dwellings.item,
        paths.region_id,
        arg_min(paths.ancestor_id, paths.steps) as district_id
    from district_dwellings as dwellings
    inner join region_paths as paths on dwellings.district_id = paths.ancestor_id
    group by dwellings.year, dwellings.item, paths.region_id
)

select
    year,
    item,
    people.source_id,
    region_id,
    districts.district_id,
    people.kind,
    people.population,
    people.is_scattered,
    weights.value as use_weight
from people
inner join weights using (region_id)
inner join fuels using (item)
left join districts using (year, item, region_id)
where
    weights.name = people.kind || '_weight'
    and case fuels.fuel
        when 'natural_gas' then people.has_gas when 'lpg' then people.has_lpg else true
    end
