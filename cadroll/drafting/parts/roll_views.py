"""A roll's shapes and sizes. Its axis is y = 0, from its left end."""

import cmath
import math
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from cadroll.drafting.model import DIAMETER, Across, Circle, Line, Linear, Loop, Radius, Region, Shape
from cadroll.geometry.figures import box, pair
from cadroll.geometry.profile import Corner, Point, symmetric
from cadroll.parts.roll.keyways import Keyway
from cadroll.parts.roll.outline import Chamfer, Notch, Outline
from cadroll.parts.roll.seats import Seats
from cadroll.parts.roll.shaft import Piece
from cadroll.standards.sizes import Thread

# A barrel longer than this many diameters is drawn broken, with this many left.
_LONG_BARREL, _SHOWN_BARREL = 3.1, 2.0
_MOST_STEPS = 28


class Surface(NamedTuple):
    """A length of the outside with one diameter and one duty: "barrel", "journal", "seat" or none."""

    name: str
    duty: str
    start: float
    end: float
    diameter: float


def surfaces(outline: Outline, journals: tuple[Piece, ...] = ()) -> list[Surface]:
    keyed = [keyway.piece for keyway in outline.keyways]

    def kind(piece: Piece) -> tuple[str, float]:
        duty = "barrel" if piece.name == "barrel" else "journal" if piece in journals else "seat" * (piece in keyed)
        return duty, next(step.diameter for step in outline.outside if piece.start < step.end)

    runs = [(*key, list(run)) for key, run in groupby(outline.pieces, kind)]
    return [Surface(run[0].name, duty, run[0].start, run[-1].end, diameter) for duty, diameter, run in runs]


def _voids(outline: Outline) -> Iterator[Loop]:
    for hollow, run in groupby(outline.side(in_bore=True), lambda corner: corner.y > 0):
        if hollow:
            corners = list(run)
            before = [Corner(-1, corners[0].y)] * (corners[0].x == 0)
            after = [Corner(outline.length + 1, corners[-1].y)] * (corners[-1].x == outline.length)
            yield symmetric([*before, *corners, *after])


def _channel_axes(piece: Piece) -> list[float]:
    """Those that lie in the plane of the section."""
    channels = piece.section.channels
    return [way * channels.pitch_diameter / 2 for way in (1, -1)[: 2 - channels.count % 2]] if channels else []


def keyway_edge(keyway: Keyway) -> float:
    """The height at which a keyway's side meets the surface."""
    return math.sqrt(keyway.piece.section.diameter**2 - keyway.width**2) / 2


def _tapped(z: float, side: int, y: float, thread: Thread, depth: float, bore: float) -> tuple[Loop, list[Line]]:
    """A thread at `y` in the face at `z`, cut into a hole of the diameter `bore`."""
    bottom, minor = z + side * depth, thread.minor / 2
    lines = [
        Line([(z, y + way * thread.diameter / 2), (bottom, y + way * thread.diameter / 2)], "thin") for way in (1, -1)
    ]
    lines += [Line([(z, y - minor), (z, y + minor)]), Line([(bottom, y - bore / 2), (bottom, y + bore / 2)])]
    return box(min(z - side, bottom), y - minor, max(z - side, bottom), y + minor), lines


def _coolant_cuts(outline: Outline) -> Iterator[tuple[Loop, list[Line]]]:
    for end in outline.ends:
        if end.tapped:
            yield _tapped(end.z, end.side, 0.0, end.tapped, end.depth, end.bore)
    for feeds in (feeds for feeds in outline.feeds if feeds.sound):
        axis = feeds.crossing, feeds.crossing + feeds.direction * feeds.length
        for y in _channel_axes(feeds.piece):
            way = math.copysign(1, y)
            yield _tapped(feeds.z, feeds.side, y, feeds.plug, feeds.plug_depth, feeds.channels.diameter)
            yield (
                [(c.real, way * c.imag) for c in feeds.corners],
                [Line([(c.real, way * c.imag) for c in axis], "centre")],
            )


def _joined(outline: Outline, seats: Seats, holes: list[Loop]) -> list[Shape]:
    """The tube and the journals, hatched opposite ways, and any weld between them."""
    tube, radius, (left, right) = seats.tube, seats.diameter / 2, seats.inner_ends
    far, corners = tube.section.diameter, outline.side(in_bore=False)
    not_journals = [box(left, -far, right, far), *(box(tube.start, w * radius, tube.end, w * far) for w in (1, -1))]
    plugs = [box(tube.start - 1, -radius, left, radius), box(right, -radius, tube.end + 1, radius)]
    own = [corner for corner in corners if tube.start <= corner.x <= tube.end and corner.y > radius]
    half = min(0.2 * seats.weld_depth, 0.25 * seats.wall)
    welds: list[Loop] = [
        [(z, w * (radius - half)), (z + way * seats.weld_depth, w * radius), (z, w * (radius + half))]
        for z, way in (seats.faces if seats.weld_depth else ())
        for w in (1, -1)
    ]
    return [
        Region(symmetric(corners), [*holes, *not_journals, *welds], "right"),
        Region(symmetric(own), [*holes, *plugs, *welds], "left"),
        *(Region(weld, hatch="cross") for weld in welds),
    ]


