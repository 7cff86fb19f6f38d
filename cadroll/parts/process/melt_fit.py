"""A melt's constants from a laboratory's table."""

import json
import math
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from cadroll.i18n import Language, speaking, tr
from cadroll.inputs import units
from cadroll.inputs.errors import InputError, refusal
from cadroll.inputs.files import read_bytes
from cadroll.inputs.limits import LARGEST_TABLE
from cadroll.inputs.spreadsheet import parse_spreadsheet
from cadroll.inputs.table import validated
from cadroll.parts.process.flow_curve import PowerLaw, power_law, standard_errors, wall_points
from cadroll.parts.process.melt import Melt
from cadroll.parts.process.readings import (
    MOST_READINGS,
    CapillaryReading,
    Reading,
    quantity_of,
    read_settings,
    readings_of,
)
from cadroll.parts.process.viscometers import DIE_DIAMETER, DIE_END_CORRECTION, DIE_LENGTH
from cadroll.results import HIDDEN, Note, plain

_POOR_FIT = 0.1  # our own rule


@dataclass(frozen=True, kw_only=True)
class FlowPoint:
    """`deviation` is the measured stress over the power law's, less one."""

    row: int
    temperature_c: float | None
    shear_rate_1_s: float
    stress_kpa: float
    viscosity_pa_s: float
    deviation: float


@dataclass(frozen=True, kw_only=True)
class MeltFit:
    """`consistency_kpa` is the stress at 1/s. `melt` is a design's `[melt]` table, and `to_toml` its text."""

    consistency_kpa: float
    consistency_error_kpa: float | None
    flow_index: float
    flow_index_error: float | None
    reference_temperature_c: float | None
    temperature_coefficient_1_k: float | None
    end_correction: float | None
    r_squared: float
    scatter: float  # the root mean square of the deviations
    points: tuple[FlowPoint, ...]
    melt: dict[str, Any]
    notes: tuple[Note, ...] = ()
    law: PowerLaw = field(metadata=HIDDEN, repr=False)

    def to_dict(self) -> dict[str, Any]:
        return dict(plain(self))

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), ensure_ascii=False, indent=2, allow_nan=False) + "\n"

    def to_toml(self) -> str:
        lines = ["[melt]", *(f"{key} = {json.dumps(value)}" for key, value in self.melt.items())]
        if "density" not in self.melt:
            lines.append('# density = "919 kg/m^3"')
        return "\n".join(lines) + "\n"


def _melt_table(law: PowerLaw, density: float | None, points: Sequence[FlowPoint]) -> dict[str, Any]:
    def written(value: float, unit: str) -> str:
        return f"{np.format_float_positional(value, 4, fractional=False, trim='-')} {unit}"

    table = {"consistency": written(law.consistency * 1e3, "kPa*s^n"), "flow_index": round(law.flow_index, 4)}
    if density is not None:
        table["density"] = written(units.DENSITY.to_usual(density), "kg/m^3")
    if law.temperature is not None:
        table["reference_temperature"] = written(law.temperature, "degC")
    if law.temperature_coefficient is not None:
        table["temperature_coefficient"] = written(law.temperature_coefficient, "1/K")
    rates = [point.shear_rate_1_s for point in points]
    return table | {"shear_rates": [float(f"{rate:.3g}") for rate in (min(rates), max(rates))]}


def _notes(fit: MeltFit, readings: Sequence[Reading]) -> Iterator[Note]:
    worst = max(fit.points, key=lambda point: abs(point.deviation))
    if abs(worst.deviation) > _POOR_FIT:
        text = tr(
            "Row {row} lies {share:.0%} off the power law. Check it, or fit a narrower range of flows.",
            row=worst.row,
            share=abs(worst.deviation),
        )
        yield Note("warning", "fit", text)
    if fit.flow_index_error is None:
        yield Note("warning", "errors", tr("There are too few readings to tell how good the constants are."))
    if (fit.end_correction or 0) < 0:
        text = tr("The loss at the capillary's ends comes out negative; check the lengths, and for slip at the wall.")
        yield Note("warning", "end_correction", text)
    try:
        validated(Melt, {"density": "1000 kg/m^3"} | fit.melt)
    except InputError as error:
        keys = ", ".join(problem.key for problem in error.problems)
        yield Note(
            "warning", "range", tr("These are outside the range of melts; check the readings: {keys}.", keys=keys)
        )
    if unused := sorted({reading.row for reading in readings} - {point.row for point in fit.points}):
        text = tr(
            "Rows with no point of their own, as no other capillary was read at such a flow: {rows}.",
            rows=", ".join(map(str, unused)),
        )
        yield Note("info", "rows", text)
    if "density" not in fit.melt:
        yield Note("info", "density", tr("The readings do not give the density; add yours to the [melt] table."))


