"""Solves a `[nip]`."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cadroll.catalogue import Context
from cadroll.formulas import process as formulas
from cadroll.i18n import tr
from cadroll.inputs.errors import InputError, Problem, refusal
from cadroll.inputs.units import ROTATION
from cadroll.mechanics.nip_flow import STATIONS, TOLERANCE, NipFlow, nip_flow
from cadroll.mechanics.nip_heat import LAYERS, HeatedNip, Heating, heated_nip
from cadroll.parts.process.calender import calender_notes, calender_run, is_calender, settings
from cadroll.parts.process.melt import Melt, melt_notes, melt_of, melt_warnings
from cadroll.parts.process.nip_model import BEYOND, DEEP_BANK, SAME_SPEED, Nip, Setting, Sweep
from cadroll.parts.process.nip_result import ByRoll, NipHeat, NipResult, SweepPoint
from cadroll.parts.process.roughness import roughness_notes
from cadroll.parts.process.scales import KG_PER_HOUR, NEWTON_METRE, RPM, WATT, Scales, scales_of
from cadroll.results import Check, Measure, Note, Working
from cadroll.standards.sources import monograph

# Where a sweep's points lie about the design, unless the file lists them: our own rule.
_SWEEP_FACTORS = (0.5, 0.625, 0.75, 1.0, 1.25, 1.5, 2.0)
_SWEEP_DEGREES = (-10, -5, 0, 5, 10, 20, 30)


def bank_notes(setting: Setting, entry: float) -> Iterator[Note]:
    bank = entry * setting.nip_length
    if bank > DEEP_BANK * setting.radius * BEYOND:
        text = tr(
            "The bank, {bank} mm, is deep beside the roll's radius, {radius} mm. The method takes the gap to be "
            "narrow, so the force and the power are rough there.",
            bank=bank,
            radius=setting.radius,
        )
        yield Note("warning", "bank", text)


def unconverged_note() -> Note:
    return Note("not_converged", "nip", tr("The flow in the nip did not settle; do not rely on its figures."))


def _roll_temperatures(nip: Nip, feed: float) -> ByRoll:
    slow = feed if nip.roll_temperature is None else nip.roll_temperature
    return ByRoll(slow, slow if nip.fast_roll_temperature is None else nip.fast_roll_temperature)


def _heating(nip: Nip, melt: Melt, scales: Scales) -> Heating:
    feed, thinning = melt.working_temperature, melt.temperature_coefficient
    if feed is None or thinning is None or melt.specific_heat is None or melt.conductivity is None:
        needed = ("reference_temperature", "temperature_coefficient", "specific_heat", "conductivity")
        message = tr("missing; a nip that is not isothermal needs it")
        raise InputError(Problem(f"melt.{key}", message) for key in needed if getattr(melt, key) is None)
    capacity = melt.density * melt.specific_heat
    slow, fast = _roll_temperatures(nip, feed)
    conduction = melt.conductivity / capacity * nip.nip_length / (scales.flow * nip.half_gap)
    return Heating(thinning, scales.pressure / capacity, conduction, (slow - feed, fast - feed))


def _heat(nip: Nip, melt: Melt, scales: Scales, heating: Heating, solution: HeatedNip) -> NipHeat:
    feed, problem = melt.working_temperature or 0.0, (nip.bank_entry, melt.flow_index, nip.friction)
    isothermal, flow = nip_flow(*problem), solution.flow
    # Upwind cells blunt the peak by an amount in proportion to their size, so extrapolate from cells twice as large.
    peak = solution.temperature.max()
    coarse = heated_nip(*problem, heating, STATIONS // 2, LAYERS // 2)
    if coarse.converged and peak > max(heating.rolls):
        peak = max(peak, 2 * peak - coarse.temperature.max())
    watts = scales.power * nip.width * WATT
    sheet = float(solution.sheet_temperature * flow.stations.flow) / heating.dissipation
    slow, fast = (heat / heating.dissipation for heat in solution.to_rolls)
    return NipHeat(
        roll_temperature_c=_roll_temperatures(nip, feed),
        sheet_temperature_c=feed + solution.sheet_temperature,
        peak_temperature_c=feed + max(float(peak), 0.0, *heating.rolls),
        into_sheet_w=sheet * watts,
        into_rolls_w=ByRoll(slow * watts, fast * watts),
        balance_error=round(float((sheet + slow + fast) / flow.power - 1), 6),
        isothermal_force_n=float(isothermal.force) * scales.force * nip.width,
        isothermal_power_w=float(isothermal.power) * watts,
        solution=solution,
    )


def _profile(nip: Nip, flow: NipFlow, scales: Scales) -> dict[str, tuple[float, ...]]:
    stations = flow.stations
    places = np.concatenate(
        (np.linspace(-stations.entry, -stations.exit, 24, endpoint=False), np.linspace(-1, 1, 17) * stations.exit)
    )
    # On from the nearest station, with the gradient half way.
    nearest = np.abs(places[:, None] - stations.places).argmin(1)
    step = places - stations.places[nearest]
    gradient = np.interp(places - step / 2, stations.places, flow.slit.pressure_gradient)
    pressure = (flow.pressure[nearest] + gradient * step) * scales.pressure
    pressure[[0, -1]] = 0
    return {"height_mm": tuple((-places * nip.nip_length).tolist()), "pressure_mpa": tuple(pressure.tolist())}


def _figures(nip: Nip, melt: Melt) -> NipResult:
    """The nip without its checks and its studies."""
    scales, heat = scales_of(nip, melt), None
    if nip.isothermal:
        flow = nip_flow(nip.bank_entry, melt.flow_index, nip.friction)
        converged = bool(flow.error < TOLERANCE)
    else:
        heating = _heating(nip, melt, scales)
        solution = heated_nip(nip.bank_entry, melt.flow_index, nip.friction, heating)
        flow, converged, heat = solution.flow, solution.converged, _heat(nip, melt, scales, heating, solution)
    exit, passing = float(flow.stations.exit), float(flow.stations.flow) * scales.flow
    slow, fast = (float(drag) * scales.torque * nip.width * NEWTON_METRE for drag in flow.drags)
    return NipResult(
        checks=(),
        notes=() if converged else (unconverged_note(),),
        entry=nip.bank_entry,
        exit=exit,
        bank_mm=nip.bank_entry * nip.nip_length,
        sheet_mm=nip.gap * (1 + exit**2),
        band_mm=passing / nip.surface_speed,
        separating_force_n=float(flow.force) * scales.force * nip.width,
        line_load_n_mm=float(flow.force) * scales.force,
        peak_pressure_mpa=float(flow.peak_pressure) * scales.pressure,
        torque_nm=ByRoll(slow, fast),
        power_w=float(flow.power) * scales.power * nip.width * WATT,
        strain_per_pass=float(flow.shearing) * scales.shearing / passing,
        sheet_output_kg_h=passing * nip.width * melt.density * KG_PER_HOUR,
        temperature_c=melt.working_temperature,
        pressure_profile=_profile(nip, flow, scales),
        heat=heat,
        nip=nip,
        melt=melt,
        flow=flow,
    )


def workings(result: NipResult) -> tuple[Working, Working]:
    """How the force and the power follow from the nip's dimensionless integrals."""
    nip, flow, source = result.nip, result.flow, monograph("1.2, 1.3")
    melt, (slow, fast) = result.melt, result.torque_nm
    sizes = {"R": nip.radius, "H": nip.gap, "B": nip.width}
    force = formulas.FORCE(
        source, ω=nip.speed, **sizes, K=melt.consistency_at(), n=melt.flow_index, J=float(flow.force)
    )
    return force, formulas.POWER(source, ω=nip.speed, T1=slow, f=nip.friction, T2=fast)


