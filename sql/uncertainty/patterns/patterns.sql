-- Emissions that hang on the same inputs in the same way are one pattern: in every draw they are
-- the same multiple of their point estimate. Only one sample of each is drawn in full.
-- grain: pool_id, process, gas
-- materialised
with sampled as (
    select
        *,
        min(struct_pack(pool_id, process, gas)) over (partition by ratios, only_total_id) as sample
    from probe_signatures
)

select
    pool_id,
    process,
    gas,
    cast(dense_rank() over (order by sample) as integer) as pattern_id,
    sample = struct_pack(pool_id, process, gas) as is_sample
from sampled
