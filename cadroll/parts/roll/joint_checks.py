"""The joints of a built-up roll.

The solid model takes them as one piece of metal. That is true of a fit while it neither opens nor slips, so the
stresses that the model finds on the seat are held against the fit's pressure and its friction.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from cadroll.arrays import Array
from cadroll.formulas import roll as formulas
from cadroll.formulas import sizes
from cadroll.formulas.cycles import FromModel
from cadroll.i18n import tr
from cadroll.mechanics import fatigue
from cadroll.mechanics.harmonic_solid import RR, RT, RZ, TT, ZT, ZZ
from cadroll.mechanics.metal import metal_of, mohr_ratio
from cadroll.parts.roll.bending import Bending
from cadroll.parts.roll.cuts import Cases, linearised
from cadroll.parts.roll.fit import HOTTEST_TUBE, Fit, closest_range, fit_of, heating_working
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.seats import Seats
from cadroll.parts.roll.solid_model import Site, SolidFigures
from cadroll.parts.roll.spots import Spot, fatigue_safety
from cadroll.parts.strength import FATIGUE_SAFETY, overload_safety, static_strength
from cadroll.results import HIDDEN, Finding, Measure, Note

# Hobbacher's IIW recommendations: a class is the stress range at 2·10⁶ cycles, the slope is 3 down to 10⁷, and 22
# beyond. The class of a one-sided butt weld with its root inspected, and the thickness rule, are from memory.
WELD_CLASS, _PLAIN_THICKNESS, _THICKNESS_POWER = 71.0, 25.0, 0.2
# Our own rules.
_LIFE = 1e8  # turns
_WELD_SAFETY = 1.15  # a class already lies two standard deviations below the mean
_DEEPEST_WELD = 80.0  # mm, from one side
_TORQUE_SAFETY = 1.5
_SHORTEST_SEAT = 0.5  # over its diameter: a shorter plug goes in askew, and seizes
_FRETTING = 2.0  # the fatigue notch factor at the edge of a fit; handbooks give about this for mild steels


@dataclass(frozen=True)
class JointFigures:
    """`seat_tension_mpa` and `seat_shear_mpa` are the most that the greatest load asks of a seat in a turn."""

    kind: str
    diameter_mm: float
    length_mm: float
    weld_depth_mm: float | None
    fit: Fit | None
    seat_tension_mpa: float
    seat_shear_mpa: float
    weld_range_mpa: float | None
    seats: Seats = field(metadata=HIDDEN)


def _site(cases: list[Cases], parts: tuple[int, int, int]) -> Site:
    """Two stresses of the cosine family and one of the sine family, at the points of all these cuts."""
    fixed = np.concatenate([case[0] for case in cases], 1)[..., parts]
    frees = [case[1] for case in cases if case[1] is not None]
    return Site(fixed, np.concatenate(frees, 1)[..., parts] if frees else None)


def _on_seats(solid: SolidFigures, seats: Seats, depth: float) -> Array:
    """Tension, axial shear and hoop shear through a turn, over `depth` from each face: at it, midway and within."""
    r = 0.5j * seats.diameter
    cuts = [linearised(solid.solution, z + r, z + way * depth + r) for z, way in seats.faces]
    return _site(cuts, (RR, RZ, RT)).history()


def _in_tube(solid: SolidFigures, seats: Seats) -> Site:
    """The structural stress in the tube's wall, where each plug ends."""
    inner, outer = 0.5j * seats.diameter, 0.5j * seats.tube.section.diameter
    places = (z + way * (seats.length + min(seats.wall / 20, seats.run_out / 2)) for z, way in seats.faces)
    return _site([linearised(solid.solution, z + inner, z + outer) for z in places], (ZZ, TT, ZT))


def _swing(history: Array) -> float:
    """The largest range of a principal stress."""
    first, second, shear = np.moveaxis(history, -1, 0)
    angles = np.linspace(0, math.pi, 12, endpoint=False).reshape(-1, *[1] * first.ndim)
    normal = (first + second) / 2 + (first - second) / 2 * np.cos(2 * angles) + shear * np.sin(2 * angles)
    return float(np.ptp(normal, axis=1).max())


