"""The milling process in a report."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cadroll.i18n import number, quantity, tr
from cadroll.parts.process.mill_checks import motor_working
from cadroll.parts.process.mill_result import MillResult, MillRun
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
from cadroll.report.figures import Row, figures_table, side_by_side, with_unit


def _runs_table(result: MillResult, rows: list[Row], with_reference: bool = False) -> Table:
    """A column for this mill, and one for each other pair of rolls."""
    runs: dict[str, MillRun | None] = {
        tr("Reference run"): result.reference if with_reference else None,
        tr("This mill"): result,
        tr("New rolls"): result.sized,
    }
    named = {name: run for name, run in runs.items() if run}
    return side_by_side(named, rows) if len(named) > 1 else figures_table(result, rows)


def _size_rows() -> list[Row]:
    return [
        (tr("Roll diameter"), "mm", lambda v: v.roll_diameter_mm),
        (tr("Width of the melt on the rolls"), "mm", lambda v: v.width_mm),
        (tr("Gap between the rolls"), "mm", lambda v: v.gap_mm),
        (tr("Speed of the slow roll"), "rpm", lambda v: v.speed_rpm),
    ]


def _main_rows() -> list[Row]:
    return [
        (tr("Throughput"), "kg/h", lambda v: v.throughput_kg_h),
        (tr("Residence time"), "s", lambda v: v.residence_time_s),
        (tr("Total shear"), "", lambda v: v.total_shear),
        (tr("Bank at the feed"), "mm", lambda v: v.feed_bank_mm),
        (tr("Separating force of the mill"), "kN", lambda v: v.separating_force_n / 1e3),
    ]


def _water_rows() -> list[Row]:
    return [
        (tr("Heating of the rolls"), "kW", lambda v: (v.heat and v.heat.heating_w / 1e3) or None),
        (tr("Cooling water"), "kg/h", lambda v: (v.heat and v.heat.water_kg_h) or None),
    ]


def summary(result: MillResult) -> Table:
    motor: Row = (tr("Motor power"), "kW", lambda v: v.drive.motor_power_w / 1e3)
    table = _runs_table(result, [*(_size_rows() if result.sized else []), *_main_rows(), motor, *_water_rows()])
    if gap := result.best.gap_mm:
        row = [with_unit(tr("Gap for the power per volume"), "mm"), number(gap), *["—"] * (len(table.header) - 2)]
        return Table(table.header, [*table.rows, row])
    return table


def _sketch(result: MillResult) -> Sketch:
    """The fast roll seen from the gap, with the bank on it."""
    width, radius = result.width_mm, result.roll_diameter_mm / 2
    places, bank, _ = result.profile
    heights = np.minimum(bank, radius)
    melt = np.vstack(((0, 0), (0, heights[0]), np.column_stack((places, heights)), (width, heights[-1]), (width, 0)))
    shapes = [
        Shape([(0, -radius), (width, -radius), (width, radius), (0, radius)], "void"),
        Shape([(0, -radius), (width, -radius), (width, radius), (0, radius), (0, -radius)], "line"),
        Shape(melt, "diagram"),
        Shape([(-width / 15, 0), (width * 16 / 15, 0)], "centre"),
    ]
    arrows, labels = [], []
    if result.mill.process == "continuous":
        feed, *ends = {"left": (0.06, 0.94), "right": (0.94, 0.06), "middle": (0.5, 0.06, 0.94)}[result.mill.feed]
        text = tr("feed, {throughput}", throughput=quantity(result.throughput_kg_h, "kg/h"))
        arrows = [Arrow((feed * width, 1.15 * radius), (feed * width, float(heights.max())), text)]
        arrows += [Arrow((end * width, -radius), (end * width, -1.25 * radius)) for end in ends]
        labels = [Label((end * width, -1.35 * radius), tr("take-off")) for end in ends]
    sizes = [
        SizeMark("nip.width", (0, -radius), (width, -radius)),
        SizeMark("nip.roll_diameter", (width, -radius), (width, radius)),
    ]
    title = tr("Ø{diameter} × {width}, holding {charge} kg", diameter=2 * radius, width=width, charge=result.charge_kg)
    return Sketch(title, shapes, labels, arrows, sizes)


def preview(result: MillResult) -> list[Figure]:
    places, _, loads = result.profile
    edges = [edge for step in result.line_loads for edge in (step.from_mm, step.to_mm)]
    steps = np.repeat([step.load_n_mm for step in result.line_loads], 2)
    load = Chart(
        with_unit(tr("From the melt's left edge"), "mm"),
        with_unit(tr("Line load"), "kN/m"),
        [Curve(tr("Line load"), places, loads), Curve(tr("Steps that load the roll"), edges, steps, style="dashed")],
    )
    power, best = with_unit(tr("Power per volume"), "kW/m^3"), result.best
    curves = [
        Curve(tr("Power per volume"), *result.bank_curve),
        Curve(tr("Best bank"), [best.bank_mm], [best.power_per_volume_kw_m3], style="points"),
        Curve(tr("This mill"), [result.feed_bank_mm], [result.power_per_volume_kw_m3], style="points"),
    ]
    bank = Chart(with_unit(tr("Bank at the feed"), "mm"), power, curves)
    return [
        Figure(tr("The bank along the rolls"), [_sketch(result)]),
        Figure(tr("The load along the rolls, and the best bank"), [load, bank], columns=2),
    ]


def _process(result: MillResult) -> Iterator[Block]:
    yield Heading(tr("Work on the melt"))
    yield Paragraph(
        tr("The bank changes along the rolls, so the mill's loads differ from the nip's, which are for one even bank.")
        if result.mill.process == "continuous"
        else tr("The mill's loads are for the bank that its batch makes.")
    )
    yield from preview(result)[1:]
    rows: list[Row] = [
        *_size_rows(),
        *_main_rows(),
        (tr("Entry at the feed"), "", lambda v: v.feed_entry),
        (tr("Bank at the take-off"), "mm", lambda v: v.take_off_bank_mm if v.strip_width_mm else None),
        (tr("Width of the strip taken off"), "mm", lambda v: v.strip_width_mm),
        (tr("Melt on the rolls"), "kg", lambda v: v.charge_kg),
        (tr("Torque on the mill's slow roll"), "N*m", lambda v: v.torque_nm.slow),
        (tr("Torque on the mill's fast roll"), "N*m", lambda v: v.torque_nm.fast),
        (tr("Power per volume"), "kW/m^3", lambda v: v.power_per_volume_kw_m3),
    ]
    yield _runs_table(result, rows, with_reference=True)
    rows = [
        (tr("Output over a shift"), "kg/h", lambda v: v.shift_output_kg_h),
        (tr("Charge by the handbook's rule"), "kg", lambda v: v.rule_charge_kg),
        (tr("Best bank"), "mm", lambda v: v.best.bank_mm),
        (tr("Entry of the best bank"), "", lambda v: v.best.entry),
        (tr("Power per volume with the best bank"), "kW/m^3", lambda v: v.best.power_per_volume_kw_m3),
        (tr("New rolls: least diameter"), "mm", lambda v: v.sized and v.sized.least_diameter_mm),
        (tr("New rolls: diameter by the handbook's rule"), "mm", lambda v: v.sized and v.sized.rule_diameter_mm),
    ]
    yield replace(figures_table(result, rows), caption=tr("Output, and the best bank"))
    if result.best.at_limit:
        yield Paragraph(tr("The search for the best bank stops at ¾ of the roll's radius, where the method ends."))


def details(result: MillResult) -> Iterator[Block]:
    yield from _process(result)
    yield Heading(tr("Drive and heat balance"))
    rows: list[Row] = [
        (tr("Power in the mill's nip"), "kW", lambda v: v.power_w / 1e3),
        (tr("Loss in the bearings"), "kW", lambda v: v.drive.bearing_loss_w / 1e3),
        (tr("Motor power"), "kW", lambda v: v.drive.motor_power_w / 1e3),
        (tr("Motor's energy per mass of melt"), "kW*h/kg", lambda v: v.drive.energy_kwh_kg),
        (tr("Heat into the feed"), "kW", lambda v: v.heat and v.heat.into_melt_w / 1e3),
        (tr("Heat into the air"), "kW", lambda v: v.heat and v.heat.into_air_w / 1e3),
        (tr("Heat into the water"), "kW", lambda v: (v.heat and v.heat.cooling_w / 1e3) or None),
        *_water_rows(),
        (tr("Speed of the water"), "m/s", lambda v: v.heat and v.heat.water_speed_m_s),
        (tr("Heat transfer to the water"), "W/(m^2*K)", lambda v: v.heat and v.heat.film_coefficient_w_m2k),
        (tr("Heat transfer through one roll"), "W/(m*K)", lambda v: v.heat and v.heat.wall_coefficient_w_mk),
        (tr("Warmest water that will do"), "degC", lambda v: v.heat and v.heat.warmest_water_c),
    ]
    yield _runs_table(result, rows)
    if not result.mill.drive.motor_power:
        motor = Quantity(tr("Motor power").lower(), result.drive.motor_power_w / 1e3, "kW")
        yield from worked(motor_working(result, result.drive), motor)
