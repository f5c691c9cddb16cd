import sys

import numpy as np
import pytest
import rasterio

from .conftest import regions, square

LAYER = '[proxies."Night lights"]\npath = "a.tif"\n'


def write_raster(folder, values, crs="EPSG:2180", corner=(499_500, 451_000), size=500):
    values = np.array(values, dtype="float32")
    height, width = values.shape
    transform = rasterio.Affine(size, 0, corner[0], 0, -size, corner[1])
    with rasterio.open(
        folder / "a.tif", "w", "GTiff", width, height, 1, crs, transform, "float32", nodata=-9
    ) as raster:
        raster.write(values, 1)


def test_pixels_within_the_regions(load, tmp_path):
    write_raster(tmp_path, [[7, 1, -9, 7, 7], [7, np.nan, 2.5, 0, 7]])
    loaded = load({"regions.csv": regions("a")}, LAYER)
    columns = "proxy, row_no, weight, st_xmin(geometry), st_ymin(geometry), st_area(geometry)"
    assert loaded.rows(columns, "proxy_features") == [
        ("night_lights", 2, 1, 500_000, 450_500, 250_000),
        ("night_lights", 8, 2.5, 500_500, 450_000, 250_000),
    ]


def test_classes_in_degrees(load, tmp_path):
    write_raster(tmp_path, [[112, 311]], "EPSG:4326", (21, 52), 0.01)
    loaded = load({}, LAYER + "classes = {112 = 3}")
    corner = "st_distance(geometry, st_point(637253.16, 461197.24)) < 0.1"
    assert loaded.rows(f"weight, {corner}", "proxy_features") == [(3, True)]


def test_raster_refusals(load, tmp_path, monkeypatch):
    write_raster(tmp_path, [[1, -1]])
    assert "line 1, column 2 is -1" in load({}, LAYER).error
    assert "no band 2" in load({}, LAYER + "band = 2").error
    write_raster(tmp_path, [[1]], None)
    assert "which CRS" in load({}, LAYER).error
    monkeypatch.setitem(sys.modules, "rasterio", None)
    assert "ghgdb[raster]" in load({}, LAYER).error


@pytest.mark.parametrize(
    ("options", "weights"),
    [
        ("", [None, None]),
        ('weight = "Cows"', [0, 5]),
        ('weight = "cows"\nclasses = {5 = 2}', [0, 2]),
    ],
)
def test_vector_layers(load, options, weights):
    table = f'cows,geometry\n5,"{square()}"\n,"{square(1000)}"\n'
    loaded = load({"farms.csv": table}, f'[proxies.farms]\npath = "farms.csv"\n{options}')
    assert loaded.column("weight", "proxy_features") == weights
    assert loaded.rows("table_name, row_count", "files") == [("proxy farms", 2)]
