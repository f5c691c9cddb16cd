-- The proxy `population`.
-- feeds: proxy_weights
-- when: proxy population
select 'population' as proxy, source_id, region_id, population as weight from people
