"""The main view of a turned part, with all its sizes, from its steps outside and in the bore. Its axis is y = 0."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from cadroll.drafting.context import figure
from cadroll.drafting.metals import Metal
from cadroll.drafting.model import (
    DIAMETER,
    Across,
    Annotation,
    Line,
    Linear,
    Loop,
    Region,
    Roughness,
    Shape,
    View,
    letter,
)
from cadroll.geometry.profile import Point
from cadroll.i18n import tr

_UNDERCUT = 2.0  # pitches, along the axis


class Thread(NamedTuple):
    """`sign` is "M" or "Tr". `minor` is the root of an outside thread, or the bore of an inside one."""

    sign: str
    pitch: float
    minor: float
    grade: str

    @property
    def suffix(self) -> str:
        return f"×{figure(self.pitch)}-{self.grade}"

    def chamfer(self, diameter: float) -> float:
        """Just past the thread's depth."""
        return math.ceil(diameter - self.minor) / 2


def metric(diameter: float, pitch: float, *, inside: bool) -> Thread:
    """The basic profile is 5√3/16 of a pitch deep, and a bolt's root 17√3/48."""
    return Thread("M", pitch, diameter - (1.0825 if inside else 1.2269) * pitch, "6H" if inside else "6g")


@dataclass(frozen=True)
class Step:
    """A bore's diameter of 0 is solid metal. A step that is not `round` has its size across on another view."""

    start: float
    end: float
    diameter: float
    fit: str = ""
    finish: float | None = None
    thread: Thread | None = None
    round: bool = True

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def clear(self) -> float:
        """Of a bore."""
        return self.thread.minor if self.thread else self.diameter


def merged(steps: Sequence[Step]) -> list[Step]:
    """Neighbours that are alike as one."""
    runs = [list(run) for _, run in groupby(steps, lambda step: replace(step, start=0, end=0))]
    return [replace(run[0], end=run[-1].end) for run in runs]


