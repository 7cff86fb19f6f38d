"""Each kind of frame as joints and bars.

Mill and calender frames are walked anticlockwise, so that the left face of every bar looks into the window.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from cadroll.geometry.figures import Axes
from cadroll.i18n import mark, tr
from cadroll.mechanics.plane_frame import Bar, Structure
from cadroll.parts.frame.model import CalenderFrame, CustomFrame, Frame, MillFrame
from cadroll.parts.frame.section import Section
from cadroll.standards.sizes import sizes_between

SUPPORTS = {
    "fixed": (True, True, True),
    "pinned": (True, True, False),
    "roller": (False, True, False),
    "side_roller": (True, False, False),
}
_ON_THE_BASE = {"base_left": SUPPORTS["pinned"], "base_right": SUPPORTS["roller"]}
# Bars that meet within this of a straight line form no corner. Our own rule.
STRAIGHT = math.radians(20)
_TITLES = {"post": mark("housing post"), "base": mark("base"), "beam": mark("beam"), "tie": mark("housing cap")}


class Arm(NamedTuple):
    """A bar as seen from one of its joints. `end` is 0 if the bar starts there."""

    bar: int
    end: int
    angle: float


class BarLine(NamedTuple):
    axes: Axes
    length: float


class Sides(NamedTuple):
    """A figure for each side of a bar, looking along it."""

    right: float
    left: float


class Opening(NamedTuple):
    """Two nodes that `force` parts."""

    nodes: tuple[str, str]
    force: float | None


@dataclass(frozen=True)
class Scheme:
    """`members` names the member that each bar is part of; the bars of one member share its section."""

    structure: Structure
    members: tuple[str, ...]
    openings: Mapping[str, Opening]
    corner_radius: float
    custom: bool = False

    def title(self, member: int | str) -> str:
        """A member's name for people, or that of a bar's member."""
        name = self.members[member] if isinstance(member, int) else member
        if self.custom:
            return name
        return tr("cross tie") if name == "tie" and "beam" in self.members else tr(_TITLES[name])

    @cached_property
    def arms(self) -> dict[str, list[Arm]]:
        """The bars at each joint, anticlockwise."""
        nodes = self.structure.nodes
        found: dict[str, list[Arm]] = {name: [] for name in nodes}
        for index, bar in enumerate(self.structure.bars):
            for end, (here, there) in enumerate(((bar.start, bar.end), (bar.end, bar.start))):
                angle = math.atan2(nodes[there][1] - nodes[here][1], nodes[there][0] - nodes[here][0])
                found[here].append(Arm(index, end, angle))
        return {name: sorted(arms, key=lambda arm: arm.angle) for name, arms in found.items()}

    def line(self, index: int) -> BarLine:
        bar = self.structure.bars[index]
        (x0, y0), (x1, y1) = self.structure.nodes[bar.start], self.structure.nodes[bar.end]
        return BarLine(Axes((x0, y0), math.atan2(y1 - y0, x1 - x0)), math.hypot(x1 - x0, y1 - y0))

    def faces(self, sections: Mapping[str, Section]) -> list[Sides]:
        """The right and the left face of each bar, from the line between its joints."""
        found = {member: section.properties() for member, section in sections.items()}
        return [
            Sides(bar.offset - float(found[member].right[0]), bar.offset + float(found[member].left[0]))
            for bar, member in zip(self.structure.bars, self.members, strict=True)
        ]

    def is_rigid(self, arm: Arm) -> bool:
        return not self.structure.bars[arm.bar].pinned[arm.end]

    def is_tie(self, member: str) -> bool:
        return all(self.structure.bars[self.members.index(member)].pinned)

    @cached_property
    def corners(self) -> list[tuple[str, Arm, Arm]]:
        """The inner corners: a joint, and two rigid bars with the corner anticlockwise from the first."""
        found = []
        for name, arms in self.arms.items():
            rigid = list(filter(self.is_rigid, arms))
            for first, second in pairwise([*rigid, *rigid[:1]]):
                if 1e-3 < (second.angle - first.angle) % math.tau < math.pi - STRAIGHT:
                    found.append((name, first, second))
        return found


def neat(size: float) -> float:
    """The nearest preferred size, in whole millimetres from 1 up."""
    sizes = sizes_between(size / 1.2, size * 1.2, "Ra40") if size > 10 else ()
    return min((item for item in sizes if item % 1 == 0), key=lambda item: abs(item - size), default=round(size) or 1.0)


def round_below(size: float) -> float:
    """The preferred size that is next below, in whole millimetres or else in tenths."""
    whole = [item for item in sizes_between(size / 1.3, size, "Ra20") if item % 1 == 0] if size > 10 else []
    return float(max(whole, default=math.floor(size)) or max(math.floor(10 * size), 1) / 10)


def window_size(frame: MillFrame | CalenderFrame) -> float:
    """The window's shorter side, between the members' axes."""
    return min(frame.span, frame.head_height if isinstance(frame, CalenderFrame) else frame.height)


def corner_radius(frame: Frame) -> float:
    """The default, our own rule, follows the frame's size and not its sections, so that optimising does not move it."""
    if isinstance(frame, CustomFrame):
        room = min(math.dist(frame.nodes[member.start], frame.nodes[member.end]) for member in frame.members) * 0.6
    else:
        room = window_size(frame)
    return float(frame.corner_radius or neat(room / 10))


