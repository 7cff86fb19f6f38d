"""A tie's own part drawing: one that is seated in a mill frame, or one on pins."""

import math
from collections.abc import Iterator
from dataclasses import replace

from cadroll.drafting.comparison import variant_fields
from cadroll.drafting.context import figure
from cadroll.drafting.metals import metal_of
from cadroll.drafting.model import (
    DIAMETER,
    Annotation,
    Diameter,
    Drawing,
    Leader,
    Line,
    Radius,
    Roughness,
    View,
    letter,
    section_title,
)
from cadroll.drafting.parts import frame_views as views
from cadroll.drafting.parts.frame_sizes import seat_pitch_tolerance
from cadroll.drafting.parts.frame_views import FITTED, SLIDING, size
from cadroll.geometry.figures import Placement
from cadroll.i18n import tr
from cadroll.parts.frame.layers import CastPiece
from cadroll.parts.frame.mould import PinnedTie
from cadroll.parts.frame.outline import Outline, end_radius, guide_face
from cadroll.parts.frame.result import FrameVariant
from cadroll.parts.frame.seat import Seat
from cadroll.standards.fits import grade_width


def _seated(outline: Outline, piece: CastPiece, seat: Seat) -> Iterator[Annotation]:
    (near, far), end, hole = seat.slot, seat.end, piece.holes[-1]
    _, lower, _, upper = piece.prisms[0].region.bounds
    (left, face), (right, _) = guide_face(outline.rails[1])
    x, half, tip = hole.start[0], hole.diameter / 2, seat.floor + seat.radius
    play = seat_pitch_tolerance(seat)
    yield size("length", 2 * end, (-end, seat.head_top), (end, seat.head_top), "above")
    yield size("holes", 2 * x, (-x, seat.head_top), (x, seat.head_top), "above", fit="js12")
    yield size(
        "heads", 2 * seat.head_start, (-seat.head_start, upper), (seat.head_start, upper), "above", chain="heads"
    )
    yield size(
        "hole", hole.diameter, (x - half, tip), (x + half, tip), "below", prefix=tr("{count}×", count=2) + DIAMETER
    )
    yield size("tenons", 2 * near, (-near, tip), (near, tip), "below", deviations=(play, 0))
    yield size(
        "tenon", far - near, (-far, tip), (-near, tip), "below", deviations=(-play, -play - grade_width(far - near, 8))
    )
    yield size("guide length", right - left, (left, face), (right, face), "below", chain="guide")
    yield size("tenon depth", seat.top - tip, (far, tip), (end, seat.top), "right")
    yield size("head", seat.head_top - seat.top, (end, seat.top), (end, seat.head_top), "right")
    yield size("guide level", seat.top - face, (left, face), (-end, seat.top), "left")
    yield Roughness((-seat.face, seat.top), (-near + seat.radius, seat.top), "below", FITTED)
    if abs(lower - seat.top) > 0.005:
        yield size("bar level", abs(lower - seat.top), (-seat.head_start, lower), (-end, seat.top), "left")
    yield Roughness((left, face), (right, face), "below", SLIDING)


def _seated_notes(outline: Outline, piece: CastPiece, seat: Seat) -> Iterator[str]:
    """A head has an arc below and one above, where it has a step."""
    yield tr(
        "The heads are solid and {width} wide. Finish the guide with the cap on its frame.",
        width=figure(seat.width),
    )
    radii = {"tenon": figure(seat.radius), "guide": figure(end_radius(outline.rails[1]))}
    yield tr("Roots of the tenons: R{tenon}, free of tool marks. Ends of the guide: R{guide}.", **radii)
    yield tr("Holes, tenons, and the faces under the nuts: Ra {value}.", value=FITTED)
    for cove in piece.coves[:1]:
        yield tr("The heads blend into the bar's width in R{radius}.", radius=figure(cove.blend.radius))


def _head_arcs(piece: CastPiece, seat: Seat) -> Iterator[Annotation]:
    for edge in piece.prisms[2].profile.edges:
        if edge.centre and edge.middle[0] < seat.slot.start - seat.radius:
            angle = math.atan2(edge.middle[1] - edge.centre[1], edge.middle[0] - edge.centre[0])
            if edge.radius < seat.end - seat.face:
                yield Radius(edge.centre, edge.radius, angle, abs(edge.sweep) / 3, value=round(edge.radius, 6))
            else:
                # A line from so far a centre would fill the sheet.
                yield Leader(edge.middle, f"R{figure(edge.radius)}", "above" if edge.middle[1] > seat.top else "below")
            if (
                edge.middle[1] > seat.top
                and (top := max(edge.start, edge.end, key=lambda point: point[1]))[0] > seat.face
            ):
                yield size("head top", seat.end - top[0], (top[0], seat.head_top), (seat.end, seat.head_top), "above")


