-- Dwellings and people, or uses in different units, cannot be weighed against each other.
-- check: inputs
-- when: sector residential and dwellings
select
    totals.file_no,
    totals.row_no,
    false as is_warning,
    'The table dwellings covers only part of this total''s ground: region '
    || min(weights.region_id) filter (where weights.district_id is null) || ' has people but no row for '
    || totals.item || '. Add one, with 0 if nobody is supplied.' as message
from household_weights as weights
inner join totals using (total_id)
group by totals.file_no, totals.row_no, totals.item
having count(weights.district_id) between 1 and count(*) - 1
union all
select
    min(file_no),
    min(row_no),
    false,
    'Region ' || district_id || ' gives use_per_dwelling for only one kind. Give it for both, or neither.'
from district_dwellings
where dwellings > 0
group by year, item, district_id
having count(use_per_dwelling) between 1 and count(*) - 1
union all
select distinct
    other.file_no,
    other.row_no,
    true,
    'Region ' || district_id || ' has no row for ' || people.kind || ' dwellings with ' || item
    || ', so its ' || people.kind || ' settlements get none.'
from supplied_people as people
anti join district_dwellings using (year, item, district_id, kind)
inner join district_dwellings as other using (year, item, district_id)