def _walk(names: list[str]) -> list[Bar]:
    return [Bar(start, end) for start, end in pairwise(names)]


def _mill(frame: MillFrame) -> Scheme:
    levels = {"foot": -frame.legs} if frame.legs else {}
    levels |= {"base": 0.0, "load": frame.height / 2, "top": frame.height}
    nodes = {
        f"{level}_{side}": (x, y)
        for level, y in levels.items()
        for side, x in (("left", -frame.span / 2), ("right", frame.span / 2))
    }
    posts = _walk([f"{level}_left" for level in reversed(levels)]) + _walk([f"{level}_right" for level in levels])
    bars = [*posts, Bar("base_left", "base_right"), Bar("top_right", "top_left", (True, True), -frame.tie_offset)]
    supports = dict.fromkeys(("foot_left", "foot_right"), SUPPORTS["fixed"]) if frame.legs else _ON_THE_BASE
    force = frame.force or 0.0
    loads = {"load_left": (-force, 0.0, 0.0), "load_right": (force, 0.0, 0.0)}
    members = (*["post"] * len(posts), "base", "tie")
    openings = {"horizontal": Opening(("load_left", "load_right"), force)}
    return Scheme(Structure(nodes, bars, supports, loads), members, openings, corner_radius(frame))


def _calender(frame: CalenderFrame) -> Scheme:
    half, top, axis = frame.span / 2, frame.height, frame.upper_axis
    nose, shelf = -half - frame.overhang, top - frame.head_height
    # Each joint, and the member that leaves it.
    ring = [
        ("base_left", -half, 0.0, "beam"),
        ("load_bottom", 0.0, 0.0, "beam"),
        ("base_right", half, 0.0, "post"),
        ("tie_right", half, frame.tie_axis, "post"),
        ("load_right", half, axis, "post"),
        ("top_right", half, top, "beam"),
        ("load_top", 0.0, top, "beam"),
        ("top_left", nose, top, "post"),
        ("load_left", nose, axis, "post"),
        ("nose", nose, shelf, "beam"),
        ("throat", -half, shelf, "post"),
        ("tie_left", -half, frame.tie_axis, "post"),
    ]
    ring = [(name, x, y, member) for name, x, y, member in ring if frame.tie or not name.startswith("tie")]
    nodes = {name: (x, y) for name, x, y, _ in ring}
    bars, members = _walk([*nodes, "base_left"]), [member for *_, member in ring]
    if frame.tie:
        bars.append(Bar("tie_left", "tie_right", (True, True)))
        members.append("tie")
    force = frame.force or 0.0
    side = force if frame.side_force is None else frame.side_force
    loads = {
        "load_bottom": (0.0, -force, 0.0),
        "load_top": (0.0, force, 0.0),
        "load_left": (-side, 0.0, 0.0),
        "load_right": (side, 0.0, 0.0),
    }
    openings = {
        "vertical": Opening(("load_bottom", "load_top"), force),
        "horizontal": Opening(("load_left", "load_right"), side),
    }
    return Scheme(Structure(nodes, bars, _ON_THE_BASE, loads), tuple(members), openings, corner_radius(frame))


def _custom(frame: CustomFrame) -> Scheme:
    bars = []
    for member in frame.members:
        spread = [load for load in frame.line_loads if load.member == member.name]
        pinned = member.pinned in ("from", "both"), member.pinned in ("to", "both")
        total = math.fsum(load.x for load in spread), math.fsum(load.y for load in spread)
        bars.append(Bar(member.start, member.end, pinned, member.offset, total))
    loads: dict[str, tuple[float, float, float]] = {}
    for load in frame.loads:
        x, y, moment = loads.get(load.node, (0.0, 0.0, 0.0))
        loads[load.node] = (x + load.x, y + load.y, moment + load.moment)
    supports = {name: SUPPORTS[kind] for name, kind in frame.supports.items()}
    openings = {"between": Opening(frame.opening_between, None)} if frame.opening_between else {}
    members = tuple(member.name for member in frame.members)
    return Scheme(Structure(frame.nodes, bars, supports, loads), members, openings, corner_radius(frame), True)


def scheme_of(frame: Frame) -> Scheme:
    if isinstance(frame, MillFrame):
        return _mill(frame)
    return _calender(frame) if isinstance(frame, CalenderFrame) else _custom(frame)
