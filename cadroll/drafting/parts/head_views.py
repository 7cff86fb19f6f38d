"""The head's views. Points are complex numbers in the outline's axes until `Placing` turns them for a view."""

import cmath
import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from cadroll.drafting.context import figure
from cadroll.drafting.model import (
    DIAMETER,
    Across,
    Annotation,
    Arc,
    Circle,
    CuttingPlane,
    DetailMark,
    Diameter,
    Hatch,
    Line,
    Linear,
    Pen,
    Region,
    Shape,
    View,
    end_size,
)
from cadroll.drafting.turned import Thread, metric
from cadroll.geometry.figures import Placement, arc, box, pair
from cadroll.geometry.profile import Profile
from cadroll.i18n import tr
from cadroll.parts.head.holder import Holder
from cadroll.parts.head.outline import Outline
from cadroll.parts.head.plug import DieShape, Plug
from cadroll.parts.head.section import holes_in_plane, regions_of, wire_sections
from cadroll.parts.head.shoe import ShoeShape

# A stem, like any solid shaft, is not hatched along its length.
_HATCHES: dict[str, Hatch] = {
    "shoe": "right", "die": "left_fine", "stem": "none", "spring": "right_fine", "cup": "left", "cover": "right",
}  # fmt: skip
_SLIT_TOLERANCE = 0.02  # of its depth, our own rule: the pressure goes as about the square of that


class Placing(Placement):
    """Draws lines and arcs where it places them."""

    def upright(self, x: float, size: float) -> Line:
        """A circle about the x axis, seen edge on."""
        return self.line([complex(x, -size / 2), complex(x, size / 2)])

    def line(self, points: Iterable[complex], pen: Pen = "outline") -> Line:
        return Line([self(point) for point in points], pen)

    def arc(self, radius: float, start: float, end: float, pen: Pen = "outline") -> Arc:
        turn = cmath.phase(self.turn)
        return Arc(self(0), radius, start + turn, end + turn, pen)


def thread_size(name: str, plug: Plug, x: float, grade: str) -> Linear:
    return end_size(name, plug.thread, x, "M", f"×{figure(plug.pitch)}-{grade}")


def _thread_roots(plug: Plug, place: Placing) -> Iterator[Line]:
    root = plug.thread / 2 - 0.61 * plug.pitch  # the depth of a metric thread, 17·√3/48 of its pitch
    return (place.line([complex(0, side * root), complex(plug.thread_length, side * root)], "thin") for side in (-1, 1))


def shoe_edges(shoe: ShoeShape, place: Placing) -> Iterator[Shape]:
    """What is seen beyond the middle plane: the far land, and the circles of the bore, edge on."""
    passage, start = shoe.passage, shoe.start
    yield place.arc(shoe.radius, start, shoe.dam)
    yield place.line([cmath.rect(shoe.radius, start), shoe.back[0]])
    for distance, radius in dict(passage.wall[1:-1]).items():
        yield place.line([passage.at(distance, -radius), passage.at(distance, radius)])
    yield place.line([passage.at(-passage.collector / 2), passage.at(passage.face)], "centre")
    yield from (Circle(place(pin), shoe.pin_diameter, crossed=True) for pin in shoe.pins)


def die_edges(die: DieShape, place: Placing) -> Iterator[Shape]:
    """Along x from the seat."""
    yield from (*_thread_roots(die.plug, place), place.line([0, die.plug.length], "centre"))
    yield from die_bore_edges(die, place)


def die_bore_edges(die: DieShape, place: Placing) -> Iterator[Shape]:
    plug, holes = die.plug, die.holes
    yield place.upright(0, holes.envelope)
    yield place.upright(plug.length, plug.across_flats)
    if die.relieved:
        yield place.upright(holes.length, die.relief)
    yield from (place.line([1j * y, complex(holes.length, y)], "centre") for y in holes_in_plane(die) if abs(y) > 1e-9)


def _holder_edges(holder: Holder, place: Placing) -> Iterator[Shape]:
    yield place.line([holder.tip, holder.tail], "centre")
    for x, diameter in zip(holder.collar, (holder.stem, holder.guide), strict=True):
        yield place.upright(x, diameter)
    yield from _thread_roots(holder.cover, Placing(place.turn, complex(*place(holder.cover_start))))
    # The far half of each turn, as far as the stem leaves it in sight.
    wires, radius = [centre for centre, _ in wire_sections(holder)], holder.spring.wire / 2
    for top, bottom in zip(wires[0::2], wires[1::2], strict=True):
        way = (bottom - top) / abs(bottom - top)
        for near in (top, bottom):
            for edge in (near + way * 1j * radius, near - way * 1j * radius):
                end = edge + way * (math.copysign(holder.guide / 2, near.imag) - edge.imag) / way.imag
                if all(holder.collar.end < point.real < holder.cover_start for point in (edge, end)):
                    yield place.line([edge, end])
    # The far bracket, below the cup.
    low, sole = -holder.outer / 2, -holder.foot
    corners = [(holder.front, low), (holder.front, sole), (holder.rear, sole), (holder.rear, low)]
    yield place.line(complex(*corner) for corner in corners)
    yield from (place.line([complex(x, sole), complex(x, sole + holder.leg / 2)], "centre") for x in holder.bolt_places)


