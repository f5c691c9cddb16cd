-- The mean of exp(skew * standard_score), for a skew other than zero.
create macro mean_of_exp(shape, skew) as
case shape
    when 'uniform' then sinh(skew / 0.95e0) / (skew / 0.95e0)
    when 'triangular'
        then pow(sinh(skew / (2 - sqrt(0.2))) / (skew / (2 - sqrt(0.2))), 2)
    else exp(pow(skew / 1.959963984540054e0, 2) / 2)
end
