-- A misspelt process of a built-in sector would be added to the right one, not replace it.
-- check: inputs
-- when: factors
with known as (
    select sector, list(process order by process) as processes
    from default_sectors
    where not list_contains({{ claimed("modelled_emissions", own=true) }}, sector)
    group by sector
)

select
    file_no,
    row_no,
    'process' as column_name,
    format(
        'The sector {} has no process ''{}''.{} Use {}, or a sector name of your own.',
        sector, process, suggestion(process, processes), array_to_string(processes, ' or ')
    ) as message
from input_factors
inner join known using (sector)
where not list_contains(processes, process)
