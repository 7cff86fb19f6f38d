"""The roll in a report."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from cadroll.geometry.profile import symmetric
from cadroll.i18n import number, quantity, tr
from cadroll.parts.roll.model import Limits
from cadroll.parts.roll.names import end_wall_title, section_title, side_title
from cadroll.parts.roll.outline import Outline
from cadroll.parts.roll.result import RollResult, RollVariant
from cadroll.report.document import Block, Chart, Curve, Figure, Heading, Label, Shape, SizeMark, Sketch, Table
from cadroll.report.figures import Row, figures_table, variant_title, with_unit
from cadroll.report.parts.roll_loads import diagram_blocks, load_blocks, resultants
from cadroll.report.parts.roll_making import making_blocks, ways_blocks
from cadroll.report.parts.roll_studies import crown_blocks, solid_model_blocks
from cadroll.results import variants

_MIRROR = np.array([1, -1])


def summary(result: RollResult) -> Table:
    rows: list[Row] = [
        (tr("Bore: {section}", section=section_title(name)), "mm", lambda v, name=name: v.bores_mm[name])
        for name in result.original.bores_mm
    ]
    rows += [
        (tr("Diameter: {section}", section=section_title(name)), "mm", lambda v, name=name: v.diameters_mm[name])
        for name, diameter in result.original.diameters_mm.items()
        if diameter != result.final.diameters_mm[name]
    ]
    rows += [
        (end_wall_title(result.final.roll), "mm", lambda v: v.end_wall_mm),
        (tr("Cavity fillet"), "mm", lambda v: v.cavity_fillet_mm),
        (tr("Crown on the diameter"), "mm", lambda v: v.outline.crown or None),
        (tr("Mass"), "kg", lambda v: v.mass_kg),
        (tr("Mass of the plain steps"), "kg", lambda v: v.nominal_mass_kg),
    ]
    checked = {check.name for check in result.final.checks}
    if not any(name.startswith("stress.") for name in checked):
        rows.append((tr("Largest nominal stress"), "MPa", lambda v: max(v.stress_mpa.values())))
    if "deflection" not in checked:
        rows.append((tr("Deflection at mid-span, by beam theory"), "mm", lambda v: v.deflection_mm))
    return figures_table(result, rows)


def _cuts(outline: Outline) -> Iterator[Shape]:
    """Keyways, holes and joints, as the plane of the section meets them."""
    boxes = []
    for keyway in outline.keyways:
        radius = keyway.piece.section.diameter / 2
        boxes += [(keyway.start, keyway.end, s * (radius - keyway.depth), s * radius) for s in (1, -1)[: keyway.count]]
    for piece in outline.pieces:
        if channels := piece.section.channels:
            inner, outer = ((channels.pitch_diameter + s * channels.diameter) / 2 for s in (-1, 1))
            boxes += [(piece.start, piece.end, s * inner, s * outer) for s in (1, -1)[: 2 - channels.count % 2]]
    for end in outline.ends:
        if end.tapped:
            boxes.append((end.z, end.z + end.side * end.depth, -end.tapped.minor / 2, end.tapped.minor / 2))
    for feeds in (feeds for feeds in outline.feeds if feeds.sound):
        corners = np.array([(corner.real, corner.imag) for corner in feeds.corners])
        yield from (Shape(corners * side, "void") for side in (1, _MIRROR)[: 2 - feeds.channels.count % 2])
    if seats := outline.seats:
        for (z, way), side in product(seats.faces, (1, -1)):
            yield Shape([(z, side * seats.diameter / 2), (z + way * seats.length, side * seats.diameter / 2)], "line")
    for left, right, low, high in boxes:
        yield Shape([(left, low), (right, low), (right, high), (left, high)], "void")


def _size_marks(variant: RollVariant) -> Iterator[SizeMark]:
    outline = variant.outline
    for piece in outline.pieces:
        key, section, middle = f"roll.{piece.key}", piece.section, (piece.start + piece.end) / 2
        yield SizeMark(f"{key}.diameter", (middle, -section.diameter / 2), (middle, section.diameter / 2))
        yield SizeMark(f"{key}.bore", (middle, -section.bore / 2), (middle, section.bore / 2))
        yield SizeMark(f"roll.optimise.{piece.name}", (middle, -section.bore / 2), (middle, section.bore / 2))
        yield SizeMark(f"{key}.length", (piece.start, section.diameter / 2), (piece.end, section.diameter / 2))
        if channels := section.channels:
            pitch, hole = channels.pitch_diameter / 2, channels.diameter / 2
            yield SizeMark(f"{key}.channels.pitch_diameter", (middle, -pitch), (middle, pitch))
            yield SizeMark(f"{key}.channels.diameter", (middle, pitch - hole), (middle, pitch + hole))
    for index, z in enumerate(variant.roll.supports):
        yield SizeMark(f"roll.bearings.{index}", (0, 0), (z, 0))
    for index, force in enumerate(variant.roll.load.forces):
        yield SizeMark(f"roll.load.forces.{index}.at", (0, 0), (force.at, 0))
    for index, line in enumerate(variant.roll.load.line_loads):
        yield SizeMark(f"roll.load.line_loads.{index}.from", (0, 0), (line.start, 0))
        yield SizeMark(f"roll.load.line_loads.{index}.to", (0, 0), (line.end, 0))
    if outline.barrel and variant.roll.crown and (width := variant.roll.crown.sheet_width):
        middle, radius = (outline.barrel.start + outline.barrel.end) / 2, outline.barrel.section.diameter / 2
        yield SizeMark("roll.crown.sheet_width", (middle - width / 2, radius), (middle + width / 2, radius))
    if outline.barrel and outline.end_wall:
        start, radius = outline.barrel.start, outline.barrel.section.bore / 2
        yield SizeMark("roll.end_wall", (start, radius), (start + outline.end_wall, radius))
    for notch in outline.notches:
        if notch.kind != "bore_step" and "barrel" in (notch.left, notch.right):
            key, rise = ("shoulder", notch.radius) if notch.kind == "shoulder" else ("cavity", -notch.radius)
            corner = notch.z, notch.diameter / 2
            yield SizeMark(f"roll.{key}_fillet", corner, (corner[0] + notch.side * notch.radius, corner[1] + rise))


def _section(title: str, variant: RollVariant, before: RollVariant | None) -> Sketch:
    outline = variant.outline
    metal = outline.profile.points()
    envelope = symmetric(outline.side(in_bore=False))
    halves = [Shape(before.outline.profile.points(), "removed")] if before else []
    halves.append(Shape(metal))
    shapes = [Shape(envelope.points(), "void")]
    shapes += [Shape(np.asarray(half.points) * side, half.style) for half in halves for side in (1, _MIRROR)]
    margin = outline.length / 50
    shapes += [*_cuts(outline), Shape([(-margin, 0), (outline.length + margin, 0)], "centre")]
    for z in variant.roll.supports:
        y = -max(outline.piece_at(z + step).section.diameter for step in (-1e-6, 1e-6)) / 2
        shapes.append(Shape([(z, y), (z - margin, y - 1.5 * margin), (z + margin, y - 1.5 * margin), (z, y)], "line"))
    labels = [
        Label(((step.start + step.end) / 2, step.diameter / 4), f"Ø{number(step.diameter)}")
        for step in outline.bore
        if step.diameter > outline.length / 25 and step.end - step.start > outline.length / 12
    ]
    return Sketch(f"{title}: {quantity(variant.mass_kg, 'kg')}", shapes, labels, sizes=list(_size_marks(variant)))


def _sections(result: RollResult) -> Figure:
    panels = [
        _section(variant_title(name), variant, result.original if name == "optimised" else None)
        for name, variant in variants(result).items()
    ]
    caption = tr("Axial sections; the metal removed is tinted") if result.optimised else tr("Axial section")
    return Figure(caption, panels)


def _named_sizes(variant: RollVariant, gap: float) -> Iterator[SizeMark]:
    """Lengths in a chain below the roll, and a section's two diameters side by side."""
    outline = variant.outline
    below, laid = -max(piece.section.diameter for piece in outline.pieces) / 2 - gap, set[str]()
    for piece in outline.pieces:
        key, section = f"roll.{piece.key}", piece.section
        laid |= {f"{key}.{name}" for name in ("length", "diameter", "bore")}
        yield SizeMark(f"{key}.length", (piece.start, below), (piece.end, below))
        for name, size, share in (("diameter", section.diameter, 0.3), ("bore", section.bore, 0.72)):
            z = piece.start + share * section.length
            yield SizeMark(f"{key}.{name}", (z, -size / 2), (z, size / 2))
    rest = (mark for mark in _size_marks(variant) if mark.key not in laid)
    # What is measured from the left end is on the load scheme.
    yield from {mark.key: mark for mark in rest if mark.start != (0, 0)}.values()


