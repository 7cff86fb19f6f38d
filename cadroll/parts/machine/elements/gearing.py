"""The friction gears and the drive gears: their teeth, their steel and their checks."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from cadroll.formulas import drive as formulas
from cadroll.formulas.sizes import LENGTH, WIDTH
from cadroll.i18n import quantity, tr
from cadroll.mechanics.spur_gear import (
    PRESSURE_ANGLE,
    STEEL_ON_STEEL,
    GearPair,
    Wheel,
    bending_stress,
    dynamic_factor,
    gear_pair,
)
from cadroll.parts.machine.elements.breaker import THINNEST
from cadroll.parts.machine.elements.choice import assumed, first_sound, measure
from cadroll.parts.machine.model import Gears
from cadroll.results import Check, Measure, Note
from cadroll.standards.elements import GearSteel, gear_steels, modules
from cadroll.standards.sizes import parallel_key
from cadroll.standards.sources import shigley

# Our own rules.
LEAST_CONTACT_RATIO = 1.1  # at the widest gap
LEAST_ENGAGEMENT = 0.8  # the contact ratio once a plate has broken: the teeth may knock, but do not skip
_FACE_FACTOR = 1.3  # for the uneven load on an overhung gear
_ROOT_NOTCH = 1.5  # Lewis's stress is nominal, and the allowable one is local
_LEAST_SPREAD, _MOST_SPREAD = -0.1, 0.7  # modules by which a shift may move the centres
_LEAST_RIM = 1.5  # modules, from the roots to the keyway
_FEWEST, _USUAL_WIDTH = 20, 12  # teeth; and modules
_SAME_RATIO, SAME_FRICTION, _SAME_SPEED = 0.01, 0.02, 0.02
_DRIVE_RATIO, _DRIVE_TEETH = 4.0, 72


class ToothLoad(NamedTuple):
    """The torques, at work and at overload, and the speed of the larger gear."""

    torque: float
    peak: float
    speed: float


def steel_title(steel: GearSteel) -> str:
    return {
        "tempered": tr("Steel, 280 HB"),
        "surface-hardened": tr("Steel, teeth 50 HRC"),
        "carburised": tr("Steel, carburised, 60 HRC"),
    }[steel.name]


def _rim(wheel: Wheel, shaft: float, slot: float | None = None) -> float:
    """`slot` is the keyway's depth in the hub; the standard key's if left out."""
    key = parallel_key(shaft)
    return wheel.root_radius - shaft / 2 - (slot or (key.height - key.depth if key else 0.0))


def _at(module: float, teeth: tuple[int, int], centres: float) -> GearPair:
    """Shifted toward those centres, as far as is sound."""
    standard = module * sum(teeth) / 2
    meshing = min(max(centres, standard + _LEAST_SPREAD * module), standard + _MOST_SPREAD * module)
    return gear_pair(module, min(teeth), max(teeth), meshing)


def opening(pair: GearPair, centres: float, contact_ratio: float = LEAST_CONTACT_RATIO) -> float:
    """How far the rolls may part from `centres`, to a tenth of a millimetre."""
    return max(math.floor(10 * (pair.centres + pair.parting(contact_ratio) - centres)) / 10, 0.0)


def friction_pair(table: Gears, centres: float, ratio: float, shaft: float) -> GearPair:
    """The teeth that give the ratio and let the rolls open furthest. The load has no say: it sets width and steel."""
    pairs = []
    for module in [float(table.module)] if table.module else modules():
        total = math.floor(2 * (centres / module - _LEAST_SPREAD) + 1e-9)
        if table.teeth:
            pairs.append(_at(module, table.teeth, centres))
        elif table.module or total < 400:
            for both in (total, total - 1):
                small = max(round(both / (1 + ratio)), 10)
                pairs.append(_at(module, (small, max(both - small, small)), centres))

    def faults(pair: GearPair) -> tuple[float, ...]:
        small, miss = pair.small, abs(pair.ratio / ratio - 1)
        unsound = small.teeth < _FEWEST, _rim(small, shaft) < _LEAST_RIM * small.module
        # The ratio gives way a little to teeth that stay engaged when the thinnest plate breaks.
        shallow = max(miss, SAME_FRICTION), opening(pair, centres, LEAST_ENGAGEMENT) < THINNEST
        return (
            round(abs(pair.centres - centres), 6),
            *unsound,
            *shallow,
            max(miss, _SAME_RATIO),
            -opening(pair, centres),
        )

    return min(
        pairs or [_at(modules()[-1], (round(400 / (1 + ratio)), round(400 * ratio / (1 + ratio))), centres)], key=faults
    )


@dataclass(frozen=True)
class Mesh:
    """Two gears at work. `shaft` is the roll's tail."""

    name: Literal["friction", "drive"]
    pair: GearPair
    width: float
    steel: GearSteel
    load: ToothLoad
    shaft: float

    @property
    def title(self) -> str:
        return tr("Friction gears") if self.name == "friction" else tr("Pinion and drive gear")

    def force(self, torque: float) -> float:
        return 2 * torque / self.pair.rolling_diameters[1]

    def _named(self, title: str) -> str:
        return f"{self.title}: {title}"

    def strength_checks(self) -> Iterator[Check]:
        pair, small, prefix = self.pair, self.pair.small, f"gear.{self.name}"
        factor = _FACE_FACTOR * dynamic_factor(self.load.speed * pair.rolling_diameters[1] / 2)
        force, source = self.force(self.load.torque), shigley(tr("the Lewis and Hertz equations for spur gears"))
        working = formulas.TOOTH_BENDING, source
        sizes = {"K": factor, "Kf": _ROOT_NOTCH, "b": self.width, "m": small.module, "Y": small.form_factor}
        for name, title, load, limit in (
            ("bending", tr("bending of a tooth"), force, self.steel.bending),
            ("overload", tr("bending of a tooth at overload"), self.force(self.load.peak), self.steel.peak_bending),
        ):
            stress = bending_stress(factor * _ROOT_NOTCH * load, self.width, small.module, small.form_factor)
            yield measure(f"{prefix}.{name}", self._named(title), stress, "MPa", working, F=load, **sizes).at_most(
                limit
            )
        stress, diameter = pair.contact_stress(factor * force, self.width), pair.rolling_diameters[0]
        working = formulas.TOOTH_CONTACT, source
        numbers = {
            "ZE": STEEL_ON_STEEL,
            "K": factor,
            "F": force,
            "b": self.width,
            "d1": diameter,
            "I": pair.geometry_factor,
        }
        contact = measure(f"{prefix}.contact", self._named(tr("contact stress")), stress, "MPa", working, **numbers)
        yield contact.at_most(self.steel.contact)

    def _contact_ratio(self, name: str, title: str, centres: float) -> Measure:
        ratio = max(self.pair.contact_ratio(max(centres - self.pair.centres, 0)), 0)
        working = formulas.CONTACT_RATIO, tr("The geometry of the involute")
        small, large = self.pair.small, self.pair.large
        numbers = {"ra1": small.tip_radius, "rb1": small.base_radius, "ra2": large.tip_radius, "rb2": large.base_radius}
        numbers |= {"a": max(centres, self.pair.centres), "m": small.module, "α": math.degrees(PRESSURE_ANGLE)}
        return measure(f"gear.{self.name}.{name}", self._named(title), ratio, "", working, **numbers)

    def stroke_check(self, centres: float) -> Check:
        """`centres` are the rolls' when a plate has broken at the working gap."""
        title = tr("contact ratio once a plate has broken")
        return self._contact_ratio("stroke", title, centres).at_least(LEAST_ENGAGEMENT)

    def form_checks(self, centres: float, widest: float, seat: float, slot: float | None) -> Iterator[Check]:
        """The axes lie from `centres` to `widest` apart, and `seat` is the free length of the tail."""
        pair, small, prefix, own = self.pair, self.pair.small, f"gear.{self.name}", tr("cadroll's own rule")
        yield self._contact_ratio("contact_ratio", tr("contact ratio at the widest gap"), widest).at_least(
            LEAST_CONTACT_RATIO
        )
        keyed = small if self.name == "friction" else pair.large
        working, title = (formulas.RIM, own), self._named(tr("rim over the keyway"))
        rim = _rim(keyed, self.shaft, slot)
        numbers = {"rf": keyed.root_radius, "d": self.shaft, "t2": keyed.root_radius - self.shaft / 2 - rim}
        yield measure(f"{prefix}.rim", title, rim, "mm", working, **numbers).at_least(_LEAST_RIM * small.module)
        # Sized gears meet these three by their making, so they are listed only where they fail.
        working = LENGTH, tr("The teeth must not jam at the least gap")
        jam = measure(f"{prefix}.centres", self._named(tr("least centres")), pair.centres, "mm", working)
        working = formulas.UNDERCUT, tr("The geometry of the involute")
        teeth = measure(
            f"{prefix}.undercut",
            self._named(tr("teeth, against undercut")),
            small.teeth,
            "",
            working,
            x=small.shift,
            α=math.degrees(PRESSURE_ANGLE),
        )
        working = WIDTH, tr("The gear must sit on the roll's drive end, clear of the frame")
        width = measure(f"{prefix}.seat", self._named(tr("face width")), self.width, "mm", working)
        made = jam.at_most(centres), teeth.at_least(math.floor(small.least_teeth)), width.at_most(seat)
        yield from (check for check in made if not check.passed)

    def notes(self, table: Gears) -> Iterator[Note]:
        small, large = self.pair.small, self.pair.large
        taken = {"module": quantity(small.module, "mm"), "teeth": f"[{small.teeth}, {large.teeth}]"}
        key = f"{self.name}_gears"
        yield from assumed(key, self.title, table, **taken, width=quantity(self.width, "mm"), steel=self.steel.name)
        if table.teeth and abs(small.shift) > 1e-3:
            text = tr(
                "{gears}: each is cut with a shift of {shift}, to suit the rolls' centres",
                gears=self.title,
                shift=small.shift,
            )
            yield Note("assumed", f"{key}.shift", text)


