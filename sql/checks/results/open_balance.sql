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
    format(
        'The balance of {} {} {} does not close: the inputs give {} t, '
        || 'but {} and the unplaced rest hold {} t. Nothing was published.',
        year, sector, gas, coalesce(figure(balance.input_t), 'no number of'),
        target, figure(coalesce(sums.found_t, 0) + balance.unplaced_t)
    ) as message
from balance
cross join (select unnest(['the grid', 'the sources', 'the regions']) as target) as targets
left join sums using (year, sector, gas, target)
where not agrees(balance.input_t, coalesce(sums.found_t, 0) + balance.unplaced_t)
union all
select
    format(
        'The activity of {} does not close: {} {} went in, and {} came out. Nothing was published.',
        concat_ws(' ', year, sector, item, region_id, facility_id),
        figure(amount), unit, figure(in_parts + placed + unplaced)
    )
from activity_balance
where not agrees(amount, in_parts + placed + unplaced)
{% if "sector road" in features %}
union all
select
    format(
        'The traffic modelled for the {} burns {} {}, not {}. Check its energy use per km.',
        totals.label, figure(fsum(driving.fuel)), base_unit(totals.dimension),
        figure(totals.remainder)
    )
from road_driving as driving
inner join pools using (pool_id)
inner join open_totals as totals using (total_id)
where totals.dimension != 'distance'
group by totals.label, totals.dimension, totals.remainder
having not agrees(totals.remainder, fsum(driving.fuel))
{% endif %}
