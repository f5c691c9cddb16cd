"""Map formats, coordinate systems and awkward shapes."""

import json
import math
import sqlite3
import struct
import zipfile

import geopandas
import pytest
import shapely

from .conftest import square

REPORTED = "source_id,year,sector,gas,amount,unit,geometry\n"
# 21 E, 52 N in EPSG:2180.
WARSAW = pytest.approx((637253.16, 461197.24), abs=0.02)


def frame(shapes, crs=2180, **columns):
    return geopandas.GeoDataFrame(columns, geometry=shapely.from_wkt(shapes), crs=crs)


def plant(crs=4326, name="Łódź"):
    columns = {"facility_id": ["0201"], "sector": ["cement"], "name": [name], "capacity": [1.234]}
    return frame(["POINT Z (21 52 7)"], 4326, **columns).to_crs(crs)


def reported(*shapes):
    rows = [f's{i},2010,a,CO2,1,t,"{shape}"\n' for i, shape in enumerate(shapes)]
    return {"reported.csv": REPORTED + "".join(rows)}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("suffix", "crs", "options"),
    [
        ("gpkg", 2177, {}),
        ("shp", 2180, {}),
        ("geojson", 4326, {}),
        ("geojson", 3035, {}),
        ("fgb", 32634, {}),
        ("tab", 2180, {"driver": "MapInfo File", "encoding": "cp1250"}),
        ("mif", 4326, {"driver": "MapInfo File", "encoding": "cp1250"}),
        ("kml", 4326, {"driver": "KML"}),
        ("kml", 4326, {"driver": "LIBKML"}),
        ("parquet", 4326, {}),
        ("parquet", "+proj=laea +lat_0=52 +lon_0=20 +datum=WGS84", {}),
    ],
)
def test_formats(load, tmp_path, suffix, crs, options):
    path = tmp_path / f"facilities.{suffix}"
    plant(crs).to_parquet(path) if suffix == "parquet" else plant(crs).to_file(path, **options)
    columns = "facility_id, name, capacity, st_hasz(geometry), st_x(geometry), st_y(geometry)"
    (row,) = load().rows(columns, "facilities")
    assert row[:4] == ("0201", "Łódź", 1.234, False)
    assert row[4:] == WARSAW


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("has_cpg", [True, False])
@pytest.mark.parametrize(
    ("encoding", "name"), [("cp1250", "Łódź"), ("cp1251", "Ужгород"), ("utf-8", "Łódź")]
)
def test_zipped_shapefiles_in_any_code_page(load, tmp_path, encoding, name, has_cpg):
    (tmp_path / "loose").mkdir()
    plant(name=name).to_file(tmp_path / "loose/a.shp", encoding=encoding)
    with zipfile.ZipFile(tmp_path / "facilities.zip", "w") as archive:
        for path in (tmp_path / "loose").iterdir():
            if has_cpg or path.suffix != ".cpg":
                archive.write(path, f"../zakłady/{path.name.upper()}")
    assert load().column("name", "facilities") == [name]


@pytest.mark.parametrize("suffix", ["gpkg", "parquet"])
def test_odd_paths(load, tmp_path, suffix):
    path = tmp_path / f"plain.{suffix}"
    plant().to_parquet(path) if suffix == "parquet" else plant().to_file(path)
    name = f"it's {{{{ж}}}} [1]!;#.{suffix}"
    path.rename(tmp_path / name)
    loaded = load({}, f'[inputs.facilities]\npath = "{name}"')
    assert loaded.column("facility_id", "facilities") == ["0201"]


def test_geojson_with_mixed_values(load):
    point = {"type": "Point", "coordinates": [21, 52]}
    features = [
        {"type": "Feature", "properties": {"source_id": code, "amount": amount}, "geometry": point}
        for code, amount in [(1, 1.234), ("02", "NO"), ("c", "2.5")]
    ]
    text = json.dumps({"type": "FeatureCollection", "features": features})
    values = "values = {year = 2010, sector = 'a', gas = 'CO2', unit = 't'}"
    loaded = load({"a.json": text}, f'[inputs.reported]\npath = "a.json"\n{values}')
    assert loaded.rows("source_id, amount", "reported") == [("1", 1.234), ("02", None), ("c", 2.5)]


@pytest.mark.parametrize("cut", ["shp.dbf", "shp.shp", "fgb.fgb", "mif.mid", "geojson.geojson"])
def test_a_map_cut_short(load, tmp_path, cut):
    suffix, part = cut.split(".")
    lines = [f"LINESTRING ({500_000 + i} 450000, 501000 451000)" for i in range(40)]
    frame(lines, lanes=range(40)).to_file(tmp_path / f"roads.{suffix}")
    damaged = tmp_path / f"roads.{part}"
    damaged.write_bytes(damaged.read_bytes()[:-60])
    assert load().error.startswith(f"roads.{suffix}")


