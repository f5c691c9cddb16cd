-- Notation keys that stand for an unknown value, not for zero.
-- check: inputs
-- when: notation keys
select
    file_no,
    row_no,
    true as is_warning,
    'The key ' || notation || ' gives no number for ' || description || '. ' || case
        when table_name in ('activity', 'reported')
            then 'The place shares an enclosing total if there is one, and otherwise has no emission.'
        when table_name = 'factors' then 'This gas is left out there.'
        when table_name = 'parameters' then 'A more general row stands in.'
        else 'It gets no share.'
    end as message
from input_notations
where notation in ('NE', 'IE', 'C')
