-- The unit in which the models hold each dimension.
create macro base_unit(dimension) as
case dimension
    when 'mass' then 't'
    when 'energy' then 'TJ'
    when 'volume' then 'm3'
    when 'distance' then 'km'
    when 'area' then 'ha'
    else 'count'
end
