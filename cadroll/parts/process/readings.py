"""A laboratory's table: a capillary's pressures and flows, melt indices at several loads, or a finished flow curve."""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

from cadroll.i18n import mark, tr
from cadroll.inputs import units
from cadroll.inputs.errors import InputError, Problem, refusal
from cadroll.inputs.headings import Words, label_texts, words_of
from cadroll.inputs.spreadsheet import Column, Row, Spreadsheet, place
from cadroll.inputs.units import GRAVITY, Dimension
from cadroll.parts.process.melt import Melt
from cadroll.parts.process.viscometers import DIE_DIAMETER, DIE_LENGTH
from cadroll.results import Note

VOLUME_FLOW = Dimension("mm^3/s", "mm^3/s")
SHEAR_RATE = Dimension("1/s", "1/s", bare="1/s")
VISCOSITY = Dimension("MPa*s", "Pa*s")
MOST_READINGS = 1000
# Of the IIRT-M plastometer, as the monograph uses it.
USUAL = {"piston_diameter": 9.54, "stroke": 10.0}
_STANDARD_DIE = {"length": DIE_LENGTH, "diameter": DIE_DIAMETER}

_HEADINGS = {
    "length": "length|capillary length|die length|l|длина|длина капилляра",
    "diameter": "diameter|capillary diameter|die diameter|d|диаметр|диаметр капилляра",
    "pressure": "pressure|pressure drop|p|dp|δp|давление|перепад давления",
    "flow": "flow|flow rate|volume flow|mass flow|q|расход|объемный расход|массовый расход",
    "load": "load|weight|load mass|mass|force|m|груз|масса груза|масса|нагрузка|усилие",
    "time": "time|время",
    "stroke": "stroke|travel|piston travel|piston stroke|ход|ход поршня",
    "piston_diameter": "piston diameter|piston|диаметр поршня",
    "temperature": "temperature|температура",
    "density": "density|плотность",
    "speed": "piston speed|piston velocity|ram speed|plunger speed|speed|скорость поршня|скорость плунжера|скорость",
    "mass_index": "melt flow index|melt flow rate|melt index|mfi|mfr|птр|показатель текучести расплава",
    "volume_index": "melt volume rate|melt volume flow rate|mvr",
    "rate": "shear rate|true shear rate|corrected shear rate|wall shear rate|скорость сдвига|истинная скорость сдвига",
    "apparent_rate": "apparent shear rate|кажущаяся скорость сдвига",
    "stress": "shear stress|wall shear stress|stress|напряжение сдвига|касательное напряжение",
    "viscosity": "viscosity|shear viscosity|apparent viscosity|вязкость|эффективная вязкость|кажущаяся вязкость",
}
# The workbench's labels for these, and those of the melt's keys, serve as headings too.
SETTING_LABELS = {
    "temperature": mark("Temperature of the test, °C"),
    "density": mark("Density of the melt, kg/m³"),
    "diameter": mark("Capillary's diameter, mm"),
    "piston_diameter": mark("Piston's diameter, mm"),
    "stroke": mark("Stroke that is timed, mm"),
}
_MELT_KEYS = {"melt_flow_index": "mass_index", "test_load": "load", "test_temperature": "temperature"}
# A quantity's dimension, with the least and the most that is believable: our own rules.
_RANGES = {
    "length": (units.LENGTH, 0.0, 1e3),
    "diameter": (units.LENGTH, 0.05, 50.0),
    "pressure": (units.STRESS, 1e-6, 2e3),
    "flow": (VOLUME_FLOW, 1e-9, 1e8),
    "load": (units.FORCE, 1e-3, 1e6),
    "time": (units.TIME, 1e-4, 1e8),
    "stroke": (units.LENGTH, 0.01, 1e3),
    "piston_diameter": (units.LENGTH, 1.0, 200.0),
    "temperature": (units.TEMPERATURE, -100.0, 600.0),
    "density": (units.DENSITY, 1e-10, 2e-8),
    "speed": (Dimension("mm/s", "mm/s"), 1e-6, 1e3),
    "mass_index": (VOLUME_FLOW, 1e-9, 1e8),
    "volume_index": (VOLUME_FLOW, 1e-9, 1e8),
    "rate": (SHEAR_RATE, 1e-6, 1e7),
    "apparent_rate": (SHEAR_RATE, 1e-6, 1e7),
    "stress": (units.STRESS, 1e-8, 20.0),
    "viscosity": (VISCOSITY, 1e-8, 1e3),
}
# A melt index is a flow, in these units if it has none.
_INDICES = {"mass_index": "g/10 min", "volume_index": "cm^3/10 min"}
_DIMENSIONS = {name: dimension for name, (dimension, _, _) in _RANGES.items()}
# These hold for a run of readings, so people write them once and leave the cells below empty.
_SETTINGS = ("length", "diameter", "stroke", "piston_diameter", "temperature", "density")


