"""The four-high stack in a report."""

from collections.abc import Callable, Iterator

import numpy as np

from cadroll.arrays import Array
from cadroll.i18n import number, quantity, tr
from cadroll.parts.stack.bending import BentRoll
from cadroll.parts.stack.classical import Flexibility
from cadroll.parts.stack.loaded import LoadedStack
from cadroll.parts.stack.optimise import REMEDIES
from cadroll.parts.stack.result import StackResult, StackVariant
from cadroll.report.document import (
    Arrow,
    Block,
    Chart,
    Curve,
    Figure,
    Heading,
    Label,
    Paragraph,
    Shape,
    SizeMark,
    Sketch,
    Table,
)
from cadroll.report.figures import Row, cell_text, figures_table, variant_role, variant_title, with_unit
from cadroll.report.parts.stack_rolls import grinding_tables, roll_marks, roll_shapes
from cadroll.results import variants


def _main_rows() -> list[Row]:
    return [
        (tr("Strip crown"), "mm", lambda v: v.strip_crown_mm),
        (tr("Bow of the work roll"), "mm", lambda v: v.work_bow_mm),
        (tr("Bow of the backup roll"), "mm", lambda v: v.backup_bow_mm),
        (tr("Contact load at mid-barrel"), "N/mm", lambda v: v.contact_load_centre_n_per_mm),
        (tr("Contact load at the barrel's end"), "N/mm", lambda v: v.contact_load_end_n_per_mm),
        (tr("Unevenness λ"), "", lambda v: round(v.unevenness, 4)),
        (tr("Peak contact pressure"), "MPa", lambda v: v.contact_pressure_mpa),
        (tr("Closure of the stack"), "mm", lambda v: v.closure_mm),
        (tr("Stiffness of the stack"), "MN/mm", lambda v: v.stiffness_n_per_mm and v.stiffness_n_per_mm / 1e6),
    ]


def summary(result: StackResult) -> Table:
    settings: list[Row] = [
        (tr(remedy.title), remedy.unit, lambda v, remedy=remedy: remedy.in_unit(v.loaded.stack))
        for remedy in REMEDIES.values()
        if any(remedy.value(variant.loaded.stack) for variant in (result.original, result.final))
    ]
    return figures_table(result, [*settings, *_main_rows()])


def _arrows(variant: StackVariant) -> Iterator[Arrow]:
    """The forces on the upper rolls' necks, each with the side that has room for its figure."""
    stack = variant.loaded.stack
    work, backup = stack.work_shape, stack.backup_shape
    work_height, backup_height = stack.heights
    forces = (
        (backup, backup_height, backup.offset, -variant.backup_chock_force_n, 1),
        (backup, backup_height, stack.backup.bending_offset or 0.0, stack.backup.bending_force, -1),
        (work, work_height, work.offset, stack.bending_force, 0),
    )
    for shape, height, offset, upward, labelled in forces:
        for side in (-1, 1) if upward else ():
            z, against = side * (shape.length / 2 + offset), -np.sign(upward)
            head = height + against * shape.neck / 2
            text = quantity(abs(upward) / 1e3, "kN") if side == labelled else ""
            yield Arrow((z, head + against * min(shape.diameter, work.diameter) * 0.45), (z, head), text)


def _sketch(variant: StackVariant) -> Sketch:
    stack = variant.loaded.stack
    work, backup = stack.work_shape, stack.backup_shape
    work_height, backup_height = stack.heights
    placed = [
        (shape, side * height) for shape, height in ((work, work_height), (backup, backup_height)) for side in (1, -1)
    ]
    shapes = [piece for shape, height in placed for piece in roll_shapes(shape, height)]
    # The strip is drawn thick enough to be seen.
    edge, face = stack.strip_width / 2, max((stack.strip_thickness or 0.0) / 2, backup_height / 70)
    shapes.append(Shape([(-edge, -face), (edge, -face), (edge, face), (-edge, face)], "diagram"))
    half, top = stack.barrel_length / 2, backup_height + backup.diameter / 2
    sizes = [
        SizeMark("stack.barrel_length", (-half, top), (half, top)),
        SizeMark("stack.strip_width", (-edge, 0), (edge, 0)),
        SizeMark("stack.strip_thickness", (0, -face), (0, face)),
        SizeMark(
            "stack.backup.bending_offset",
            (half, backup_height),
            (half + (stack.backup.bending_offset or backup.neck_length), backup_height),
        ),
        *roll_marks("stack.work", "chock_offset", work, work_height),
        *roll_marks("stack.backup", "chock_offset", backup, backup_height),
    ]
    beside = (1.25 * work.end, 0.0)
    labels = [Label(beside, quantity(abs(stack.bending_force) / 1e3, "kN"))] if stack.bending_force else []
    title = f"{tr('Rolling force')} {quantity(stack.force / 1e3, 'kN')}"
    return Sketch(title, shapes, labels, list(_arrows(variant)), sizes)


def _chart(result: StackResult, label: str, curve: Callable[[LoadedStack], tuple[Array, Array]]) -> Chart:
    curves = [
        Curve(variant_title(name), *curve(variant.loaded), variant_role(name))
        for name, variant in variants(result).items()
    ]
    return Chart(with_unit(tr("From mid-barrel"), "mm"), label, curves)


def _thickness(loaded: LoadedStack) -> tuple[Array, Array]:
    z = np.union1d(-loaded.across_strip, loaded.across_strip)
    return z, loaded.gap(z) * 1e3


