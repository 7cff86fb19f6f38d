"""What a metal's own strength demands of any part, whatever limits the file gives."""

from collections.abc import Iterable, Iterator

import numpy as np

from cadroll.arrays import Array, Mask
from cadroll.formulas import strength as formulas
from cadroll.formulas.cycles import Origin
from cadroll.i18n import tr
from cadroll.inputs.material import Material
from cadroll.mechanics import fatigue
from cadroll.mechanics.metal import Metal
from cadroll.results import Check, Measure, Note
from cadroll.standards.sources import shigley

# Our own rules, for a rare overload: on yield for a ductile metal, and on breaking for grey iron.
OVERLOAD_SAFETY, BRITTLE_OVERLOAD_SAFETY = 1.25, 1.5
FATIGUE_SAFETY = 1.5  # our own rule
HIGHEST_SAFETY = 1e3  # shown where there is no stress


def static_strength(material: Material, diameter: float, wall: float | None = None) -> float | None:
    """Where a section yields, or else breaks. `wall` is None for a solid one."""
    known = material.strengths(material.ruling_size(diameter, wall))
    return known.tensile_strength if material.brittle else known.yield_strength or known.tensile_strength


def strength_checks(stress: Measure, limit: float | None, strength: float | None) -> Iterator[Check]:
    """For a nominal stress whose limit would not keep it below the strength."""
    if strength and (limit is None or limit > strength):
        name = f"strength.{stress.name.removeprefix('stress.')}"
        title = tr("{title}, against the strength", title=stress.title)
        yield stress._replace(name=name, title=title).at_most(strength)


def above_allowable(limit: Array | float, allowable: Array | float) -> Mask | bool:
    """By more than a change of units rounds it."""
    return limit > allowable * (1 + 1e-6)


def limit_warnings(key: str, limit: float | None, allowable: float | None) -> Iterator[Note]:
    """`limit` is what the file gives under that dotted key, and `allowable` is the material's."""
    if limit and allowable and above_allowable(limit, allowable):
        text = tr("{key} is above the {allowable} MPa that the material is allowed", key=key, allowable=allowable)
        yield Note("warning", "limit", text)


def overload_safety(material: Material, given: float | None) -> tuple[float, tuple[Note, ...]]:
    """The least safety factor at overload, and a note if it is assumed."""
    if given:
        return given, ()
    safety = BRITTLE_OVERLOAD_SAFETY if material.brittle else OVERLOAD_SAFETY
    return safety, (
        Note("assumed", "overload_safety", tr("Minimum safety factor at overload: {safety}", safety=safety)),
    )


def least_fatigue_safety(given: float | None) -> tuple[float, tuple[Note, ...]]:
    """The least safety factor against fatigue, and a note if it is assumed."""
    if given:
        return given, ()
    text = tr("Minimum fatigue safety factor: {safety}", safety=FATIGUE_SAFETY)
    return FATIGUE_SAFETY, (Note("assumed", "fatigue_safety", text),)


def fatigue_measure(name: str, place: str, metal: Metal, history: Array, origin: Origin) -> Measure:
    """The safety of a place under a `history` of stresses that has Kf in it. `origin` says where they come from."""
    endurance = metal.endurance * metal.surface * metal.size
    cycle = fatigue.worst_cycle(history, endurance, metal.tensile, metal.mohr_ratio)
    values = {"ka": metal.surface, "kb": metal.size, "Se": metal.endurance, "Su": metal.tensile}
    if metal.mohr_ratio is None:
        safety = formulas.GOODMAN(
            shigley(tr("Marin's factors, Neuber's notch sensitivity and Goodman's line")), **values
        )
    else:
        safety = formulas.SMITH_DOLAN(shigley(tr("Mohr's criterion and the Smith–Dolan curve")), **values)
    working = origin.cycle(cycle.amplitude, cycle.mean, metal.mohr_ratio).then(safety)
    return Measure(f"fatigue.{name}", tr("Fatigue: {place}", place=place), cycle.safety, "", working)


def static_measure(
    name: str,
    title: str,
    metal: Metal,
    elastic: Array,
    effective: Array,
    origin: Origin,
    *,
    may_yield_once: bool = False,
) -> Measure | None:
    """Grey iron breaks at its `effective` peak, with Kf, and the others yield at their `elastic` one, with Kt.

    A notch that yields once is then elastic over a range of twice the yield strength, which a rare load may use.
    """
    if (strength := metal.static_strength) is None:
        return None
    ratio = metal.mohr_ratio
    peak = float(fatigue.equivalent(elastic if ratio is None else effective, ratio).max())
    amplitude, judged = None, peak
    if ratio is not None:
        safety = formulas.BREAKING(shigley(tr("Mohr's criterion")), Su=strength)
    elif may_yield_once:
        amplitude = float(fatigue.von_mises(np.ptp(elastic, axis=0) / 2).max())
        source = tr("Shakedown: the notch may yield once, but not in every turn or every overload")
        judged, safety = max(peak / 2, amplitude), formulas.SHAKEDOWN(source, Sy=strength)
    else:
        safety = formulas.YIELDING(shigley(tr("first-cycle yield")), Sy=strength)
    working = origin.peak(peak, amplitude, ratio).then(safety)
    return Measure(name, title, strength / max(judged, strength / HIGHEST_SAFETY), "", working)


def least_safety(measures: Iterable[Measure | None], limit: float) -> Iterator[Check]:
    """One check for the worst of several places, if any is known."""
    if known := [measure for measure in measures if measure]:
        yield min(known, key=lambda measure: measure.value).at_least(limit)


def no_overload_note(key: str) -> Note:
    text = tr("The given loads are taken as the greatest that the part ever meets; {key} adds an overload", key=key)
    return Note("assumed", "overload_factor", text)
