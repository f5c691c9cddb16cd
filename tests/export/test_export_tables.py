import math

import openpyxl
import pandas as pd
import pyproj
import pytest
import shapely
from exporting import AWKWARD_CO2E, ODD_NAMES, PLANT, exported
from projects import X0, Y0
from pytest import approx

from ghgdb.problems import InputError


def sheets(file):
    codes = {"region_id": str, "source_id": str}
    return pd.read_excel(file, sheet_name=None, engine="openpyxl", dtype=codes)


def lines(file):
    return pd.read_csv(file, sep=";")


def test_each_sheet_sums_to_an_example_and_has_its_drawn_ranges(poland, tmp_path):
    book = sheets(exported(poland, tmp_path, "xlsx")[0])
    rows = pd.read_parquet(poland.out / "source_emissions.parquet")
    for name in ("Totals", "Categories", "Sectors", "Regions", "Regions by sector", "Plants"):
        sheet = book[name].query("depth == 0") if "Regions" in name else book[name]
        assert sheet.CO2e_t.sum() == approx(rows.co2e_t.sum(), rel=1e-9)
        assert sheet.CH4_t.sum() == approx(rows.emission_t[rows.gas == "CH4"].sum(), rel=1e-9)
    categories = book["Categories"].set_index("ipcc_code")
    assert categories.CO2e_t.to_dict() == approx(rows.groupby("ipcc_code").co2e_t.sum().to_dict())
    ranges = pd.read_parquet(poland.out / "uncertainty.parquet").query("gas == 'CO2e'")
    ranges = ranges.set_index(["scope", "scope_id", "sector"])
    for sheet, key in (
        (book["Totals"], lambda row: ("total", "total", "all")),
        (book["Sectors"], lambda row: ("total", "total", row.sector)),
        (categories.query("sectors != 'coke'"), lambda row: ("total", "total", row.sectors)),
        (book["Regions"].head(20), lambda row: ("region", row.region_id, "all")),
        (book["Regions by sector"].head(20), lambda row: ("region", row.region_id, row.sector)),
        (book["Plants"][:-1], lambda row: ("source", row.source_id, "all")),
    ):
        for row in sheet.itertuples():
            drawn = ranges.loc[key(row), ["emission_t", "low_t", "high_t"]]
            assert [row.CO2e_t, row.CO2e_low_t, row.CO2e_high_t] == approx(list(drawn), rel=1e-9)
    # Coke's CO2 is split between two categories, but all its CH4 is in one.
    assert categories.CO2e_low_t[["1.A.1.c", "1.B.1.b"]].isna().all()
    assert categories.CH4_low_t["1.A.1.c"] > 0


def test_workbook_keeps_text_and_never_adds_ranges(awkward, tmp_path):
    file, _ = exported(awkward, tmp_path, "xlsx")
    cells = [cell for sheet in openpyxl.load_workbook(file) for row in sheet for cell in row]
    assert {*ODD_NAMES, "+West", "01"} <= {cell.value for cell in cells}
    assert "f" not in {cell.data_type for cell in cells}
    book = sheets(file)
    assert list(book["Totals"].CO2e_t) == approx([700, AWKWARD_CO2E])
    joined = book["Categories"].query("ipcc_code == '1.B.2'").iloc[0]
    assert joined.CO2e_t == approx(AWKWARD_CO2E - 1000) and math.isnan(joined.CO2e_low_t)
    assert joined.CH4_low_t < 50 < joined.CH4_high_t
    nowhere = book["Regions"].iloc[-1]
    assert (nowhere["name"], nowhere.CH4_t) == ("In no region", approx(5))
    assert book["Balance"].query("gas == 'CH4'").outside_t.item() == approx(10)


def test_workbook_without_regions_or_draws(chile, tmp_path):
    book = sheets(exported(chile, tmp_path, "xlsx", gases=("CO2e",))[0])
    assert list(book) == ["About", "Totals", "Categories", "Sectors", "Plants", "Balance"]
    assert book["Categories"].to_dict("records") == [
        {"year": 2019, "ipcc_code": "not given", "sectors": "smelter, tip", "CO2e_t": 150}
    ]


