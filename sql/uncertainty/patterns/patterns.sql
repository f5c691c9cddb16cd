-- Emissions that hang on the same inputs in the same way are one pattern: in every draw they are
-- the same multiple of their point estimate. That multiple is their total's, times that of their
-- emission per unit. The second is shared more widely, and the models run for one sample of it.
-- grain: pool_id, process, gas
-- materialised
with sampled as (
    select
        *,
        struct_pack(pool_id, process, gas) as emission,
        min(emission) over (partition by signature, only_total_id) as first_alike,
        min(emission) over (partition by unit_signature, only_total_id) as unit_sample
    from probe_signatures
)

select
    pool_id,
    process,
    gas,
    total_id,
    cast(dense_rank() over (order by first_alike) as integer) as pattern_id,
    cast(dense_rank() over (order by unit_sample) as integer) as unit_pattern_id,
    first_alike = emission as is_first,
    unit_sample = emission as is_sample
from sampled
