"""The machine's technical data, for its sheet and its report."""

from collections.abc import Iterator

from cadroll.catalogue import one_of
from cadroll.i18n import number, tr, unit_label
from cadroll.parts.head.result import HeadVariant
from cadroll.parts.machine.chain import scaled
from cadroll.parts.machine.figures import element_lines
from cadroll.parts.machine.result import MachineResult
from cadroll.parts.process.mill_result import MillResult
from cadroll.parts.process.nip_result import NipResult
from cadroll.parts.process.scales import RPM
from cadroll.results import final_variant

# A label, a unit, and a figure or a text; a line without one is left out.
_Line = tuple[str, str, float | str | None]
Rows = list[list[str]]


def _rows(lines: Iterator[_Line]) -> Rows:
    return [
        [label, unit_label(unit), value if isinstance(value, str) else number(value)]
        for label, unit, value in lines
        if value is not None
    ]


def _general(machine: MachineResult) -> Iterator[_Line]:
    layout = machine.layout
    if rolls := layout.rolls:
        yield tr("Roll diameter"), "mm", rolls.diameter
        yield tr("Barrel length"), "mm", rolls.barrel_length if rolls.designed else None
        yield tr("Gap between the rolls"), "mm", rolls.centres - rolls.diameter
        yield tr("Widest gap"), "mm", machine.widest_gap_mm
    if layout.hardware.drive:
        yield tr("Driven roll"), "", tr("front") if layout.driven else tr("rear")
    yield tr("Rated power of the motor"), "kW", scaled(machine.motor_rating_w, 1e-3)
    yield tr("Distance between the frames"), "mm", machine.frame_centres_mm
    if machine.length_mm:
        sizes = (machine.length_mm, machine.width_mm, machine.height_mm)
        yield tr("Length × width × height"), "mm", " × ".join(number(size or 0.0) for size in sizes)
    yield tr("Mass, without bought items"), "kg", machine.mass_kg


def _process(machine: MachineResult, nip: NipResult, mill: MillResult | None) -> Iterator[_Line]:
    run = mill or nip
    yield tr("Melt"), "", nip.melt.name
    yield tr("Working temperature of the melt"), "degC", nip.temperature_c
    yield tr("Width of the melt on the rolls"), "mm", nip.nip.width
    yield tr("Speed of the slow roll"), "rpm", nip.nip.speed * RPM
    yield tr("Speed of the fast roll"), "rpm", nip.nip.speed * nip.nip.friction * RPM
    yield tr("Separating force of the mill" if mill else "Separating force"), "kN", run.separating_force_n / 1e3
    yield tr("Service factor"), "", machine.service_factor
    yield tr("Working line load"), "N/mm", machine.working_line_load_n_mm
    yield tr("Line load at overload"), "N/mm", machine.overload_line_load_n_mm
    yield tr("Power in the mill's nip" if mill else "Power in the nip"), "kW", run.power_w / 1e3
    yield tr("Power in all three nips"), "kW", nip.calender.power_w / 1e3 if nip.calender else None
    yield tr("Motor power needed"), "kW", scaled(machine.working_power_w, 1e-3)
    if mill:
        yield tr("Throughput"), "kg/h", mill.throughput_kg_h
        yield tr("Residence time"), "s", mill.residence_time_s
        yield tr("Total shear"), "", mill.total_shear
        if mill.heat:
            yield tr("Cooling water"), "kg/h", mill.heat.water_kg_h or None
            yield tr("Heating"), "kW", mill.heat.heating_w / 1e3 or None


def _head(machine: MachineResult, head: HeadVariant) -> Iterator[_Line]:
    yield tr("Throughput of a head"), "kg/h", head.throughput_kg_h
    yield tr("Largest throughput"), "kg/h", head.max_throughput_kg_h
    yield tr("Pressure required"), "MPa", head.required_pressure_mpa
    yield tr("Number of die holes"), "", str(head.head.die.holes)
    yield tr("Strand diameter"), "mm", head.strand_diameter_mm
    yield tr("Strand speed"), "mm/s", head.strand_speed_mm_s
    yield tr("Push of a head on the front roll"), "kN", scaled(machine.head_force_n, 1e-3)
    yield tr("Torque that the head adds"), "N*m", machine.head_torque_nm


def general_rows(machine: MachineResult) -> Rows:
    return _rows(_general(machine))


def data_tables(machine: MachineResult) -> dict[str, Rows]:
    """By title. Each row is a quantity, its unit and its value."""
    finals = [*map(final_variant, machine.parts.values())]
    tables = {tr("General data"): general_rows(machine)}
    if nip := one_of(NipResult, finals):
        tables[tr("Process and drive")] = _rows(_process(machine, nip, one_of(MillResult, finals)))
    if rolls := machine.layout.rolls:
        for _, title, lines in element_lines(machine.layout, rolls):
            tables[title] = _rows((line.label, line.unit, line.value) for line in lines)
    if head := one_of(HeadVariant, finals):
        tables[tr("Granulating head")] = _rows(_head(machine, head))
    return {title: rows for title, rows in tables.items() if rows}


def load_table(machine: MachineResult) -> tuple[list[str], Rows]:
    """The header and the rows: each load as it is derived, as the file gives it, and as it is used."""
    rows = [
        [
            f"{load.title}, {unit_label(load.unit)}",
            number(load.derived),
            "—" if load.given is None else number(load.given),
            number(load.used),
        ]
        for load in machine.loads
    ]
    return [tr("Load passed on"), tr("Derived"), tr("Given"), tr("Taken")], rows


def mass_table(machine: MachineResult) -> tuple[list[str], Rows]:
    rows = [[item.title, str(item.count), number(item.mass_kg) if item.mass_kg else "—"] for item in machine.items]
    return [tr("Part name"), tr("Qty"), f"{tr('Mass of all')}, {unit_label('kg')}"], rows
