"""The nip in a report."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from cadroll.arrays import Array
from cadroll.formulas.process import SHEET
from cadroll.i18n import number, quantity, tr
from cadroll.mechanics.nip_heat import HeatedNip
from cadroll.parts.process.nip import workings
from cadroll.parts.process.nip_result import CalenderRun, NipHeat, NipResult, SweepPoint
from cadroll.parts.process.scales import RPM, scales_of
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
from cadroll.report.equations import Quantity, worked
from cadroll.report.figures import Row, figures_table, with_unit


def summary(result: NipResult) -> Table:
    rows: list[Row] = [
        (tr("Separating force"), "kN", lambda v: v.separating_force_n / 1e3),
        (tr("Torque on the slow roll"), "N*m", lambda v: v.torque_nm.slow),
        (tr("Torque on the fast roll"), "N*m", lambda v: v.torque_nm.fast),
        (tr("Power in the nip"), "kW", lambda v: v.power_w / 1e3),
        (tr("Peak pressure"), "MPa", lambda v: v.peak_pressure_mpa),
        (tr("Sheet thickness"), "mm", lambda v: v.sheet_mm),
        (tr("Strain per pass"), "", lambda v: v.strain_per_pass),
        (tr("Temperature of the sheet"), "degC", lambda v: v.heat and v.heat.sheet_temperature_c),
        (tr("Peak temperature of the melt"), "degC", lambda v: v.heat and v.heat.peak_temperature_c),
    ]
    return figures_table(result, rows)


def _arc(centre: float, radius: float, start: float, end: float) -> Array:
    angles = np.linspace(start, end, 121)
    return np.column_stack((centre + radius * np.cos(angles), radius * np.sin(angles)))


def _sketch(result: NipResult) -> Sketch:
    """End view, with the slow roll on the right and the melt going down."""
    nip, radius = result.nip, result.nip.radius
    centre, bank = radius + nip.half_gap, min(result.bank_mm, radius)
    top, leave = np.arcsin(bank / radius), np.arcsin(min(result.exit * nip.nip_length / radius, 1))
    slow, fast = _arc(centre, radius, np.pi - top, np.pi + leave), _arc(-centre, radius, -leave, top)
    inner, outer = (_arc(centre, size, np.pi, 3 * np.pi - top) for size in (radius, radius + result.band_mm))
    leave_x, leave_y = fast[0]
    outer[:, 0] = np.maximum(outer[:, 0], np.where(outer[:, 1] > leave_y, 0, leave_x))
    shapes = [Shape(np.vstack((inner, outer[::-1])), "diagram"), Shape(np.vstack((slow, fast)), "diagram")]
    shapes += [Shape(_arc(side * centre, radius, 0, 2 * np.pi)) for side in (1, -1)]
    shapes.append(Shape([(-2.15 * centre, 0), (2.15 * centre, 0)], "centre"))
    speed, force = nip.speed * RPM, quantity(result.separating_force_n / 1e3, "kN")
    labels = [
        Label((centre, 0.4 * radius), tr("slow, {speed}", speed=quantity(speed, "rpm"))),
        Label((-centre, 0.4 * radius), tr("fast, {speed}", speed=quantity(speed * nip.friction, "rpm"))),
        *(Label((side * centre, -0.3 * radius), force) for side in (1, -1)),
    ]
    arrows = [Arrow((side * 0.5 * centre, 0), (side * 1.4 * centre, 0)) for side in (1, -1)]
    sizes = [
        SizeMark("nip.roll_diameter", (-centre, -radius), (-centre, radius)),
        SizeMark("nip.gap", (-nip.half_gap, 0), (nip.half_gap, 0)),
        *(SizeMark(f"nip.{key}", (0, 0), (0, bank)) for key in ("bank", "entry")),
    ]
    title = tr(
        "Ø{diameter}, gap {gap} mm, bank {bank} mm", diameter=nip.roll_diameter, gap=nip.gap, bank=result.bank_mm
    )
    return Sketch(title, shapes, labels, arrows, sizes)


def _along(result: NipResult, label: str, curves: Sequence[tuple[str, Array]]) -> Chart:
    travel = result.flow.stations.places * result.nip.nip_length
    along = with_unit(tr("Past the line of centres"), "mm")
    return Chart(along, label, [Curve(name, travel, values) for name, values in curves])


def _pressure_peak(result: NipResult) -> Label:
    """It lies as far before the line of centres as the sheet leaves behind it."""
    return Label((-result.exit * result.nip.nip_length, result.peak_pressure_mpa), number(result.peak_pressure_mpa))


def preview(result: NipResult) -> list[Figure]:
    scales, slit = scales_of(result.nip, result.melt), result.flow.slit
    pulls = [(tr("Slow roll"), -slit.first_wall_stress), (tr("Fast roll"), slit.second_wall_stress)]
    charts = [
        _along(result, with_unit(tr("Pressure"), "MPa"), [(tr("Pressure"), result.flow.pressure * scales.pressure)]),
        _along(
            result,
            with_unit(tr("Pull on the melt"), "kPa"),
            [(name, stress * scales.stress * 1e3) for name, stress in pulls],
        ),
    ]
    charts[0] = replace(charts[0], peaks=[_pressure_peak(result)])
    return [Figure(tr("The rolls and the melt"), [_sketch(result)]), Figure(tr("Along the nip"), charts, columns=2)]


def _by_hand(result: NipResult) -> Iterator[Block]:
    force, power = workings(result)
    for working, title, value, unit in (
        (force, tr("Separating force"), result.separating_force_n / 1e3, "kN"),
        (power, tr("Power in the nip"), result.power_w / 1e3, "kW"),
        (SHEET(H=result.nip.gap, X1=result.exit), tr("Sheet thickness"), result.sheet_mm, "mm"),
    ):
        yield Paragraph(f"{title}:")
        yield from worked(working, Quantity(title.lower(), value, unit))


def _temperatures(result: NipResult, solution: HeatedNip) -> list[Chart]:
    field, places = solution.temperature + (result.temperature_c or 0.0), result.flow.stations.places
    label = with_unit(tr("Temperature"), "degC")
    middle = field[:, field.shape[1] // 2 - 1 : field.shape[1] // 2 + 1].mean(1)
    along = _along(result, label, [(tr("Hottest layer"), field.max(1)), (tr("Middle of the gap"), middle)])
    sections = {tr("At the peak of pressure"): -result.exit, tr("At the exit"): result.exit}
    curves = [Curve(name, solution.across, field[np.abs(places - x).argmin()]) for name, x in sections.items()]
    return [along, Chart(tr("Across the gap, from the slow roll to the fast"), label, curves)]


def _heat(result: NipResult, heat: NipHeat) -> Iterator[Block]:
    yield Heading(tr("Heat in the nip"))
    yield Figure(tr("Temperature of the melt"), _temperatures(result, heat.solution), columns=2)
    rows: list[Row] = [
        (tr("Power in the nip"), "kW", lambda v: v.power_w / 1e3),
        (tr("Heat into the sheet"), "kW", lambda _: heat.into_sheet_w / 1e3),
        (tr("Heat into the slow roll"), "kW", lambda _: heat.into_rolls_w.slow / 1e3),
        (tr("Heat into the fast roll"), "kW", lambda _: heat.into_rolls_w.fast / 1e3),
        (tr("Error of the energy balance"), "%", lambda _: round(heat.balance_error * 100, 3)),
        (tr("Separating force, if isothermal"), "kN", lambda _: heat.isothermal_force_n / 1e3),
        (tr("Power, if isothermal"), "kW", lambda _: heat.isothermal_power_w / 1e3),
    ]
    yield figures_table(result, rows)


def _sweeps(result: NipResult, sweeps: dict[str, tuple[SweepPoint, ...]]) -> Iterator[Block]:
    axes = {
        "speed": (tr("Against speed"), with_unit(tr("Speed of the slow roll"), "rpm"), "speed_rpm"),
        "temperature": (tr("Against temperature"), with_unit(tr("Temperature"), "degC"), "temperature_c"),
        "gap": (tr("Against the gap"), with_unit(tr("Gap between the rolls"), "mm"), "gap_mm"),
    }
    design = {"speed": result.nip.speed * RPM, "temperature": result.temperature_c or 0.0, "gap": result.nip.gap}
    force, power = with_unit(tr("Separating force"), "kN"), with_unit(tr("Power in the nip"), "kW")
    yield Heading(tr("Force and power against speed, temperature and gap"))
    if result.nip.entry is None:
        yield Paragraph(tr("As the gap changes, the bank keeps its height."))
    else:
        yield Paragraph(tr("As the gap changes, the entry stays the same, so the bank grows with the gap."))
    for name, points in sweeps.items():
        caption, label, key = axes[name]
        rows = [(getattr(p, key), p.separating_force_n / 1e3, p.power_w / 1e3, p.sheet_mm) for p in points]
        good = np.array([row for row, point in zip(rows, points, strict=True) if point.converged]).reshape(-1, 4)
        charts = [
            Chart(
                label,
                title,
                [
                    Curve(tr("Sweep"), good[:, 0], good[:, column]),
                    Curve(tr("This design"), [design[name]], [own / 1e3], style="points"),
                ],
            )
            for column, title, own in ((1, force, result.separating_force_n), (2, power, result.power_w))
        ]
        yield Figure(caption, charts, columns=2)
        lines = [
            [number(swept), *(number(value) if point.converged else "—" for value in figures)]
            for (swept, *figures), point in zip(rows, points, strict=True)
        ]
        yield Table([label, force, power, with_unit(tr("Sheet thickness"), "mm")], lines)


def _calender(run: CalenderRun) -> Iterator[Block]:
    yield Heading(tr("The calender's three nips"))
    header = [
        tr("Nip"),
        with_unit(tr("Gap between the rolls"), "mm"),
        with_unit(tr("Speed of the slow roll"), "rpm"),
        tr("Friction ratio"),
        with_unit(tr("Separating force"), "kN"),
        with_unit(tr("Power in the nip"), "kW"),
    ]
    figures = ((n.gap_mm, n.speed_rpm, n.friction, n.separating_force_n / 1e3, n.power_w / 1e3) for n in run.nips)
    rows = [[str(at), *map(number, row)] for at, row in enumerate(figures, 1)]
    yield Table(header, [*rows, [tr("All three"), "—", "—", "—", "—", number(run.power_w / 1e3)]])


def details(result: NipResult) -> Iterator[Block]:
    if result.calender:
        yield from _calender(result.calender)
    yield Heading(tr("Flow in the nip"))
    yield from preview(result)[1:]
    rows: list[Row] = [
        (tr("Consistency at the working temperature"), "kPa*s^n", lambda v: v.melt.consistency_at() * 1e3),
        (tr("Entry X₀"), "", lambda v: v.entry),
        (tr("Exit X₁"), "", lambda v: v.exit),
        (tr("Line load"), "kN/m", lambda v: v.line_load_n_mm),
        (tr("Band on the slow roll"), "mm", lambda v: v.band_mm),
        (tr("Output as a calender, in one pass"), "kg/h", lambda v: v.sheet_output_kg_h),
    ]
    yield figures_table(result, rows)
    yield from _by_hand(result)
    if result.heat:
        yield from _heat(result, result.heat)
    if result.sweeps:
        yield from _sweeps(result, result.sweeps)
