"""What is on the paper, in its millimetres. The check and every writer read these and nothing else.

A place on the paper is a complex number, so that moving is adding and turning is multiplying.
"""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

from shapely import Geometry, affinity

from cadroll.drafting import font
from cadroll.drafting.model import Hatch, Pen, Side
from cadroll.geometry.figures import pair

TEXT, SMALL_TEXT, LARGE_TEXT = 3.5, 2.5, 5.0
ARROW = 3.0
MeasurementKind = Literal["linear", "radius", "diameter"]
OUTWARD: dict[Side, complex] = {"above": 1j, "below": -1j, "left": -1, "right": 1}


class PenStyle(NamedTuple):
    weight: float
    dashes: tuple[float, ...] = ()
    colour: Literal["black", "red", "blue"] = "black"


PENS: dict[Pen, PenStyle] = {
    "outline": PenStyle(0.5),
    "thin": PenStyle(0.25),
    "centre": PenStyle(0.18, (12, 1.5, 1, 1.5)),
    "hidden": PenStyle(0.25, (4, 1.5)),
    "phantom": PenStyle(0.18, (12, 1.5, 1, 1.5, 1, 1.5)),
    "cutting": PenStyle(0.7),
    "dimension": PenStyle(0.25),
    "symbol": PenStyle(0.25),
    "text": PenStyle(0.25),
    "frame": PenStyle(0.5),
    "form": PenStyle(0.18),
    "hatch": PenStyle(0.18),
    "removed": PenStyle(0.25, colour="red"),
    "added": PenStyle(0.25, colour="blue"),
}


class Pattern(NamedTuple):
    degrees: tuple[int, ...]
    spacing: float
    pen: Pen = "hatch"


PATTERNS: dict[Hatch, Pattern] = {
    "right": Pattern((45,), 2.5),
    "left": Pattern((135,), 2.5),
    "right_fine": Pattern((45,), 1.4),
    "left_fine": Pattern((135,), 1.4),
    "cross": Pattern((45, 135), 2.5),
    "removed": Pattern((45, 135), 1.8, "removed"),
    "added": Pattern((135,), 1.1, "added"),
}


def unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1


def readable(direction: complex) -> complex:
    """The direction or its opposite, whichever reads from below or from the right."""
    return direction if direction.real > 1e-9 or (direction.real > -1e-9 and direction.imag > 0) else -direction


class Box(NamedTuple):
    """A rectangle that may be turned: `half` is half its width and height, and `along` the way its width runs."""

    centre: complex
    half: complex
    along: complex = 1

    @classmethod
    def around(cls, points: Iterable[complex]) -> "Box":
        xs, ys = zip(*map(pair, points), strict=True)
        low, high = complex(min(xs), min(ys)), complex(max(xs), max(ys))
        return cls((low + high) / 2, (high - low) / 2)

    @property
    def low(self) -> complex:
        return self.centre - self.half

    @property
    def high(self) -> complex:
        return self.centre + self.half

    @property
    def corners(self) -> tuple[complex, ...]:
        first, second = self.half * self.along, self.half.conjugate() * self.along
        return self.centre - first, self.centre + second, self.centre + first, self.centre - second

    def grown(self, margin: float) -> "Box":
        return Box(self.centre, self.half + complex(margin, margin), self.along)


class Stroke(NamedTuple):
    """With a `centre`, the points follow an anticlockwise arc about it."""

    points: tuple[complex, ...]
    pen: Pen
    centre: complex | None = None

    def moved(self, by: complex) -> "Stroke":
        return Stroke(tuple(p + by for p in self.points), self.pen, None if self.centre is None else self.centre + by)


def arc(centre: complex, radius: float, start: float, sweep: float, pen: Pen) -> Stroke:
    count = max(2, math.ceil(sweep * math.sqrt(radius / 0.16)))  # within 0.02 mm of the true arc
    return Stroke(tuple(centre + cmath.rect(radius, start + sweep * i / count) for i in range(count + 1)), pen, centre)


