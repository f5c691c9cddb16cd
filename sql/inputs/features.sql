-- What this project uses. A model with a `when:` header runs only if one of its words is here.
-- grain: feature
-- materialised
select table_name as feature from input_files where row_count > 0
union
select 'sector ' || sector from input_activity
union
select 'proxy ' || proxy from input_proxies
union
select 'proxy layers' from input_proxy_features
union
select 'totals' from input_activity
union
select 'totals' from input_reported where geometry is null
union
select 'people' from input_activity
where sector in ('road', 'residential') or settlement_id is not null
union
select 'people' from input_proxies where proxy = 'population'
union
select 'reported plants' from input_reported where facility_id is not null
union
select 'notation keys' from input_notations
union
select 'cut by regions' where cut_by_regions()
union
select 'reprojected grid' where grid_crs() != project_crs()
