"""The frame in a report."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Literal

import numpy as np
import shapely

from cadroll.i18n import number, quantity, tr
from cadroll.parts.frame.check import without_tie
from cadroll.parts.frame.demands import Designs
from cadroll.parts.frame.limits import opening_title
from cadroll.parts.frame.model import CalenderFrame, CustomFrame, MillFrame
from cadroll.parts.frame.outline import plain_members
from cadroll.parts.frame.projection import front_edges
from cadroll.parts.frame.result import FrameResult, FrameVariant
from cadroll.report.document import Bars, Block, Figure, Heading, Paragraph, Shape, SizeMark, Sketch, Table
from cadroll.report.figures import Row, figures_table, variant_title, with_unit
from cadroll.report.parts.frame_diagrams import bar_lines, deflected_shape, diagrams, load_scheme
from cadroll.report.parts.frame_stress import solid_blocks
from cadroll.results import variants

_MOST_ROWS = 12  # of members in the summary


def _section(variant: FrameVariant, member: str) -> str:
    return "×".join(number(float(size)) for size in variant.sections[member].sizes if size)


def summary(result: FrameResult) -> Table:
    scheme, final = result.original.scheme, result.final
    members = sorted(final.members, key=lambda name: -final.stress_mpa[name])[:_MOST_ROWS]
    rows: list[Row] = []
    for name in (name for name in final.members if name in members):
        title = scheme.title(name)
        if result.original.sections[name].sizes[1:] == final.sections[name].sizes[1:]:
            rows.append((tr("Height: {member}", member=title), "mm", lambda v, name=name: v.heights_mm[name]))
        else:
            rows.append((tr("Section: {member}", member=title), "mm", lambda v, name=name: _section(v, name)))
    rows += [
        (tr("Mass"), "kg", lambda v: v.mass_kg if v.has_solid else None),
        (tr("Mass by the centre lines"), "kg", lambda v: v.nominal_mass_kg),
        (tr("Force in the cap or the tie"), "kN", lambda v: v.tie_force_n and v.tie_force_n / 1e3),
        (tr("Force at overload"), "kN", lambda v: v.overload_force_n and v.overload_force_n / 1e3),
        (tr("Stiffness"), "kN/mm", lambda v: v.stiffness_n_per_mm and v.stiffness_n_per_mm / 1e3),
        (tr("The tie lowers the stress by"), "%", lambda v: v.tie_gain and 100 * v.tie_gain.stress_share),
        (tr("The tie lowers the opening by"), "%", lambda v: v.tie_gain and 100 * v.tie_gain.opening_share),
    ]
    if not any(check.unit == "MPa" for check in final.checks):
        rows.append((tr("Largest nominal stress"), "MPa", lambda v: max(v.stress_mpa.values())))
    if not final.frame.limits.opening:
        rows.append((tr("Opening under load"), "mm", lambda v: v.opening_mm))
    if not (final.openings_mm or final.frame.limits.displacement):
        rows.append((tr("Largest displacement"), "mm", lambda v: float(v.solved.travels.max())))
    return figures_table(result, rows)


def _size_marks(variant: FrameVariant) -> Iterator[SizeMark]:
    frame, scheme = variant.frame, variant.scheme
    at, faces = scheme.structure.nodes, scheme.faces(variant.sections)
    keys = {member: member for member in variant.members}
    if isinstance(frame, CustomFrame):
        keys = {member.name: f"sections.{member.section}" for member in frame.members}
        for name, (x, y) in at.items():
            yield from (
                SizeMark(f"frame.nodes.{name}.0", (0, y), (x, y)),
                SizeMark(f"frame.nodes.{name}.1", (x, 0), (x, y)),
            )
    else:
        yield SizeMark("frame.span", at["base_left"], at["base_right"])
        yield SizeMark("frame.height", at["base_right"], at["top_right"])
    for member, key in keys.items():
        (line, length), (right, left) = scheme.line(bar := scheme.members.index(member)), faces[bar]
        ends = line.at(length / 2, right), line.at(length / 2, left)
        yield from (
            SizeMark(f"frame.{key}.height", *ends),
            SizeMark(f"frame.optimise.{key.removeprefix('sections.')}", *ends),
        )
    if isinstance(frame, MillFrame):
        yield SizeMark("frame.legs", at.get("foot_left", at["base_left"]), at["base_left"])
        yield SizeMark("frame.tie_offset", (0, frame.height), (0, frame.height + frame.tie_offset))
    elif isinstance(frame, CalenderFrame):
        yield SizeMark("frame.head_height", at["nose"], at["top_left"])
        yield SizeMark("frame.overhang", at["nose"], at["throat"])
        yield SizeMark("frame.tie_level", (0, 0), (0, frame.tie_axis))
    if variant.outline and (window := variant.outline.window):
        (x, y), wide, high = window.roll_axes[1], window.block_width / 2, window.block_height / 2
        yield SizeMark("frame.roll_centres", *window.roll_axes[:2])
        yield SizeMark("frame.block_width", (x - wide, y), (x + wide, y))
        yield SizeMark("frame.block_height", (x, y - high), (x, y + high))
        moved = (x + window.travel, y) if isinstance(frame, MillFrame) else (x, y + window.travel)
        yield SizeMark("frame.travel", (x, y), moved)
        left, low, right, top = shapely.bounds(shapely.Polygon(variant.outline.screws[0].profile.points())).tolist()
        yield SizeMark(
            "frame.screw_diameter", (left, low), (left, top) if isinstance(frame, MillFrame) else (right, low)
        )
    joints = variant.outline.casting.joints.values() if variant.outline else []
    for edge in [edge for prism in joints for edge in prism.profile.edges if edge.sweep < 0][:1]:
        yield SizeMark("frame.corner_radius", edge.centre or edge.start, edge.middle)


def _filled(area: Any, style: Literal["metal", "removed"]) -> Iterator[Shape]:
    for part in shapely.get_parts(area):
        if part.geom_type == "Polygon" and not part.is_empty:
            outside, *holes = (shapely.get_coordinates(ring) for ring in shapely.get_rings(part))
            yield Shape(outside, style)
            yield from (Shape(hole, "void") for hole in holes)


def _metal(variant: FrameVariant) -> Any:
    if variant.outline:
        return shapely.union_all([piece.silhouette for piece in variant.outline.pieces])
    return shapely.union_all(plain_members(variant.scheme, variant.sections))


def _front(title: str, variant: FrameVariant, before: FrameVariant | None) -> Sketch:
    shapes = list(_filled(_metal(variant), "metal"))
    if before and before.has_solid == variant.has_solid:
        shapes += _filled(shapely.difference(_metal(before), _metal(variant)), "removed")
    # The largest first, so that what lies in a hole is painted over it.
    shapes.sort(key=lambda shape: -round(shapely.Polygon(shape.points).area, 3) - 1e-4 * (shape.style == "void"))
    if outline := variant.outline:
        shapes += [Shape(trace.points, "thin") for trace in front_edges(outline.pieces) if not trace.hidden]
        if window := outline.window:
            block = (
                np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]) * (window.block_width, window.block_height) / 2
            )
            shapes += [Shape(block + axis, "thin") for axis in window.roll_axes]
    shapes += bar_lines(variant.scheme, "centre")
    return Sketch(f"{title}: {quantity(variant.mass_kg, 'kg')}", shapes, sizes=list(_size_marks(variant)))


def _named(result: FrameResult) -> dict[str, Designs]:
    return {variant_title(name): variant.solved for name, variant in variants(result).items()}


def _moments(named: dict[str, Designs]) -> Figure:
    return diagrams(named, 2, with_unit(tr("Bending moment, on the stretched side"), "kN*m"))


def preview(result: FrameResult) -> list[Figure]:
    fronts = [
        _front(variant_title(name), variant, result.original if name == "optimised" else None)
        for name, variant in variants(result).items()
    ]
    caption = tr("Front views; the metal removed is tinted") if result.optimised else tr("Front view")
    return [Figure(caption, fronts, len(fronts)), _moments(_named(result)), deflected_shape(result)]


def _members_table(name: str, variant: FrameVariant) -> Table:
    columns = (
        ("A", "cm^2"),
        ("I", "cm^4"),
        ("W", "cm^3"),
        ("N", "kN"),
        ("Q", "kN"),
        ("M", "kN*m"),
        ("σ+", "MPa"),
        ("σ−", "MPa"),
    )
    rows = [
        [
            variant.scheme.title(member),
            _section(variant, member),
            *map(
                number,
                (
                    item.area_mm2 / 1e2,
                    item.inertia_mm4 / 1e4,
                    item.modulus_mm3 / 1e3,
                    item.axial_force_n / 1e3,
                    item.shear_force_n / 1e3,
                    item.moment_nmm / 1e6,
                    round(item.tension_mpa, 6),
                    round(item.compression_mpa, 6),
                ),
            ),
        ]
        for member, item in variant.members.items()
    ]
    header = [tr("Member"), with_unit(tr("Section"), "mm"), *(with_unit(*column) for column in columns)]
    caption = tr(
        "{variant}: height × width × web × flange, and the largest forces and stresses",
        variant=variant_title(name),
    )
    return Table(header, rows, caption)


def _joints(variant: FrameVariant) -> Iterator[Block]:
    """Mill and calender frames carry their own loads, so only clamped feet have reactions."""
    if variant.scheme.custom:
        header = [tr("Node"), with_unit("x", "mm"), with_unit("y", "mm"), with_unit(tr("Rotation"), "mrad")]
        rows = [
            [name, *map(number, (at.x_mm, at.y_mm, at.rotation_rad * 1e3))]
            for name, at in variant.displacements.items()
        ]
        yield Table(header, rows, tr("Displacements"))
    sides = {"foot_left": tr("Left foot"), "foot_right": tr("Right foot")}
    rows = [
        [
            name if variant.scheme.custom else sides[name],
            *map(number, (held.x_n / 1e3, held.y_n / 1e3, held.moment_nmm / 1e6)),
        ]
        for name, held in variant.reactions.items()
        if variant.scheme.custom or name in sides
    ]
    if rows:
        header = [tr("Node"), with_unit("Rx", "kN"), with_unit("Ry", "kN"), with_unit("M", "kN*m")]
        yield Table(header, rows, tr("Reactions on the frame: to the right, upward and anticlockwise"))


def _tie(variant: FrameVariant) -> Iterator[Block]:
    untied, gain = without_tie(variant.solved), variant.tie_gain
    if untied and gain:
        titles = tr("Without the tie"), tr("With the tie")
        yield Heading(tr("What the tie gains"))
        rows = [
            [with_unit(label, unit), number(without), number(tied), number(100 * share, ".1f")]
            for label, unit, without, tied, share in (
                (tr("Largest nominal stress"), "MPa", gain.stress_without_mpa, gain.stress_with_mpa, gain.stress_share),
                (tr("Opening under load"), "mm", gain.opening_without_mm, gain.opening_with_mm, gain.opening_share),
            )
        ]
        rows.append(
            [
                tr("Passes its checks"),
                *(tr("yes") if passes else tr("no") for passes in (gain.passes_without, variant.passed)),
                "—",
            ]
        )
        yield Table([tr("Quantity"), *titles, with_unit(tr("Gain"), "%")], rows)
        yield _moments(dict(zip(titles, (untied, variant.solved), strict=True)))


def details(result: FrameResult) -> Iterator[Block]:
    final, named = result.final, _named(result)
    yield Heading(tr("Loads and forces in the frame"))
    yield Figure(tr("Calculation scheme; a ring is a pin"), [load_scheme(final)])
    yield diagrams(named, 0, with_unit(tr("Axial force, tension positive"), "kN"))
    yield diagrams(named, 1, with_unit(tr("Shear force"), "kN"))
    yield from (_moments(named), deflected_shape(result))
    yield from (_members_table(name, variant) for name, variant in variants(result).items())
    yield Paragraph(
        tr(
            "A is a section's area, I its second moment and W its modulus. N, Q and M are the axial force, the shear "
            "force and the bending moment; σ+ and σ− are the stresses on the stretched and the compressed face."
        )
    )
    checked = [name for name, item in final.members.items() if item.utilisation is not None]
    if checked:
        shares = [[v.members[name].utilisation or 0.0 for name in checked] for v in variants(result).values()]
        yield Figure(tr("Each member's utilisation in stress"), [Bars(list(map(final.scheme.title, checked)), *shares)])
    if final.openings_mm:
        count = len(final.openings_mm)
        rows: list[Row] = [
            (opening_title(name, count), "mm", lambda v, name=name: v.openings_mm[name]) for name in final.openings_mm
        ]
        yield replace(figures_table(result, rows), caption=tr("Opening under load"))
    yield from _joints(final)
    yield from solid_blocks(result)


def piece_title(result: FrameResult, name: str) -> str:
    return result.final.scheme.title(name)


def studies(result: FrameResult) -> Iterator[Block]:
    return _tie(result.final)