def _tapped(outline: Outline, place: Placing) -> Iterator[Shape]:
    """The die's socket with its thread, which the shoe's outline leaves out: an undercut, the crests and a chamfer."""
    passage, thread = outline.shoe.passage, socket_thread(outline)
    major, minor, start = passage.thread / 2, thread.minor / 2, passage.seat + socket_undercut(outline)
    crests = [(start, major), (start, minor), (passage.face - major + minor, minor), (passage.face, major)]
    for side in (-1, 1):
        points = [passage.at(x, side * y) for x, y in crests]
        yield from (Region([place(point) for point in points], pen=None), place.line(points))
    yield from (place.line([passage.at(x, -y), passage.at(x, y)]) for x, y in (crests[0], *crests[2:]))


def _with_thin_roots(cut: Region, outline: Outline, place: Placing) -> list[Shape]:
    """A piece of the shoe by itself: the socket's wall is the root of its thread, and so is drawn thin."""
    passage, start = outline.shoe.passage, outline.shoe.passage.seat + socket_undercut(outline)
    assert isinstance(cut.boundary, Profile)
    shapes: list[Shape] = [replace(cut, pen=None)]
    walls = [
        [passage.at(x, side * passage.thread / 2) for x in (passage.seat, start, passage.face)] for side in (-1, 1)
    ]
    for edge in cut.boundary.edges:
        wall = next((wall for wall in walls if math.dist(edge.middle, place((wall[0] + wall[2]) / 2)) < 1e-3), None)
        if wall:
            shapes += [place.line(wall[:2]), place.line(wall[1:], "thin")]
        elif edge.centre:
            angles = [cmath.phase(complex(*end) - complex(*edge.centre)) for end in (edge.start, edge.end)]
            first, last = angles[:: 1 if edge.sweep > 0 else -1]
            shapes.append(Arc(edge.centre, edge.radius, first, last))
        else:
            shapes.append(Line([edge.start, edge.end]))
    return shapes


def socket_thread(outline: Outline) -> Thread:
    return metric(outline.die.plug.thread, outline.die.plug.pitch, inside=True)


def socket_undercut(outline: Outline) -> float:
    return min(2 * outline.die.plug.pitch, (outline.shoe.passage.face - outline.shoe.passage.seat) / 4)


def cut_shapes(outline: Outline, place: Placing, parts: Iterable[str] = _HATCHES) -> list[Shape]:
    """The section along the middle of the slit."""
    shoe, passage = outline.shoe, outline.shoe.passage
    shapes: list[Shape] = []
    for region in (region for region in regions_of(outline) if region.part in parts):
        cut = Region(
            place.profile(region.profile), [place.profile(hole) for hole in region.holes], _HATCHES[region.part]
        )
        shapes += [cut] if "die" in parts else _with_thin_roots(cut, outline, place)
    on_seat = Placing(place.turn * cmath.rect(1, passage.direction), complex(*place(passage.at(passage.seat))))
    shapes += shoe_edges(shoe, place)
    shapes += [place.line([passage.at(0, side * passage.collector) for side in (-1, 1)], "centre")]
    if "die" in parts:
        shapes += die_edges(outline.die, on_seat)
    else:
        shapes += _tapped(outline, place)
    if outline.holder and "stem" in parts:
        shapes += _holder_edges(outline.holder, place)
    return shapes


def roll_shapes(shoe: ShoeShape, place: Placing) -> list[Shape]:
    """The roll as a neighbouring part, a little past each end of the shoe."""
    more = min(0.35, (math.tau - shoe.end + shoe.start) / 3, (shoe.end - shoe.start) / 4)
    return [
        place.arc(shoe.radius, shoe.start - more, shoe.start, "phantom"),
        place.arc(shoe.radius, shoe.end, shoe.end + more, "phantom"),
    ]