def _checks(result: NipResult) -> Iterator[Check]:
    limits, (force, power) = result.nip.limits, workings(result)
    if limits.separating_force:
        measure = Measure("separating_force", tr("Separating force"), result.separating_force_n / 1e3, "kN", force)
        yield measure.at_most(limits.separating_force / 1e3)
    if limits.power:
        measure = Measure("power", tr("Power in the nip"), result.power_w / 1e3, "kW", power)
        yield measure.at_most(limits.power * WATT / 1e3)
    if limits.temperature and result.heat:
        feed, peak = result.temperature_c or 0.0, result.heat.peak_temperature_c
        working = formulas.TEMPERATURE(monograph("1.5"), t0=feed, Δt=peak - feed)
        measure = Measure("temperature", tr("Peak temperature of the melt"), peak, "degC", working)
        yield measure.at_most(limits.temperature)


def _at_temperature(nip: Nip, melt: Melt, temperature: float) -> tuple[Nip, Melt]:
    """The rolls stay as much warmer or cooler than the melt as they are."""
    if not nip.isothermal:
        feed = melt.working_temperature or 0.0
        slow, fast = (roll - feed + temperature for roll in _roll_temperatures(nip, feed))
        nip = nip.model_copy(update={"roll_temperature": slow, "fast_roll_temperature": fast})
    return nip, melt.model_copy(update={"temperature": temperature})


