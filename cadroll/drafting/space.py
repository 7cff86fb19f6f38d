"""What is already drawn in a view, and what it would cost to add something there."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

import shapely

from cadroll.drafting.marks import Box, Group, unit

# Costs. One unit is about a millimetre of extra leader.
CLASH = 1000.0
_IN_THE_WAY, _ALONGSIDE, _CROSSING, _ON_HATCH = 150.0, 80.0, 9.0, 12.0
_NEAR_ENOUGH = 0.4
_CLEARANCE = 0.55
_WIDE_LANE = 2.9  # that of a dimension across a part, which has to cross its edges
_CELL = 16.0
_MOST_TRIES = 800  # for one annotation
_PATIENCE = 12_000  # tries for a whole view, after which it is taken to be too crowded and is finished quickly


class Option(NamedTuple):
    """One way to draw an annotation. `lanes` lie along lines that should run free; `solids` are kept clear.

    The lanes of one that must go `over_the_part` keep clear only of other annotations.
    """

    cost: float
    groups: Sequence[Group]
    lanes: Sequence[Box] = ()
    solids: Sequence[Box] = ()
    over_the_part: bool = False


def lane(start: complex, end: complex, half_width: float) -> Box:
    """It stops short of its ends, where the line is meant to touch something."""
    return Box((start + end) / 2, complex(max(abs(end - start) / 2 - 0.7, 0.01), half_width), unit(end - start))


def _cuts(start: complex, end: complex, box: Box) -> bool:
    first, step = (start - box.centre) / box.along, (end - start) / box.along
    enter, leave = 0.0, 1.0
    for origin, run, half in ((first.real, step.real, box.half.real), (first.imag, step.imag, box.half.imag)):
        if abs(run) < 1e-9:
            if abs(origin) > half:
                return False
            continue
        middle, reach = -origin / run, half / abs(run)
        enter, leave = max(enter, middle - reach), min(leave, middle + reach)
        if enter > leave:
            return False
    return True


def _parallel(start: complex, end: complex, strip: Box) -> bool:
    return abs((unit(end - start) / strip.along).imag) < 0.1 and abs(end - start) > 2


def _overlap(first: Box, second: Box) -> bool:
    if abs(first.centre - second.centre) > abs(first.half) + abs(second.half):
        return False
    corners = first.corners
    return _cuts(second.centre, second.centre, first) or any(
        _cuts(corners[i - 1], corners[i], second) for i in range(4)
    )


def _cells(centre: complex, across: float, up: float) -> Iterator[tuple[int, int]]:
    rows = range(int((centre.imag - up) // _CELL), int((centre.imag + up) // _CELL) + 1)
    for column in range(int((centre.real - across) // _CELL), int((centre.real + across) // _CELL) + 1):
        for row in rows:
            yield column, row


def _box_cells(box: Box) -> Iterator[tuple[int, int]]:
    cosine, sine, half = abs(box.along.real), abs(box.along.imag), box.half
    return _cells(box.centre, half.real * cosine + half.imag * sine, half.real * sine + half.imag * cosine)


def _line_cells(start: complex, end: complex) -> Iterator[tuple[int, int]]:
    return _cells((start + end) / 2, abs((end - start).real) / 2, abs((end - start).imag) / 2)


def _segments(groups: Iterable[Group]) -> Iterator[tuple[complex, complex, str]]:
    for group in groups:
        for stroke in (*group.strokes, *group.loose):
            for start, end in pairwise(stroke.points):
                yield start, end, stroke.pen
        for fill in group.fills:
            for start, end in pairwise((*fill, fill[0])):
                yield start, end, "fill"


class Space:
    def __init__(self, geometry: Group) -> None:
        self._lines: dict[tuple[int, int], list[tuple[complex, complex, str]]] = defaultdict(list)
        self._boxes: dict[tuple[int, int], list[Box]] = defaultdict(list)
        self._hatched = shapely.union_all([area for area, _ in geometry.hatchings])
        shapely.prepare(self._hatched)
        self._rays: dict[tuple[int, int], dict[int, list[tuple[complex, complex]]]] = defaultdict(dict)
        self._tries = 0
        self._marks: dict[tuple[int, int], list[tuple[complex, complex, str]]] = defaultdict(list)
        self.add(Option(0, [geometry]))
        self._marks.clear()

    def reserve(self, owner: int, rays: Iterable[tuple[complex, complex]]) -> None:
        """Keeps text off extension lines that are not drawn yet."""
        for ray in rays:
            for cell in _line_cells(*ray):
                self._rays[cell].setdefault(owner, []).append(ray)

    def release(self, owner: int) -> None:
        for owners in self._rays.values():
            owners.pop(owner, None)

    def add(self, option: Option) -> None:
        for segment in _segments(option.groups):
            for cell in _line_cells(*segment[:2]):
                self._lines[cell].append(segment)
                self._marks[cell].append(segment)
        for box in (*option.solids, *(text.box for group in option.groups for text in group.texts)):
            grown = box.grown(_CLEARANCE)
            for cell in _box_cells(grown):
                self._boxes[cell].append(grown)

    def _lines_in(self, box: Box, *, only_marks: bool = False) -> Iterator[tuple[complex, complex, str]]:
        lines = self._marks if only_marks else self._lines
        near = dict.fromkeys(line for cell in _box_cells(box) for line in lines.get(cell, ()))
        return (line for line in near if _cuts(line[0], line[1], box))

    def _solid_cost(self, box: Box) -> float:
        cells, cost = list(_box_cells(box)), 0.0
        for _, _, pen in self._lines_in(box):
            # Centre lines and hatching are broken for text.
            if pen != "centre":
                return CLASH
            cost += 2
        if any(_overlap(box, other) for cell in cells for other in self._boxes.get(cell, ())):
            return CLASH
        cost += _IN_THE_WAY * any(self._rays_in(box))
        return cost + _ON_HATCH * bool(shapely.contains_xy(self._hatched, box.centre.real, box.centre.imag))

    def _rays_in(self, box: Box) -> Iterator[tuple[complex, complex]]:
        rays = (ray for cell in _box_cells(box) for owned in self._rays.get(cell, {}).values() for ray in owned)
        return (ray for ray in rays if _cuts(*ray, box))

    def _lane_cost(self, strip: Box, only_marks: bool) -> float:
        coming = () if strip.half.imag >= _WIDE_LANE else self._rays_in(strip)
        cost = _ALONGSIDE / 4 * any(_parallel(*ray, strip) for ray in coming)
        for start, end, pen in self._lines_in(strip, only_marks=only_marks):
            if pen == "fill":
                cost += 3
            elif _parallel(start, end, strip):
                cost += _ALONGSIDE
            elif pen in ("dimension", "symbol", "cutting"):
                cost += _CROSSING
            elif pen != "centre" and strip.half.imag < _WIDE_LANE:
                cost += 4
        return cost

    def _costs(self, option: Option, known: dict[Box, float]) -> Iterator[float]:
        for solid in (*option.solids, *(text.box for group in option.groups for text in group.texts)):
            yield self._solid_cost(solid.grown(_CLEARANCE))
        for strip in option.lanes:
            if strip not in known:
                known[strip] = self._lane_cost(strip, option.over_the_part)
            yield known[strip]
        for start, end, _ in _segments(option.groups):
            if any(_cuts(start, end, box) for cell in _line_cells(start, end) for box in self._boxes.get(cell, ())):
                yield CLASH

    def best(self, options: Iterable[Option]) -> Option:
        """The cheapest, with its whole cost. The options come in order of their own cost."""
        chosen, known = Option(math.inf, []), dict[Box, float]()
        for option in islice(options, _MOST_TRIES if self._tries < _PATIENCE else _MOST_TRIES // 20):
            self._tries += 1
            if option.cost + _NEAR_ENOUGH >= chosen.cost:
                break
            total = option.cost
            for cost in self._costs(option, known):
                total += cost
                if total >= chosen.cost:
                    break
            else:
                chosen = option._replace(cost=total)
        return chosen
