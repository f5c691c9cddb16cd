-- What an input is multiplied by at probability p: 1 on average, before any limit is applied.
create macro multiplier_at(shape, spread, skew, p) as
1 + spread * case
    when skew = 0 then standard_score(shape, p)
    else exp(skew * standard_score(shape, p)) / mean_of_exp(shape, skew) - 1
end
