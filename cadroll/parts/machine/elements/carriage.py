"""The strength of what holds a head on the front roll: its holder or its pins, the bar and the cheeks."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from cadroll.formulas import machine as formulas
from cadroll.i18n import tr
from cadroll.parts.head.holder import Holder
from cadroll.parts.machine.elements.choice import measure
from cadroll.results import Check

# Our own rules, at the greatest push that the head can give.
_PLATE = 230.0  # MPa: two thirds of the yield strength of a welding steel such as S355
_PIN_SHEAR, _BOLT_SHEAR, _BOLT = 290.0, 360.0, 320.0  # MPa; the second is two fifths of class 10.9's yield


def _statics() -> str:
    return tr("Statics, at the greatest push that the head can give")


class Bar(NamedTuple):
    """A rectangle, with the largest moments in it: about y from the level forces, and about x from the upright."""

    width: float
    depth: float
    moment: complex
    torque: float

    def check(self) -> Check:
        short, long = sorted((self.width, self.depth))
        area = self.width * self.depth
        bending = 6 * (abs(self.moment.real) / self.width + abs(self.moment.imag) / self.depth) / area
        shear = abs(self.torque) * (3 + 1.8 * short / long) / (long * short**2)
        working = formulas.BAR, _statics()
        stress, title = math.hypot(bending, math.sqrt(3) * shear), tr("Stress in the head carrier's bar")
        moments = {"Mx": abs(self.moment.imag), "My": abs(self.moment.real), "T": abs(self.torque)}
        bar = measure("head_carrier.bar", title, stress, "MPa", working, b=self.width, h=self.depth, **moments)
        return bar.at_most(_PLATE)


def cheek_check(force: float, lever: float, depth: float, thickness: float) -> Check:
    """Across the cheek beside the bar. `lever` is from that section's middle to the force's line."""
    stress = force / (thickness * depth) * (1 + 6 * lever / depth)
    working = formulas.CHEEK, _statics()
    title = tr("Stress in the head carrier's cheek")
    return measure("head_carrier.cheek", title, stress, "MPa", working, F=force, t=thickness, h=depth, e=lever).at_most(
        _PLATE
    )


def fixing_check(force: float, diameter: float) -> Check:
    """`force` is on the worst bolt."""
    working, title = (
        (formulas.BOLT_SHEAR, _statics()),
        tr("Shear in the bolts from the head carrier to a chock"),
    )
    stress = 4 * force / (math.pi * diameter**2)
    return measure("head_carrier.bolts", title, stress, "MPa", working, F=force, d=diameter).at_most(_BOLT_SHEAR)


def pin_checks(force: float, diameter: float, lug: float) -> Iterator[Check]:
    """`force` is on the harder loaded pin, which lies in two lugs."""
    working, title = (formulas.PIN_SHEAR, _statics()), tr("Shear in a head pin")
    yield measure(
        "head_pin.shear", title, 2 * force / (math.pi * diameter**2), "MPa", working, F=force, d=diameter
    ).at_most(_PIN_SHEAR)
    working, title = (formulas.PIN_BEARING, _statics()), tr("Pressure of a head pin on its lugs")
    yield measure(
        "head_pin.bearing", title, force / (2 * diameter * lug), "MPa", working, F=force, d=diameter, t=lug
    ).at_most(2 * _PLATE)


def holder_checks(holder: Holder) -> Iterator[Check]:
    force, length = holder.spring.closed_force, holder.rear - holder.front
    working = formulas.BRACKET, _statics()
    stress, title = (
        force / (holder.leg * length) * (3 * holder.foot / length + 1),
        tr("Stress in the holder's brackets"),
    )
    yield measure(
        "head_holder.bracket", title, stress, "MPa", working, F=force, h=holder.foot, t=holder.leg, l=length
    ).at_most(_PLATE)
    pitch, core = holder.bolt_places.end - holder.bolt_places.start, 0.55 * holder.bolt**2
    working = formulas.HOLDER_BOLTS, _statics()
    stress, title = (
        force * math.sqrt((holder.foot / (2 * pitch)) ** 2 + 3 / 16) / core,
        tr("Stress in the holder's bolts"),
    )
    yield measure("head_holder.bolts", title, stress, "MPa", working, F=force, h=holder.foot, s=pitch, A=core).at_most(
        1.5 * _BOLT
    )
