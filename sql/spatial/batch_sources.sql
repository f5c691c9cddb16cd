-- The sources of source_batch.
-- grain: source_key
select sources.source_key, sources.lies_in, sources.dimension, sources.box, sources.geometry
from source_shapes as sources
inner join
    source_batch
    on sources.source_key between source_batch.first_key and source_batch.last_key
