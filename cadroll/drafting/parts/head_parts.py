"""The head's part drawings: of the shoe and the changeable die, which the melt wets, and of the holder."""

import cmath
import math
from collections.abc import Iterator
from typing import Any

from cadroll.drafting.comparison import variant_fields
from cadroll.drafting.context import coordinate, figure
from cadroll.drafting.metals import Metal, metal_of
from cadroll.drafting.model import (
    DIAMETER,
    Across,
    Annotation,
    Diameter,
    Drawing,
    Leader,
    Line,
    Linear,
    Radius,
    Roughness,
    SheetTable,
    View,
    end_size,
    letter,
    section_title,
)
from cadroll.drafting.parts import head_holder
from cadroll.drafting.parts import head_views as views
from cadroll.drafting.parts.head_views import Placing
from cadroll.drafting.turned import Step, TurnedPart, metric
from cadroll.geometry.figures import box
from cadroll.i18n import tr
from cadroll.parts.head.duty import material_of
from cadroll.parts.head.names import part_title
from cadroll.parts.head.outline import Outline
from cadroll.parts.head.result import HeadVariant
from cadroll.parts.head.section import holes_in_plane
from cadroll.parts.head.shoe import ShoeShape

_WETTED = 0.8  # Ra, µm
_LEAST_SECTION = 30  # mm


def _metal(part: str, variant: HeadVariant) -> Metal:
    """The head is sized by an allowable stress, and so never needs the strength of a thin quenched bar."""
    bar = math.cbrt(variant.part_masses_kg[part] / material_of(variant.head).density / 1e3)
    return metal_of(material_of(variant.head), max(10 * math.ceil(bar / 10), _LEAST_SECTION))


def _sheet(part: str, key: str, variant: HeadVariant, **content: Any) -> Drawing:
    fields = variant_fields("head", key, variant) | _metal(part, variant).fields()
    fields.update(content, stem=f"head-{part}", mass_kg=variant.part_masses_kg[part])
    return Drawing(**fields, title=part_title(part))


def die_drawing(key: str, variant: HeadVariant) -> Drawing:
    die = variant.outline.die
    plug, holes, thread = die.plug, die.holes, die.plug.thread / 2
    floor = holes_in_plane(die)[-1] - holes.diameter / 2
    sizes = [
        *views.die_sizes(die, 0, "6g"),
        Linear((0, -thread), (plug.length, -plug.across_flats / 2), "below", value=plug.length, name="length"),
        Linear((0, -thread), (plug.thread_length, -thread), "below", value=plug.thread_length, name="thread length"),
        Roughness((0, floor), (holes.length, floor), "above", _WETTED),
    ]
    required = {
        "die_diameter": holes.diameter,
        "die_length": holes.length,
        "thread": plug.thread,
        "length": plug.length,
        "thread length": plug.thread_length,
    }
    required["across flats"] = plug.across_flats
    required |= {f"ring {ring.diameter:g}": ring.diameter for ring in holes.rings if ring.diameter}
    if die.relieved:
        sizes.append(end_size("relief", die.relief, plug.length, DIAMETER))
        required["relief"] = die.relief
    steps = [
        Step(0, plug.thread_length, plug.thread, thread=metric(plug.thread, plug.pitch, inside=False)),
        Step(plug.thread_length, plug.length, plug.across_flats),
    ]
    cuts = [box(-1, y - holes.diameter / 2, plug.length + 1, y + holes.diameter / 2) for y in holes_in_plane(die)]
    cuts += [box(holes.length, -die.relief / 2, plug.length + 1, die.relief / 2)] * die.relieved
    part = TurnedPart(steps, cuts=cuts)
    shapes = [*part.shapes(cut=True), *views.die_bore_edges(die, Placing())]
    main = View(shapes, sizes, least_scale=36 / max(plug.length, plug.across_flats), axes=("x", ""))
    notes = [*part.thread_notes(), tr("Polish the holes, and leave their outer edges sharp.")]
    shown = [main, views.die_face_view(die, tr("The die from outside"))]
    faces = {"x": [0, plug.thread_length, holes.length, plug.length]}
    return _sheet("die", key, variant, views=shown, notes=notes, required=required, faces=faces)


def _bore_view(outline: Outline, detail: str) -> View:
    passage = outline.shoe.passage
    seat, face, thread = passage.seat, passage.face, passage.thread / 2
    sizes: list[Annotation] = [
        Radius((0, 0), passage.collector, 1.15, 0.3, value=passage.collector, name="collector"),
        Linear((0, 0), (face, -thread), "below", value=face, name="face"),
        Linear((seat, -thread), (face, -thread), "below", value=face - seat, name="socket"),
        views.thread_size("thread", outline.die.plug, face, "6H"),
    ]
    if passage.chamber > passage.channel:
        sizes.append(end_size("chamber", passage.chamber, seat, DIAMETER, "×90°"))
    return views.passage_view(outline, detail, ("shoe",), sizes, 70)


