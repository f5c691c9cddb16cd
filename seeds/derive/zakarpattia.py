"""Zakarpattia's outline, settlements and roads."""

import json

import geopandas as gpd
import pandas as pd
import shapely
from archives import OBLASTS, UKRAINIAN_PLACES, Archives
from shapes import points, projected, roads

CRS = "EPSG:32634"
POPULATION = 1_240_000
URBAN_SHARE = 1 / 3
GAS_SHARE = 2 / 3
MARGIN_M = 1000


def geography(archives: Archives, chords: gpd.GeoSeries) -> dict[str, gpd.GeoDataFrame]:
    settlements = _settlements(archives)
    regions = gpd.GeoDataFrame(
        {
            "region_id": ["UA-21"],
            "name": "Zakarpattia",
            "level": "oblast",
            "population": POPULATION,
            "source": "Natural Earth, widened to hold the border villages. Population: rounded",
            "quality": "estimated",
        },
        geometry=[_outline(archives, settlements.geometry)],
        crs=CRS,
    )
    return {"regions": regions, "settlements": settlements, "roads": roads(chords, regions)}


def _outline(archives: Archives, places: gpd.GeoSeries) -> shapely.Geometry:
    """The outline is coarser than the places, so it is the outline that gives way."""
    oblasts = json.loads(archives.text(OBLASTS))["features"]
    [oblast] = [area for area in oblasts if area["properties"]["ISO"] == "UA-21"]
    [outline] = projected([shapely.geometry.shape(oblast["geometry"])], CRS)
    reaches = places[~places.within(outline)].shortest_line(outline)
    widened = shapely.union_all([outline, *reaches.buffer(MARGIN_M, 2)])
    return shapely.set_precision(shapely.Polygon(widened.exterior), 1)


def _settlements(archives: Archives) -> gpd.GeoDataFrame:
    places = pd.DataFrame(
        place
        for place in json.loads(archives.text(UKRAINIAN_PLACES)).values()
        if (place["countrycode"], place["admin1code"]) == ("UA", "25")
    ).sort_values(["population", "geonameid"], ascending=False, ignore_index=True)
    where = gpd.GeoSeries(points(places, CRS), crs=CRS)
    people = places["population"]
    is_urban = people.cumsum() <= URBAN_SHARE * POPULATION
    # No map of the gas network is at hand; the five cities all lie in the supplied lowland.
    to_city = where.distance(where[people > 20_000].union_all()).sort_values(kind="stable")
    has_gas = people[to_city.index].cumsum() <= GAS_SHARE * POPULATION
    return gpd.GeoDataFrame(
        {
            "settlement_id": places["geonameid"].astype(str),
            "name": places["name"],
            "population": people,
            "kind": is_urban.map({True: "urban", False: "rural"}),
            "has_gas": has_gas.sort_index(),
            "source": "Place and population: GeoNames (CC BY 4.0). Kind and gas supply: assumed",
            "quality": "estimated",
        },
        geometry=where,
    )
