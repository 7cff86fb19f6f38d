"""The pinion's pedestal, with its shaft and bearings. Every proportion here is our own rule."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from cadroll.geometry.figures import Disc, fitted, pair
from cadroll.geometry.prisms import Cylinder, Prism
from cadroll.geometry.profile import Corner
from cadroll.i18n import tr
from cadroll.parts.machine.elements import anchors
from cadroll.parts.machine.elements.bearings import Bush
from cadroll.parts.machine.elements.bed import Wall, plate_check, plate_thickness, tapped_thickness
from cadroll.parts.machine.elements.choice import first_sound
from cadroll.parts.machine.elements.pinion import PinionShaft
from cadroll.parts.machine.fittings import Fitting
from cadroll.results import Check

_ROWS, _FOOT = 4, 3.0  # of bolts; and a foot's width, in their diameters
_RING = 2.0  # the peak in the wall round a bearing, over its mean tension


@dataclass(frozen=True)
class Pedestal:
    """The pinion is at `centre`, and its outer face at z = `face`. `push` is on it at overload, as x + iy.

    `given_wall` is the file's thickness for its walls and feet.
    """

    shaft: PinionShaft
    centre: complex
    face: float
    push: complex
    given_wall: float | None = None

    @property
    def _ring(self) -> Wall:
        """Beside the nearer bearing, on each side. The block behind it adds half the bearing's length."""
        return Wall(self.shaft.load.overload / 2, 1.5 * self.shaft.bearing.length, _RING)

    @property
    def half(self) -> float:
        bore = self.shaft.bearing.outside
        if self.given_wall:
            return bore / 2 + self.given_wall
        return float(math.ceil(max(0.7 * bore, self.shaft.diameter, bore / 2 + self._ring.needed)))

    @property
    def zs(self) -> tuple[float, float]:
        front = self.face - self.shaft.gap
        return front - self.shaft.span - self.shaft.bearing.length, front

    @property
    def end(self) -> float:
        """The z of the shaft's."""
        return self.zs[0] - math.ceil(self.shaft.diameter / 5)

    @property
    def teeth(self) -> complex:
        """Their middle in plan, as x + iz."""
        return complex(self.centre.real, self.face + self.shaft.mesh.width / 2)

    def places(self, bolt: float) -> list[complex]:
        (low, high), reach = self.zs, self.half + _FOOT * bolt / 2
        zs = (round(low + (high - low) * (row + 0.5) / _ROWS) for row in range(_ROWS))
        return [complex(self.centre.real + way * reach, z) for z in zs for way in (-1, 1)]

    def hold(self, bolt: float) -> anchors.Hold:
        return anchors.hold_down(self.places(bolt), self.push, self.teeth, self.half)

    def check(self, bolt: float) -> Check:
        return anchors.pedestal_bolt_check(self.hold(bolt).tension, bolt)

    def checks(self) -> Iterator[Check]:
        yield self.check(self.bolt)
        wall = self.half - self.shaft.bearing.outside / 2
        yield self._ring.check("pedestal.wall", tr("Stress in the pedestal, round a bearing"), wall)
        yield plate_check("pedestal.foot", tr("Stress in the pedestal's foot"), self.hold(self.bolt).pull, self._foot)

    @property
    def _foot(self) -> float:
        return self.given_wall or max(math.ceil(1.5 * self.bolt), plate_thickness(self.hold(self.bolt).pull))

    @cached_property
    def bolt(self) -> int:
        most = (self.zs[1] - self.zs[0]) / _ROWS / 2.2
        sizes = [size for size in anchors.BOLTS if size <= most] or anchors.BOLTS[:1]
        usual = [size for size in sizes if size >= self.shaft.diameter / 8] or sizes[-1:]
        return first_sound(usual, lambda size: [self.check(size)])

    @property
    def lid(self) -> float:
        """The iron that its bolts need under it."""
        return tapped_thickness(self.hold(self.bolt), self.bolt)

    @property
    def reach(self) -> float:
        """From the axis to a foot's edge."""
        return self.half + _FOOT * self.bolt

    @property
    def foot(self) -> tuple[float, float]:
        """The y of its underside and of its top."""
        bottom = self.centre.imag - self.half
        return bottom, bottom + self._foot

    def _casting(self) -> Fitting:
        (x, y), (bottom, top), half = pair(self.centre), self.foot, self.half
        right = [(self.reach, bottom, 0.0), (self.reach, top, 0.0), (half, top, 0.0), (half, y + half, 0.9 * half)]
        outline = fitted(Corner(x + way * at, level, radius) for way in (1, -1) for at, level, radius in right[::way])
        holes = (Cylinder((at.real, bottom), (at.real, top), 1.1 * self.bolt, at.imag) for at in self.places(self.bolt))
        return Fitting(
            "pedestal", (Prism(outline, *self.zs, (Disc((x, y), self.shaft.bearing.outside),)),), tuple(holes)
        )

    def fittings(self, pinion: Fitting) -> Iterator[Fitting]:
        """The pinion with its shaft comes first."""
        shaft, bearing, axis, (low, high) = self.shaft, self.shaft.bearing, pair(self.centre), self.zs
        journal = Disc(axis, shaft.diameter)
        turned = Prism(Disc(axis, shaft.neck), high, self.face), Prism(journal, self.end, high)
        yield from (replace(pinion, pieces=(*pinion.pieces, *turned)), self._casting())
        for start in (low, high - bearing.length):
            ring = (Prism(Disc(axis, bearing.outside), start, start + bearing.length, (journal,)),)
            if isinstance(bearing, Bush):
                yield Fitting("pinion_bush", ring, label=bearing.label, material=bearing.bronze.name)
            else:
                yield Fitting("pinion_bearing", ring, label=bearing.label)
