"""A free outline for cutting from plate: a view with its corners numbered, and a table of them."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import shapely

from cadroll.drafting.context import coordinate, figure
from cadroll.drafting.model import DIAMETER, Annotation, Arc, Circle, Leader, Line, Shape, SheetTable, Side, View
from cadroll.geometry.figures import Disc, Loop, pair
from cadroll.geometry.profile import Point, Profile
from cadroll.i18n import tr

# The outlines are cut with polygons that stand just outside their circles, and have at least this many sides.
_FEWEST_SIDES = 32
_NEAR = 0.05  # mm


class Run(NamedTuple):
    """From `start` to the next run's: straight, or round `centre`."""

    start: complex
    centre: complex | None = None
    radius: float = 0.0


def is_plain(loop: Loop) -> bool:
    """Whether sizes along the axes, and radii, say all about it."""
    return isinstance(loop, Disc) or all(
        edge.centre or min(abs(a - b) for a, b in zip(edge.start, edge.end, strict=True)) < 1e-6 for edge in loop.edges
    )


def runs_of(profile: Profile, centres: Sequence[Point]) -> list[Run]:
    """With the chords that go round one of `centres` as one arc. A whole circle is a single run."""
    ring = shapely.LinearRing(profile.points()).simplify(1e-4)
    points = [complex(*point) for point in ring.coords]
    circles = [(complex(*centre), float(ring.distance(shapely.Point(centre)))) for centre in centres]

    def run(start: complex, end: complex) -> Run:
        for centre, radius in circles:
            furthest = max(abs(start - centre), abs(end - centre))
            if furthest < radius / math.cos(math.pi / _FEWEST_SIDES) + _NEAR:
                return Run(start, centre, radius)
        return Run(start)

    runs = [run(start, end) for start, end in pairwise(points) if abs(end - start) > _NEAR]
    return [each for at, each in enumerate(runs) if each.centre is None or each.centre != runs[at - 1].centre] or runs[
        :1
    ]


def _shapes(runs: Sequence[Run], outline: shapely.Geometry) -> Iterator[Shape]:
    for (start, centre, radius), (end, _, _) in pairwise((*runs, runs[0])):
        if centre is None:
            yield Line([pair(start), pair(end)])
            continue
        first, last = (cmath.phase(point - centre) for point in (start, end))
        halfway = cmath.rect(radius, first + (last - first) % math.tau / 2)
        on_it, opposite = (outline.distance(shapely.Point(pair(centre + way * halfway))) for way in (1, -1))
        yield Arc(pair(centre), radius, *((first, last) if on_it < opposite else (last, first)))


def _away(point: complex, middle: complex) -> Side:
    way = point - middle
    if abs(way.real) > abs(way.imag):
        return "right" if way.real > 0 else "left"
    return "above" if way.imag > 0 else "below"


def outline_view(
    outer: Profile, holes: Sequence[Profile], centres: Sequence[Point], origin: Point, title: str, paper: float
) -> tuple[View, SheetTable]:
    """Its arcs go round `centres`. The table counts from `origin`. The view is at least `paper` mm across."""
    shapes: list[Shape] = []
    marks: list[Annotation] = []
    rows: list[list[str]] = []
    points = [complex(corner.x, corner.y) for corner in outer.corners]
    middle = sum(points) / len(points)

    def listed(point: complex, remark: str) -> None:
        marks.append(Leader(pair(point), str(len(rows) + 1), _away(point, middle)))
        rows.append(
            [str(len(rows) + 1), *(coordinate(round(size, 1)) for size in pair(point - complex(*origin))), remark]
        )

    for loop in (outer, *holes):
        runs = runs_of(loop, centres)
        if len(runs) == 1 and (centre := runs[0].centre) is not None:
            shapes.append(Circle(pair(centre), 2 * runs[0].radius, crossed=True))
            listed(centre, tr("Hole {size}", size=DIAMETER + figure(2 * runs[0].radius, 1)))
            continue
        shapes += _shapes(runs, shapely.LinearRing(loop.points()))
        for start, _, radius in runs:
            listed(start, tr("Arc R{radius}", radius=figure(radius, 1)) if radius else "")
    extent = max(abs(first - second) for first in points[:: 1 + len(points) // 12] for second in points)
    heading = ": ".join(filter(None, (title, tr("X right, Y up"))))
    table = SheetTable(heading, [tr("Point"), "X", "Y", tr("To the next point")], rows)
    return View(shapes, marks, title=title, least_scale=paper / extent), table
