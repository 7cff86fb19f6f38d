"""The granulating head in a report."""

import cmath
from collections.abc import Iterator

import numpy as np

from cadroll.arrays import Array
from cadroll.geometry.figures import Placement
from cadroll.geometry.profile import Point, Profile
from cadroll.i18n import quantity, tr
from cadroll.parts.head.names import part_title, size_title
from cadroll.parts.head.result import HeadResult, HeadVariant
from cadroll.parts.head.section import holes_in_plane, regions_of
from cadroll.parts.process.scales import KG_PER_HOUR
from cadroll.report.document import (
    Arrow,
    Block,
    Chart,
    Curve,
    Figure,
    Heading,
    Paragraph,
    Shape,
    SizeMark,
    Sketch,
    Table,
)
from cadroll.report.figures import Row, figures_table, variant_role, variant_title, with_unit
from cadroll.results import variants


def summary(result: HeadResult) -> Table:
    rows: list[Row] = [
        (size_title(name), "mm", lambda v, name=name: v.sizes_mm[name])
        for name, size in result.original.sizes_mm.items()
        if size != result.final.sizes_mm[name]
    ]
    rows += [
        (tr("Throughput"), "kg/h", lambda v: v.throughput_kg_h),
        (tr("Pressure available"), "MPa", lambda v: v.available_pressure_mpa),
        (tr("Pressure required"), "MPa", lambda v: v.required_pressure_mpa),
        (tr("Strand diameter"), "mm", lambda v: v.strand_diameter_mm),
        (tr("Lift of the melt"), "kN", lambda v: v.lift_n / 1e3),
        (tr("Spring force"), "kN", lambda v: v.spring and v.spring.force_n / 1e3),
        (tr("Mass"), "kg", lambda v: v.mass_kg),
    ]
    return figures_table(result, rows)


def _size_marks(variant: HeadVariant) -> Iterator[tuple[str, complex, complex]]:
    shoe, die, holder = variant.outline.shoe, variant.outline.die, variant.outline.holder
    passage, radius, middle = shoe.passage, shoe.radius, (shoe.entry + shoe.exit) / 2
    yield "roll_diameter", -radius, radius
    yield "shoe.gap", cmath.rect(radius, middle), cmath.rect(radius + shoe.gap, middle)
    yield "shoe.wall", cmath.rect(radius + shoe.gap, middle), cmath.rect(radius + shoe.gap + shoe.wall, middle)
    yield "shoe.length", cmath.rect(radius, shoe.entry), cmath.rect(radius, shoe.exit)
    start, end = passage.collector, passage.collector + passage.channel_length
    yield "channel.length", passage.at(start), passage.at(end)
    yield "channel.diameter", passage.at(end, -passage.channel / 2), passage.at(end, passage.channel / 2)
    seat, offset, half = passage.seat, holes_in_plane(die)[-1], die.holes.diameter / 2
    yield "die.length", passage.at(seat, offset), passage.at(seat + die.holes.length, offset)
    yield "die.diameter", passage.at(seat, offset - half), passage.at(seat, offset + half)
    yield "shoe.side_wall", passage.at(seat, passage.thread / 2), passage.at(seat, passage.thread / 2 + shoe.side_wall)
    if holder:
        x, spring = holder.collar[1] + holder.spring.length / 2, holder.spring
        yield "spring.diameter", complex(x, -spring.diameter / 2), complex(x, spring.diameter / 2)
        top = complex(x, (spring.diameter + spring.wire) / 2)
        yield "spring.wire", top - 1j * spring.wire, top


def _marks(key: str, start: Point, end: Point) -> list[SizeMark]:
    return [SizeMark(f"head.{key}", start, end), SizeMark(f"head.optimise.{key}", start, end)]


def _section(title: str, variant: HeadVariant) -> Sketch:
    """As the head stands on the mill, with a slice across the slit beside the roll."""
    outline, shoe = variant.outline, variant.outline.shoe
    at = Placement(outline.upright)

    def placed(profile: Profile) -> Array:
        points = profile.points() @ [1, 1j] * at.turn
        return np.column_stack((points.real, points.imag))

    roll = [at(cmath.rect(shoe.radius, angle)) for angle in np.linspace(0, 2 * np.pi, 121)]
    shapes = [Shape(roll, "thin"), Shape(placed(shoe.pocket()), "diagram")]
    for region in regions_of(outline):
        shapes += [Shape(placed(region.profile)), *(Shape(placed(hole), "void") for hole in region.holes)]
    passage = shoe.passage
    shapes.append(Shape([at(passage.at(0)), at(passage.at(passage.seat + 1.3 * outline.die.plug.length))], "centre"))
    sizes = [mark for key, start, end in _size_marks(variant) for mark in _marks(key, at(start), at(end))]

    slit, outer, top = shoe.slit_width / 2, shoe.width / 2, -shoe.gap - shoe.wall
    side = [(slit, -shoe.gap), (slit, 0), (outer, 0), (outer, top)]
    left = min(float(np.min(np.asarray(shape.points)[:, 0])) for shape in shapes) - 0.15 * shoe.radius - outer
    shapes.append(Shape([(left + x, y) for x, y in [*side, *((-x, y) for x, y in reversed(side))]]))
    sizes += _marks("shoe.width", (left - slit, 0), (left + slit, 0))
    turning = Arrow(at(cmath.rect(0.8 * shoe.radius, shoe.entry - 0.5)), at(cmath.rect(0.8 * shoe.radius, shoe.entry)))
    return Sketch(f"{title}: {quantity(variant.mass_kg, 'kg')}", shapes, arrows=[turning], sizes=sizes)


