"""The breaker plate between a gap screw and its chock. The screw punches it through, and the nip opens."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from cadroll.formulas import machine as formulas
from cadroll.formulas.sizes import THICKNESS
from cadroll.i18n import quantity, tr
from cadroll.mechanics.ratings import punching_load
from cadroll.parts.machine.elements.choice import assumed, measure
from cadroll.parts.machine.model import Breaker
from cadroll.results import ROUND_OFF, Check, Note

# From memory of handbooks: grey iron shears and crushes at these times its tensile strength, and a plate is set to
# break at these times the working load.
_LEAST_SHEAR, _MOST_SHEAR, _CRUSHING = 1.1, 1.3, 3.0
LEAST_BREAKER, USUAL_BREAKER = 1.2, 1.5
SCATTER = _MOST_SHEAR / _LEAST_SHEAR
# The rest are our own rules.
_IRONS = 300.0, 200.0, 150.0  # MPa; the weaker are for loads too light for the first
THINNEST, _NARROWEST = 2.0, 4.0  # mm: a thinner plate is a few flakes of graphite thick, and cracks in the making
_STEPS = 20  # to a millimetre of thickness
_OUTSIDE, RING_HOLE, _ON_THE_RING = 1.4, 1.02, 250.0  # diameters of the punch; and MPa


def _strength(table: Breaker) -> float:
    return float(table.tensile_strength or _IRONS[0])


def given_load(table: Breaker) -> float | None:
    """The greatest breaking load of the plate that the file gives."""
    if not (table.diameter and table.thickness):
        return None
    return punching_load(table.diameter, table.thickness, _MOST_SHEAR * _strength(table))


@dataclass(frozen=True)
class Plate:
    table: Breaker
    diameter: float
    thickness: float
    strength: float

    @property
    def greatest(self) -> float:
        return punching_load(self.diameter, self.thickness, _MOST_SHEAR * self.strength)

    @property
    def least(self) -> float:
        return self.greatest / SCATTER

    @property
    def stroke(self) -> float:
        """The depth of the ring behind it, which takes the slug."""
        return self.thickness

    @property
    def outside(self) -> float:
        """Of the plate and of its ring, which must not sink into the chock."""
        bearing = math.sqrt((RING_HOLE * self.diameter) ** 2 + 4 * self.greatest / (math.pi * _ON_THE_RING))
        return float(math.ceil(max(_OUTSIDE * self.diameter, bearing)))

    def checks(self, working_load: float, overload: float | None) -> Iterator[Check]:
        """`overload` is what the roll and the frame are checked for on one side, if they are."""
        source = tr("Grey iron shears at 1.1 to 1.3 times its tensile strength; calibrate the plates on test pieces")
        working = formulas.BREAKING_LOAD, source
        numbers = {"d": self.diameter, "t": self.thickness, "Su": self.strength}
        title = tr("Least load that breaks a plate")
        least = measure("breaker.least", title, self.least / 1e3, "kN", working, k=_LEAST_SHEAR, **numbers)
        yield least.at_least(LEAST_BREAKER * working_load / 1e3)
        # A sized plate is within it by its making, unless the load is too light for any.
        if overload and (self.table.thickness or self.greatest > overload * (1 + ROUND_OFF)):
            title = tr("Greatest load that breaks a plate")
            greatest = measure("breaker.greatest", title, self.greatest / 1e3, "kN", working, k=_MOST_SHEAR, **numbers)
            yield greatest.at_most(overload / 1e3)
        working = formulas.BREAKER_PRESSURE, tr("The plate must shear before it crushes")
        pressure, title = (
            4 * self.greatest / (math.pi * self.diameter**2),
            tr("Pressure of the screw on a breaker plate"),
        )
        crushing = measure("breaker.crushing", title, pressure, "MPa", working, F=self.greatest, d=self.diameter)
        yield crushing.at_most(_CRUSHING * self.strength)
        working = (
            THICKNESS,
            tr("cadroll's own rule: thinner grey iron cracks in the making, and breaks at no sure load"),
        )
        title = tr("Thickness of a breaker plate")
        yield measure("breaker.thickness", title, self.thickness, "mm", working).at_least(THINNEST)

    def notes(self) -> Iterator[Note]:
        sizes = {"diameter": quantity(self.diameter, "mm"), "thickness": quantity(self.thickness, "mm")}
        return assumed(
            "breaker", tr("Breaker plates"), self.table, **sizes, tensile_strength=quantity(self.strength, "MPa")
        )


def least_punch(table: Breaker, greatest: float, stroke: float) -> float:
    """The diameter whose plate is thin enough to break within that stroke; zero if none is."""
    thickest = math.floor(_STEPS * stroke + 1e-9) / _STEPS
    return greatest / punching_load(1, thickest, _MOST_SHEAR * _strength(table)) if thickest >= THINNEST else 0.0


def plate_for(table: Breaker, widest: float, greatest: float) -> Plate:
    """The widest punch that leaves a plate thick enough to make. If there is none, it breaks above `greatest`."""
    if table.diameter and table.thickness:
        return Plate(table, table.diameter, table.thickness, _strength(table))
    for strength in [float(table.tensile_strength)] if table.tensile_strength else _IRONS:
        section = greatest / punching_load(1, 1, _MOST_SHEAR * strength)  # diameter times thickness
        diameter = table.diameter or min(widest, max(math.floor(10 * section / THINNEST) / 10, _NARROWEST))
        if (thickness := math.floor(_STEPS * section / diameter + 1e-9) / _STEPS) >= THINNEST:
            break
    return Plate(table, float(diameter), max(thickness, THINNEST), strength)
