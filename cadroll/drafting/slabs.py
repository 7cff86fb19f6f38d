"""What is seen and what is hidden of a body of prisms along z, and where its flat faces lie."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from cadroll.arrays import Array
from cadroll.drafting.model import Line, Pen
from cadroll.geometry.figures import Disc
from cadroll.geometry.prisms import Prism
from cadroll.geometry.regions import fine_region, polygons

Axis = Literal["x", "y", "z"]
_KINK = math.radians(14)  # a gentler bend is part of an arc
_FINE = 1e-3  # mm


class Face(NamedTuple):
    """It is square to `axis`, at `place`. `spans` are how far it reaches along the other two."""

    axis: Axis
    place: float
    spans: dict[Axis, tuple[float, float]]


def _area(prism: Prism) -> Geometry:
    holes = [fine_region(hole) for hole in prism.holes if not isinstance(hole, Disc)]
    return prism.region - shapely.union_all(holes) if holes else prism.region


def _rings(area: Geometry) -> Iterator[Array]:
    for part in polygons(area):
        yield from (np.asarray(ring.coords) for ring in (part.exterior, *part.interiors))


def _segments(area: Geometry) -> Array:
    """[segment, end, coordinate]."""
    found = [np.stack((ring[:-1], ring[1:]), 1) for ring in _rings(area)]
    return np.concatenate(found) if found else np.zeros((0, 2, 2))


def _nearest(segments: Array, places: Array) -> Array:
    """At each place along the first coordinate, the least second one."""
    (u0, d0), (u1, d1) = segments[np.abs(segments[:, 0, 0] - segments[:, 1, 0]) > 1e-7].transpose(1, 2, 0)
    u = places[:, None]
    return np.asarray(np.where((u0 < u) != (u1 < u), d0 + (d1 - d0) * (u - u0) / (u1 - u0), 1e9).min(1, initial=1e9))


def _corners(area: Geometry) -> Array:
    """Those that show as edges to an eye that looks along the second coordinate: sharp ones, and an arc's furthest."""
    found = [np.zeros((0, 2))]
    for ring in _rings(area):
        after = np.diff(ring, axis=0) @ (1, 1j)
        before = np.roll(after, 1)
        ways = [np.sign(step.real.round(6)) for step in (before, after)]
        found.append(ring[:-1][(np.abs(np.angle(after / before)) > _KINK) | (ways[0] != ways[1])])
    return np.concatenate(found)


def _drawn(seen: Sequence[Geometry], every: Sequence[Geometry]) -> list[Line]:
    visible = shapely.union_all(seen, grid_size=_FINE / 10)
    hidden = shapely.union_all(every, grid_size=_FINE / 10) - visible.buffer(10 * _FINE, quad_segs=1)
    pens: list[tuple[Geometry, Pen]] = [(visible, "outline"), (hidden, "hidden")]
    return [
        Line(list(run.simplify(_FINE).coords), pen)
        for lines, pen in pens
        for run in shapely.get_parts(shapely.line_merge(lines))
        if run.length > 0.05
    ]


class Slabs:
    """The body cut at each level of z where anything changes. Round holes are left to whoever draws it."""

    def __init__(self, prisms: Sequence[Prism]) -> None:
        self.levels = sorted({round(z, 6) for prism in prisms for z in (prism.low, prism.high)})
        areas = [(prism, _area(prism)) for prism in prisms]
        self.areas = [
            shapely.union_all([area for prism, area in areas if prism.low < (low + high) / 2 < prism.high]).simplify(
                1e-5
            )
            for low, high in pairwise(self.levels)
        ]

    @cached_property
    def _steps(self) -> list[tuple[float, Geometry, Geometry]]:
        """Each level, with the metal below it and above it."""
        padded = [shapely.Polygon(), *self.areas, shapely.Polygon()]
        return [(z, *sides) for z, sides in zip(self.levels, pairwise(padded), strict=True)]

    def holds(self, x: float, y: float, z: float) -> bool:
        spans = zip(pairwise(self.levels), self.areas, strict=True)
        return any(low <= z <= high and shapely.contains_xy(area, x, y) for (low, high), area in spans)

    def faces(self) -> list[Face]:
        found = []
        for z, below, above in self._steps:
            for part in polygons(below ^ above, 0.1):
                left, low, right, high = part.bounds
                found.append(Face("z", z, {"x": (left, right), "y": (low, high)}))
        for span, area in zip(pairwise(self.levels), self.areas, strict=True):
            for (x0, y0), (x1, y1) in _segments(area).tolist():
                if abs(x1 - x0) < 1e-6:
                    found.append(Face("x", x0, {"y": (min(y0, y1), max(y0, y1)), "z": span}))
                elif abs(y1 - y0) < 1e-6:
                    found.append(Face("y", y0, {"x": (min(x0, x1), max(x0, x1)), "z": span}))
        return found

    def front(self) -> list[Line]:
        """From +z: x to the right, and y up."""
        seen, nearer = [], shapely.Polygon()
        for area in reversed(self.areas):
            seen += [part.boundary for part in polygons(area - nearer, 0.01)]
            nearer |= area
        return _drawn(seen, [area.boundary for area in self.areas if not area.is_empty])

    def _along(self, turn: Array, paper: Array) -> list[Line]:
        """`turn` takes x and y to a place across the sight and a depth; `paper` takes that place and z to the view."""
        areas = [
            shapely.transform(area, lambda xy: xy @ turn)
            for area in (shapely.Polygon(), *self.areas, shapely.Polygon())
        ]
        rims, seen, every = [_segments(area) for area in areas], [], []
        for (low, high), area, rim in zip(pairwise(self.levels), areas[1:], rims[1:], strict=False):
            corners = _corners(area)
            fronts = np.maximum(*(_nearest(rim, corners[:, 0] + side) for side in (-_FINE / 10, _FINE / 10)))
            for (u, depth), front in zip(corners.tolist(), fronts.tolist(), strict=True):
                every.append([(u, low), (u, high)])
                seen += every[-1:] * (depth < front + 10 * _FINE)
        for z, (below, above), both in zip(self.levels, pairwise(areas), pairwise(rims), strict=True):
            every += [[(part.bounds[0], z), (part.bounds[2], z)] for part in polygons(below ^ above, 0.1)]
            places = np.unique(np.concatenate(both)[..., 0].round(6))
            first, second = (_nearest(rim, (places[:-1] + places[1:]) / 2) for rim in both)
            seen += [[(places[i], z), (places[i + 1], z)] for i in np.flatnonzero(np.abs(first - second) > 0.01)]
        return _drawn(*(shapely.linestrings(np.array(lines) @ paper) for lines in (seen, every)))

    def plan(self) -> list[Line]:
        """From above: x to the right, and -z up."""
        flip = np.diag([1.0, -1.0])
        return self._along(flip, flip)

    def left(self) -> list[Line]:
        """From -x: z to the right, and y up."""
        swap = np.array([[0.0, 1.0], [1.0, 0.0]])
        return self._along(swap, swap)