@pytest.mark.filterwarnings("ignore")
def test_a_code_page_named_by_arcgis(load, tmp_path):
    plant().to_file(tmp_path / "facilities.shp", encoding="cp1250")
    assert load({"facilities.cpg": "ANSI 1250"}).column("name", "facilities") == ["Łódź"]


def test_an_id_that_is_the_primary_key(load, tmp_path):
    frame([square()], region_id=[17]).to_file(tmp_path / "regions.gpkg", FID="region_id")
    assert load().column("region_id", "regions") == ["17"]


def test_kmz(load, tmp_path):
    plant().to_file(tmp_path / "doc.kml", driver="KML")
    with zipfile.ZipFile(tmp_path / "facilities.kmz", "w") as archive:
        archive.write(tmp_path / "doc.kml", "doc.kml")
    assert load().column("facility_id", "facilities") == ["0201"]


def test_several_layers(load, tmp_path):
    for layer in ("old", "new"):
        plant(name=layer).to_file(tmp_path / "facilities.gpkg", layer=layer)
    assert "several layers: 'old', 'new'" in load().error
    loaded = load({}, '[inputs.facilities]\npath = "facilities.gpkg"\nlayer = "new"')
    assert loaded.column("name", "facilities") == ["new"]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("true", "stated", "words"),
    [(2180, None, "which CRS"), (4326, 2180, "looks like degrees"), (2180, 4326, "out of their")],
)
def test_a_missing_or_false_crs(load, tmp_path, true, stated, words):
    plant(true).set_crs(stated, allow_override=True).to_file(tmp_path / "facilities.shp")
    assert words in load().error
    loaded = load({}, f'[inputs.facilities]\npath = "facilities.shp"\ncrs = "EPSG:{true}"')
    assert loaded.rows("st_x(geometry), st_y(geometry)", "facilities") == [WARSAW]


@pytest.mark.parametrize(
    ("cells", "words"),
    [("52,21", "look swapped"), ("21,95", "out of their"), ("21,", "is empty"), (",", "missing")],
)
def test_bad_coordinates(load, cells, words):
    table = f"facility_id,sector,lon,lat\na,x,21.123,52.123\nb,x,{cells}\n"
    error = load({"facilities.csv": table}).error
    assert error.startswith("facilities.csv, row 3")
    assert words in error


def test_a_territory_wider_than_its_zone_is_no_swap(load):
    files = {
        "regions.csv": 'region_id,wkt\na,"SRID=4326;POLYGON((25 22,35 22,35 31,25 31,25 22))"',
        "facilities.csv": "facility_id,sector,lon,lat\na,x,25.5,29.2\n",
    }
    assert not load(files, head='crs = "EPSG:32636"\n[grid]\ncell_size = 1').errors


def test_a_swap_that_only_the_regions_show(load):
    files = {
        "regions.csv": 'region_id,wkt\na,"SRID=4326;POLYGON((33 25,34 25,34 26,33 26,33 25))"',
        "facilities.csv": "facility_id,sector,lon,lat\na,x,25.5,33.5\n",
    }
    assert "look swapped" in load(files, head='crs = "EPSG:6933"\n[grid]\ncell_size = 1').error


@pytest.mark.parametrize(
    ("shape", "words"),
    [
        ("POINT (21 52)", "looks like degrees"),
        ("POLYGON EMPTY", "geometry is empty"),
        ("LINESTRING (5e5 4e5, 6e5", "not whole, valid WKT"),
        ("POINT (5e5 4e5), POINT (6e5 4e5)", "not whole, valid WKT"),
        ("POINT (nan 4e5)", "column geometry"),
    ],
)
def test_bad_shapes(load, shape, words):
    assert words in load(reported(shape)).error


