"""The sheets of a side head's holder. Each function gives the fields of a `Drawing`."""

import cmath
import math
from collections.abc import Callable
from typing import Any

from cadroll.drafting.context import figure
from cadroll.drafting.metals import Metal, grade
from cadroll.drafting.model import DIAMETER, Circle, Line, Linear, Region, Shape, SheetTable, View, end_size
from cadroll.drafting.parts.head_views import cup_profile
from cadroll.drafting.prismatic import Hole, PrismaticPart
from cadroll.drafting.turned import Step, TurnedPart, metric, turned_fields
from cadroll.geometry.figures import Placement, box, pair
from cadroll.geometry.prisms import Cylinder, Prism
from cadroll.i18n import quantity, tr
from cadroll.parts.head.holder import Holder

Fields = dict[str, Any]


def _stem(holder: Holder, metal: Metal) -> Fields:
    start, end, length = (round(x - holder.tip, 6) for x in (*holder.collar, holder.tail))
    collar = 2 * max(corner.y for corner in holder.stem_profile.corners)
    steps = [
        Step(0, start, holder.stem, "f7", 0.8),
        Step(start, end, collar),
        Step(end, length, holder.guide, "d9", 1.6),
    ]
    return turned_fields(TurnedPart(steps), metal, paper=50)


def _cup(holder: Holder, metal: Metal) -> Fields:
    bottom, start, length = (round(x - holder.front, 6) for x in (holder.bottom, holder.cover_start, holder.rear))
    thread = metric(holder.bore, holder.cover.pitch, inside=True)
    bore = [
        Step(0, bottom, holder.stem, "H8", 1.6),
        Step(bottom, start, holder.bore),
        Step(start, length, holder.bore, thread=thread),
    ]
    half, radius = holder.across_flats / 2, holder.outer / 2
    edge = math.sqrt(radius**2 - half**2)
    shapes: list[Shape] = [Region(cup_profile(holder), hatch="none"), Circle((0, 0), holder.stem, crossed=True)]
    end_view = View(shapes, [Linear((-half, -edge), (half, -edge), "below", value=2 * half)], place="right")
    return turned_fields(TurnedPart([Step(0, length, holder.outer)], bore), metal, views=[end_view], paper=40)


def _cover(holder: Holder, metal: Metal) -> Fields:
    plug = holder.cover
    outside = [
        Step(0, plug.thread_length, plug.thread, thread=metric(plug.thread, plug.pitch, inside=False)),
        Step(plug.thread_length, plug.length, plug.across_flats, round=False),
    ]
    hexagon = [pair(cmath.rect(plug.across_corners / 2, index * math.pi / 3)) for index in range(6)]
    shapes: list[Shape] = [
        Circle((0, 0), plug.thread, crossed=True),
        Region(hexagon, [Circle((0, 0), holder.guide)], "none"),
    ]
    end_view = View(
        shapes, [end_size("across flats", plug.across_flats, plug.across_corners / 4)], title=tr("From the right")
    )
    part = TurnedPart(outside, [Step(0, plug.length, holder.guide, "H9", 1.6)])
    return turned_fields(part, metal, views=[end_view], paper=32)


def _spring(holder: Holder, _: Metal) -> Fields:
    """Free, and cut along its axis."""
    spring = holder.spring
    length, wire, outside = round(spring.free_length, 1), spring.wire, spring.diameter + spring.wire
    pitch, room = (
        length / spring.turns,
        [box(-wire, -outside, 0, outside), box(length, -outside, length + wire, outside)],
    )
    centres = [
        complex((index / 2 + 0.25) * pitch, (-1) ** index * spring.diameter / 2) for index in range(2 * spring.turns)
    ]
    shapes: list[Shape] = [Region(Circle(pair(centre), wire), room, "right_fine") for centre in centres]
    for top, bottom in zip(centres[::2], centres[1::2], strict=True):
        side = 0.5j * wire * (bottom - top) / abs(bottom - top)
        edges = ([pair(top + shift), pair(bottom + shift)] for shift in (side, -side))
        shapes += [Line([(min(max(x, 0), length), y) for x, y in edge]) for edge in edges]
    shapes += [Line([(0, y), (length, y)], "centre") for y in (0, spring.diameter / 2, -spring.diameter / 2)]
    shapes += [Line([(x, -spring.diameter / 2), (x, spring.diameter / 2)]) for x in (0, length)]
    sizes = [
        Linear((0, -spring.diameter / 2), (length, -spring.diameter / 2), "below", value=length, suffix="*"),
        Linear(
            (centres[-1].real, -outside / 2), (centres[-2].real, outside / 2), "right", value=outside, prefix=DIAMETER
        ),
    ]
    rows = [
        [tr("Spring wire"), DIAMETER + figure(wire)],
        [tr("Active coils; all coils"), f"{spring.active}; {spring.turns}"],
        [tr("Hand of the coils"), tr("right-hand")],
        [
            tr("Force at a length of {length} mm", length=figure(spring.length)),
            quantity(spring.force / 1e3, "kN") + " ±10%",
        ],
        [tr("Force when closed"), quantity(spring.closed_force / 1e3, "kN")],
    ]
    metal = grade("spring-steel").noting(tr("Harden and temper to 47…52 HRC, and then close the spring three times."))
    return metal.fields() | {
        "views": [View(shapes, sizes, least_scale=min(55 / length, 35 / outside))],
        "tables": [SheetTable("", ["", ""], rows)],
        "notes": [tr("Grind the ends flat and square to the axis.")],
    }


def _bracket(holder: Holder, metal: Metal) -> Fields:
    """The two are alike: one is turned end for end."""
    shift, length = Placement(shift=complex(-holder.across_flats / 2, holder.foot)), holder.rear - holder.front
    x, size = holder.bolt_offset - holder.across_flats / 2, holder.bolt_hole
    holes = [
        Hole(Cylinder((x, 0), (x, holder.leg), size, z - holder.front), DIAMETER + figure(size))
        for z in holder.bolt_places
    ]
    part = PrismaticPart([Prism(shift.profile(holder.bracket_profile), 0, length)], "plan", holes)
    return part.fields(30) | metal.fields()


SHEETS: dict[str, Callable[[Holder, Metal], Fields]] = {
    "stem": _stem,
    "spring": _spring,
    "cup": _cup,
    "cover": _cover,
    "bracket": _bracket,
}