def slit_view(shoe: ShoeShape, title: str) -> View:
    """A cut across the slit, broken off inside the wall."""
    slit, outer, gap = shoe.slit_width / 2, shoe.width / 2, shoe.gap
    within = max(round(_SLIT_TOLERANCE * gap, 2), 0.01)
    top = gap + min(0.9 * shoe.wall, max(shoe.width / 4, gap))
    edge = [(-outer, top), (-outer, 0), (-slit, 0), (-slit, gap), (slit, gap), (slit, 0), (outer, 0), (outer, top)]
    wave = [
        (outer - shoe.width * step / 24, top + 0.08 * (top - gap) * math.sin(step * math.pi / 6)) for step in range(25)
    ]
    shapes: list[Shape] = [
        Region([*edge, *wave[1:-1]], pen=None),
        Line(edge),
        Line(wave, "thin"),
        Line([(0, 0), (0, top)], "centre"),
    ]
    sizes = [
        Linear((-slit, 0), (slit, 0), "below", value=shoe.slit_width, name="shoe_width", fit="H11"),
        Linear((-outer, 0), (outer, 0), "below", value=shoe.width, name="width"),
        Linear((outer, 0), (slit, gap), "right", value=gap, name="shoe_gap", deviations=(within, -within)),
    ]
    return View(shapes, sizes, title=title, least_scale=min(max(40 / shoe.width, 1.5 / gap), 90 / shoe.width))


def _passage_window(outline: Outline) -> tuple[complex, float]:
    """The centre and the diameter of a circle round the collector, the channel and the die."""
    passage, plug = outline.shoe.passage, outline.die.plug
    start, end = -passage.collector, passage.seat + plug.length
    return passage.at((start + end) / 2), 1.06 * math.hypot(end - start, max(plug.across_flats, 2 * passage.collector))


def _channel_sizes(shoe: ShoeShape) -> list[Annotation]:
    """For a view along the channel, from its mouth."""
    passage = shoe.passage
    start, end, radius = passage.collector, passage.collector + passage.channel_length, passage.channel / 2
    middle = (start + end) / 2
    return [
        # From the collector's centre: the channel's own length starts where there is no metal to measure from.
        Linear((0, 0), (end, radius), "above", value=end, name="channel's end"),
        Across(
            (middle, -radius),
            (middle, radius),
            slide=0.4 * (end - start),
            value=passage.channel,
            name="channel_diameter",
            prefix=DIAMETER,
        ),
    ]


def channel_required(shoe: ShoeShape) -> dict[str, float]:
    passage = shoe.passage
    return {"channel_diameter": passage.channel, "channel's end": passage.collector + passage.channel_length}


def die_sizes(die: DieShape, seat: float, grade: str = "6H/6g") -> list[Annotation]:
    """For a view along the die, with its seat at that x."""
    holes, plug, offset = die.holes, die.plug, holes_in_plane(die)[-1]
    low, high, end = offset - holes.diameter / 2, offset + holes.diameter / 2, seat + holes.length
    count = tr("{count}×", count=holes.count) if holes.count > 1 else ""
    return [
        Linear((seat, high), (end, high), "above", value=holes.length, name="die_length", fit="js12", chain="bore"),
        Linear(
            (end, low),
            (end, high),
            "right",
            value=holes.diameter,
            name="die_diameter",
            prefix=count + DIAMETER,
            fit="H9",
        ),
        thread_size("thread", plug, seat + plug.thread_length, grade),
    ]


def passage_view(outline: Outline, detail: str, parts: Iterable[str], sizes: list[Annotation], paper: float) -> View:
    """The detail with that letter, turned so that x runs along the channel. It is at least `paper` mm across."""
    passage, (centre, diameter) = outline.shoe.passage, _passage_window(outline)
    turn = cmath.rect(1, -passage.direction)
    place = Placing(turn, -passage.mouth * turn)
    return View(
        cut_shapes(outline, place, parts),
        [*_channel_sizes(outline.shoe), *sizes],
        title=detail,
        turned=True,
        least_scale=paper / diameter,
        window=Circle(place(centre), diameter),
    )


def die_face_view(die: DieShape, title: str) -> View:
    """From the side where the strands leave."""
    plug, holes = die.plug, die.holes
    corners = (cmath.rect(plug.across_corners / 2, index * math.pi / 3) for index in range(6))
    shapes: list[Shape] = [Region([pair(corner) for corner in corners], hatch="none")]
    shapes += [Circle((z, y), holes.diameter) for y, z in holes.centres]
    shapes += [Circle((0, 0), die.relief)] * die.relieved
    shapes += [Line([(0, -plug.across_flats / 2), (0, plug.across_flats / 2)], "centre")]
    shapes += [Line([(-plug.across_corners / 2, 0), (plug.across_corners / 2, 0)], "centre")]
    shapes += [Circle((0, 0), ring.diameter, "centre") for ring in holes.rings if ring.diameter]
    sizes = [end_size("across flats", plug.across_flats, plug.across_corners / 4)]
    sizes += [
        Linear(
            (-ring.diameter / 2, 0),
            (ring.diameter / 2, 0),
            "below",
            value=ring.diameter,
            prefix=DIAMETER,
            suffix=" " + tr("({count} holes)", count=ring.count),
            name=f"ring {ring.diameter:g}",
        )
        for ring in holes.rings
        if ring.diameter
    ]
    return View(shapes, sizes, title=title, least_scale=35 / plug.across_flats)


