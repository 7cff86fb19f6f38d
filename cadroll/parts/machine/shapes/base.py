"""The drive's base: hollow plinths under the pedestal, the reducer and the motor, bolted to the floor by flanges.

They are closed at their ends, which carry the pinion's push, and open to the floor.
Every proportion here is our own rule.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from cadroll.geometry.figures import polygon, rectangle
from cadroll.geometry.prisms import Cylinder, Prism
from cadroll.i18n import tr
from cadroll.parts.machine.elements import anchors
from cadroll.parts.machine.elements.bed import Wall, flange_thickness
from cadroll.parts.machine.elements.choice import first_sound
from cadroll.parts.machine.fittings import Fitting, along_z, area_of, upright_bolt
from cadroll.parts.machine.shapes.pedestal import Pedestal
from cadroll.results import Check, worst_by_name

_FLANGE = 3.0  # its width, in diameters of a bolt
_SHEAR = 1.5  # the peak in a rectangle, over the mean


class _Plinth(NamedTuple):
    """Steps side by side: `xs` are their edges and `tops` their levels. It has `rows` of bolts on each side."""

    xs: tuple[float, ...]
    tops: tuple[float, ...]
    zs: tuple[float, float]
    rows: int
    lid: float = 0.0


@dataclass(frozen=True)
class DriveBase:
    """`torque` is what the drive gives at overload. No bolt is smaller than `least`."""

    drive: Sequence[Fitting]
    pedestal: Pedestal | None
    floor: float
    torque: float
    least: int
    given_wall: float | None = None

    @cached_property
    def _plinths(self) -> list[_Plinth]:
        found, parts = [], {item.kind: item for item in self.drive}
        if "reducer" in parts:
            case = parts["reducer"].pieces[0]
            left, under_case, right, _ = area_of(case).bounds
            start, under_motor, _, _ = area_of(parts["motor"].pieces[1]).bounds
            end = area_of(parts["motor"].pieces[-1]).bounds[2]
            tops = under_case, min(under_case, under_motor), under_motor
            found.append(_Plinth((left, right, start, end), tops, along_z(case), 2))
        if pedestal := self.pedestal:
            x, (low, high) = pedestal.centre.real, pedestal.zs
            zs = found[0].zs[1] if found else low, high
            found.append(_Plinth((x - pedestal.reach, x + pedestal.reach), pedestal.foot[:1], zs, 3, pedestal.lid))
        return found

    def _places(self, anchor: int) -> list[complex]:
        return [
            complex(round(x), round(low + (high - low) * (row + 0.5) / rows))
            for xs, _, (low, high), rows, _ in self._plinths
            for x in (xs[0] - _FLANGE * anchor / 2, xs[-1] + _FLANGE * anchor / 2)
            for row in range(rows)
        ]

    def hold(self, anchor: int) -> anchors.Hold:
        places, pedestal = self._places(anchor), self.pedestal
        if pedestal is None:
            return anchors.hold_down(places, 0, places[0], 0, self.torque)
        return anchors.hold_down(places, pedestal.push, pedestal.teeth, pedestal.centre.imag - self.floor, self.torque)

    def _check(self, anchor: int) -> Check:
        return anchors.anchor_check(
            self.hold(anchor).tension, anchor, "bolts.drive", tr("Stress in a bolt of the drive's base")
        )

    @cached_property
    def anchor(self) -> int:
        most = min((plinth.zs[1] - plinth.zs[0]) / plinth.rows for plinth in self._plinths) / 2.2
        sizes = [size for size in anchors.BOLTS if size <= most] or anchors.BOLTS[:1]
        return first_sound(
            [size for size in sizes if size >= self.least] or sizes[-1:], lambda size: [self._check(size)]
        )

    @property
    def _walls(self) -> Iterator[Wall]:
        """A side wall under one bolt's pull, which spreads at 45°; and the pedestal's nearer end wall in shear."""
        pitch = min((plinth.zs[1] - plinth.zs[0]) / plinth.rows for plinth in self._plinths)
        yield Wall(self.hold(self.anchor).pull, min(pitch, 2 * _FLANGE * self.anchor), 1.0)
        if pedestal := self.pedestal:
            yield Wall(pedestal.shaft.load.overload, 2 * pedestal.reach, _SHEAR)

    @cached_property
    def wall(self) -> float:
        usual = max(*(0.04 * (plinth.zs[1] - plinth.zs[0]) for plinth in self._plinths), self.anchor / 2)
        return float(self.given_wall or math.ceil(max(usual, *(wall.needed for wall in self._walls))))

    def checks(self) -> Iterator[Check]:
        yield self._check(self.anchor)
        title = tr("Stress in the walls of the drive's base")
        yield from worst_by_name(wall.check("drive_base.wall", title, self.wall) for wall in self._walls)
        yield from self.pedestal.checks() if self.pedestal else ()

    def _blocks(self, plinth: _Plinth, flange: float) -> Iterator[Prism]:
        floor, xs, width, wall, (low, high) = self.floor, plinth.xs, _FLANGE * self.anchor, self.wall, plinth.zs
        for left, right, top in zip(xs, xs[1:], plinth.tops, strict=False):
            block, roof = rectangle((left, right), (floor, top)), top - max(plinth.lid, wall)
            if min(right - left, high - low) <= 4 * wall or roof - floor <= 2 * wall:
                yield Prism(block, low, high)
                continue
            inner = [(right - wall, floor), (right - wall, roof), (left + wall, roof), (left + wall, floor)]
            arch = polygon([(left, floor), *inner[::-1], (right, floor), (right, top), (left, top)])
            yield from (
                Prism(block, low, low + wall),
                Prism(arch, low + wall, high - wall),
                Prism(block, high - wall, high),
            )
        for span in ((xs[0] - width, xs[0]), (xs[-1], xs[-1] + width)):
            yield Prism(rectangle(span, (floor, flange)), *plinth.zs)

    def fittings(self) -> Iterator[Fitting]:
        anchor, floor = self.anchor, self.floor
        flange, places = floor + flange_thickness(self.hold(anchor), anchor), self._places(anchor)
        bolts = [upright_bolt("anchor", anchor, at.real, at.imag, flange, floor) for at in places]
        holes = [Cylinder((at.real, floor), (at.real, flange), 1.1 * anchor, at.imag) for at in places]
        if pedestal := self.pedestal:
            (bottom, top), size = pedestal.foot, pedestal.bolt
            end = bottom - pedestal.lid
            for at in pedestal.places(size):
                bolts.append(upright_bolt("pedestal_bolt", size, at.real, at.imag, top, end))
                holes.append(Cylinder((at.real, end), (at.real, bottom), size, at.imag))
        blocks = (block for plinth in self._plinths for block in self._blocks(plinth, flange))
        yield from (Fitting("drive_base", tuple(blocks), tuple(holes)), *bolts)
