"""The shrink fit of a built-up roll, by Lamé's thick cylinders. The tube and the journals are of one metal."""

import math
from dataclasses import dataclass

from cadroll.formulas import roll as formulas
from cadroll.i18n import tr
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.seats import Seats, necks_of
from cadroll.parts.roll.walls import allowances_of
from cadroll.parts.strength import static_strength
from cadroll.results import Working
from cadroll.standards.fits import limit_deviations

# Our own rules.
HOTTEST_TUBE = 350.0  # °C, well below any tempering
_SHOP = 20.0  # °C
_SLIDING_CLEARANCE = 8e-4  # over the diameter, while the hot tube goes on
_USUAL_EXPANSION = 11e-6  # 1/K, for a material that gives none
_STRENGTH_USED = {False: 0.6, True: 0.3}  # by the fit alone: of a ductile metal's yield, or of grey iron's strength
_USUAL_INTERFERENCE = 1e-3  # over the diameter, for a material with no strengths
# Of a shrink fit with degreased seats, by DIN 7190, from memory.
_STEEL_FRICTION, _IRON_FRICTION = 0.2, 0.16
# DIN 7190 takes 0.4 of both surfaces' Rz off the interference (from memory). Ra 0.8 is about Rz 4.
SEAT_ROUGHNESS, _SMOOTHING = 0.8, 0.4 * 2 * 0.004


@dataclass(frozen=True)
class Fit:
    """Pairs are the least and the most. `hoop_mpa` is the tube's at its bore, with the most interference."""

    interference_mm: tuple[float, float]
    pressure_mpa: tuple[float, float]
    hoop_mpa: float
    plug_hoop_mpa: float
    heating_c: float
    friction: float


def _lame(inner: float, outer: float) -> float:
    return (outer**2 + inner**2) / (outer**2 - inner**2)


def _tolerance(diameter: float, grade: str) -> float:
    """In mm. Beyond the table it is about that of its last sizes, in proportion."""
    deviations = limit_deviations(diameter, grade)
    return deviations[0] / 1e3 if deviations else diameter / 20_000


def closest_range(diameter: float) -> float:
    """Of the interference, with each plug ground to suit its measured seat. Our own rule."""
    return _tolerance(diameter, "H5")


def deviations_of(fit: Fit, diameter: float) -> tuple[tuple[float, float], tuple[float, float]]:
    """The upper and the lower one of the seat, and of the plug. They share the interference's range as IT6 and IT5."""
    least, most = fit.interference_mm
    bored, ground = _tolerance(diameter, "H6"), _tolerance(diameter, "H5")
    hole = round((most - least) * bored / (bored + ground), 3)
    return (hole, 0.0), (most, least + hole)


def heating_working(roll: Roll, fit: Fit, diameter: float) -> Working:
    values = {"t0": _SHOP, "δ": fit.interference_mm[1], "d": diameter, "c": _SLIDING_CLEARANCE}
    return formulas.FIT_HEATING(tr("cadroll's own rule"), **values, α=roll.material.expansion or _USUAL_EXPANSION)


def fit_of(roll: Roll, seats: Seats) -> Fit:
    material, diameter, section = roll.material, seats.diameter, seats.tube.section
    bores = [piece.section.bore for piece in necks_of(roll, seats.tube)]
    tube, plugs = _lame(diameter, section.diameter), (_lame(max(bores), diameter), _lame(min(bores), diameter))
    # Poisson's terms cancel in one metal. The hollower plug has the least pressure, once the tube is ground down.
    worn = max(section.diameter - 2 * (allowances_of(roll).regrind_mm or 0.0), 1.001 * diameter)
    softer = material.modulus / diameter / (_lame(diameter, worn) + plugs[0])
    stiffer = material.modulus / diameter / (tube + plugs[1])
    expansion = material.expansion or _USUAL_EXPANSION
    if (given := roll.joint.interference) is None:
        most = _USUAL_INTERFERENCE * diameter
        if strength := static_strength(material, section.diameter, seats.wall):
            most = _STRENGTH_USED[material.brittle] * strength / (stiffer * math.sqrt(tube**2 + tube + 1))
        most = min(most, (expansion * 0.9 * (HOTTEST_TUBE - _SHOP) - _SLIDING_CLEARANCE) * diameter)
        most = max(math.floor(1e3 * most), 1) / 1e3
        given = round(max(most - _tolerance(diameter, "H6") - _tolerance(diameter, "H5"), 0.0), 3), most
    least, most = map(float, given)
    pressures = softer * max(least - _SMOOTHING, 0.0), stiffer * most
    heating = round(_SHOP + (most / diameter + _SLIDING_CLEARANCE) / expansion, 6)
    friction = roll.joint.friction or (_STEEL_FRICTION if material.behaviour == "steel" else _IRON_FRICTION)
    return Fit(
        (least, most),
        pressures,
        tube * pressures[1],
        (1 + plugs[0]) * material.modulus / diameter / (tube + plugs[0]) * most,
        heating,
        friction,
    )