def mesh_for(
    name: Literal["friction", "drive"], table: Gears, pair: GearPair, load: ToothLoad, shaft: float, seat: float
) -> Mesh:
    """The usual width in the cheapest steel that will do, or else all the width that the seat has."""
    module = pair.small.module
    widest = max(math.floor(min(seat, 1.5 * pair.rolling_diameters[0])), math.ceil(2 * module))
    widths = [table.width] if table.width else [min(math.ceil(_USUAL_WIDTH * module), widest), widest]
    steels = [steel for steel in gear_steels() if table.steel in (None, steel.name)]
    options = (Mesh(name, pair, float(width), steel, load, shaft) for steel in steels for width in widths)
    return first_sound(options, Mesh.strength_checks)


def drive_module(table: Gears, teeth: int, diameter: float) -> float:
    return float(table.module or min(modules(), key=lambda size: abs(size * teeth - diameter)))


def drive_mesh(
    table: Gears, diameter: float, load: ToothLoad, shaft: float, seat: float, speed_error: Callable[[float], float]
) -> Mesh:
    """A gear of at least that pitch diameter, and a pinion that lets a standard reducer give the roll its speed."""
    if table.teeth:
        small, large = sorted(table.teeth)
        return mesh_for(
            "drive", table, gear_pair(drive_module(table, large, diameter), small, large), load, shaft, seat
        )
    sizes = (
        [table.module]
        if table.module
        else sorted(modules(), key=lambda size: abs(math.log(diameter / size / _DRIVE_TEETH)))[:7]
    )
    pairs = []
    for module in sizes:
        large = min(max(math.ceil(diameter / module - 1e-9), _FEWEST), 400)
        pinions = range(max(_FEWEST - 2, large // 6), max(_FEWEST, round(0.4 * large)))
        pairs += [gear_pair(float(module), small, large) for small in pinions]

    def faults(pair: GearPair) -> tuple[float, ...]:
        oversize, unusual = 2 * pair.large.pitch_radius / diameter - 1, abs(math.log(pair.ratio / _DRIVE_RATIO))
        return max(speed_error(pair.ratio), _SAME_SPEED), unusual + 10 * abs(oversize) + pair.large.teeth / 300

    meshes = (mesh_for("drive", table, pair, load, shaft, seat) for pair in sorted(pairs, key=faults))
    return first_sound(meshes, Mesh.strength_checks)
