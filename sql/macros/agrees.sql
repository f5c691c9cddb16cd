-- Equal to 1e-9, relatively. Null and NaN agree with nothing.
create macro agrees(expected, found) as
coalesce(isfinite(found - expected) and abs(found - expected) <= 1e-9 * abs(expected), false)
