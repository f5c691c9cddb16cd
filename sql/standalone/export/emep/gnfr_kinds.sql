-- The chosen kinds of emission with their GNFR sector, which may be given by its letter alone.
-- `gnfr` is null where none is given or it is unknown.
-- grain: kind_id, shown_gas
with codes as (
    select
        unnest([
            'A_PublicPower', 'B_Industry', 'C_OtherStationaryComb', 'D_Fugitive', 'E_Solvents',
            'F_RoadTransport', 'G_Shipping', 'H_Aviation', 'I_Offroad', 'J_Waste',
            'K_AgriLivestock', 'L_AgriOther', 'M_Other'
        ]) as gnfr
)

select
    kinds.kind_id,
    kinds.year,
    kinds.sector,
    kinds.gnfr as given,
    codes.gnfr,
    chosen.shown_gas,
    chosen.weight
from kinds
inner join chosen_gases as chosen using (gas)
left join codes
    on lower(kinds.gnfr) in (lower(codes.gnfr), lower(codes.gnfr[1]), lower('N14 ' || codes.gnfr))
where list_contains(getvariable('years'), kinds.year) and chosen.weight != 0
