"""The window of a mill or calender frame: the room that it gives the bearing blocks, and where they lie."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from cadroll.arrays import Array
from cadroll.formulas import frame as formulas
from cadroll.formulas.formula import Formula
from cadroll.geometry.figures import Span
from cadroll.geometry.profile import Point
from cadroll.i18n import mark
from cadroll.mechanics.sections import Properties
from cadroll.parts.frame.model import CalenderFrame, MillFrame
from cadroll.parts.frame.scheme import corner_radius, neat, window_size

# Our own rules, for the sizes that a file leaves out.
BLOCK_SHARE, TRAVEL_SHARE = 0.9, 0.1  # of the distance between the rolls
_GUIDE_SHARE, _LEAST_SCREW, _MOST_SCREW = 0.02, 0.08, 0.16  # of the window's size
_LEAST_LEFT = 0.6  # of a block's room; members that would take more are left no room to grow
_SCREW_STRESS = 50.0  # MPa, only to choose a likely size

RollFrames = MillFrame | CalenderFrame
BlockKey = Literal["block_width", "block_height"]
_BLOCK_KEYS: tuple[BlockKey, ...] = ("block_width", "block_height")


class Room(NamedTuple):
    """The largest block that fits in one place. `terms` are the formula's values."""

    name: str
    title: str
    key: BlockKey
    available: Array
    formula: Formula
    terms: Mapping[str, Array | float]


@dataclass(frozen=True)
class Window:
    """In the frame's axes, with the gaps closed. Each block is centred on its roll's axis.

    `guides` are the faces that the blocks slide between: two heights in a mill frame, and two values of x for a
    calender's upright stack. They fit the blocks that the file gives; one of an assumed size is made to reach them.
    """

    roll_axes: tuple[Point, ...]
    roll_centres: float
    block_width: float
    block_height: float
    travel: float
    guides: Span
    guide_width: float
    screw_diameter: float
    pad: float = 0.0  # x of the face that a mill's rear block bears on
    head_guide: float = 0.0  # from a calender's upper roll axes to each guide of the offset roll's block


def guide_height(frame: RollFrames) -> float:
    return neat(_GUIDE_SHARE * window_size(frame))


def roll_centres(frame: RollFrames) -> float:
    if isinstance(frame, CalenderFrame):
        return frame.centres
    return frame.roll_centres or (
        math.ceil(frame.block_width / BLOCK_SHARE) if frame.block_width else neat(frame.span / 4)
    )


def travel(frame: RollFrames) -> float:
    return neat(TRAVEL_SHARE * roll_centres(frame)) if frame.travel is None else frame.travel


def block_size(frame: RollFrames, key: BlockKey) -> float | None:
    """The size that the window must hold, if the file fixes it."""
    if key == "block_width" and isinstance(frame, MillFrame) and frame.roll_centres:
        return frame.block_width or neat(BLOCK_SHARE * frame.roll_centres)
    return frame.block_width if key == "block_width" else frame.block_height


def _mill_guides(frame: MillFrame, sections: Mapping[str, Properties]) -> tuple[Array, Array]:
    underside = frame.height + np.minimum(frame.tie_offset - sections["tie"].left, 0)
    return sections["base"].left + guide_height(frame), underside - guide_height(frame)


def _calender_axes(frame: CalenderFrame) -> tuple[Point, ...]:
    axis, centres = frame.upper_axis, frame.centres
    return (-centres, axis), (0.0, axis), (0.0, axis - centres), (0.0, axis - 2 * centres)


