"""The head's sheets: a sectioned assembly of each variant, their comparison, and the final one's parts."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from cadroll.drafting.comparison import comparison_drawing, variant_fields, variant_name
from cadroll.drafting.context import figure
from cadroll.drafting.metals import grade, material_title
from cadroll.drafting.model import (
    DIAMETER,
    Annotation,
    Balloon,
    CuttingPlane,
    Diameter,
    Drawing,
    Leader,
    Linear,
    ListedPart,
    SheetTable,
    View,
    letter,
    section_title,
)
from cadroll.drafting.parts import head_views as views
from cadroll.drafting.parts.head_parts import part_drawings
from cadroll.drafting.parts.head_views import Placing
from cadroll.geometry.profile import Point
from cadroll.i18n import number, quantity, tr
from cadroll.parts.head.duty import material_of
from cadroll.parts.head.holder import Holder
from cadroll.parts.head.names import kind_title, part_title, size_title
from cadroll.parts.head.outline import Outline
from cadroll.parts.head.result import HeadResult, HeadVariant
from cadroll.parts.head.section import regions_of, wire_sections
from cadroll.results import variants


def _extremes(outline: Outline, place: Placing) -> tuple[Point, Point, Point, Point]:
    """The leftmost, rightmost, lowest and highest points."""
    points = [tuple(point) for face in regions_of(outline) for point in place.profile(face.profile).points().tolist()]
    points.append(place(cmath.rect(outline.shoe.radius, outline.shoe.start)))
    if holder := outline.holder:
        points.append(place(complex(holder.rear, -holder.foot)))
    left, *_, right = sorted(points)
    low, *_, high = sorted(points, key=lambda point: point[::-1])
    return left, right, low, high


def _overall(outline: Outline, place: Placing) -> list[Annotation]:
    """Reference sizes, to a tenth of a millimetre."""
    left, right, low, high = _extremes(outline, place)
    length, height = round(right[0] - left[0], 1), round(high[1] - low[1], 1)
    return [
        Linear((right[0] - length, left[1]), right, "below", value=length, name="length", suffix="*"),
        Linear(low, (high[0], low[1] + height), "right", value=height, name="height", suffix="*"),
    ]


def _balloons(outline: Outline, place: Placing) -> Iterator[Balloon]:
    shoe, die = outline.shoe, outline.die
    spots = {
        "shoe": cmath.rect(shoe.radius + shoe.gap + shoe.wall / 2, shoe.entry),
        "die": shoe.passage.at(shoe.passage.seat + die.plug.length - 1, -(die.relief + die.plug.across_flats) / 4),
    }
    if holder := outline.holder:
        wires = [centre for centre, _ in wire_sections(holder)]
        spots |= {
            "stem": complex(sum(holder.collar) / 2, (holder.stem + holder.bore) / 4 - 1),
            "spring": wires[2],
            "cup": complex((holder.collar.end + 3 * holder.cover_start) / 4, (holder.bore + holder.wall) / 2),
            "cover": complex(holder.cover_start + holder.cover.thread_length / 2, 0.4 * holder.bore),
            "bracket": complex((holder.front + holder.rear) / 2, -(holder.outer / 2 + holder.foot) / 2),
        }
    return (Balloon(place(spots[name]), position) for position, name in enumerate(outline.counts, 1))


def _holder_sizes(holder: Holder, cut: str) -> list[Annotation]:
    (first, last), sole, spring = holder.bolt_places, -holder.foot, holder.spring
    x, end = (holder.front + holder.bottom) / 2, holder.cover_start + holder.cover.thread_length
    return [
        Linear((first, sole), (last, sole), "below", value=last - first, name="bolts along"),
        Linear((holder.front, sole), (first, sole), "below", value=first - holder.front, name="first bolt"),
        Linear((holder.rear, sole), (holder.tail, 0), "right", value=holder.foot, name="foot"),
        Linear(
            (holder.collar.end, spring.diameter / 2),
            (holder.cover_start, spring.diameter / 2),
            "above",
            value=spring.length,
            name="spring length",
        ),
        views.thread_size("cover thread", holder.cover, end, "6H/6g"),
        CuttingPlane((x, sole), (x, holder.outer / 2), cut),
    ]


def _pin_sizes(outline: Outline, place: Placing) -> list[Annotation]:
    shoe = outline.shoe
    first, second = map(place, shoe.pins)
    face = place(shoe.passage.at(shoe.passage.face))
    return [
        Diameter(
            second, shoe.pin_diameter, value=shoe.pin_diameter, name="pin", fit="H8", prefix=tr("{count}×", count=2)
        ),
        Linear(first, face, "below", value=abs(shoe.pins[0].imag), name="first pin"),
        Linear(face, second, "below", value=abs(shoe.pins[1].imag), name="second pin"),
    ]


def _characteristics(variant: HeadVariant) -> SheetTable:
    head, shoe, holder = variant.head, variant.outline.shoe, variant.outline.holder
    rows = [
        [tr("Slit length, along the roll's surface"), quantity(head.shoe.length, "mm", ".6g")],
        [tr("Speed of the front roll"), quantity(head.speed * 30 / math.pi, "rpm")],
        [tr("Throughput"), quantity(variant.throughput_kg_h, "kg/h")],
        [tr("Largest throughput"), quantity(variant.max_throughput_kg_h, "kg/h")],
        [tr("Pressure required"), quantity(variant.required_pressure_mpa, "MPa")],
        [tr("Design pressure"), quantity(variant.design_pressure_mpa, "MPa")],
        [tr("Lift of the melt"), quantity(variant.lift_n / 1e3, "kN")],
    ]
    if holder:
        spring = holder.spring
        rows += [
            [tr("From the roll's axis to the cup"), quantity(holder.front, "mm", ".6g")],
            [tr("Spring force"), quantity(spring.force / 1e3, "kN")],
            [
                tr("Spring: wire × mean diameter × turns"),
                f"{figure(spring.wire)} × {figure(spring.diameter)} × {spring.turns}",
            ],
            [tr("Free length of the spring"), quantity(spring.free_length, "mm", ".1f")],
        ]
    else:
        depths = "; ".join(number(pin.real) for pin in shoe.pins)
        rows.append([tr("Pins below the roll's axis, from the left, mm"), depths])
    return SheetTable(tr("Technical data"), ["", ""], rows, {"shoe_length": head.shoe.length})


def _notes(outline: Outline) -> list[str]:
    notes = [
        tr("Lap the shoe's lands to the roll. The roll's surface moves from the slit's entry toward the channel."),
        tr("Screw the die home on its seat, with heat-resistant paste on the thread."),
    ]
    if holder := outline.holder:
        notes += [
            tr("Seat the stem in the shoe. Weld the brackets to the flats of the cup, with the metal preheated."),
            tr(
                "With the shoe on the roll, screw in the cover until the spring is {length} mm long.",
                length=figure(holder.spring.length),
            ),
        ]
    return notes


def _least_scale(outline: Outline, paper: float) -> float:
    left, right, low, high = _extremes(outline, Placing(outline.upright))
    return paper / max(right[0] - left[0], 1.4 * (high[1] - low[1]))


def _assembly(key: str, variant: HeadVariant) -> Drawing:
    outline, shoe, holder = variant.outline, variant.outline.shoe, variant.outline.holder
    place, letters = Placing(outline.upright), map(letter, count())
    slit, detail = next(letters), next(letters)
    beside = cmath.rect(shoe.radius, (shoe.dam + shoe.end) / 2)
    annotations: list[Annotation] = [
        *_overall(outline, place),
        *views.view_marks(outline, place, slit, detail),
        Leader(
            place(beside), tr("Roll {size}", size=DIAMETER + figure(2 * shoe.radius)), "left" if holder else "above"
        ),
        *_balloons(outline, place),
    ]
    others = [
        views.slit_view(shoe, section_title(slit)),
        views.passage_view(outline, detail, ("shoe", "die"), views.die_sizes(outline.die, shoe.passage.seat), 75),
    ]
    required = variant.sizes_mm | views.channel_required(shoe) | {"width": shoe.width, "thread": shoe.passage.thread}
    del required["channel_length"]
    if holder:
        cut = next(letters)
        annotations += _holder_sizes(holder, cut)
        others.append(views.bracket_view(holder, section_title(cut)))
        required |= {"spring length": holder.spring.length, "foot": holder.foot, "bolt hole": holder.bolt_hole}
    else:
        annotations += _pin_sizes(outline, place)
        required["pin"] = shoe.pin_diameter
    others.append(views.plan_view(outline))
    main = View(
        [*views.cut_shapes(outline, place), *views.roll_shapes(shoe, place)],
        annotations,
        least_scale=_least_scale(outline, 140 if holder else 110),
    )
    material = material_title(material_of(variant.head))
    return Drawing(
        **variant_fields("head", key, variant),
        title=kind_title(variant.head.kind),
        kind="assembly",
        views=[main, *others],
        tables=[_characteristics(variant)],
        parts=[
            ListedPart(
                position,
                part_title(name),
                pieces,
                grade("spring-steel").title if name == "spring" else material,
                f"head-{name}",
            )
            for position, (name, pieces) in enumerate(outline.counts.items(), 1)
        ],
        notes=_notes(outline),
        required=required,
    )


def _compared_views(outline: Outline, name: str) -> tuple[View, View, View]:
    """The whole, the slit and the passage, with the sizes that the search may change."""
    place, shoe = Placing(outline.upright), outline.shoe
    sizes = [replace(size, suffix="") for size in _overall(outline, place) if isinstance(size, Linear)]
    shapes = [*views.cut_shapes(outline, place), *views.roll_shapes(shoe, place)]
    passage = views.passage_view(outline, "", ("shoe", "die"), views.die_sizes(outline.die, shoe.passage.seat), 50)
    return (
        View(shapes, sizes, title=name, least_scale=_least_scale(outline, 90)),
        views.slit_view(shoe, tr("Slit. {variant}", variant=name)),
        replace(passage, title=tr("Channel. {variant}", variant=name), turned=False),
    )


def _comparison(result: HeadResult) -> Drawing:
    before, after = result.original, result.final
    sizes = [(size_title(name), size, after.sizes_mm[name]) for name, size in before.sizes_mm.items()]
    sizes.append((tr("Wall behind the slit"), before.outline.shoe.wall, after.outline.shoe.wall))
    if before.spring and after.spring:
        sizes.append((tr("Spring wire"), before.spring.wire_mm, after.spring.wire_mm))
    # Every part moves, so hatching the metal removed and added would hide both heads.
    old, new = (_compared_views(variant.outline, variant_name(key)) for key, variant in variants(result).items())
    sheet = comparison_drawing("head", kind_title(after.head.kind), result, (old[0], new[0]), sizes)
    pairs = zip(old[1:], new[1:], strict=True)
    details = [replace(view, least_scale=max(each.least_scale for each in both)) for both in pairs for view in both]
    return replace(sheet, views=[*sheet.views, *details])


def drawings(result: HeadResult) -> dict[str, Drawing]:
    sheets = [_assembly(key, variant) for key, variant in variants(result).items()]
    final = list(variants(result))[-1]
    sheets += part_drawings(final, result.final)
    if result.optimised:
        sheets.append(_comparison(result))
    return {sheet.stem: sheet for sheet in sheets}
