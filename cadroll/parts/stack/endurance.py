"""Fatigue and static strength of a turning roll: at its shoulders, in its plain sections and in its bore."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cadroll.arrays import Array
from cadroll.formulas.cycles import FromBeam, FromRing, Notching, Origin
from cadroll.formulas.strength import surface_stress
from cadroll.i18n import tr
from cadroll.mechanics import fatigue
from cadroll.mechanics.metal import Metal, metal_of, mohr_ratio
from cadroll.parts.stack.limits import StressedRoll
from cadroll.parts.stack.ring import ANGLES, bore_hoop_stress
from cadroll.parts.stack.rolls import RollShape
from cadroll.parts.strength import fatigue_measure, least_fatigue_safety, least_safety, static_measure
from cadroll.results import Finding, Measure, Note

_NO_STRESS = 1e-6  # MPa


@dataclass(frozen=True)
class Place:
    """Stresses through a turn. `elastic` has the whole notch peak, Kt; `effective` has what fatigue responds to, Kf."""

    name: str
    title: str
    metal: Metal
    elastic: Array
    effective: Array
    origin: Origin


def _turn(bending: float, shear: float, hoop: Array | float = 0.0) -> Array:
    """Bending reverses in each turn, and compresses the loaded side. The torque is steady."""
    return np.stack(np.broadcast_arrays(-bending * np.cos(ANGLES), hoop, shear), axis=-1)[:, None]


def _metal(shape: RollShape, diameter: float, bore: float) -> Metal | None:
    return metal_of(shape.material, diameter, (diameter - bore) / 2 if bore else None, "machined")


def _plain(name: str, title: str, metal: Metal, roll: StressedRoll, moment: float) -> Place:
    modulus = roll.bent.shape.section_modulus(neck=name == "neck")
    turn = _turn(moment / modulus, roll.torque / (2 * modulus))
    return Place(name, title, metal, turn, turn, FromBeam(roll.section(moment, neck=name == "neck")))


def _shoulder(roll: StressedRoll, metal: Metal) -> Place:
    """A tube stiffens the journal that is set into it, so the shoulder is taken as high as the barrel."""
    shape, modulus = roll.bent.shape, roll.bent.shape.section_modulus(neck=True)
    moment = float(np.abs(roll.bent.moment[[0, -1]]).max())
    bending, shear = moment / modulus, roll.torque / (2 * modulus)
    kt, kts = fatigue.shoulder_factors(shape.neck, (shape.core - shape.neck) / 2, shape.fillet)
    q = metal.sensitivity(shape.fillet)
    origin = FromBeam(roll.section(moment, neck=True), Notching(kt, kts, q, shape.fillet))
    effective = _turn((1 + q * (kt - 1)) * bending, (1 + q * (kts - 1)) * shear)
    title = tr("{roll}, neck's shoulder", roll=roll.title)
    return Place("shoulder", title, metal, _turn(kt * bending, kts * shear), effective, origin)


def _bore_turn(roll: StressedRoll, line_loads: tuple[float, float]) -> Array:
    """The greatest line loads and the greatest moment are taken to meet in one section."""
    shape = roll.bent.shape
    modulus = shape.section_modulus() * shape.core / shape.bore
    hoop = bore_hoop_stress(shape.core, shape.bore, max(line_loads), min(line_loads))
    return _turn(roll.bent.barrel_moment / modulus, roll.torque / (2 * modulus), hoop)


def _ovalisation(roll: StressedRoll, turn: Array, ratio: float | None) -> Measure:
    values = fatigue.equivalent(turn[:, 0], ratio)
    source = tr("A free ring under the peak line load, by Michell's solution; the barrel's ends give it no support")
    title = tr("{roll}: stress in the bore, with ovalisation", roll=roll.title)
    working = surface_stress(source, turn[values.argmax(), 0].tolist(), ratio)
    return Measure(f"ovalisation.{roll.key}", title, float(values.max()), "MPa", working)


def _neck_findings(roll: StressedRoll, metal: Metal) -> Iterator[Place | Note]:
    shape, key = roll.bent.shape, roll.key
    if not roll.neck_given:
        if roll.stresses[f"{key}_neck"] > _NO_STRESS:
            title = tr("Fatigue: {place}", place=tr("{roll}, neck", roll=roll.title))
            text = tr("{title}: give {key}.neck_diameter", title=title, key=key)
            yield Note("not_checked", f"fatigue.{key}_neck", text)
        return
    title = tr("{roll}, neck", roll=roll.title)
    yield _plain("neck", title, metal, roll, roll.bent.neck_moment)
    if not shape.fillet:
        text = tr("{roll}: fatigue where the neck meets the barrel, which leaves no room for a fillet", roll=roll.title)
        yield Note("not_checked", f"fatigue.{key}_shoulder", text)
        return
    yield _shoulder(roll, metal)
    if shape.given_fillet is None:
        text = tr("{roll}: the neck's fillet is taken as {size} mm", roll=roll.title, size=shape.fillet)
        yield Note("assumed", f"{key}.neck_fillet", text)


def _place_findings(key: str, places: list[Place], given: float | None) -> Iterator[Finding]:
    safety, notes = least_fatigue_safety(given)
    yield from notes
    static = []
    for place in places:
        metal, title = place.metal, tr("Static strength: {place}", place=place.title)
        yield fatigue_measure(f"{key}_{place.name}", place.title, metal, place.effective, place.origin).at_least(safety)
        yield from metal.notes
        static.append(static_measure(f"static.{key}", title, metal, place.elastic, place.effective, place.origin))
    # A ductile metal must not yield anywhere. Grey iron breaks instead, so it keeps the whole safety factor.
    yield from least_safety(static, safety if places[0].metal.behaviour == "grey-iron" else 1.0)


def endurance_findings(
    roll: StressedRoll, line_loads: tuple[float, float], stress_limit: float | None, safety: float | None
) -> Iterator[Finding]:
    """`line_loads` are the greatest on the barrel's two opposite sides. The limits are the file's."""
    shape, found = roll.bent.shape, list[Place | Note]()
    barrel, neck = _metal(shape, shape.core, shape.bore), _metal(shape, shape.neck, shape.neck_bore)
    if shape.bore:
        turn = _bore_turn(roll, line_loads)
        measure = _ovalisation(roll, turn, mohr_ratio(shape.material, barrel.tensile if barrel else None))
        if limit := stress_limit or shape.material.allowable_stress:
            yield measure.at_most(limit)
        if barrel:
            bending, hoop, shear = np.abs(turn).max((0, 1)).tolist()
            origin = FromRing(bending, shear, hoop)
            found.append(Place("bore", tr("{roll}, bore", roll=roll.title), barrel, turn, turn, origin))
    if barrel is None or neck is None:
        text = tr("{roll}: fatigue and static strength, as the material has no tensile_strength", roll=roll.title)
        yield Note("not_checked", f"fatigue.{roll.key}", text)
        return
    title = tr("{roll}, barrel", roll=roll.title)
    found.append(_plain("barrel", title, barrel, roll, roll.bent.barrel_moment))
    found += _neck_findings(roll, neck)
    yield from _place_findings(roll.key, [item for item in found if isinstance(item, Place)], safety)
    yield from (item for item in found if isinstance(item, Note))


def classical_notes(safety: float | None) -> Iterator[Note]:
    if safety:
        yield Note("not_checked", "fatigue_safety", tr("The rolls' fatigue is checked only by the refined method"))