def rooms(frame: RollFrames, sections: Mapping[str, Properties], eyes: Mapping[str, Array]) -> list[Room]:
    """Blocks keep a corner radius away from the members that they move toward. `eyes` are the ties', by member."""
    post, radius, guide = sections["post"].left, corner_radius(frame), guide_height(frame)
    centres, end = roll_centres(frame), radius + travel(frame)
    terms: dict[str, Array | float]
    terms = {"a": post, "r": radius, "t": travel(frame)}
    across = partial(Room, "width", mark("Room for a chock's width"), "block_width")
    upright = partial(Room, "height", mark("Room for a chock's height"), "block_height")
    if isinstance(frame, MillFrame):
        low, top = _mill_guides(frame, sections)
        width = frame.span - 2 * post - radius - end - centres
        height = 2 * np.minimum(frame.height / 2 - low, top - frame.height / 2)
        return [
            across(width, formulas.MILL_WIDTH, {**terms, "l": frame.span, "c": centres}),
            upright(height, formulas.MILL_HEIGHT, {"y": frame.height / 2, "y1": low, "y2": top}),
        ]
    axes, beam = _calender_axes(frame), sections["beam"].left
    side, rise = frame.span / 2 + frame.overhang - centres, min(frame.head_height / 2, axes[-1][1])
    above: dict[str, Array | float] = {"y": rise, "a1": beam, "r": radius, "t": travel(frame), "g": guide}
    in_the_head = partial(Room, "head", mark("Room for the offset roll's chock"), "block_width")
    found = [
        across(frame.span - 2 * post - 2 * guide, formulas.CALENDER_WIDTH, {"l": frame.span, "a": post, "g": guide}),
        in_the_head(2 * (side - post - end), formulas.OFFSET_WIDTH, {**terms, "x": side}),
        upright(2 * (rise - beam - end - guide), formulas.CALENDER_HEIGHT, above),
    ]
    if frame.tie:
        nearest, eye = min(abs(y - frame.tie_axis) for _, y in axes), eyes["tie"]
        title = mark("Room for the chocks beside the tie")
        found.append(
            Room("tie", title, "block_height", 2 * nearest - eye, formulas.BESIDE_TIE, {"s": nearest, "D": eye})
        )
    return found


def _largest_blocks(frame: RollFrames, sections: Mapping[str, Properties], eyes: Mapping[str, Array]) -> list[float]:
    found = rooms(frame, sections, eyes)
    return [min(float(room.available[0]) for room in found if room.key == key) for key in _BLOCK_KEYS]


def _screw(frame: RollFrames) -> float:
    needed, size = math.sqrt(4 * (frame.force or 0) / (math.pi * _SCREW_STRESS)), window_size(frame)
    return frame.screw_diameter or neat(min(max(needed, _LEAST_SCREW * size), _MOST_SCREW * size))


def window_of(
    frame: RollFrames, sections: Mapping[str, Properties], largest: Mapping[str, Properties], eyes: Mapping[str, Array]
) -> Window | None:
    """For `sections`, with room for `largest` if there is any. None if `sections` leave no room for a block.

    A block that is not given is the largest that fits. Guides stand as far apart as they can for one that does not fit.
    """
    centres, most, roomy = roll_centres(frame), *(_largest_blocks(frame, each, eyes) for each in (sections, largest))
    if min(most) < 1:
        return None
    if min(room / own for room, own in zip(roomy, most, strict=True)) < _LEAST_LEFT:
        largest, roomy = sections, most
    width, height = (
        block_size(frame, key) or math.floor(min(room, max(BLOCK_SHARE * centres, 1)))
        for key, room in zip(_BLOCK_KEYS, roomy, strict=True)
    )
    face, roomy_face = (frame.span / 2 - float(each["post"].left[0]) for each in (sections, largest))
    guided = ("base", "tie") if isinstance(frame, MillFrame) else ("post", "beam")
    narrowest = min(float(sections[member].width[0]) for member in guided)
    window = partial(Window, roll_centres=centres, block_width=width, block_height=height, travel=travel(frame))
    window = partial(window, guide_width=neat(narrowest / 2), screw_diameter=_screw(frame))
    if isinstance(frame, MillFrame):
        axis, radius, half = frame.height / 2, corner_radius(frame), min(height, most[1]) / 2
        # No post that the blocks fit between needs a pad beyond the place that centres them.
        pad = max(min(math.ceil(radius - roomy_face), -(centres + width + travel(frame)) / 2), radius - face)
        low, top = (float(level[0]) for level in _mill_guides(frame, largest))
        guides = Span(axis - half, axis + half) if frame.block_height else Span(math.ceil(low), math.floor(top))
        return window(((pad + width / 2, axis), (pad + width / 2 + centres, axis)), guides=guides, pad=pad)
    guide = guide_height(frame)
    half = min(width / 2, face - guide) if frame.block_width else math.floor(roomy_face - guide)
    head, roomy_head = (frame.head_height / 2 - float(each["beam"].left[0]) - guide for each in (sections, largest))
    head = min(height / 2, head) if frame.block_height else math.floor(roomy_head)
    return window(_calender_axes(frame), guides=Span(-half, half), head_guide=head)
