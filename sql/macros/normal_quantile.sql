-- The standard normal value with probability p below it (Acklam's approximation, good to 1e-9).
create macro normal_quantile(p) as
case
    when abs(p - 0.5) <= 0.47575 then normal_quantile_centre(p - 0.5, (p - 0.5) * (p - 0.5))
    else sign(0.5 - p) * normal_quantile_tail(sqrt(-2 * ln(least(p, 1 - p))))
end
