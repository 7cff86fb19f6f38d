"""The metal of a chock: its wall under the gap screw, its guides, and the dowels that hold a calender's fixed one."""

from collections.abc import Iterator

from cadroll.formulas import machine as formulas
from cadroll.i18n import tr
from cadroll.parts.machine.elements.bearings import Bearing, Bush
from cadroll.parts.machine.elements.choice import measure
from cadroll.results import Check

# Our own rules, in MPa.
_SHEAR = 150.0  # at overload, in a cast steel that yields at 300
_ON_A_RING = 125.0  # at overload, on the back of a roller bearing
_ON_A_GUIDE = 20.0  # at work, where it must still slide
_ON_A_DOWEL = 120.0  # at overload, in a frame of any iron
DOWELS = 4


def wall_checks(bearing: Bearing, force: float, size: float, length: float, patch: float) -> Iterator[Check]:
    """`size` is the chock's along its screw, which presses on a `patch` that wide.

    The bearing backs the wall, so that cannot bend as a free beam would.
    """
    wall = (size - bearing.outside) / 2
    source = tr("cadroll's own rule: the wall alone passes the screw's thrust to both sides")
    working, title = (formulas.CHOCK_WALL, source), tr("Shear in a chock's wall at overload")
    shear = measure("chock.wall", title, force / (2 * wall * length), "MPa", working, F=force, t=wall, l=length)
    yield shear.at_most(_SHEAR)
    across, along = (min(patch + 2 * wall, most) for most in (bearing.outside, bearing.length))
    working = formulas.CHOCK_SEAT, tr("cadroll's own rule: the thrust spreads through the wall at 45°")
    title = tr("Pressure on a bearing behind the screw, at overload")
    pressure = measure("chock.seat", title, force / (across * along), "MPa", working, F=force, a=across, b=along)
    yield pressure.at_most(bearing.bronze.yield_strength if isinstance(bearing, Bush) else _ON_A_RING)


def guide_check(force: float, length: float, width: float) -> Check:
    working = formulas.CHOCK_GUIDE, tr("The gears, the melt's drag and the roll's weight, at work")
    title, pressure = tr("Pressure of a chock on its guide"), force / (length * width)
    return measure("chock.guide", title, pressure, "MPa", working, V=force, l=length, b=width).at_most(_ON_A_GUIDE)


def dowel_check(force: float, diameter: float, length: float) -> Check:
    """Each lies half in the chock and half in its guide."""
    working = formulas.DOWELS, tr("Statics, at overload")
    title, pressure = tr("Pressure on the dowels of a fixed chock"), 2 * force / (DOWELS * diameter * length)
    numbers = {"F": force, "n": DOWELS, "d": diameter, "l": length}
    return measure("chock.dowels", title, pressure, "MPa", working, **numbers).at_most(_ON_A_DOWEL)