def _sweeps(nip: Nip, melt: Melt, context: Context) -> dict[str, tuple[SweepPoint, ...]]:
    sweep, feed = nip.sweep or Sweep(), melt.working_temperature
    speeds = sweep.speeds or [nip.speed * factor for factor in _SWEEP_FACTORS]
    gaps = sweep.gaps or [nip.gap * factor for factor in _SWEEP_FACTORS]
    cases = {"speed": [(nip.model_copy(update={"speed": speed}), melt) for speed in sorted(speeds)]}
    if feed is not None and melt.temperature_coefficient is not None:
        temperatures = sweep.temperatures or [feed + step for step in _SWEEP_DEGREES]
        cases["temperature"] = [_at_temperature(nip, melt, temperature) for temperature in sorted(temperatures)]
    cases["gap"] = [(nip.model_copy(update={"gap": gap}), melt) for gap in sorted(gaps)]
    sweeps = {}
    for index, (name, row) in enumerate(cases.items()):
        context.progress(tr("Sweeping the nip"), index / len(cases))
        sweeps[name] = tuple(_point(_figures(*case)) for case in row)
    return sweeps


def _point(result: NipResult) -> SweepPoint:
    return SweepPoint(
        speed_rpm=result.nip.speed * RPM,
        temperature_c=result.temperature_c,
        gap_mm=float(result.nip.gap),
        separating_force_n=result.separating_force_n,
        power_w=result.power_w,
        sheet_mm=result.sheet_mm,
        converged=result.passed,
    )


def _force(nip: Nip, melt: Melt) -> float:
    return float(nip_flow(nip.bank_entry, melt.flow_index, nip.friction).force) * scales_of(nip, melt).force


def _check_setting(nip: Nip, context: Context) -> None:
    """What the table could not tell by itself."""
    if not nip.bank_entry:
        message = tr("missing; give entry (2 to 4 is usual), bank in millimetres, or a batch's mill.charge")
        raise refusal("nip.entry", message)
    head = getattr(context.tables.get("head"), "speed", nip.speed)
    if not math.isclose(head, nip.speed, rel_tol=SAME_SPEED):
        message = tr(
            "found {found}, but {other} is {value}; they are one size, so give it once",
            found=ROTATION.show(head),
            other="nip.speed",
            value=ROTATION.show(nip.speed),
        )
        raise refusal("head.speed", message)


def _notes(result: NipResult, sweeps: dict[str, tuple[SweepPoint, ...]]) -> Iterator[Note]:
    yield from bank_notes(result.nip, result.entry)
    yield from melt_notes(result.melt)
    yield from roughness_notes(result.melt, tr("Separating force"), lambda melt: _force(result.nip, melt))
    yield from melt_warnings(result.melt, result.nip.surface_speed / result.nip.half_gap)
    if result.torque_nm.slow < 0:
        text = tr("The melt drives the slow roll, so its torque is negative: the friction gears must brake it.")
        yield Note("info", "slow_roll", text)
    if result.heat and result.nip.roll_temperature is None:
        yield Note("assumed", "roll_temperature", tr("A roll with no temperature given is as warm as the feed."))
    if sweeps and "temperature" not in sweeps:
        yield Note("info", "sweep", tr("There is no sweep of temperature: the melt has no temperature coefficient."))
    if not all(point.converged for points in sweeps.values() for point in points):
        yield Note("warning", "sweep", tr("Some points of the sweeps did not converge, and are left off the plots."))


def _with_later_nips(first: NipResult, context: Context) -> NipResult:
    """Each nip is held to the same limits."""
    nips, speeds = settings(first.nip, context)
    results = [first, *(_figures(nip, first.melt) for nip in nips[1:])]
    checks, notes = list(first.checks), [*first.notes, *calender_notes(results)]
    for number, result in enumerate(results[1:], 2):
        for check in _checks(result):
            title = tr("{title}, nip {number}", title=check.title, number=number)
            checks.append(replace(check, name=f"{check.name}.nip_{number}", title=title))
        notes += [*result.notes, *bank_notes(result.nip, result.entry)]
    run = calender_run(results, speeds)
    output = min(result.sheet_output_kg_h for result in results)
    return replace(
        first, checks=tuple(checks), notes=tuple(dict.fromkeys(notes)), calender=run, sheet_output_kg_h=output
    )


def solve(nip: Nip, context: Context) -> NipResult:
    melt = melt_of(context)
    _check_setting(nip, context)
    if nip.sweep and nip.sweep.temperatures and None in (melt.temperature_coefficient, melt.reference_temperature):
        raise refusal("melt.temperature_coefficient", tr("missing; a sweep of temperature needs it"))
    result = _figures(nip, melt)
    wanted = (context.studies or nip.sweep is not None) and not context.quick and result.passed
    sweeps = _sweeps(nip, melt, context) if wanted else {}
    notes = (*result.notes, *_notes(result, sweeps))
    result = replace(result, checks=tuple(_checks(result)), notes=notes, sweeps=sweeps or None)
    return _with_later_nips(result, context) if is_calender(context) else result
