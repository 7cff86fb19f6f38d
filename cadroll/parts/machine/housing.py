"""The two frames on the rolls' journals, and the room that they give the chocks."""

import math
from dataclasses import dataclass

import shapely

from cadroll.formulas import machine as formulas
from cadroll.formulas.sizes import WIDTH
from cadroll.geometry.figures import Disc, rectangle
from cadroll.geometry.profile import Point, Profile
from cadroll.geometry.regions import region
from cadroll.i18n import tr
from cadroll.parts.frame.layers import half_width
from cadroll.parts.frame.model import MillFrame
from cadroll.parts.frame.outline import Outline
from cadroll.parts.frame.result import FrameVariant
from cadroll.parts.frame.window import Window
from cadroll.parts.machine.fittings import CLEARANCE
from cadroll.parts.machine.journals import FURTHEST, LEAST_KEPT, free_start
from cadroll.parts.machine.rolls import Rolls
from cadroll.parts.roll.shaft import Piece
from cadroll.results import Check, Measure


@dataclass(frozen=True)
class Side:
    """One frame. `outward` is the sign of z that leads away from the barrel; `middle` is a place on the roll."""

    outward: int
    journal: Piece
    middle: float
    room: float  # the longest chock that can be centred there


@dataclass(frozen=True)
class Housing:
    """The left side comes first."""

    frame: FrameVariant
    outline: Outline
    window: Window
    sides: tuple[Side, Side]

    @property
    def is_mill(self) -> bool:
        return isinstance(self.frame.frame, MillFrame)

    def block(self, index: int) -> Profile:
        """It reaches the guides that it slides on."""
        window = self.window
        (x, y), width, height = window.roll_axes[index], window.block_width / 2, window.block_height / 2
        xs = window.guides if index > 1 else (x - width, x + width)
        return rectangle(xs, window.guides if self.is_mill else (y - height, y + height))


def _reach(outline: Outline, axes: tuple[Point, ...], diameter: float) -> float:
    return max(half_width(outline.pieces, region(Disc(axis, diameter))) for axis in axes)


def _side(rolls: Rolls, outline: Outline, window: Window, outward: int, kept: float) -> tuple[Side, Check]:
    """The frame stands on the roll's support or midway along the journal, or as much further out as it must.

    It clears the barrel, and in front it leaves `kept` beside it for a head's carrier.
    """
    journal, way = rolls.roll.seats[outward < 0], -outward
    inner, outer = (journal.start, journal.end)[::way]
    length, free = abs(outer - inner), free_start(rolls.outline, journal, int(outward < 0))
    # Distances from the journal's inner end, outward.
    support, barrel = (way * (place - inner) for place in (rolls.roll.supports[outward < 0], rolls.barrel[outward < 0]))
    middle, clashes = support if free + length / 4 < support <= FURTHEST * length else (free + length) / 2, []
    if kept:
        (x, y), radius = window.roll_axes[1], rolls.diameter / 2
        front = half_width(outline.pieces, shapely.box(x - radius, y - radius, x + 10 * radius, y + radius))
        # A journal that is too short for this fails the carrier's check, and the frame stays on it.
        clashes.append((-math.inf, min(barrel + front + LEAST_KEPT, math.floor(FURTHEST * length))))
        free = max(free, barrel + kept)
    for step in rolls.outline.outside:
        if reach := _reach(outline, window.roll_axes, step.diameter + CLEARANCE):
            near, far = sorted(way * (place - inner) for place in (step.start, step.end))
            clashes.append((near - reach - CLEARANCE, far + reach + CLEARANCE))
    widest = max(piece.width for piece in outline.pieces) / 2
    clashes.append((-math.inf, way * (sum(rolls.barrel) / 2 - inner) + widest + CLEARANCE))
    for near, far in sorted(clashes):
        middle = far if near < middle < far else middle
    middle = math.ceil(middle - 1e-9)
    needed = middle + min(window.guide_width / 2, length / 4)
    source = tr("The frame clears the barrel, and its guide lies under the journal")
    working = formulas.JOURNAL_LENGTH(source, a=middle, g=needed - middle)
    title = tr("Length of journal that the frame needs")
    check = Measure("journal_length", title, needed, "mm", working).at_most(length)
    # Our own rule: a block stands 1 mm off the shoulder's fillet, and as much off the journal's end.
    room = 2 * min(middle - free, length - min(1, length / 10) - middle)
    return Side(outward, journal, inner + way * middle, max(room, 0.1)), check


def housing_of(rolls: Rolls, frame: FrameVariant, chock: float, kept: float) -> tuple[Housing, list[Check]] | None:
    """`chock` is the least size of one. None if the frame has no window; sound only if the checks pass."""
    outline = frame.outline
    if outline is None or outline.window is None:
        return None
    window = outline.window
    (left, first), (right, second) = (_side(rolls, outline, window, outward, kept) for outward in (1, -1))
    housing = Housing(frame, outline, window, (left, right))
    sizes = []
    for index, (x, y) in enumerate(window.roll_axes):
        block = region(housing.block(index))
        low_x, low_y, high_x, high_y = block.bounds
        sizes.append(
            0.0 if half_width(outline.pieces, block) else 2 * min(x - low_x, high_x - x, y - low_y, high_y - y)
        )
    working = WIDTH(tr("The chock must fit the window and enclose its journal"))
    wall = Measure("block", tr("Minimum size of a chock"), min(sizes), "mm", working).at_least(chock)
    return housing, [wall, max(first, second, key=lambda check: check.utilisation)]
