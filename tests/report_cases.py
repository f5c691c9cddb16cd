"""Unusual inventories for the report and the map, each built once for all test processes."""

import os
import shutil

import geopandas
from filelock import FileLock
from projects import X0, Y0, Inventory, run_project, write_project
from shapely import Polygon, box

HOSTILE = "</script><b>"
TITLE = "Costs $5 & <b>$6</b> {{ x }}"


def _andes(folder):
    """South and west, two years, degrees, no items in the grid, tonnes outside and unplaced."""
    x, y = 340_000, 6_280_000
    write_project(
        folder,
        crs="EPSG:32719",
        settings=f'credits = ["Made up by {HOSTILE} for $1 or $2"]',
        grid='crs = "EPSG:4326"\ncell_size = 0.05\nbounds = [-70.75, -33.65, -70.25, -33.3]\n'
        'dimensions = ["sector"]\nranges = "total"',
        regions=[
            {"region_id": "land", "name": "Land", "level": "country"},
            *(
                {"region_id": name, "level": "province", "parent_id": "land", "geometry": shape}
                for name, shape in [
                    ("north", box(x, y + 15_000, x + 40_000, y + 30_000)),
                    (HOSTILE, box(x, y, x + 40_000, y + 15_000)),
                ]
            ),
        ],
        facilities=f"""
            facility_id,sector,name,capacity,lon,lat
            a,boilers,{HOSTILE},3,-70.63,-33.43
            b,boilers,Plant B,1,-70.42,-33.54
            far,boilers,Far away,1,-70.1,-33.54
        """,
        activity="""
            year,sector,item,amount,unit,region_id,uncertainty_pct,quality
            2019,boilers,coal,100,kt,,5,estimated
            2020,boilers,coal,70,kt,,5,estimated
            2020,boilers,wood,30,kt,,20,published
            2020,fields,straw,9,kt,north,30,
        """,
        factors="""
            sector,process,item,gas,value,unit,uncertainty_pct,quality
            boilers,burning,coal,CO2,2.4,t/t,4,published
            boilers,burning,wood,CO2_bio,1.7,t/t,10,published
            boilers,burning,wood,CH4,4,kg/t,60,published
            fields,burning,straw,CH4,2.7,kg/t,50,published
        """,
    )
    settings = folder / "inventory.toml"
    settings.write_text(settings.read_text().replace('"Test"', f'"{TITLE}"'))
    return {"draws": 300}


def _reported(shape, amount=1000, **more):
    return {"source_id": "s", "year": 2020, "sector": "fields", "gas": "N2O"} | {
        "amount": amount,
        "unit": "t",
        "geometry": shape,
        **more,
    }


def _polygons(folder):
    """A grid of triangles, and no regions, plants or ranges."""
    corners = [(X0 + 3000 * i, Y0 + 3000 * j) for i in range(6) for j in range(4)]
    cells = [
        Polygon([(x, y), (x + 3000, y + 3000), third])
        for x, y in corners
        for third in [(x + 3000, y), (x, y + 3000)]
    ]
    ids = [f"t{number:02}" for number in range(len(cells))]
    write_project(
        folder,
        grid=geopandas.GeoDataFrame({"cell_id": ids}, geometry=cells, crs="EPSG:2180"),
        reported=[
            _reported(box(X0 + 500, Y0 + 700, X0 + 17_000, Y0 + 11_000)),
            _reported(box(X0 + 4000, Y0 + 4000, X0 + 8000, Y0 + 7000), source_id="dense"),
        ],
    )
    return {}


def _fiji(folder):
    """Across the 180th meridian."""
    shape = box(2_100_000, 4_000_000, 2_170_000, 4_040_000)
    write_project(
        folder,
        crs="EPSG:3460",
        grid='crs = "EPSG:4326"\ncell_size = 0.1',
        regions=[{"region_id": "island", "geometry": shape}],
        reported=[_reported(shape)],
    )
    return {}


def _zero(folder):
    write_project(folder, reported=[_reported(f"POINT ({X0} {Y0})", 0, uncertainty_pct=5)])
    return {"draws": 100}


CASES = {case.__name__[1:]: case for case in (_andes, _polygons, _fiji, _zero)}


def case(name, tmp_path_factory):
    root = tmp_path_factory.getbasetemp()
    root = root.parent if os.environ.get("PYTEST_XDIST_WORKER") else root
    out = root / f"picture-{name}"
    with FileLock(root / f"picture-{name}.lock"):
        if not (out / "manifest.json").exists():
            project = root / f"picture-{name}-project"
            run_project(project, out, **CASES[name](project))
    return Inventory(out)


def copy_of(inventory, folder):
    """Shared results are never written to."""
    return shutil.copytree(inventory.out, folder / "out")