def test_repairs(load):
    shapes = {
        "POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))": (2, 2),
        "MULTIPOLYGON (((0 0, 2 0, 2 2, 0 2, 0 0)), ((1 1, 3 1, 3 3, 1 3, 1 1)))": (2, 7),
        "POLYGON ((0 0, 2 0, 2 2, 0 2))": (2, 4),
        "POLYGON ((0 0, 5 0, 3 0, 0 0))": (1, 0),
        "POLYGON ((1 1, 1 1, 1 1, 1 1))": (0, 0),
        "LINESTRING (1 1, 1 1)": (0, 0),
        "LINESTRING (1 1)": (0, 0),
        "GEOMETRYCOLLECTION (POINT (9 9), POLYGON ((0 0, 2 0, 0 2, 0 0)))": (2, 2),
        "GEOMETRYCOLLECTION (LINESTRING (0 0, 2 0), LINESTRING (2 0, 0 0))": (1, 0),
        "POLYGON ZM ((0 0 1 1, 2 0 1 1, 0 2 1 1, 0 0 1 1))": (2, 2),
        "POINT (1 1 1)": (0, 0),
    }
    loaded = load(reported(*shapes))
    found = loaded.rows("st_dimension(geometry), st_area(geometry)", "reported")
    assert found == list(shapes.values())
    assert all(loaded.column("st_isvalid(geometry) and not st_hasz(geometry)", "reported"))
    assert loaded.column("st_length(geometry)", "reported")[8] == 4
    assert loaded.warned("Repaired without losing area: 3 invalid shapes")
    assert loaded.warned("collapses to: 4 invalid shapes")


def test_curves_in_wkt(load):
    loaded = load(reported("CurvePolygon (CircularString (1000 0, 3000 0, 1000 0))"))
    assert loaded.column("st_area(geometry)", "reported") == [pytest.approx(math.pi * 1e6, 2e-3)]


def test_curves_in_a_geopackage(load, tmp_path):
    path = tmp_path / "roads.gpkg"
    frame(["LINESTRING (0 0, 1 1)"]).to_file(path, SPATIAL_INDEX="NO")
    arc = b"GP\0\1" + struct.pack("<iBII6d", 2180, 1, 8, 3, 1000, 0, 2000, 1000, 3000, 0)
    with sqlite3.connect(path) as package:
        package.execute("update roads set geom = ?", (arc,))
    package.close()
    assert load().column("st_length(geometry)", "roads") == [pytest.approx(math.pi * 1e3, 1e-3)]


def test_parts_of_one_region(load, tmp_path):
    shapes = [square(), square(2000), square(4000)]
    frame(shapes, region_id=["a", "b", "a"], population=[7, 1, 7]).to_file(tmp_path / "regions.fgb")
    loaded = load()
    found = loaded.rows("region_id, population, st_area(geometry)", "regions")
    assert sorted(found) == [("a", 7, 2e6), ("b", 1, 1e6)]
    assert loaded.warned("population counts once")
    frame(shapes, region_id=["a", "b", "a"], population=[7, 1, 8]).to_file(tmp_path / "regions.fgb")
    assert "duplicate" in load().error


def test_a_repeated_plant_is_no_part(load):
    table = "facility_id,sector,lon,lat\na,x,21,52\na,x,20,52\n"
    assert "row 3, column facility_id: This is a duplicate" in load({"facilities.csv": table}).error


@pytest.mark.parametrize(
    ("parts", "expected"),
    [("repeat", [("a", 5, 2e6)]), ("separate", [("a#1", 5, 1e6), ("a#2", 5, 1e6)])],
)
def test_parts_of_a_reported_source(load, parts, expected):
    rows = "".join(f'a,2010,x,CO2,5,t,"{square(x)}"\n' for x in (0, 2000))
    assert 'parts = "repeat"' in load({"reported.csv": REPORTED + rows}).error
    loaded = load({}, f'[inputs.reported]\npath = "reported.csv"\nparts = "{parts}"')
    assert loaded.rows("source_id, amount, st_area(geometry)", "reported") == expected


def test_a_source_gives_its_shape_once(load):
    rows = f'a,2010,x,CO2,5,t,\na,2010,x,CH4,5,t,"{square()}"\n'
    assert (
        load({"reported.csv": REPORTED + rows}).column("st_area(geometry)", "reported") == [1e6] * 2
    )


def test_kinds_of_shape(load):
    lines = 'geometry,lanes\n"LINESTRING (0 0, 5 0)",1\n"LINESTRING (1 1, 1 1)",1\n'
    loaded = load({"roads.csv": lines})
    assert loaded.column("road_id", "roads") == ["2"]
    assert loaded.warned("Left out: 1 invalid shape")
    assert "takes only lines" in load({"roads.csv": f'geometry\n"{square()}"'}).error


def test_an_empty_region(load, tmp_path):
    columns = {"region_id": ["a", "a1", "b"], "parent_id": [None, "a", None]}
    frame(["POLYGON EMPTY", square(), None], **columns).to_file(tmp_path / "regions.gpkg")
    assert "row 3, column geometry: The geometry of 'b' is empty" in load().error
