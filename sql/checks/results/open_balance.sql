-- Tonnes that were lost or invented on the way to the cells, sources or regions.
-- check: results
with sums as (
    select year, sector, gas, 'the grid' as target, gridded_t + outside_t as found_t from balance
    union all
    select year, sector, gas, 'the sources', fsum(emission_t) from source_emissions group by all
    union all
    select year, sector, gas, 'the regions', fsum(emission_t) from region_emissions group by all
)

select
    'The balance of ' || concat_ws(' ', year, sector, gas) || ' does not close: the inputs give '
    || figure(balance.input_t) || ' t, but ' || target || ' and the unplaced rest hold '
    || figure(coalesce(sums.found_t, 0) + balance.unplaced_t) || ' t. Nothing was published.' as message
from balance
cross join (values ('the grid'), ('the sources'), ('the regions')) as targets (target)
left join sums using (year, sector, gas, target)
where not agrees(balance.input_t, coalesce(sums.found_t, 0) + balance.unplaced_t)
union all
select
    'The activity of ' || concat_ws(' ', year, sector, item, region_id, facility_id) || ' does not close: '
    || figure(amount) || ' ' || unit || ' went in, and ' || figure(in_parts + placed + unplaced)
    || ' came out. Nothing was published.'
from activity_balance
where not agrees(amount, in_parts + placed + unplaced)
{% if "sector road" in features %}
union all
select
    'The traffic modelled for the ' || totals.label || ' burns ' || figure(fsum(driving.fuel)) || ' '
    || base_unit(totals.dimension) || ', not ' || figure(totals.remainder) || '. Check its energy use per km.'
from road_driving as driving
inner join pools using (pool_id)
inner join open_totals as totals using (total_id)
where totals.dimension != 'distance'
group by totals.label, totals.dimension, totals.remainder
having not agrees(totals.remainder, fsum(driving.fuel))
{% endif %}