def fit_readings(readings: Sequence[Reading], end_correction: float | None = None) -> MeltFit:
    walls = wall_points(readings, end_correction)
    law = power_law(walls)
    points = []
    for wall in walls:
        rate = law.true_rate(wall.rate) if wall.apparent else wall.rate
        point = FlowPoint(
            row=wall.row,
            temperature_c=wall.temperature,
            shear_rate_1_s=rate,
            stress_kpa=wall.stress * 1e3,
            viscosity_pa_s=wall.stress / rate * 1e6,
            deviation=round(wall.stress / law.stress(rate, wall.temperature) - 1, 9),
        )
        points.append(point)
    deviations = np.array([point.deviation for point in points])
    consistency_error, index_error = standard_errors(readings, end_correction, law) or (None, None)
    densities = [reading.density for reading in readings if reading.density is not None]
    ends = [wall.end_correction for wall in walls if wall.end_correction is not None]
    fit = MeltFit(
        consistency_kpa=law.consistency * 1e3,
        consistency_error_kpa=None if consistency_error is None else consistency_error * 1e3,
        flow_index=law.flow_index,
        flow_index_error=index_error,
        reference_temperature_c=law.temperature,
        temperature_coefficient_1_k=law.temperature_coefficient,
        end_correction=float(np.median(ends)) if ends else None,
        r_squared=float(1 - np.log1p(deviations).var() / np.log([wall.stress for wall in walls]).var()),
        scatter=float(np.sqrt(np.mean(deviations**2))),
        points=tuple(points),
        melt=_melt_table(law, float(np.mean(densities)) if densities else None, points),
        law=law,
    )
    return replace(fit, notes=tuple(_notes(fit, readings)))


def _end_correction(given: float | str | None) -> float | None:
    try:
        value = None if given is None else units.NUMBER.read(given)
    except ValueError as error:
        raise refusal("end_correction", str(error)) from None
    if value is not None and not 0 <= value <= 100:
        raise refusal("end_correction", tr("found {found}; wanted {least} to {most}", found=value, least=0, most=100))
    return value


def _in_standard_die(reading: Reading) -> bool:
    if not isinstance(reading, CapillaryReading):
        return False
    sizes = (reading.length, DIE_LENGTH), (reading.diameter, DIE_DIAMETER)
    return all(math.isclose(own, standard, rel_tol=0.01) for own, standard in sizes)


def fit_table(content: bytes, file: str, sheet: str | None, options: Mapping[str, Any]) -> MeltFit:
    """`options` are those of `fit_melt` that stand for values."""
    settings = read_settings({name: value for name, value in options.items() if name != "end_correction"})
    ends = _end_correction(options.get("end_correction"))
    spreadsheet = parse_spreadsheet(
        content, file, lambda heading: quantity_of(heading) is not None, sheet, MOST_READINGS
    )
    readings, notes = readings_of(spreadsheet, settings)
    if ends is None and readings and all(map(_in_standard_die, readings)):
        ends = DIE_END_CORRECTION
        text = tr(
            "One die cannot tell the loss at its ends, so that is taken as {radii} radii (cadroll's own rule). "
            "Each radius more would lower K by {share:.0%}.",
            radii=ends,
            share=1 / (2 * DIE_LENGTH / DIE_DIAMETER + ends + 1),
        )
        notes += (Note("assumed", "end_correction", text),)
    try:
        fit = fit_readings(readings, ends)
    except InputError as error:
        raise InputError(error.problems, file) from None
    if ends is not None and fit.end_correction is None:
        raise refusal("end_correction", tr("has no effect on a finished flow curve; remove it"))
    return replace(fit, notes=(*notes, *fit.notes))


def fit_melt(
    table: str | os.PathLike[str],
    *,
    sheet: str | None = None,
    diameter: float | str | None = None,
    piston_diameter: float | str | None = None,
    stroke: float | str | None = None,
    temperature: str | None = None,
    density: str | None = None,
    end_correction: float | str | None = None,
    language: Language | None = None,
) -> MeltFit:
    """K and n from a CSV file or a workbook of readings, or of a flow curve. Raises `InputError`.

    The options stand for columns that are the same in every row, and are written as in a design file.
    `end_correction`, in capillary radii, lets one capillary do in place of two.
    """
    with speaking(language):
        given = {"diameter": diameter, "piston_diameter": piston_diameter, "stroke": stroke}
        given |= {"temperature": temperature, "density": density, "end_correction": end_correction}
        return fit_table(read_bytes(Path(table), LARGEST_TABLE), os.fspath(table), sheet, given)
