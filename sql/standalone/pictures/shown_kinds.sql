-- What the page's controls choose among.
-- grain: kind_no
select
    cast(row_number() over (order by year, sector, item, vehicle, gas) - 1 as integer) as kind_no,
    year,
    sector,
    item,
    vehicle,
    gas,
    gwp,
    list(kind_id) as kind_ids
from kinds
group by year, sector, item, vehicle, gas, gwp
order by kind_no