def _bow(roll: BentRoll) -> tuple[Array, Array]:
    return roll.z, (roll.axis - roll.axis[0]) * 1e3


def preview(result: StackResult) -> list[Figure]:
    charts = [
        _chart(result, with_unit(tr("Thickness against the centre"), "um"), _thickness),
        _chart(result, with_unit(tr("Contact load"), "N/mm"), lambda loaded: (loaded.contact.z, loaded.contact.load)),
        _chart(result, with_unit(tr("Bow of the work roll"), "um"), lambda loaded: _bow(loaded.work)),
        _chart(result, with_unit(tr("Bow of the backup roll"), "um"), lambda loaded: _bow(loaded.backup)),
    ]
    return [
        Figure(tr("The stack, and the forces on its upper half"), [_sketch(result.final)]),
        Figure(tr("The strip's profile, the load between the rolls, and their axes"), charts, columns=2),
    ]


def _closure(result: StackResult) -> Iterator[Block]:
    yield Heading(tr("Closure of the stack"))
    yield Paragraph(
        tr(
            "The closure is how far the load opens the gap at mid-barrel, with the backup rolls' chocks held still. It "
            "is twice the sum of the first three figures below, and leaves out the housing, screws and bearings."
        )
    )
    rows: list[Row] = [
        (tr("Backup roll's surface, from its chocks"), "mm", lambda v: v.half_closure.backup_deflection_mm),
        (tr("Approach of the work and backup rolls"), "mm", lambda v: v.half_closure.contact_approach_mm),
        (tr("Flattening under the strip"), "mm", lambda v: v.half_closure.strip_flattening_mm),
        (tr("Closure of the stack"), "mm", lambda v: v.closure_mm),
        (tr("Force on a backup roll chock"), "kN", lambda v: v.backup_chock_force_n / 1e3),
        (tr("Share of the barrel in contact"), "%", lambda v: v.contact_share * 100),
        (tr("Spread of the strip's thickness"), "mm", lambda v: v.thickness_spread_mm),
    ]
    yield figures_table(result, rows)
    if (sweep := result.other_forces) and len(sweep.force_n) > 1:
        forces, name = np.array(sweep.force_n) / 1e3, list(variants(result))[-1]
        figures = ((tr("Strip crown"), sweep.strip_crown_mm), (tr("Closure of the stack"), sweep.closure_mm))
        charts = [
            Chart(
                with_unit(tr("Rolling force"), "kN"),
                with_unit(label, "mm"),
                [Curve(variant_title(name), forces, values, variant_role(name))],
            )
            for label, values in figures
        ]
        yield Figure(tr("The same crowns and bending forces at other rolling forces"), charts, columns=2)


def _alternatives(result: StackResult) -> Iterator[Block]:
    rows = [
        [
            tr(REMEDIES[name].title),
            REMEDIES[name].shown(variant.loaded.stack),
            number(variant.thickness_spread_mm),
            number(variant.contact_pressure_mpa),
            tr("yes") if variant.passed else tr("no"),
        ]
        for name, variant in result.alternatives.items()
    ]
    if rows:
        header = [
            tr("Remedy"),
            tr("Value"),
            with_unit(tr("Spread of the strip's thickness"), "mm"),
            with_unit(tr("Peak contact pressure"), "MPa"),
            tr("Within the limits"),
        ]
        yield Heading(tr("Ways to the target strip crown"))
        yield Table(header, rows, tr("Each remedy alone, applied to the stack as given"))


def _methods(result: StackResult) -> Iterator[Block]:
    final, other = result.final, result.other_method
    yield Heading(tr("Accuracy of the solution"))
    if final.stations and final.change_on_halving_stations is not None:
        yield Paragraph(
            tr(
                "Stations along the barrel: {count}. With half as many, the bows, the strip crown and the "
                "contact load change by at most {change:.3%}.",
                count=final.stations,
                change=final.change_on_halving_stations,
            )
        )
    if other:
        pair = sorted((final, other), key=lambda variant: variant.method)
        rows = [
            [with_unit(label, unit), *(cell_text(figure(variant)) for variant in pair)]
            for label, unit, figure in _main_rows()
        ]
        header = [tr("Quantity"), tr("Classical method"), tr("Refined method")]
        yield Table(header, rows, tr("The same stack by both methods"))
    if final.method == "classical":
        stack = final.loaded.stack
        rolls = [Flexibility.of(shape) for shape in (stack.work_shape, stack.backup_shape)]
        formulas = (
            ("A = L³ / (384·E·I)", "mm/MN", "bending"),
            ("B = L / (48·k·G·F)", "mm/MN", "shear"),
            ("N = L·ν / (6·π·E·(D² + d²))", "mm/MN", "swelling"),
            ("S = L² / (8·E·I)", "1/MN", "moment"),
        )
        rows = [
            [with_unit(formula, unit), *(number(getattr(roll, name) * 1e6) for roll in rolls)]
            for formula, unit, name in formulas
        ]
        yield Table([tr("Quantity"), tr("Work roll"), tr("Backup roll")], rows, tr("Coefficients of the closed form"))


def details(result: StackResult) -> Iterator[Block]:
    stack = result.final.loaded.stack
    yield Heading(tr("Loads and diagrams"))
    yield from preview(result)[1:]
    yield from _closure(result)
    yield from grinding_tables({tr("Work roll"): stack.work_shape, tr("Backup roll"): stack.backup_shape})
    yield from _methods(result)


def studies(result: StackResult) -> Iterator[Block]:
    return _alternatives(result)
