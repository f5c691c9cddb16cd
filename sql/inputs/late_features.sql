-- Features that are known only once the totals have been shared.
-- grain: feature
-- materialised
with uncertain as (
    select count(*) > 0 and draw_count() > 0 as is_drawn from input_rows where is_uncertain
),

-- Ranges by sector and gas for every cell of a fine grid would outweigh all other results.
ranges as (
    select
        case
            when cell_ranges() != 'auto' then cell_ranges()
            when coalesce(cell_count, 0) <= 2e6 then 'detail'
            else 'total'
        end as choice
    from grid_extent
)

select 'uncertainty' as feature from uncertain where is_drawn
union all
select 'cell ranges' from uncertain cross join ranges where is_drawn and choice != 'none'
union all
select 'cell ranges in detail' from uncertain cross join ranges where is_drawn and choice = 'detail'
