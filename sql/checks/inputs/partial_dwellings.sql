-- Dwellings and people, or uses in different units, cannot be weighed against each other.
-- check: inputs
-- when: sector residential and dwellings
select
    totals.file_no,
    totals.row_no,
    false as is_warning,
    format(
        'The table dwellings covers only part of this total''s ground: '
        || 'region {} has people but no row for {}. Add one, with 0 if nobody is supplied.',
        min(weights.region_id) filter (where weights.district_id is null), totals.item
    ) as message
from household_weights as weights
inner join totals using (total_id)
group by totals.file_no, totals.row_no, totals.item
having count(weights.district_id) between 1 and count(*) - 1
union all
select
    min(file_no),
    min(row_no),
    false,
    format(
        'Region {} gives use_per_dwelling for only one kind. Give it for both, or neither.',
        district_id
    )
from district_dwellings
where dwellings > 0
group by year, item, district_id
having count(use_per_dwelling) between 1 and count(*) - 1
union all
select distinct
    other.file_no,
    other.row_no,
    true,
    format(
        'Region {} has no row for {} dwellings with {}, so its {} settlements get none.',
        district_id, people.kind, item, people.kind
    )
from supplied_people as people
anti join district_dwellings using (year, item, district_id, kind)
inner join district_dwellings as other using (year, item, district_id)