def test_a_long_table_goes_on_in_another_sheet(awkward, tmp_path, monkeypatch):
    monkeypatch.setattr("ghgdb.export.xlsx.SHEET_ROWS", 3)
    file, warnings = exported(awkward, tmp_path, "xlsx")
    book = sheets(file)
    assert [name for name in book if name.startswith("Plants")] == ["Plants", "Plants 2"]
    assert book["Plants"].CO2e_t.sum() + book["Plants 2"].CO2e_t.sum() == approx(700 + AWKWARD_CO2E)
    assert "goes on to 'Plants 2'" in warnings


def test_emep_is_gridded_from_the_sources(awkward, tmp_path):
    file, warnings = exported(awkward, tmp_path, "emep", year=2012)
    text = file.read_text().splitlines()
    assert text[0] == "ISO2;YEAR;SECTOR;POLLUTANT;LONGITUDE;LATITUDE;UNIT;EMISSION"
    to_degrees = pyproj.Transformer.from_crs(2180, 4326, always_xy=True).transform
    lon, lat = (math.floor(at * 10) / 10 + 0.05 for at in to_degrees(PLANT.x, PLANT.y))
    assert f"PL;2012;N14 A_PublicPower;CO2;{lon:.2f};{lat:.2f};Mg;1000.0" in text
    found = lines(file)
    assert found.groupby("POLLUTANT").EMISSION.sum().to_dict() == approx(
        {"CO2": 1000, "CO2_bio": 300, "CH4": 50, "HFC-23": 2, "time": 4}
    )
    # The pipe in each 0.1° cell, which no sharing out of 2 km cells would give.
    pipe = shapely.LineString([(X0, Y0 + 5000), (X0 + 50_000, Y0 + 5000)])
    to_metres = pyproj.Transformer.from_crs(4326, 2180, always_xy=True).transform
    for row in found.query("POLLUTANT == 'CH4'").itertuples():
        cell = shapely.Point(row.LONGITUDE, row.LATITUDE).buffer(0.05, cap_style="square")
        cell = shapely.transform(cell.segmentize(0.001), to_metres, interleaved=False)
        assert row.SECTOR == "N14 D_Fugitive"
        assert abs(row.EMISSION - pipe.intersection(cell).length / 1000) < 1e-5
    assert "outside the run's own grid: 10 t CH4" in warnings


def test_emep_sums_to_an_example(zakarpattia, tmp_path):
    found = lines(exported(zakarpattia, tmp_path, "emep")[0])
    rows = pd.read_parquet(zakarpattia.out / "source_emissions.parquet")
    codes = {"road": "N14 F_RoadTransport", "residential": "N14 C_OtherStationaryComb"}
    expected = rows.groupby([rows.sector.map(codes), "gas"]).emission_t.sum()
    sums = found.groupby(["SECTOR", "POLLUTANT"]).EMISSION.sum()
    assert sums.to_dict() == approx(expected[expected > 0].to_dict(), rel=1e-9)
    assert not found.duplicated(["SECTOR", "POLLUTANT", "LONGITUDE", "LATITUDE"]).any()


def test_emep_in_the_south_and_west(chile, tmp_path):
    file, warnings = exported(chile, tmp_path, "emep", gases=("CO2",), country="cl")
    assert lines(file).to_numpy().tolist() == [
        ["CL", 2019, "N14 B_Industry", "CO2", -70.65, -33.45, "Mg", approx(100)]
    ]
    assert "beyond EMEP's domain: 100 t CO2" in warnings


def test_emep_from_a_grid_of_polygons_says_what_has_no_place(mesh, tmp_path):
    file, warnings = exported(mesh, tmp_path, "emep", country="PL")
    assert lines(file).EMISSION.sum() == approx(100)
    assert "Without a place, and so not in this file: 750 t CO2" in warnings


def test_emep_needs_codes_and_a_country(faulty, tmp_path):
    with pytest.raises(InputError) as raised:
        exported(faulty, tmp_path, "emep")
    for words in ("'mixed' has no GNFR", "--country"):
        assert words in str(raised.value)
