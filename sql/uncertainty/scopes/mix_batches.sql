-- Mixes in runs.
-- grain: first_mix
-- materialised
select min(mix_no) as first_mix, max(mix_no) as last_mix
from mix_terms
group by mix_no // batch_size(256)
