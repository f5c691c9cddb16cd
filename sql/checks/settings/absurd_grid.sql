-- A cell size that is probably in the wrong unit, or too fine for the territory.
-- check: settings
select
    format(
        'inventory.toml: cell_size {} makes a grid of about {:,.0f} cells. ',
        figure(cell_size()), greatest(cell_count, 1)
    ) || case
        when grid_is_geographic() and cell_size() > 30
            then 'The grid''s CRS is in degrees: give a size such as 0.1, or a CRS in metres.'
        when not grid_is_geographic() and cell_size() <= 1
            then
                'The grid''s CRS is in metres: give a size such as 2000,'
                || ' or for degrees set crs = "EPSG:4326" under [grid].'
        else 'The limit is 5,000,000,000. Use larger cells or bounds, or look for a stray shape.'
    end as message
from grid_extent
where
    cell_count > 5e9
    or (grid_is_geographic() and cell_size() > 30)
    or (not grid_is_geographic() and cell_size() < 1)
union all
select
    format(
        'inventory.toml: the territory crosses the 180th meridian, where cells of {} degrees '
        || 'do not meet. Use a size that divides 180.',
        figure(cell_size())
    )
from grid_extent
where crosses_180 and abs(180 / cell_size() - round(180 / cell_size())) > 1e-6