@dataclass(frozen=True)
class TurnedPart:
    """It starts at x = 0. `cuts` are further holes in the section, and `length_deviations` are of its whole length."""

    outside: Sequence[Step]
    bore: Sequence[Step] = ()
    cuts: Sequence[Loop] = ()
    length_deviations: tuple[float, float] | None = None

    @property
    def length(self) -> float:
        return self.outside[-1].end

    @property
    def diameter(self) -> float:
        return max(step.diameter for step in self.outside)

    def _beside(self, index: int) -> tuple[float, float]:
        """The diameters on either side of an outside step; zero past an end."""
        sizes = [0.0, *(step.diameter for step in self.outside), 0.0]
        return sizes[index], sizes[index + 2]

    def _thread_end(self, step: Step, thread: Thread, neighbour: float) -> list[Point]:
        """By distance from that end: an undercut at a shoulder, and else a chamfer."""
        radius, chamfer = step.diameter / 2, min(thread.chamfer(step.diameter), step.length / 4)
        if neighbour <= step.diameter:
            return [(0, max(radius - chamfer, neighbour / 2)), (min(chamfer, radius - neighbour / 2), radius)]
        width = min(_UNDERCUT * thread.pitch, step.length / 4)
        return [(0, radius - chamfer), (width, radius - chamfer), (width, radius)]

    def _outer_edge(self) -> Iterator[Point]:
        for index, step in enumerate(self.outside):
            left = right = [(0.0, step.diameter / 2)]
            if step.thread:
                left, right = (self._thread_end(step, step.thread, size) for size in self._beside(index))
            yield from ((step.start + x, y) for x, y in left)
            yield from ((step.end - x, y) for x, y in reversed(right))

    def _inner_edge(self) -> Iterator[Point]:
        for step in self.bore:
            radius, chamfer = step.clear / 2, step.thread.chamfer(step.diameter) if step.thread else 0.0
            yield from [(0.0, radius + chamfer), (chamfer, radius)] if step.start == 0 else [(step.start, radius)]
            at_end = [(step.end - chamfer, radius), (step.end, radius + chamfer)]
            yield from at_end if step.end == self.length else [(step.end, radius)]

    def _thread_lines(self) -> Iterator[Line]:
        for step in (*self.outside, *self.bore):
            if step.thread:
                radius = (step.diameter if step in self.bore else step.thread.minor) / 2
                yield from (Line([(step.start, y), (step.end, y)], "thin") for y in (radius, -radius))

    def shapes(self, *, cut: bool | None = None) -> list[Shape]:
        """In section if it has a bore, unless `cut` says."""
        cut = bool(self.bore) if cut is None else cut
        outer, inner = list(self._outer_edge()), list(self._inner_edge())
        whole = [*outer, *((x, -y) for x, y in reversed(outer))]
        shapes: list[Shape] = [Line([(0, 0), (self.length, 0)], "centre"), *self._thread_lines()]
        if inner:
            ends = [(-1.0, inner[0][1]), *inner, (self.length + 1, inner[-1][1])]
            holes = [[*ends, *((x, -y) for x, y in reversed(ends))], *self.cuts]
            shapes.append(Region(whole, holes))
        else:
            shapes.append(Region(whole, self.cuts, "right" if cut else "none"))
        # Each edge of what is seen from the side, or of the bore behind the cut.
        edges: dict[float, float] = {}
        for x, y in inner if cut else outer:
            edges[x] = max(y, edges.get(x, 0.0))
        return shapes + [Line([(x, -y), (x, y)]) for x, y in edges.items() if cut or 0 < x < self.length]

    def _face(self, x: float, way: int) -> Point:
        return x, way * max(step.diameter for step in self.outside if step.start <= x <= step.end) / 2

    def _lengths(self) -> Iterator[Linear]:
        ends = self._face(0, -1), self._face(self.length, -1)
        yield Linear(*ends, "below", value=self.length, name="length", deviations=self.length_deviations)
        # The chain is left open at the step that matters least.
        free = max(self.outside, key=lambda step: (not step.fit, step.length))
        for step in (step for step in self.outside if step is not free):
            yield Linear(self._face(step.start, -1), self._face(step.end, -1), "below", value=step.length)
        for left, right in pairwise(self.bore):
            x, end = left.end, 0.0 if left.end <= self.length / 2 else self.length
            start = x, max(left.diameter, right.diameter) / 2
            yield Linear(self._face(end, 1), start, "above", value=abs(x - end), chain="bore")

    def _diameter(self, step: Step, datum: bool) -> Linear | Across:
        """Beyond the end that it touches, and else across the part."""
        radius, thread = step.diameter / 2, step.thread
        wording: dict[str, Any] = {"value": step.diameter, "prefix": DIAMETER, "fit": step.fit}
        if thread:
            wording |= {"prefix": thread.sign, "suffix": thread.suffix}
        if not datum and step.end == self.length and not (step.start == 0 and step in self.bore):
            return Linear((step.end, -radius), (step.end, radius), "right", **wording)
        if not datum and step.start == 0:
            return Linear((0, -radius), (0, radius), "left", **wording)
        middle = (step.start + step.end) / 2
        return Across((middle, -radius), (middle, radius), 0.4 * step.length, letter(0) * datum, **wording)

    def annotations(self, datum: Step | None = None) -> list[Annotation]:
        """The axis of the step `datum` gets the first letter."""
        steps = [step for step in (*self.outside, *self.bore) if step.round]
        found: list[Annotation] = [*self._lengths(), *(self._diameter(step, step is datum) for step in steps)]
        for step in steps:
            if step.finish:
                y = -step.clear / 2 if step in self.bore else step.diameter / 2
                found.append(Roughness((step.start, y), (step.end, y), "above", step.finish))
        return found

    def thread_notes(self) -> Iterator[str]:
        for index, step in enumerate((*self.outside, *self.bore)):
            if not (thread := step.thread):
                continue
            chamfer = thread.chamfer(step.diameter)
            if index < len(self.outside):
                chamfer = min(chamfer, step.length / 4)
            yield tr("Chamfers of the thread: {size}×45°.", size=figure(chamfer))
            if index < len(self.outside) and max(self._beside(index)) > step.diameter:
                width, radius = self._thread_end(step, thread, math.inf)[1]
                yield tr("Undercut: {width} wide, to {size}.", width=figure(width), size=DIAMETER + figure(2 * radius))

    def view(
        self,
        shapes: Sequence[Shape] = (),
        annotations: Sequence[Annotation] = (),
        paper: float = 45,
        datum: Step | None = None,
    ) -> View:
        """It is at least `paper` mm across, unless it is slender."""
        return View(
            [*self.shapes(), *shapes],
            [*self.annotations(datum), *annotations],
            least_scale=min(paper / self.diameter, 1.7 * paper / self.length),
            axes=("x", ""),
        )

    @property
    def faces(self) -> dict[str, list[float]]:
        return {"x": sorted({x for step in (*self.outside, *self.bore) for x in (step.start, step.end)})}


def turned_fields(
    part: TurnedPart, metal: Metal, *notes: str, paper: float = 36, views: Sequence[View] = ()
) -> dict[str, Any]:
    """What a `Drawing` takes from it. `views` follow the main one."""
    notes = (*part.thread_notes(), *notes, tr("Break the edges, but for any that must stay sharp."))
    return metal.fields() | {"views": [part.view(paper=paper), *views], "notes": notes, "faces": part.faces}