def rectangle(low: complex, high: complex, pen: Pen) -> Stroke:
    return Stroke((low, complex(high.real, low.imag), high, complex(low.real, high.imag), low), pen)


def arrow(tip: complex, heading: complex, length: float = ARROW) -> tuple[complex, ...]:
    return tip, tip - heading * length * complex(1, 1 / 6), tip - heading * length * complex(1, -1 / 6)


@dataclass(frozen=True)
class Text:
    """`at` is on the baseline, at the share `align` of the width. `tight` text must keep its width in any font."""

    text: str
    at: complex
    height: float = TEXT
    along: complex = 1
    align: float = 0.5
    squeeze: float = 1.0
    tight: bool = True

    @property
    def width(self) -> float:
        return font.width(self.text, self.height) * self.squeeze

    @property
    def start(self) -> complex:
        return self.at - self.along * self.align * self.width

    @cached_property
    def box(self) -> Box:
        _, low, high = font.extent(self.text)
        centre = self.start + self.along * complex(self.width, (low + high) * self.height) / 2
        return Box(centre, complex(self.width, (high - low) * self.height) / 2, self.along)


@dataclass(frozen=True)
class Measurement:
    """What makes a group of marks a real dimension. Its number is the group's first text.

    `points` are the two ends and a point on the line; a centre and a point on the arc; or a diameter's ends.
    `wording` has `<>` for the number. Those of the `stacked` deviations that are not empty are the next texts.
    """

    kind: MeasurementKind
    points: tuple[complex, ...]
    along: complex
    wording: str
    name: str
    value: float
    scale: float
    omitted: float = 0.0  # model length that a break leaves out between the ends
    stacked: tuple[str, ...] = ()

    @property
    def on_paper(self) -> float:
        first, second = self.points[:2]
        return abs(((second - first) / self.along).real)

    @property
    def measured(self) -> float:
        return self.on_paper / self.scale + self.omitted


class Hatching(NamedTuple):
    area: Geometry
    hatch: Hatch


@dataclass
class Group:
    """Marks that belong together. `loose` strokes are a dimension's, but lie outside what CAD redraws for it."""

    strokes: list[Stroke] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    fills: list[tuple[complex, ...]] = field(default_factory=list)
    hatchings: list[Hatching] = field(default_factory=list)
    loose: list[Stroke] = field(default_factory=list)
    measure: Measurement | None = None

    def points(self) -> Iterator[complex]:
        for stroke in (*self.strokes, *self.loose):
            yield from stroke.points
        for text in self.texts:
            yield from text.box.corners
        for fill in self.fills:
            yield from fill
        for area, _ in self.hatchings:
            if not area.is_empty:
                yield from (complex(*area.bounds[:2]), complex(*area.bounds[2:]))

    def moved(self, by: complex) -> "Group":
        return Group(
            [stroke.moved(by) for stroke in self.strokes],
            [replace(text, at=text.at + by) for text in self.texts],
            [tuple(point + by for point in fill) for fill in self.fills],
            [Hatching(affinity.translate(area, by.real, by.imag), hatch) for area, hatch in self.hatchings],
            [stroke.moved(by) for stroke in self.loose],
            self.measure and replace(self.measure, points=tuple(point + by for point in self.measure.points)),
        )


@dataclass(frozen=True)
class Block:
    """A view, a table or a note: what is placed on the sheet as one."""

    groups: Sequence[Group]

    @cached_property
    def box(self) -> Box:
        return Box.around(point for group in self.groups for point in group.points())

    def moved(self, by: complex) -> "Block":
        return Block([group.moved(by) for group in self.groups])


@dataclass(frozen=True)
class DrawnSheet:
    """`form` is the frame and the title block, and `content` all that must keep inside the one and off the other."""

    title: str
    size: str
    paper: complex
    scale: float
    frame: Box
    title_block: Box
    form: Sequence[Group]
    content: Sequence[Group]

    @property
    def groups(self) -> list[Group]:
        return [*self.form, *self.content]
