-- The figures that get a range.
-- grain: outcome_id
-- materialised
select distinct outcome_id, year, sector, gas from outcome_kinds