@dataclass(frozen=True)
class CapillaryReading:
    row: int
    length: float
    diameter: float
    pressure: float
    flow: float
    temperature: float | None
    density: float | None


@dataclass(frozen=True)
class CurveReading:
    """A point of a finished flow curve. An `apparent` rate is a capillary's, not yet corrected for the flow's shape."""

    row: int
    rate: float
    stress: float
    apparent: bool
    temperature: float | None
    density: float | None


Reading = CapillaryReading | CurveReading


@cache
def _quantities() -> dict[Words, str]:
    labels = [*SETTING_LABELS.items()]
    labels += [(name, Melt.model_fields[key].description or key) for key, name in _MELT_KEYS.items()]
    texts = [(name, text) for name, label in labels for text in label_texts(label)]
    texts += [(name, heading) for name, headings in _HEADINGS.items() for heading in headings.split("|")]
    return {words_of(text): name for name, text in texts}


def quantity_of(heading: str) -> str | None:
    # The one symbol whose case tells what it is.
    if heading in ("t", "T"):
        return "time" if heading == "t" else "temperature"
    return _quantities().get(words_of(heading))


def _believable(name: str, value: float) -> float:
    dimension, least, most = _RANGES[name]
    if not least <= value <= most:
        found, low, high = map(dimension.show, (value, least, most))
        raise ValueError(tr("found {found}; wanted {least} to {most}", found=found, least=low, most=high))
    return value


def read_settings(given: Mapping[str, object]) -> dict[str, float]:
    """Values for the whole table, given beside it."""
    settings = {}
    for name, value in given.items():
        try:
            if value is not None:
                settings[name] = _believable(name, _DIMENSIONS[name].read(value))
        except ValueError as error:
            raise refusal(name, str(error)) from None
    return settings


def _wanted(names: set[str]) -> list[tuple[str, ...]]:
    """What a table with these quantities must have: one from each group. Raw readings go before a finished curve."""
    flows: tuple[str, ...] = ("flow", "time")
    if names.isdisjoint(flows):
        flows = next(((name,) for name in ("volume_index", "mass_index", "speed") if name in names), flows)
    sizes = [] if flows[0] in _INDICES else [("length",), ("diameter",)]
    capillary = [*sizes, ("pressure", "load"), flows]
    if names.isdisjoint(("rate", "apparent_rate", "stress", "viscosity")) or not any(map(names.isdisjoint, capillary)):
        return capillary
    rate = "apparent_rate" if "apparent_rate" in names and "rate" not in names else "rate"
    return [(rate,), ("stress",) if "stress" in names else ("viscosity", "stress")]


def _columns(sheet: Spreadsheet, settings: Mapping[str, float]) -> dict[str, Column]:
    found = [(name, column) for column in sheet.columns if (name := quantity_of(column.key))]
    # A blank form has a column for each of these, whether or not it was measured.
    found = [
        (name, column)
        for name, column in found
        if name not in ("temperature", "density") or any(row.cells[column.position] != "" for row in sheet.rows)
    ]
    wanted = _wanted({*dict(found), *settings})
    shared = _SETTINGS if ("pressure", "load") in wanted else ("temperature", "density")
    columns: dict[str, Column] = {}
    problems = []
    for name, column in found:
        if not any(name in choices for choices in (*wanted, shared)):
            continue
        if name in columns or name in settings:
            message = tr("gives the {name} a second time; keep one, with one reading to a row", name=name)
            problems.append(Problem(place(sheet.header_row, column.position, column.key), message))
        columns[name] = column._replace(unit=column.unit or _INDICES.get(name, ""))
    if {"rate", "apparent_rate"} <= dict(found).keys() and "viscosity" in columns:
        message = tr("may be at the true or at the apparent shear rate; keep only the rate that it belongs to")
        problems.append(Problem(columns["viscosity"].key, message))
    for choices in wanted:
        if not any(name in columns or name in settings for name in choices):
            message = tr(
                "no such column; the headings wanted are, for example: length [mm], diameter [mm], load [kg], "
                "time [s]; or load [kg], melt flow index; or shear rate [1/s], viscosity [Pa*s]"
            )
            problems.append(Problem(" / ".join(choices).replace("rate", "shear rate"), message))
    if problems:
        raise InputError(problems, sheet.file)
    return columns


def _cell(sheet: Spreadsheet, row: Row, column: Column, name: str, density: float | None) -> float | None:
    try:
        value = sheet.measure(row, column, _DIMENSIONS[name])
    except InputError as error:
        value = _by_mass(sheet, row, column, name, density)
        if value is None:
            raise error from None
    try:
        return None if value is None else _believable(name, value)
    except ValueError as error:
        raise refusal(place(row.number, column.position, column.key), str(error), sheet.file) from None


