-- The value with probability p below it, for a symmetric shape whose 95 % interval is -1 to 1.
create macro standard_score(shape, p) as
case shape
    when 'uniform' then (2 * p - 1) / 0.95e0
    when 'triangular' then sign(p - 0.5) * (1 - sqrt(2 * least(p, 1 - p))) / (1 - sqrt(0.05))
    else normal_quantile(p) / 1.959963984540054e0
end
