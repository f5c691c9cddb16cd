-- Settlements that have their own figure, and so take no share of a territory's.
-- grain: territory_id, source_id
-- materialised
select distinct territories.territory_id, 'settlement:' || parts.settlement_id as source_id
from territories
inner join total_parts using (total_id)
inner join totals as parts on total_parts.part_id = parts.total_id
where parts.holder = 'settlement'