def _by_mass(sheet: Spreadsheet, row: Row, column: Column, name: str, density: float | None) -> float | None:
    """A load or a flow that is given in units of mass."""
    mass = None
    if dimension := {"load": units.MASS, "flow": units.MASS_FLOW, "mass_index": units.MASS_FLOW}.get(name):
        with suppress(InputError):
            mass = sheet.measure(row, column, dimension)
    if mass is None:
        return None
    if name == "load":
        return mass * GRAVITY
    if density is None:
        message = tr("is a flow of mass; give the melt's density too, in a column or with --density")
        raise refusal(place(row.number, column.position, column.key), message, sheet.file)
    return mass / density


def _reading(sheet: Spreadsheet, row: Row, columns: Mapping[str, Column], values: dict[str, float]) -> Reading:
    def needed(*names: str) -> str:
        if found := next((name for name in names if name in values), None):
            return found
        column = next(columns[name] for name in names if name in columns)
        message = tr("is empty; fill it in, or remove the row")
        raise refusal(place(row.number, column.position, column.key), message, sheet.file)

    if "temperature" in columns:
        needed("temperature")
    state = values.get("temperature"), values.get("density")
    if "rate" in columns or "apparent_rate" in columns:
        rate = values[needed("rate", "apparent_rate")]
        stress = values["stress"] if needed("stress", "viscosity") == "stress" else values["viscosity"] * rate
        return CurveReading(row.number, rate, stress, "apparent_rate" in columns, *state)
    piston = math.pi * values["piston_diameter"] ** 2 / 4
    pressure = values["pressure"] if needed("pressure", "load") == "pressure" else values["load"] / piston
    by = needed("flow", "time", "speed", *_INDICES)
    flow = piston * values["stroke"] / values[by] if by == "time" else values[by] * (piston if by == "speed" else 1)
    return CapillaryReading(row.number, values[needed("length")], values[needed("diameter")], pressure, flow, *state)


def _with_plain_decimals(row: Row) -> Row:
    """Instruments give three decimals. Among other decimal commas 4,648 is one too, which a fourth decimal shows."""
    cells = [
        re.sub(r"^(\d+,\d{3})(?![\d,.])", r"\g<1>0", cell) if isinstance(cell, str) else cell for cell in row.cells
    ]
    return row._replace(cells=cells)


def _defaults_used(measured: Mapping[str, float]) -> Iterator[str]:
    timed = "time" in measured and "flow" not in measured
    if timed or "speed" in measured or ("load" in measured and "pressure" not in measured):
        yield "piston_diameter"
    if timed:
        yield "stroke"
    if measured.keys() & _INDICES:
        yield from _STANDARD_DIE


def _notes(sheet: Spreadsheet, columns: Mapping[str, Column], assumed: set[str]) -> Iterator[Note]:
    if "piston_diameter" in assumed and "speed" in columns:
        text = tr(
            "The piston is taken as {size} mm, but rheometers' pistons differ, and every shear rate goes as its "
            "square. Give its diameter.",
            size=USUAL["piston_diameter"],
        )
        yield Note("warning", "piston_diameter", text)
    elif "piston_diameter" in assumed:
        yield Note("assumed", "piston_diameter", tr("The piston is taken as {size} mm.", size=USUAL["piston_diameter"]))
    if "stroke" in assumed:
        yield Note("assumed", "stroke", tr("Each time is taken to be for a stroke of {size} mm.", size=USUAL["stroke"]))
    if assumed & _STANDARD_DIE.keys():
        text = tr("A size of the die that is not given is the standard one: {diameter} × {length} mm.", **_STANDARD_DIE)
        yield Note("assumed", "die", text)
    if "rate" in columns:
        text = tr("The shear rates are taken as true ones. If they are not, head the column “apparent shear rate”.")
        yield Note("assumed", "rate", text)
    used = {column.position for column in columns.values()}
    if unused := [column.key for column in sheet.columns if column.position not in used]:
        yield Note("info", "columns", tr("Columns that were not used: {names}.", names=", ".join(unused)))


def readings_of(sheet: Spreadsheet, settings: Mapping[str, float]) -> tuple[list[Reading], tuple[Note, ...]]:
    columns, kept = _columns(sheet, settings), dict(settings)
    sheet = sheet.reading(columns.values())
    defaults = USUAL | _STANDARD_DIE if columns.keys() & _INDICES else USUAL
    readings, assumed = [], set[str]()
    for row in map(_with_plain_decimals, sheet.rows) if sheet.decimal_commas else sheet.rows:
        measured: dict[str, float] = {}
        for name in sorted(columns, key=lambda name: name not in _SETTINGS):
            if (value := _cell(sheet, row, columns[name], name, kept.get("density"))) is not None:
                (kept if name in _SETTINGS else measured)[name] = value
        # A row with no measurement heads a run of readings, or is a remark.
        if measured:
            readings.append(_reading(sheet, row, columns, defaults | kept | measured))
            assumed |= set(_defaults_used(measured)) - kept.keys()
    return readings, tuple(_notes(sheet, columns, assumed))
