"""A mill's tie and its seats. A tenon at each end drops into a slot in the post, and a stud holds it down."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from cadroll.geometry.blends import Blend, Cove, Turned
from cadroll.geometry.figures import Axes, Span, fitted, rectangle
from cadroll.geometry.prisms import Cylinder, Prism
from cadroll.geometry.profile import Corner, Profile
from cadroll.i18n import tr
from cadroll.parts.frame.blending import blend_within
from cadroll.parts.frame.casting import GAP, Casting
from cadroll.parts.frame.model import MillFrame
from cadroll.parts.frame.mould import Mould, too_short
from cadroll.parts.frame.scheme import neat, round_below
from cadroll.parts.frame.section import Section
from cadroll.parts.frame.threads import CLEARANCE_HOLES

# Every proportion here is our own rule.
LIP, TENON, DEPTH, ROOT_RADIUS = 0.42, 0.35, 0.3, 0.085  # heights of the post
THREAD, STUD_HOLE, _CAP_DEPTH = 1.5, 2.0, 2.5  # stud diameters, below the slot
_HOLE_BOTTOM = 0.3  # stud diameters: its radius
_LEAST_RAMP, _LONGEST_RAMP = 0.25, 0.75  # heights of the tie


@dataclass(frozen=True)
class Seat:
    """Where the tie sits on the post at +x. The slot's flank is centred on the tie's line of pull."""

    face: float  # x of the post's inner face
    slot: Span
    end: float
    root: float  # y where the post's solid cap starts
    floor: float
    top: float
    radius: float  # at the roots of the slot and the tenon; the slot's mouth is chamfered by as much
    width: float
    stud: int
    head_start: float  # x where the tie's solid head starts
    head_top: float

    @property
    def stud_axis(self) -> float:
        return sum(self.slot) / 2


def seat_of(frame: MillFrame, sections: Mapping[str, Section], width: float, neck: float, stud: int) -> Seat:
    """`neck` is the least depth of the tie's head, over the post."""
    post, tie = sections["post"], sections["tie"].properties()
    face, half = frame.span / 2 - float(post.properties().left[0]), round(DEPTH * post.height / 2)
    near, radius = round(face + LIP * post.height), min(neat(ROOT_RADIUS * post.height), round_below(0.65 * half))
    floor, top, axis = frame.height - half, frame.height + half, frame.height + frame.tie_offset
    lower, upper, height = axis - float(tie.left[0]), axis + float(tie.right[0]), sections["tie"].height
    # A head that is only a little higher than the bar would have a needless step.
    head_top = upper if top + neck <= upper + 1 else top + math.ceil(max(neck, upper - top + height / 20))
    ramp = min(max(2 * abs(top - lower), _LEAST_RAMP * height), _LONGEST_RAMP * height)
    slot, root = Span(near, near + round(TENON * post.height)), floor - math.ceil(_CAP_DEPTH * stud)
    start = math.floor(face - GAP - ramp)
    return Seat(face, slot, face + post.height, root, floor, top, radius, width, stud, start, head_top)


def _head(seat: Seat, lower: float, upper: float) -> Profile:
    """At +x. `lower` and `upper` are the faces of the tie's bar."""
    (near, far), start, room = seat.slot, seat.head_start, seat.face - GAP - seat.head_start
    below, above = [Corner(start, lower)], [Corner(start, upper)]
    if lower < seat.top - 1e-6:
        # A wall below the arc is the bar's own end.
        blend = blend_within(seat.top - lower, room)
        below = Blend(min(blend), blend.radius).corners(Axes((start, seat.top), 0), -1)[::-1]
    elif lower > seat.top + 1e-6:
        blend = blend_within(lower - seat.top, room)
        below += blend.corners(Axes((seat.face - GAP, lower), math.pi))
    if seat.head_top > upper + 1e-6:
        rise, reach = seat.head_top - upper, math.floor(near - seat.stud / 2)
        above += blend_within(rise, 0.9 * (reach - start)).corners(Axes((reach, upper), math.pi), -1)
    tip = seat.floor + seat.radius
    tenon = [Corner(near, seat.top, seat.radius), Corner(near, tip), Corner(far, tip)]
    end = [Corner(far, seat.top, seat.radius), Corner(seat.end, seat.top), Corner(seat.end, seat.head_top)]
    return fitted([*below, *tenon, *end, *above[::-1]])


def _slot(seat: Seat) -> Profile:
    (near, far), radius, over = seat.slot, seat.radius, seat.top + GAP
    mouth = [
        (far, seat.top - radius),
        (far + radius + GAP, over),
        (near - radius - GAP, over),
        (near, seat.top - radius),
    ]
    return fitted([Corner(near, seat.floor, radius), Corner(far, seat.floor, radius), *(Corner(*at) for at in mouth)])


def seated_tie(casting: Casting, mould: Mould, seat: Seat) -> Mould:
    """The tie; and in `mould`, the slotted caps on the posts."""
    index = casting.scheme.members.index("tie")
    (line, length), tie, sizes = casting.scheme.line(index), Mould(), casting.sections[index].sizes
    upper, lower = (line.at(0, face)[1] for face in casting.faces[index])
    if seat.head_start < GAP:
        raise too_short(tr("housing cap"))
    bar = rectangle((-seat.head_start, seat.head_start), (lower, upper))
    tie.metal.append(Prism(bar, 0, sizes.width / 2))
    casting.recess(tie, index, length / 2 - seat.head_start + sizes.flange, length / 2 + seat.head_start - sizes.flange)
    depth, bore, rounding = STUD_HOLE * seat.stud, seat.stud / 2, _HOLE_BOTTOM * seat.stud
    drilled = Profile((Corner(-GAP, 0), Corner(depth, 0), Corner(depth, bore, rounding), Corner(-GAP, bore)))
    for side in (-1, 1):
        tie.metal.append(Prism(_head(seat, lower, upper).mirrored(side), 0, seat.width / 2))
        if (rise := (seat.width - sizes.width) / 2) > 1e-6:
            blend = blend_within(rise, min(max(2 * rise, sizes.height / 4), 0.9 * seat.head_start))
            tie.coves.append(Cove(bar, Axes((side * seat.head_start, 0), math.pi * (side > 0)), sizes.width / 2, blend))
        cap = rectangle((side * seat.face, side * seat.end), (seat.root, seat.top))
        mould.metal.append(Prism(cap, 0, seat.width / 2))
        mould.slots.append(Prism(_slot(seat).mirrored(side), 0, 2 * seat.width + casting.beyond, cut=True))
        x = side * seat.stud_axis
        tie.holes.append(Cylinder((x, seat.floor + seat.radius), (x, seat.head_top), CLEARANCE_HOLES[seat.stud]))
        mould.holes.append(hole := Cylinder((x, seat.floor), (x, seat.floor - depth), seat.stud, blind=True))
        mould.rounded[hole] = Turned(Axes(hole.start, -math.pi / 2), drilled)
    return tie
