-- The dwellings and fuel use of each settlement under each total. A district's dwellings of one
-- kind lie in its supplied settlements of that kind, by population. Without counts of dwellings,
-- population stands in. Dwellings with no such settlement have no source_id: they are unplaced.
-- materialised
with housed as (
    select
        year,
        item,
        district_id,
        people.source_id,
        coalesce(people.region_id, district_id) as region_id,
        coalesce(people.is_scattered, false) as is_scattered,
        case
            when district_id is null then people.population
            when people.source_id is null then counts.dwellings
            else
                counts.dwellings * people.population
                / sum(people.population) over (partition by year, item, district_id, kind)
        end as dwellings,
        coalesce(counts.use_per_dwelling, people.use_weight, 1) as use_per_dwelling
    from supplied_people as people
    full join district_dwellings as counts using (year, item, district_id, kind)
)

select
    territories.total_id,
    id_of('households ' || territories.total_id) as spread_id,
    housed.district_id,
    housed.source_id,
    housed.region_id,
    housed.dwellings,
    housed.dwellings * housed.use_per_dwelling as fuel_use,
    case when housed.district_id is null then 'population' else 'dwellings' end
    || case when housed.is_scattered then ', scattered' else '' end as proxy,
    housed.is_scattered
from territories
inner join territory_zones using (territory_id)
inner join housed
    on
        territories.year = housed.year
        and territories.item = housed.item
        and territory_zones.region_id = housed.region_id
anti join territory_gaps as gaps
    on territories.territory_id = gaps.territory_id and housed.source_id = gaps.source_id
where
    territories.sector = 'residential'
    and territories.has_remainder
    and not territories.is_reported
    and housed.dwellings > 0
qualify sum(fuel_use) over (partition by territories.total_id, housed.district_id) > 0