def _pinned(link: PinnedTie) -> Iterator[Annotation]:
    length = math.dist(*link.pins)
    yield size("pins", length, (0, 0), (length, 0), "below")
    yield size("length", length + link.eye, (-link.eye / 2, 0), (length + link.eye / 2, 0), "below", suffix="*")
    yield Diameter((0, 0), link.pin, value=link.pin, name="pin", fit="H9", prefix=tr("{count}×", count=2))
    yield Radius((length, 0), link.eye / 2, math.pi / 4, value=link.eye / 2, name="eye")


def _laid_level(piece: CastPiece, link: PinnedTie) -> CastPiece:
    """With its first pin at the origin and the second along x."""
    first, second = (complex(*pin) for pin in link.pins)
    turn = abs(second - first) / (second - first)
    level = Placement(turn, -first * turn)
    return CastPiece(piece.member, [replace(prism, loop=level.profile(prism.profile)) for prism in piece.prisms])


def tie_drawing(variant: FrameVariant, outline: Outline, piece: CastPiece, part: str, key: str) -> Drawing:
    bar, section = variant.scheme.members.index(piece.member), variant.sections[piece.member]
    link = next((link for link in outline.links if link.member == piece.member), None)
    material = variant.frame.material_of(tie=True)
    mass, notes = piece.volume * material.density * 1e3, []
    required, faces = views.section_required(section, "tie"), dict[str, list[float]]()
    if link:
        piece, length = _laid_level(piece, link), math.dist(*link.pins)
        right, left = outline.casting.faces[bar]
        cut: views.Cut | None = views.Cut((length / 2, right), (length / 2, left), (0.0, 0.0))
        sizes, facing, axis = list(_pinned(link)), views.Facing(0), Line([(0, 0), (length, 0)], "centre")
        required |= {"pins": length, "pin": link.pin, "eye": link.eye / 2}
        notes.append(tr("The eyes are solid, and as wide as the section. Their holes: Ra {value}.", value=FITTED))
        notes += [f"{note.text}." for note in variant.notes if note.name == "pins"]
        if link.lugs:
            neck = outline.pieces[1].prisms[0].profile.corners[0].radius
            notes.append(tr("The eyes blend into the bar in R{radius}.", radius=figure(neck)))
    elif seat := outline.seat:
        cut, facing = views.plain_cut(outline, [bar])[1], views.Facing(math.pi)
        sizes = [*_seated(outline, piece, seat), *_head_arcs(piece, seat)]
        axis = Line([(0, outline.rails[1].region.bounds[1]), (0, piece.prisms[0].region.bounds[3])], "centre")
        required |= {"length": 2 * seat.end, "tenons": 2 * seat.slot.start, "tenon": seat.slot.end - seat.slot.start}
        notes += _seated_notes(outline, piece, seat)
        levels = seat.top, seat.head_top, seat.floor + seat.radius, guide_face(outline.rails[1])[0][1]
        faces = {"x": [-seat.end, -seat.slot.end, -seat.slot.start, seat.slot.start, seat.end], "y": list(levels)}
    if cut:
        sizes.append(cut.plane(letter(0)))
    rail = cut.rail if cut else (0.0, 0.0)
    if outline.seat and not rail[0]:
        notes.append(tr("The guides are {width} wide.", width=figure(2 * outline.rails[1].high)))
    for pocket in (prism for prism in piece.prisms if prism.cut and len(prism.profile.edges) > 4):
        start, low, end, _ = pocket.region.bounds
        level = low + outline.casting.pocket_radius
        sizes.append(size("recess", end - start, (start, level), (end, level), "below", chain=f"recess {start}"))
    if cast := bool(material.cast or not variant.frame.tie_material or section.plates.webs):
        notes += views.casting_notes(outline, [piece])
    else:
        notes.append(tr("Forged, or cut from plate."))
    left, _, right, _ = piece.silhouette.bounds
    main = View(
        [*views.front([piece]), axis],
        sizes,
        least_scale=min(max(110 / (right - left), 9 / section.height), 300 / (right - left)),
        axes=("x", "y"),
    )
    fields = variant_fields(part, key, variant)
    fields["mass_kg"] = mass
    return Drawing(
        **fields,
        title=(tr("Cross tie") if link else tr("Housing cap")) + part.removeprefix("frame-tie").replace("-", " "),
        views=[
            main,
            views.section_view(section, facing, "tie", section_title(letter(0)) if cut else tr("Section"), rail),
        ],
        notes=notes,
        **metal_of(material, views.thickest_wall(section)).fields(),
        as_cast=True,
        casting_size=(right - left) * cast,
        faces=faces,
        required=required,
    )
