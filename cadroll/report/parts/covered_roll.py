"""The covered roll in a report."""

from collections.abc import Iterator

import numpy as np

from cadroll.arrays import Array
from cadroll.i18n import number, quantity, tr
from cadroll.parts.stack.cover_laws import BondedLayer
from cadroll.parts.stack.covered import CoveredResult
from cadroll.parts.stack.rolls import centre_distance
from cadroll.report.document import (
    Arrow,
    Block,
    Chart,
    Curve,
    Figure,
    Heading,
    Paragraph,
    SizeMark,
    Sketch,
    Table,
)
from cadroll.report.figures import Row, figures_table, with_unit
from cadroll.report.parts.stack_rolls import grinding_tables, roll_marks, roll_shapes


def summary(result: CoveredResult) -> Table:
    rows: list[Row] = [
        (tr("Force in the nip"), "kN", lambda v: v.force_n / 1e3),
        (tr("Minimum line load"), "N/mm", lambda v: v.line_load_least_n_per_mm),
        (tr("Peak line load"), "N/mm", lambda v: v.line_load_peak_n_per_mm),
        (tr("Narrowest nip"), "mm", lambda v: v.nip_width_least_mm),
        (tr("Widest nip"), "mm", lambda v: v.nip_width_peak_mm),
        (tr("Compression of the cover"), "mm", lambda v: v.compression_peak_mm),
        (tr("Peak nip pressure"), "MPa", lambda v: v.nip_pressure_mpa),
        (tr("Shear at the cover's bond"), "MPa", lambda v: v.bond_shear_mpa),
        (tr("Bow of the covered roll"), "mm", lambda v: v.roll_bow_mm),
        (tr("Bow of the mate roll"), "mm", lambda v: v.mate_bow_mm),
        (tr("Skew; positive is tighter on the right"), "mm", lambda v: round(v.skew_mm, 5)),
        (tr("Total crown for an even nip"), "mm", lambda v: v.evening_crown_mm),
        (tr("Cover's Young's modulus"), "MPa", lambda v: v.cover_modulus_mpa),
        (tr("Cover's apparent modulus"), "MPa", lambda v: v.apparent_modulus_mpa),
    ]
    return figures_table(result, rows)


def _sketch(result: CoveredResult) -> Sketch:
    table = result.nip.table
    roll, mate = table.shapes
    height, half, under = centre_distance(roll, mate), roll.length / 2, -roll.diameter / 2
    arrows = [
        Arrow((z, under - roll.diameter / 4), (z, -roll.neck / 2), quantity(force / 1e3, "kN"))
        for z, force in zip((-half - roll.offset, half + roll.offset), result.bearing_forces_n, strict=True)
    ]
    sizes = [
        SizeMark("covered_roll.barrel_length", (-half, under), (half, under)),
        SizeMark("covered_roll.cover.thickness", (0, under), (0, under + roll.cover)),
        *roll_marks("covered_roll.roll", "bearing_offset", roll, 0),
        *roll_marks("covered_roll.mate", "bearing_offset", mate, height),
        *(
            SizeMark(f"covered_roll.nip_widths.{index}.at", (-half, -under), (reading.at - half, -under))
            for index, reading in enumerate(table.nip_widths)
        ),
    ]
    title = f"{tr('Force in the nip')} {quantity(result.force_n / 1e3, 'kN')}"
    return Sketch(title, [*roll_shapes(roll, 0), *roll_shapes(mate, height)], (), arrows, sizes)


