-- The sectors of EMEP's gridded reporting.
create macro gnfr_sectors() as [
    'A_PublicPower', 'B_Industry', 'C_OtherStationaryComb', 'D_Fugitive', 'E_Solvents',
    'F_RoadTransport', 'G_Shipping', 'H_Aviation', 'I_Offroad', 'J_Waste', 'K_AgriLivestock',
    'L_AgriOther', 'M_Other'
]