def cup_profile(holder: Holder) -> Profile:
    """The cup's outside, seen along the stem."""
    angle = math.acos(holder.across_flats / holder.outer)
    halves = (arc(0, holder.outer / 2, start + angle, start + math.pi - angle) for start in (0, math.pi))
    return Profile(tuple(corner for half in halves for corner in half))


def bracket_view(holder: Holder, title: str) -> View:
    """A cut through the cup's bottom."""
    near, offset = holder.bracket_profile, holder.bolt_offset
    far = near.mirrored(x=-1)
    sole, top, half, toe = -holder.foot, holder.leg - holder.foot, holder.bolt_hole / 2, max(c.x for c in near.corners)
    stem = Circle((0, 0), holder.stem, crossed=True)
    shapes: list[Shape] = [Region(cup_profile(holder), [stem], "left"), Region(stem), Region(near), Region(far)]
    for x in (-offset, offset):
        shapes += [Line([(x + side, sole), (x + side, top)], "hidden") for side in (-half, half)]
        shapes.append(Line([(x, sole), (x, top)], "centre"))
    sizes = [
        Linear((-offset, sole), (offset, sole), "below", value=2 * offset, name="bolts across"),
        Linear((-toe, sole), (toe, sole), "below", value=2 * toe, name="feet"),
        Linear(
            (offset - half, top),
            (offset + half, top),
            "above",
            close=True,
            value=holder.bolt_hole,
            name="bolt hole",
            prefix=tr("{count}×", count=4) + DIAMETER,
        ),
        Diameter((0, 0), holder.stem, value=holder.stem, name="stem", fit="H8/f7"),
    ]
    return View(shapes, sizes, title=title)


def plan_view(outline: Outline) -> View:
    """From outside, along the main view's y: from above a side head, and from below a bottom one, where its die is."""
    shoe, holder, plug = outline.shoe, outline.holder, outline.die.plug
    place, half = Placing(outline.upright), shoe.width / 2
    left, *_, right = sorted(x for x, _ in place.profile(shoe.profile).points().tolist())
    if not holder:
        shapes: list[Shape] = [Region(box(left, -half, right, half), hatch="none")]
        x = place(shoe.passage.at(shoe.passage.face))[0]
        corners = (x + cmath.rect(plug.across_corners / 2, (index + 0.5) * math.pi / 3) for index in range(6))
        shapes.append(Region([pair(corner) for corner in corners], hatch="none"))
        shapes += [Circle((x + y, z), outline.die.holes.diameter) for y, z in outline.die.holes.centres]
        shapes += [Circle((x, 0), outline.die.relief, crossed=True)] * outline.die.relieved
        shapes += [Line([(place(pin)[0], -half), (place(pin)[0], half)], "centre") for pin in shoe.pins]
        return View(shapes, title=tr("From below"))
    hexagon = box(shoe.passage.face - shoe.passage.seat, -plug.across_flats / 2, plug.length, plug.across_flats / 2)
    start, *_, end = sorted(shoe.passage.on_seat(complex(*corner))[0] for corner in hexagon)
    die = box(start, -plug.across_corners / 2, end, plug.across_corners / 2)
    shapes = [Region(box(left, -half, right, half), [die], "none"), Region(die, hatch="none")]
    spans = [
        (right, holder.front, holder.stem),
        (holder.front, holder.rear, holder.across_flats),
        (holder.front, holder.rear, holder.across_flats + 2 * holder.leg),
        (holder.front, holder.rear, 2 * max(corner.x for corner in holder.bracket_profile.corners)),
        (holder.rear, holder.cover_start + holder.cover.length, holder.cover.across_corners),
        (holder.cover_start + holder.cover.length, holder.tail, holder.guide),
    ]
    shapes += [Region(box(start, -width / 2, end, width / 2), hatch="none") for start, end, width in spans]
    shapes += [
        Circle((x, y), holder.bolt_hole, crossed=True)
        for x in holder.bolt_places
        for y in (-holder.bolt_offset, holder.bolt_offset)
    ]
    shapes.append(Line([(left, 0), (holder.tail, 0)], "centre"))
    return View(shapes, place="below")


def view_marks(outline: Outline, place: Placing, slit: str, detail: str) -> list[Annotation]:
    """Where `slit_view` cuts and what `passage_view` enlarges, with their letters."""
    shoe, (centre, diameter) = outline.shoe, _passage_window(outline)
    middle = (shoe.entry + shoe.exit) / 2
    ends = place(cmath.rect(shoe.radius, middle)), place(shoe.surface(middle))
    return [CuttingPlane(*ends, slit), DetailMark(Circle(place(centre), diameter), detail)]
