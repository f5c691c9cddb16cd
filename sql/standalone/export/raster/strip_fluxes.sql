-- One gas's mean flux in kg m-2 s-1 over some steps, with its place in an array of step, sector,
-- row and column. A sector whose processes have several profiles has several rows for a place.
select
    ((steps.step_no - getvariable('first_step')) * len(getvariable('sectors')) + tonnes.sector_no)
    * getvariable('width') * getvariable('height') + tonnes.pixel as place,
    tonnes.emission_t * 1000 * steps.share / areas.area_m2 / steps.seconds as value
from strip_tonnes as tonnes
inner join strip_areas as areas using (pixel)
inner join step_shares as steps using (profile)
where
    tonnes.gas_no = getvariable('gas_no')
    and steps.step_no >= getvariable('first_step')
    and steps.step_no < getvariable('end_step')