def preview(result: CoveredResult) -> list[Figure]:
    nip, profile = result.nip, result.profile
    half, along = nip.table.barrel_length / 2, with_unit(tr("From the barrel's left end"), "mm")
    z, contact = nip.contact.z + half, nip.contact

    def chart(label: str, unit: str, values: Array, measured: tuple[float, ...]) -> Chart:
        points = [Curve(tr("From the readings"), profile.at_mm, measured, style="points")] if nip.readings else []
        return Chart(along, with_unit(label, unit), [Curve(tr("Calculated"), z, values), *points])

    deflections = [
        Curve(tr("Covered roll"), z, nip.roll.axis),
        Curve(tr("Mate roll"), z, nip.mate.axis),
        Curve(tr("Both rolls"), z, nip.roll.axis + nip.mate.axis, style="dashed"),
    ]
    if readings := nip.readings:
        # What the readings show once the setting, the skew and the crowns are taken out.
        shown = np.interp(readings.z, contact.z, nip.roll.axis + nip.mate.axis) - readings.misfit
        deflections.append(Curve(tr("From the readings"), readings.z + half, shown, style="points"))
    charts = [
        chart(tr("Nip width"), "mm", nip.law.width(contact.approach), profile.nip_width_mm),
        chart(tr("Compression of the cover"), "mm", np.maximum(contact.approach, 0), profile.compression_mm),
        chart(tr("Line load"), "N/mm", contact.load, profile.line_load_n_per_mm),
        Chart(along, with_unit(tr("Deflection"), "mm"), deflections),
    ]
    return [
        Figure(tr("The covered roll under its mate, and the forces on its bearings"), [_sketch(result)]),
        Figure(tr("The nip along the barrel"), charts, columns=2),
    ]


def _method(result: CoveredResult) -> Iterator[Block]:
    law, width = result.nip.law, result.nip_width_peak_mm
    if not isinstance(law, BondedLayer):
        yield Paragraph(
            tr(
                "A nip of width B compresses the cover by δ = R₁ + R₂ − √(R₁² − B²/4) − √(R₂² − B²/4), and a thin "
                "cover of thickness t then carries q = ⅔·E·δ·B/t. Deflections are measured from each roll's own "
                "bearings."
            )
        )
        return
    yield Paragraph(
        tr(
            "The cover is an elastic layer of thickness t, bonded to a rigid core. The factors k₁ to k₄ come from its "
            "contact in plane strain, and depend only on B/t and Poisson's ratio ν, where B is the nip's width. "
            "Deflections are measured from each roll's own bearings."
        )
    )
    widest = law.indented(width)
    rows = (
        (tr("Nip width over cover thickness"), "B / t", width / law.thickness),
        (tr("Poisson's ratio"), "ν", law.poisson),
        (with_unit(tr("Modulus in plane strain"), "MPa"), "E′ = E / (1 − ν²)", law.plane_modulus),
        (with_unit(tr("Reduced radius"), "mm"), "R = R₁·R₂ / (R₁ + R₂)", law.radius),
        (tr("Factor k₁ of the line load"), "q = k₁·π·E′·B² / 16R", widest.load),
        (tr("Factor k₂ of the compression"), "δ = k₂·B² / 8R", widest.approach),
        (tr("Factor k₃ of the peak pressure"), "p = k₃·E′·B / 4R", widest.pressure),
        (tr("Factor k₄ of the shear at the bond"), "τ = k₄·E′·B / 4R", widest.bond_shear),
    )
    yield Table(
        [tr("Quantity"), tr("Formula"), tr("Value")],
        [[label, formula, number(value)] for label, formula, value in rows],
        tr("The cover at the widest nip"),
    )


def details(result: CoveredResult) -> Iterator[Block]:
    profile, (roll, mate) = result.profile, result.nip.table.shapes
    columns = (
        (tr("From the barrel's left end"), "mm", profile.at_mm),
        (tr("Nip width"), "mm", profile.nip_width_mm),
        (tr("Compression of the cover"), "mm", profile.compression_mm),
        (tr("Line load"), "N/mm", profile.line_load_n_per_mm),
        (tr("Deflection of the covered roll"), "mm", profile.roll_deflection_mm),
        (tr("Deflection of the mate roll"), "mm", profile.mate_deflection_mm),
    )
    yield Heading(tr("The nip along the barrel"))
    yield from _method(result)
    yield from preview(result)[1:]
    rows = [list(map(number, row)) for row in zip(*(values for _, _, values in columns), strict=True)]
    yield Table([with_unit(label, unit) for label, unit, _ in columns], rows)
    if result.misfit_mm is not None:
        yield Paragraph(
            tr(
                "The skew is the slope of the line that best fits the readings once the deflections and "
                "the crowns are taken out. The readings scatter about it over {misfit:.4f} mm.",
                misfit=result.misfit_mm,
            )
        )
    yield from grinding_tables({tr("Covered roll"): roll, tr("Mate roll"): mate})
