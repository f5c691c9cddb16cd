"""Brings a file's shapes into the project's CRS."""

from ghgdb.engine import literal
from ghgdb.reading.cells import Typed
from ghgdb.reading.crs import DEGREES, find_crs
from ghgdb.reading.header import Layout
from ghgdb.reading.source import Context, Raw, Source


def shape_expression(
    context: Context, source: Source, raw: Raw, layout: Layout, typed: Typed
) -> str:
    def projected(shape: str, crs: str) -> str:
        if crs == context.settings.crs:
            return shape
        return f"st_transform({shape}, {literal(crs)}, {literal(context.settings.crs)}, true)"

    if raw.has_shape:
        crs = find_crs(source.options.crs or raw.crs or "")
        if crs is None:
            raise source.refuse(f"The file has no CRS. Give crs under {source.section}.")
        return projected("st_force2d(shape)", crs.text)
    choices = ["null"]
    if "geometry" in layout.columns:
        wkt = "st_force2d(st_geomfromtext(cell_geometry, ignore_invalid := true))"
        choices.append(projected(wkt, source.options.crs or context.settings.crs))
    if "lon" in layout.columns:
        point = f"st_point({typed.values['lon']}, {typed.values['lat']})"
        choices.append(projected(point, DEGREES))
    return f"coalesce({', '.join(choices)})"