def axial_section(outline: Outline) -> list[Shape]:
    holes = list(_voids(outline))
    lines = [Line([(0, 0), (outline.length, 0)], "centre")]
    # Behind the cut, each sharp edge of the bore is seen as a line.
    edges: dict[float, float] = {}
    for first, second in pairwise(outline.side(in_bore=True)):
        if first.x == second.x or first.y != second.y or first.x == 0 or second.x == outline.length:
            for corner in (first, second):
                if not corner.radius:
                    edges[corner.x] = min(corner.y, edges.get(corner.x, math.inf))
    lines += [Line([(z, -radius), (z, radius)]) for z, radius in edges.items() if radius]
    for keyway in outline.keyways:
        radius, edge = keyway.piece.section.diameter / 2, keyway_edge(keyway)
        for way in (1, -1)[: keyway.count]:
            holes.append(box(keyway.start, way * (radius - keyway.depth), keyway.end, way * (radius + 1)))
            # The far side's edge dips from the ends, which are round.
            turns = [math.pi / 2 * step / 4 for step in range(5)]
            dips = [
                (keyway.width / 2 * (1 - math.cos(t)), math.sqrt(radius**2 - (keyway.width / 2 * math.sin(t)) ** 2))
                for t in turns
            ]
            points = [(keyway.start + x, way * y) for x, y in dips] + [(keyway.end - x, way * y) for x, y in dips[::-1]]
            lines.append(Line(points if edge > radius - keyway.depth else points[:1] + points[-1:]))
    for piece in outline.pieces:
        for y in _channel_axes(piece):
            half = piece.section.channels.diameter / 2 if piece.section.channels else 0
            holes.append(box(piece.start - 0.01, y - half, piece.end + 0.01, y + half))
            lines += [Line([(z, y - half), (z, y + half)]) for z in (piece.start, piece.end)]
            lines.append(Line([(piece.start, y), (piece.end, y)], "centre"))
    for hole, marks in _coolant_cuts(outline):
        holes.append(hole)
        lines += marks
    if outline.seats:
        return [*_joined(outline, outline.seats, holes), *lines]
    return [Region(symmetric(outline.side(in_bore=False)), holes), *lines]


def cross_section(outline: Outline, z: float) -> list[Shape]:
    """Through the straight part of any keyway."""
    piece, bore = outline.piece_at(z), outline.bore_at(z)
    radius = piece.section.diameter / 2
    holes: list[Loop] = [Circle((0, 0), bore)] if bore else []
    lines: list[Shape] = []
    for keyway in outline.keyways:
        if keyway.piece == piece:
            for way in (1, -1)[: keyway.count]:
                holes.append(
                    box(-keyway.width / 2, way * (radius - keyway.depth), keyway.width / 2, way * (radius + 1))
                )
    if channels := piece.section.channels:
        for index in range(channels.count):
            centre = cmath.rect(channels.pitch_diameter / 2, math.pi / 2 + math.tau * index / channels.count)
            holes.append(Circle(pair(centre), channels.diameter))
        lines.append(Circle((0, 0), channels.pitch_diameter, "centre"))
    return [Region(Circle((0, 0), 2 * radius, crossed=True), holes), *lines]


def barrel_break(*outlines: Outline) -> tuple[float, float] | None:
    """The length to leave out of a very long barrel, which is plain in every one of these outlines."""
    barrel = outlines[0].barrel
    if not barrel or barrel.section.length <= _LONG_BARREL * barrel.section.diameter:
        return None
    middle, keep = (barrel.start + barrel.end) / 2, _SHOWN_BARREL * barrel.section.diameter / 2
    start, end = barrel.start + keep, barrel.end - keep
    for outline in outlines:
        if any(keyway.piece.name == "barrel" for keyway in outline.keyways):
            return None
        for feeds in outline.feeds:
            reach = feeds.plug_depth + feeds.length + feeds.overrun
            start, end = max(start, barrel.start + reach), min(end, barrel.end - reach)
        for corner in outline.side(in_bore=True):
            clear = corner.radius + 0.5 * barrel.section.diameter
            start, end = (
                (max(start, corner.x + clear), end) if corner.x < middle else (start, min(end, corner.x - clear))
            )
    return (start, end) if end - start > 0.5 * barrel.section.diameter else None


