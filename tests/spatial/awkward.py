"""Seeded shapes that are hard to grid, and their shares as shapely computes them."""

import math

import numpy as np
import shapely
from shapely import LineString, MultiLineString, MultiPoint, MultiPolygon, Polygon, box


def star(random, x, y, radius, vertices):
    angles = (np.arange(vertices) + random.uniform(0, 0.9, vertices)) * 2 * np.pi / vertices
    radii = radius * random.uniform(0.4, 1, vertices)
    return Polygon(np.c_[x + radii * np.cos(angles), y + radii * np.sin(angles)])


def shapes(seed, x0, y0, size, count=40):
    """Of each kind `count`, round (x0, y0). Many have vertices and edges on cell boundaries."""
    random = np.random.default_rng(seed)
    found = []
    for _ in range(count):
        x, y = np.array([x0, y0]) + random.uniform(-5, 5, 2) * size
        radius = size * random.choice([0.01, 0.4, 1.5, 6])
        plain = star(random, x, y, radius, random.integers(6, 300))
        holed = plain.difference(star(random, x, y, radius * 0.3, 7))
        on_grid = shapely.set_precision(star(random, x, y, 5 * size, 14), size / 2)
        corner = np.round([x / size, y / size]) * size
        walk = corner + np.cumsum(random.integers(-2, 3, (9, 2)), axis=0) * size / 2
        found += [
            plain,
            shapely.reverse(holed),
            MultiPolygon([holed, star(random, x + 3 * radius, y, radius, 9)]),
            on_grid,
            box(*corner, *(corner + size * random.integers(1, 4, 2))),
            LineString([x, y] + np.cumsum(random.normal(0, radius, (12, 2)), axis=0)),
            LineString(walk),
            MultiLineString([walk[:3] + 0.1, walk[4:] + 0.1]),
            MultiPoint([corner, walk[3], (x, y)]),
        ]
    return [
        shape
        for shape in found
        if shape.is_valid and (shape.length or shape.geom_type == "MultiPoint")
    ]


def cell_shares(shape, size):
    """By clipping. Lines are clipped a segment at a time, and an edge goes east or north."""
    shares = {}

    def add(x, y, share):
        cell = (math.floor(x / size + 1e-12), math.floor(y / size + 1e-12))
        shares[cell] = shares.get(cell, 0) + share

    if shapely.get_dimensions(shape) == 0:
        for x, y in (points := shapely.get_coordinates(shape)):
            add(x, y, 1 / len(points))
    elif shapely.get_dimensions(shape) == 2:
        cells, ix, iy = _cells_round(shape, size)
        areas = shapely.area(shapely.intersection(shape, cells)) / shape.area
        return {(i, j): area for i, j, area in zip(ix, iy, areas, strict=True) if area > 0}
    else:
        for segment in segments(shape):
            bits = shapely.intersection(segment, _cells_round(segment, size)[0])
            for bit in {bit.normalize() for bit in bits if bit.length > 0}:
                add(bit.centroid.x, bit.centroid.y, bit.length / shape.length)
    return shares


def segments(line):
    for part in shapely.get_parts(line):
        points = list(part.coords)
        yield from (
            LineString(pair) for pair in zip(points, points[1:], strict=False) if pair[0] != pair[1]
        )


def _cells_round(shape, size):
    x0, y0, x1, y1 = (math.floor(edge / size) for edge in shape.bounds)
    ix, iy = (grid.ravel() for grid in np.mgrid[x0 : x1 + 1, y0 : y1 + 1])
    return box(ix * size, iy * size, (ix + 1) * size, (iy + 1) * size), ix.tolist(), iy.tolist()


def reported(found):
    """One tonne from each shape, which its item names, so that cell_emissions holds the shares."""
    row = {"year": 2010, "sector": "test", "gas": "CO2", "amount": 1, "unit": "t"}
    return [
        row | {"source_id": f"s{i}", "item": f"s{i}", "geometry": shape.wkt}
        for i, shape in enumerate(found)
    ]


def as_read(found):
    """The shapes as their WKT gives them back."""
    return [shapely.from_wkt(shape.wkt) for shape in found]


def assert_same_shares(found, expected):
    """Equal to 1e-9, with no cell that the oracle does not have."""
    assert not found.keys() - expected.keys()
    worst = max(expected, key=lambda key: abs(expected[key] - found.get(key, 0)))
    assert abs(expected[worst] - found.get(worst, 0)) < 1e-9, worst