class Joints:
    """`solid` is at work. `bending`, and so `torque`, are at overload if there is one, as `worst` is."""

    def __init__(self, roll: Roll, seats: Seats, solid: SolidFigures, bending: Bending) -> None:
        self.roll, self.seats, self.solid, self.worst = roll, seats, solid, solid.at_overload or solid
        self.torque = max(abs(bending.loads.torque_at(z)) for z, _ in seats.faces)
        self.fit = fit_of(roll, seats) if roll.joint.shrunk else None
        # A fit that opens or slips once does not go back, so it is held at the greatest load.
        self.traction = _on_seats(self.worst, seats, seats.length)
        mean = self.traction[:, :, 1::3]
        self.mean_tension, self.mean_shear = mean[..., 0], np.hypot(mean[..., 1], mean[..., 2])
        self.tube = _in_tube(solid, seats)
        self.strength = static_strength(roll.material, seats.tube.section.diameter, seats.wall)
        self.safety, self.assumed = overload_safety(roll.material, roll.limits.overload_safety)
        self.weld_range = self._weld_range() if roll.joint.welded else None

    @property
    def figures(self) -> JointFigures:
        seats, tension, shear = self.seats, float(self.traction[..., 0].max()), float(self.mean_shear.max())
        weld = seats.weld_depth or None
        kind = self.roll.joint.kind
        return JointFigures(kind, seats.diameter, seats.length, weld, self.fit, tension, shear, self.weld_range, seats)

    def _in_weld(self, solid: SolidFigures) -> Array:
        """Normal stress and shear in the weld's throat, as a plane stress. It takes all that friction cannot."""
        seats = self.seats
        throat = _on_seats(solid, seats, seats.weld_depth)
        shear = throat[..., 1:]
        if self.fit:
            mean = np.repeat(_on_seats(solid, seats, seats.length)[:, :, 1::3], 3, axis=2)
            grip = self.fit.friction * np.maximum(self.fit.pressure_mpa[0] - mean[..., :1], 0)
            size = np.maximum(np.linalg.norm(mean[..., 1:], axis=-1, keepdims=True), 1e-12)
            shear = shear + mean[..., 1:] * np.maximum(1 - grip / size, 0) * seats.length / seats.weld_depth
        normal = throat[..., 0]
        return np.concatenate([np.stack((normal, 0 * normal, shear[..., part]), -1) for part in (0, 1)], axis=2)

    def _weld_range(self) -> float:
        """With no fit, the weld's root lies on the tube's bore, and so has the tube's stress too."""
        in_throat = _swing(self._in_weld(self.solid))
        return in_throat if self.fit else max(in_throat, _swing(self.tube.history()[:, :, ::3]))

    def _with_fit(self, site: Site, fit: Fit, ratio: float | None) -> Site:
        """The pressure is a third principal stress, which each criterion lets us move into the other two."""
        pressure = fit.pressure_mpa[1]
        if ratio is None:
            return site.plus(pressure, fit.hoop_mpa + pressure)
        return site.plus(0.0, fit.hoop_mpa + ratio * pressure)

    def _tube_findings(self, fit: Fit) -> Iterator[Finding]:
        roll, seats = self.roll, self.seats
        ratio = mohr_ratio(roll.material, self.strength)
        history = self._with_fit(_in_tube(self.worst, seats), fit, ratio).history()
        in_tube, in_plug = float(fatigue.equivalent(history, ratio).max()), fit.plug_hoop_mpa * (ratio or 1)
        stress, diameters = max(in_tube, in_plug), {"D": seats.tube.section.diameter, "d": seats.diameter}
        source = tr("Lamé's stress at the most interference, with the solid model's at the greatest load")
        working = formulas.FIT_STRESS(source, p=fit.pressure_mpa[1], **diameters, σ1=in_tube, σ2=in_plug)
        bursting = Measure("joint.pressure", tr("Joint: stress from the fit's pressure"), stress, "MPa", working)
        yield bursting.at_most(
            self.strength / self.safety if self.strength else roll.stress_limit, "roll.limits.stress"
        )
        if metal := metal_of(roll.material, seats.tube.section.diameter, seats.wall, "machined"):
            site = self._with_fit(self.tube.times(_FRETTING), fit, metal.mohr_ratio)
            origin = FromModel(allowance=_FRETTING, steady=fit.hoop_mpa)
            safety = fatigue_safety(Spot("", "", metal, site, site, origin))
            named = safety._replace(name="joint.fatigue", title=tr("Joint: fatigue of the tube at the fit's edge"))
            yield named.at_least(roll.limits.fatigue_safety or FATIGUE_SAFETY)

    def _fit_findings(self, fit: Fit) -> Iterator[Finding]:
        seats, friction, pressure = self.seats, fit.friction, fit.pressure_mpa[0]
        yield from self._tube_findings(fit)
        source = tr("The solid model's stress on the seat, as a straight line along it, against the least pressure")
        tension = max(float(self.traction[..., 0].max()), 0.0)
        working = formulas.FIT_OPENING(source)
        yield Measure("joint.opening", tr("Joint: tension that would open the fit"), tension, "MPa", working).at_most(
            pressure
        )
        if not self.roll.joint.welded:
            holding = self.mean_shear / friction + self.mean_tension
            needed, worst = float(holding.max()), holding.argmax()
            source = tr("Friction must hold all round the seat, or the journal creeps out as the roll turns")
            working = formulas.FIT_SLIP(
                source, τ=self.mean_shear.flat[worst], μ=friction, σr=self.mean_tension.flat[worst]
            )
            yield Measure("joint.slip", tr("Joint: pressure needed against slip"), needed, "MPa", working).at_most(
                pressure
            )
        working = formulas.SEAT_LENGTH(tr("cadroll's own rule"), k=_SHORTEST_SEAT, d=seats.diameter)
        length = Measure("joint.length", tr("Length of the seats"), seats.length, "mm", working)
        yield length.at_least(_SHORTEST_SEAT * seats.diameter)
        working = heating_working(self.roll, fit, seats.diameter)
        heating = Measure(
            "joint.heating", tr("Joint: temperature of the tube for assembly"), fit.heating_c, "degC", working
        )
        yield heating.at_most(HOTTEST_TUBE)
        least, most = fit.interference_mm
        if self.roll.joint.interference:
            working = formulas.FIT_TOLERANCE(tr("cadroll's own rule: at least grade IT5"), δmax=most, δmin=least)
            title = tr("Joint: tolerance on the interference")
            spread = Measure("joint.tolerance", title, round(most - least, 6), "mm", working)
            yield spread.at_least(closest_range(seats.diameter))
        else:
            text = tr(
                "Journals shrunk into seats of {diameter} × {length} mm, with {least} to {most} mm of interference",
                diameter=seats.diameter,
                length=seats.length,
                least=least,
                most=most,
            )
            yield Note("assumed", "joint", text)

    def _torque_findings(self) -> Iterator[Finding]:
        """A fit and a weld do not share a torque evenly, so the stronger must carry it alone."""
        seats, capacities = self.seats, []
        ring = math.pi / 2 * seats.diameter**2 / 1e6
        if fit := self.fit:
            mu, pressure = fit.friction, fit.pressure_mpa[0]
            source = tr("Friction over the whole seat")
            working = formulas.FIT_TORQUE(source, d=seats.diameter, l=seats.length, μ=mu, pmin=pressure)
            capacities.append((ring * seats.length * mu * pressure, working))
        if seats.weld_depth and (strength := self.strength or self.roll.stress_limit):
            source = tr("Shear of the weld's throat")
            working = formulas.WELD_TORQUE(source, d=seats.diameter, a=seats.weld_depth, σs=strength)
            capacities.append((ring * seats.weld_depth * strength / math.sqrt(3), working))
        if capacities and self.torque:
            capacity, working = max(capacities, key=lambda found: found[0])
            torque = Measure("joint.torque", tr("Joint: torque that it can carry"), capacity, "kN*m", working)
            yield torque.at_least(_TORQUE_SAFETY * self.torque / 1e6)

    def _weld_findings(self, swing: float) -> Iterator[Finding]:
        seats, grade = self.seats, self.roll.joint.weld_class or WELD_CLASS
        life = (2e6 / 1e7) ** (1 / 3) * (1e7 / _LIFE) ** (1 / 22)
        thick = min(1.0, (_PLAIN_THICKNESS / seats.weld_depth) ** _THICKNESS_POWER)
        source = tr("Hobbacher, IIW Recommendations for Fatigue Design of Welded Joints: structural stress, 10⁸ turns")
        working = formulas.WELD_FATIGUE(source, Δσc=grade, kN=life, kt=thick, γ=_WELD_SAFETY)
        weld = Measure("joint.weld_fatigue", tr("Joint: range of stress in the weld"), swing, "MPa", working)
        yield weld.at_most(grade * life * thick / _WELD_SAFETY)
        peak = float(fatigue.von_mises(self._in_weld(self.worst)).max())
        working = formulas.WELD_STRESS(tr("The solid model, at the greatest load"))
        static = Measure("joint.weld_strength", tr("Joint: stress in the weld"), peak, "MPa", working)
        yield static.at_most(
            self.strength / self.safety if self.strength else self.roll.stress_limit, "roll.limits.stress"
        )
        working = sizes.THICKNESS(tr("cadroll's own rule"))
        yield Measure("joint.weld_depth", tr("Joint: depth of the weld"), seats.weld_depth, "mm", working).at_most(
            _DEEPEST_WELD
        )
        text = tr(
            "The weld is taken as class FAT {grade} and as strong as the metal. That needs a qualified procedure, "
            "with preheat for a medium-carbon steel, and an ultrasonic test",
            grade=float(grade),
        )
        yield Note("assumed", "weld", text)

    def findings(self) -> Iterator[Finding]:
        yield from self.assumed
        if self.fit:
            yield from self._fit_findings(self.fit)
        yield from self._torque_findings()
        if self.weld_range is not None:
            yield from self._weld_findings(self.weld_range)