def plain_length(
    outline: Outline, start: float, end: float, diameter: float, omit: tuple[float, float] | None = None
) -> tuple[float, float]:
    """The longest stretch of a cylinder that is clear of its fillets, chamfers and keyways, and of the break."""
    taken = [omit] if omit else []
    taken += [(n.z, n.z + n.side * n.radius) for n in outline.notches if n.diameter == diameter]
    taken += [(c.z, c.z + c.side * c.size) for c in outline.chamfers if c.diameter == diameter]
    taken += [(k.start, k.end) for k in outline.keyways if k.piece.section.diameter == diameter]
    taken += [(e.z, e.z + e.side * e.depth) for e in outline.ends if e.tapped and e.bore == diameter]
    stretches, reached = [], start
    for low, high in sorted((min(span), max(span)) for span in (*taken, (end, end))):
        if start <= high and low <= end:
            stretches.append((reached, max(low, reached)))
            reached = max(reached, high)
    return max(stretches, key=lambda stretch: round(stretch[1] - stretch[0], 6))


def diameter_dimension(name: str, diameter: float, stretch: tuple[float, float], fit: str = "") -> Across:
    middle, slide = sum(stretch) / 2, 0.42 * (stretch[1] - stretch[0])
    return Across(
        (middle, -diameter / 2), (middle, diameter / 2), slide, value=diameter, name=name, prefix=DIAMETER, fit=fit
    )


def bore_diameters(outline: Outline, omit: tuple[float, float] | None = None) -> list[Across]:
    return [
        diameter_dimension(f"bore {index}", step.diameter, plain_length(outline, *step[1:], omit), "bore")
        for index, step in enumerate(outline.bore, 1)
        if step.diameter
    ]


def face_point(outline: Outline, z: float, way: int) -> Point:
    """Where an extension line leaves the face at `z`, on the upper side (1) or the lower (-1)."""
    on_face = [corner.y for corner in outline.side(in_bore=False) if corner.x == z]
    return z, way * max(on_face, default=outline.piece_at(z).section.diameter / 2)


def length_dimension(outline: Outline, name: str, start: float, end: float) -> Linear:
    return Linear(face_point(outline, start, -1), face_point(outline, end, -1), "below", value=end - start, name=name)


def fillet_arc(notch: Notch) -> tuple[complex, complex]:
    """Its centre, and the direction from there to its middle: a shoulder's above the axis, and a bore's below."""
    y = notch.diameter / 2 + notch.radius if notch.kind == "shoulder" else notch.radius - notch.diameter / 2
    return complex(notch.z + notch.side * notch.radius, y), complex(-notch.side, -1) / math.sqrt(2)


def fillet_dimension(notch: Notch, name: str = "") -> Radius:
    centre, toward = fillet_arc(notch)
    return Radius(pair(centre), notch.radius, cmath.phase(toward), value=notch.radius, name=name, concave=True)


def chamfer_dimension(chamfer: Chamfer) -> Linear:
    z, size, radius = chamfer.z, chamfer.size, chamfer.diameter / 2
    return Linear(
        (z, size - radius),
        (z + chamfer.side * size, -radius),
        "below",
        close=True,
        value=size,
        suffix="×45°",
        chain="chamfer",
    )


def keyway_dimensions(outline: Outline, keyway: Keyway, y: float) -> tuple[Linear, Linear]:
    """Its length, and its place from the nearer face of its piece, for a keyway that is seen at the height `y`."""
    piece, start, end = keyway.piece, keyway.start, keyway.end
    face, near = (piece.end, end) if piece.end - end < start - piece.start - 1e-6 else (piece.start, start)
    return (
        Linear((start, y), (end, y), "above", close=True, value=end - start, chain="keyway"),
        Linear(face_point(outline, face, 1), (near, y), "above", close=True, value=abs(near - face), chain="keyway"),
    )


def bore_depths(outline: Outline) -> Iterator[Linear]:
    """Each step of the bore, from the nearer end of the roll."""
    for index, (left, right) in enumerate(pairwise(outline.bore), 1):
        z, end = left.end, 0.0 if left.end <= outline.length / 2 else outline.length
        radius = max(corner.y - corner.radius for corner in outline.side(in_bore=True) if corner.x == z)
        start = (z, max(radius, min(left.diameter, right.diameter) / 2))
        yield Linear(
            face_point(outline, end, 1), start, "above", value=abs(z - end), name=f"bore step {index}", chain="bore"
        )


def least_scale(outline: Outline, widest_on_paper: float = 60) -> float:
    """The scale from which every section reads well and has room for its sizes, unless the roll is very slender."""
    diameters = [step.diameter for step in outline.outside]
    crowded = 0.46 * (len(outline.outside) + len(outline.bore)) / outline.length
    return widest_on_paper * min(max(1 / max(diameters), 0.4 / min(diameters), crowded), 10 / outline.length)


def tabulated(outline: Outline) -> bool:
    """Whether it has more steps than can be dimensioned on one view."""
    return len(outline.outside) + len(outline.bore) > _MOST_STEPS
