-- The proxies given as layers.
-- feeds: proxy_weights
-- when: proxy layers
select proxy, source_id, region_id, weight from layer_parts
