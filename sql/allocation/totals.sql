-- Every stated amount: activity, and known emissions. Amounts of one family nest in each other.
-- grain: input_id
-- materialised
with stated as (
    select
        *,
        case
            when facility_id is not null then 'facility'
            when settlement_id is not null then 'settlement'
            else 'region'
        end as holder,
        concat_ws(' ', year, sector, item, vehicle, ownership) as family
    from activity_rows
    union all by name
    select
        * exclude (first_row),
        unnest(first_row),
        'mass' as dimension,
        concat_ws(
            ' ', year, sector, 'reported', gas,
            -- Known totals that differ in process or item are separate, each with its own parts.
            case
                when
                    count(distinct [process, item]) filter (where holder = 'region')
                        over (partition by year, sector, gas)
                    > 1
                    then concat_ws(' ', process, item)
            end
        ) as family
    from reported_amounts
)

select
    cast(row_number() over (order by label) as integer) as total_id,
    * exclude (notation, row_count),
    gas is not null as is_reported
from stated
