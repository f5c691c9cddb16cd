"""Grids a GeoParquet file with a peer: peer.py TOOL FILE CELL_SIZE OUT. Prints the step's seconds.

It runs in the peers' own environment.
"""

import sys
import time

import geopandas
import numpy as np
import pandas as pd


def with_emiproc(shapes, size, first, counts):
    from emiproc.grids import RegularGrid
    from emiproc.inventories import Inventory
    from emiproc.regrid import remap_inventory

    grid = RegularGrid(*first * size, nx=counts[0], ny=counts[1], dx=size, dy=size, crs=shapes.crs)
    cells = grid.gdf.geometry.bounds
    inventory = Inventory.from_gdf(
        gdfs={"all": shapes[["amount", "geometry"]].rename(columns={"amount": "CO2"})}
    )
    started = time.perf_counter()
    tonnes = remap_inventory(inventory, grid).gdf[("all", "CO2")].to_numpy()
    seconds = time.perf_counter() - started
    return np.round(cells.minx / size), np.round(cells.miny / size), tonnes, seconds


def with_exactextract(shapes, size, first, counts):
    from exactextract import exact_extract
    from exactextract.raster import NumPyRasterSource

    raster = NumPyRasterSource(
        np.ones(counts[::-1], dtype="float32"),
        *first * size,
        *(first + counts) * size,
        srs_wkt=shapes.crs.to_wkt(),
    )
    started = time.perf_counter()
    found = exact_extract(raster, shapes[["geometry"]], ["cell_id", "coverage"], output="pandas")
    per_cell = np.repeat((shapes.amount * size**2 / shapes.area).to_numpy(), found.cell_id.map(len))
    tonnes = np.bincount(np.concatenate(found.cell_id), np.concatenate(found.coverage) * per_cell)
    seconds = time.perf_counter() - started
    rows, columns = np.divmod(np.arange(len(tonnes)), counts[0])
    return first[0] + columns, first[1] + counts[1] - 1 - rows, tonnes, seconds


def main(tool, file, size, out):
    shapes, size = geopandas.read_parquet(file), float(size)
    first, last = np.floor(shapes.total_bounds / size).astype(int).reshape(2, 2)
    grid = {"emiproc": with_emiproc, "exactextract": with_exactextract}[tool]
    ix, iy, tonnes, seconds = grid(shapes, size, first, last - first + 1)
    cells = pd.DataFrame({"ix": ix.astype(int), "iy": iy.astype(int), "emission_t": tonnes})
    cells[cells.emission_t > 0].to_parquet(out, index=False)
    print(seconds)


if __name__ == "__main__":
    main(*sys.argv[1:])
