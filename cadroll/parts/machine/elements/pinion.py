"""The pinion's shaft. It runs in two bearings of one pedestal, and the pinion overhangs them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from cadroll.formulas import drive as formulas
from cadroll.i18n import quantity, tr
from cadroll.parts.machine.elements.bearings import Bearing, BearingLoad, bush_for, roller_of
from cadroll.parts.machine.elements.choice import assumed, first_sound, measure
from cadroll.parts.machine.elements.gearing import Mesh
from cadroll.parts.machine.model import Bearings, Drive
from cadroll.parts.roll.loads import PINION_PUSH
from cadroll.results import Check, Note
from cadroll.standards.elements import roller_bearings
from cadroll.standards.sizes import sizes_between

# Our own rules, for tempered steel 40X.
_AT_WORK, _AT_OVERLOAD = 90.0, 360.0  # MPa, nominal. The first leaves room for fatigue at a shoulder or a keyway
_SLOPE = 0.001  # rad, at the teeth
_SPAN, _LEAST_SPAN = 1.5, 3.0  # overhangs; and diameters
_MODULUS = 210e3


def overhang_slope(force: float, lever: float, span: float, diameter: float) -> float:
    return force * lever * (2 * span + 3 * lever) / (6 * _MODULUS * math.pi * diameter**4 / 64)


@dataclass(frozen=True)
class PinionShaft:
    """`gap` is from the pinion's face to the pedestal."""

    mesh: Mesh
    gap: float
    bearing: Bearing

    @property
    def diameter(self) -> float:
        return self.bearing.journal

    @property
    def neck(self) -> float:
        """Its diameter in the gap, where the cutter runs out."""
        return float(min(self.diameter, max(math.floor(1.9 * self.mesh.pair.small.root_radius), 1)))

    @property
    def lever(self) -> float:
        return (self.mesh.width + self.bearing.length) / 2 + self.gap

    @property
    def span(self) -> float:
        return float(math.ceil(max(_SPAN * self.lever, _LEAST_SPAN * self.diameter)))

    def force(self, torque: float) -> float:
        """`torque` is the gear's."""
        return max(self.mesh.force(torque) * abs(PINION_PUSH), 1.0)

    @property
    def load(self) -> BearingLoad:
        """On the nearer bearing."""
        gear, gain = self.mesh.load, 1 + self.lever / self.span
        speed = gear.speed * self.mesh.pair.ratio
        return BearingLoad(gain * self.force(gear.torque), gain * self.force(gear.peak), speed or None, None)

    def _stress_check(self, name: str, title: str, torque: float, limit: float) -> Check:
        source = tr("Bending and torsion, at the nearer bearing or in the neck")
        working = formulas.PINION_STRESS, source
        twist, found = torque / self.mesh.pair.ratio, []
        for lever, diameter in ((self.lever, self.diameter), (self.mesh.width / 2 + self.gap, self.neck)):
            moment = lever * self.force(torque)
            stress = 32 * math.sqrt(moment**2 + 0.75 * twist**2) / (math.pi * diameter**3)
            found.append(measure(name, title, stress, "MPa", working, M=moment, T=twist, d=diameter))
        return max(found, key=lambda item: item.value).at_most(limit)

    def checks(self) -> Iterator[Check]:
        load = self.mesh.load
        yield self._stress_check("pinion.stress", tr("Stress in the pinion's shaft"), load.torque, _AT_WORK)
        title = tr("Stress in the pinion's shaft at overload")
        yield self._stress_check("pinion.overload", title, load.peak, _AT_OVERLOAD)
        force, source = self.force(load.torque), tr("A beam with an overhang; the teeth must bear across their width")
        working = formulas.PINION_SLOPE, source
        numbers = {"F": force, "a": self.lever, "l": self.span, "E": _MODULUS, "d": self.diameter}
        slope = overhang_slope(force, self.lever, self.span, self.diameter)
        yield measure("pinion.slope", tr("Slope of the pinion"), slope, "rad", working, **numbers).at_most(_SLOPE)
        for check in self.bearing.checks(self.load):
            # A cool bush has its clearance by its making.
            if check.name not in ("bearing.clearance", "bearing.play"):
                yield replace(
                    check, name=f"pinion.{check.name}", title=tr("{title}, pinion's shaft", title=check.title)
                )

    def notes(self, table: Drive) -> Iterator[Note]:
        return assumed("drive", tr("Pinion's shaft"), table, pinion_shaft=quantity(self.diameter, "mm"))


def shaft_for(table: Drive, mesh: Mesh, gap: float) -> PinionShaft:
    """The thinnest that passes: in bushes, or in roller bearings if there are any of its bore."""
    bores, least = {bearing.bore for bearing in roller_bearings()}, mesh.pair.small.root_radius
    sizes = {*sizes_between(least, max(4 * least, 10), "Ra20"), *(bore for bore in bores if bore >= least)}

    def options(diameter: float) -> Iterator[PinionShaft]:
        # A bush's load depends on its length, and its bronze on that load.
        trial = PinionShaft(mesh, gap, bush_for(Bearings(), diameter, diameter, BearingLoad(1, 1, None, None)))
        yield replace(trial, bearing=bush_for(Bearings(), diameter, diameter, trial.load))
        if diameter in bores:
            yield replace(trial, bearing=roller_of(Bearings(), diameter, math.inf))

    diameters = [float(table.pinion_shaft)] if table.pinion_shaft else sorted(sizes)
    return first_sound((shaft for diameter in diameters for shaft in options(diameter)), PinionShaft.checks)
