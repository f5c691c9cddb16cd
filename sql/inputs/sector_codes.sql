-- Reporting codes by sector and process. The row without a process holds what all of them share.
-- grain: sector, process
-- materialised
with bundled as (
    select sector, process, ipcc_code, gnfr, time_profile from default_sectors
    union all
    select
        sector,
        null as process,
        case when min(ipcc_code) = max(ipcc_code) then min(ipcc_code) end as ipcc_code,
        min(gnfr) as gnfr,
        min(time_profile) as time_profile
    from default_sectors
    group by sector
),

named as (
    select sector, process from bundled
    union
    select sector, process from input_sectors
)

select
    named.sector,
    named.process,
    coalesce(own.ipcc_code, general.ipcc_code, bundled.ipcc_code) as ipcc_code,
    coalesce(own.gnfr, general.gnfr, bundled.gnfr) as gnfr,
    coalesce(own.time_profile, general.time_profile, bundled.time_profile) as time_profile
from named
left join input_sectors as own on named.sector = own.sector and named.process = own.process
left join input_sectors as general on named.sector = general.sector and general.process is null
left join bundled
    on named.sector = bundled.sector and named.process is not distinct from bundled.process