def _curves(result: HeadResult) -> Chart:
    curves, points = [], []
    for name, variant in variants(result).items():
        flow, role = variant.flow, variant_role(name)
        # Closer together near no flow, where the die's curve is steep.
        flows = flow.drag_flow[0] * np.linspace(0, 1, 81) ** 2
        throughputs, label = flows * flow.melt.density * KG_PER_HOUR, variant_title(name)
        curves += [
            Curve(tr("Shoe: {variant}", variant=label.lower()), throughputs, flow.available(flows), role),
            Curve(tr("Die: {variant}", variant=label.lower()), throughputs, flow.required(flows), role, "dashed"),
        ]
        points += [(variant.throughput_kg_h, variant.required_pressure_mpa)]
        points += [(variant.max_throughput_kg_h, variant.max_throughput_pressure_mpa)]
    for label, found in ((tr("Operating point"), points[::2]), (tr("Largest throughput"), points[1::2])):
        curves.append(Curve(label, [x for x, _ in found], [y for _, y in found], style="points"))
    return Chart(with_unit(tr("Throughput"), "kg/h"), with_unit(tr("Pressure"), "MPa"), curves)


def _along_the_path(result: HeadResult) -> Chart:
    curves = []
    for name, variant in variants(result).items():
        head, peak = variant.head, variant.required_pressure_mpa
        slit, channel = head.shoe.length, head.shoe.length + head.channel.length
        places = [0, slit - (variant.filled_length_mm or slit), slit, slit, channel, channel, channel + head.die.length]
        pressures = [0, 0, peak, *(peak - np.cumsum(list(variant.losses_mpa.values())))]
        curves.append(Curve(variant_title(name), places, pressures, variant_role(name)))
    return Chart(with_unit(tr("From the slit's entry"), "mm"), with_unit(tr("Pressure required"), "MPa"), curves)


def preview(result: HeadResult) -> list[Figure]:
    sections = [_section(variant_title(name), variant) for name, variant in variants(result).items()]
    return [
        Figure(tr("The head on the front roll; on the left, a cut across the slit"), sections),
        Figure(tr("The pressure that the shoe gives, and that the channel and die need"), [_curves(result)]),
    ]


def details(result: HeadResult) -> Iterator[Block]:
    yield Heading(tr("Flow through the head"))
    yield Paragraph(tr("Below the largest throughput the melt fills only as much of the slit as it needs."))
    yield Figure(tr("Pressure along the slit, the channel and the die"), [_along_the_path(result)])
    yield from preview(result)[1:]
    rows: list[Row] = [(size_title(name), "mm", lambda v, n=name: v.sizes_mm[n]) for name in result.original.sizes_mm]
    rows += [
        (tr("Loss at the channel's entry"), "MPa", lambda v: v.losses_mpa["channel_entry"]),
        (tr("Loss in the channel"), "MPa", lambda v: v.losses_mpa["channel"]),
        (tr("Loss at the die's entry"), "MPa", lambda v: v.losses_mpa["die_entry"]),
        (tr("Loss in the die"), "MPa", lambda v: v.losses_mpa["die"]),
        (tr("Filled length of the slit"), "mm", lambda v: v.filled_length_mm),
        (tr("Pressure at the largest throughput"), "MPa", lambda v: v.max_throughput_pressure_mpa),
        (tr("Throughput with no die"), "kg/h", lambda v: v.drag_throughput_kg_h),
        (tr("Margin on the throughput"), "%", lambda v: 100 * v.margin),
        (tr("Shear rate at the die's wall"), "1/s", lambda v: v.die_shear_rate_1_s),
        (tr("Shear stress at the die's wall"), "MPa", lambda v: v.die_shear_stress_mpa),
        (tr("Strand speed"), "mm/s", lambda v: v.strand_speed_mm_s),
        (tr("Cuts for granules as long as they are thick"), "1/s", lambda v: v.cuts_per_s),
        (tr("Mass of such a granule"), "g", lambda v: v.granule_mass_g),
        (tr("Torque that a full slit takes from the roll"), "N*m", lambda v: v.drag_torque_nm),
        (tr("Power that a full slit takes"), "W", lambda v: v.power_w),
    ]
    yield figures_table(result, rows)
    yield Heading(tr("The head's parts"))
    yield _parts_table(result)


def _parts_table(result: HeadResult) -> Table:
    rows: list[Row] = [
        (tr("Pressure behind a blocked die"), "MPa", lambda v: v.blocked_pressure_mpa),
        (tr("Design pressure"), "MPa", lambda v: v.design_pressure_mpa),
        (tr("Wall behind the slit"), "mm", lambda v: v.outline.shoe.wall),
        (tr("Side wall"), "mm", lambda v: v.outline.shoe.side_wall),
        (tr("Spring wire"), "mm", lambda v: v.spring and v.spring.wire_mm),
        (tr("Mean coil diameter"), "mm", lambda v: v.spring and v.spring.diameter_mm),
        (tr("Spring rate"), "N/mm", lambda v: v.spring and v.spring.rate_n_mm),
        (tr("Free length of the spring"), "mm", lambda v: v.spring and v.spring.free_length_mm),
        (tr("Fitted length of the spring"), "mm", lambda v: v.spring and v.spring.length_mm),
    ]
    rows += [
        (tr("Stress: {section}", section=part_title(name).lower()), "MPa", lambda v, name=name: v.stress_mpa[name])
        for name in result.original.stress_mpa
    ]
    rows += [
        (tr("Mass: {part}", part=part_title(name).lower()), "kg", lambda v, name=name: v.part_masses_kg[name])
        for name in result.original.part_masses_kg
    ]
    return figures_table(result, rows)