def _points(outline: Outline) -> Iterator[tuple[complex, str]]:
    """Every point that fixes the shoe's shape."""
    shoe, floor = outline.shoe, outline.shoe.radius + outline.shoe.gap
    yield cmath.rect(shoe.radius, shoe.start), tr("Start of the lands")
    yield from ((corner, tr("Corner")) for corner in shoe.back)
    yield cmath.rect(shoe.radius, shoe.end), tr("End of the lands")
    yield cmath.rect(shoe.radius, shoe.dam), tr("Edge of the dam")
    yield shoe.passage.mouth, tr("Centre of the collector")
    yield cmath.rect(floor, shoe.entry), tr("Entry of the slit")
    yield cmath.rect(shoe.funnel_radius, shoe.funnel), tr("Start of the lead-in")
    yield from ((pin, tr("Centre of a hole")) for pin in shoe.pins)


def _seat_sizes(shoe: ShoeShape, place: Placing) -> Iterator[Annotation]:
    """Of what holds the shoe: the stem's socket, or the pins."""
    if socket := shoe.socket:
        half, floor, back = socket.diameter / 2, socket.floor, socket.back
        yield Linear(
            (back, -half), (back, half), "right", value=socket.diameter, name="socket", prefix=DIAMETER, fit="H7"
        )
        yield Across((floor, -half / 2), (back, -half / 2), half / 3, value=back - floor)
        yield Roughness((floor, -half), (back, -half), "above", 1.6)
    for pin in shoe.pins[:1]:
        count = tr("{count}×", count=len(shoe.pins))
        yield Diameter(place(pin), shoe.pin_diameter, value=shoe.pin_diameter, name="pin", fit="H8", prefix=count)


def _datum(shoe: ShoeShape, place: Placing) -> tuple[complex, list[Line]]:
    """A point on the metal to count from, and its lines: where the stem's axis, or else the die's, leaves the shoe."""
    origin = complex(shoe.socket.back) if shoe.socket else shoe.passage.at(shoe.passage.face)
    if not shoe.socket:
        return origin, []
    return origin, [place.line([shoe.radius, origin], "centre"), place.upright(origin.real, shoe.socket.diameter)]


def shoe_drawing(key: str, variant: HeadVariant) -> Drawing:
    outline, shoe, passage = variant.outline, variant.outline.shoe, variant.outline.shoe.passage
    place, slit, detail = Placing(outline.upright), letter(0), letter(1)
    annotations = views.view_marks(outline, place, slit, detail)
    origin, axis = _datum(shoe, place)
    annotations += [
        *_seat_sizes(shoe, place),
        Leader(place(origin), "X = 0, Y = 0", "right" if outline.holder else "below"),
    ]
    rows, middle = [], complex(*place(sum(shoe.back) / len(shoe.back)))
    for index, (point, name) in enumerate(_points(outline), 1):
        x, y = place(point)
        rows.append([str(index), name, *map(coordinate, place(point - origin))])
        if outline.holder:
            annotations.append(Leader((x, y), str(index), "right" if point in shoe.back else "left"))
        else:
            annotations.append(Leader((x, y), str(index), "below" if y < middle.imag else "above"))
    rows.append(["", tr("Centre of the arcs"), *map(coordinate, place(-origin))])
    direction = math.degrees(cmath.phase(cmath.rect(1, passage.direction) * outline.upright))
    notes = [
        tr(
            "Arcs about one centre: the lands R{lands}, the slit's floor R{floor}, and the lead-in R{lead}.",
            lands=figure(shoe.radius),
            floor=figure(shoe.radius + shoe.gap),
            lead=figure(shoe.funnel_radius),
        ),
        tr("The lead-in and the collector are as wide as the slit. The holes lie in the slit's middle plane.")
        if shoe.socket
        else tr("The lead-in and the collector are as wide as the slit. The pins' holes go right through."),
        tr("The channel's axis passes through the centre of the collector at {angle}° to X.", angle=figure(direction)),
        tr(
            "Thread: undercut {width} wide, to its outer diameter; chamfer {size}×45°.",
            width=figure(views.socket_undercut(outline)),
            size=figure((passage.thread - views.socket_thread(outline).minor) / 2, 1),
        ),
        tr("Lands, slit, collector and channel: Ra {value}.", value=figure(_WETTED)),
    ]
    extent = max(abs(first - second) for first in shoe.back for second in (*shoe.back, passage.mouth))
    main = View([*views.cut_shapes(outline, place, ("shoe",)), *axis], annotations, least_scale=80 / extent)
    others = [views.slit_view(shoe, section_title(slit)), _bore_view(outline, detail)]
    required = views.channel_required(shoe) | {
        "shoe_width": shoe.slit_width,
        "shoe_gap": shoe.gap,
        "width": shoe.width,
        "thread": passage.thread,
        "collector": passage.collector,
        "face": passage.face,
    }
    table = SheetTable(tr("X right, Y up"), [tr("Point"), "", "X", "Y"], rows)
    return _sheet("shoe", key, variant, views=[main, *others], tables=[table], notes=notes, required=required)


def part_drawings(key: str, variant: HeadVariant) -> list[Drawing]:
    sheets = [shoe_drawing(key, variant), die_drawing(key, variant)]
    if holder := variant.outline.holder:
        sheets += [
            _sheet(name, key, variant, minor=True, **draw(holder, _metal(name, variant)))
            for name, draw in head_holder.SHEETS.items()
        ]
    return sheets
