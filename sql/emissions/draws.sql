-- The draws of draw_range, a row each.
-- grain: draw
-- materialised
select cast(unnest(range(first_draw, last_draw + 1)) as integer) as draw from draw_range