def piece_title(result: RollResult, name: str) -> str:
    return section_title(name)


def idle_inputs(result: RollResult) -> tuple[str, ...]:
    """The rules of the other ways to make it."""
    ways = {"roll.casting.": "cast", "roll.joint.": "built-up"}
    return tuple(key for key, way in ways.items() if way != result.original.roll.way)


def sizes_sketch(result: RollResult) -> Sketch:
    outline, sketch = result.original.outline, _section("", result.original, None)
    sizes = list(_named_sizes(result.original, outline.length / 18))
    below = sizes[0].start[1] - outline.length / 150
    ends = [0.0, *(piece.end for piece in outline.pieces)]
    extensions = [Shape([(z, 0), (z, below)], "thin") for z in ends]
    return Sketch("", [*extensions, *sketch.shapes], sizes=sizes)


def preview(result: RollResult) -> list[Figure]:
    return [_sections(result), resultants(result)]


def details(result: RollResult) -> Iterator[Block]:
    yield from load_blocks(result)
    yield from diagram_blocks(result)
    rows: list[Row] = [
        (tr("Slope: {bearing}", bearing=side_title(side)), "mrad", lambda v, side=side: v.slope_rad[side] * 1e3)
        for side in (0, 1)
    ]
    rows += [
        (tr("Deflection at mid-span, by beam theory"), "mm", lambda v: v.deflection_mm),
        (tr("Largest deflection with the overhangs, by beam theory"), "mm", lambda v: v.peak_deflection_mm),
        (tr("Twist from end to end"), "deg", lambda v: np.degrees(v.twist_rad)),
        (tr("Minimum wall thickness"), "mm", lambda v: v.least_wall_mm),
        (tr("Pressure on a key"), "MPa", lambda v: v.key_pressure_mpa),
        (tr("Bearing pressure"), "MPa", lambda v: v.bearing_pressure_mpa),
        (tr("First critical speed"), "rpm", lambda v: v.critical_speed_rpm),
        (tr("Thermal stress"), "MPa", lambda v: v.thermal_stress_mpa),
    ]
    checked = {check.title for check in result.final.checks}
    unchecked = [row for row in rows if row[0] not in checked]
    yield replace(figures_table(result, unchecked), caption=tr("Results of the beam calculation"))
    yield from solid_model_blocks(result)
    yield from crown_blocks(result)
    yield from making_blocks(result)


def studies(result: RollResult) -> Iterator[Block]:
    yield from ways_blocks(result)
    if trade := result.trade_off:
        yield Heading(tr("What another limit would buy"))
        label = with_unit(tr(Limits.model_fields[trade.limit].description or "").partition(";")[0], trade.unit)
        curves = [Curve(tr("Least mass found"), trade.values, trade.masses_kg, "optimised")]
        curves.append(Curve("", trade.values, trade.masses_kg, "optimised", "points"))
        yield Figure(tr("Mass against the governing limit"), [Chart(label, with_unit(tr("Mass"), "kg"), curves)])
