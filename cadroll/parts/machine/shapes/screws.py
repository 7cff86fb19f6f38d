"""Each gap screw from its chock outward: breaker ring and plate, screw, nut, and a handwheel or a gap drive.

A thread is shown at its outside diameter. Every proportion here is our own rule.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from cadroll.formulas import machine as formulas
from cadroll.geometry.figures import Disc, pair, rectangle
from cadroll.geometry.prisms import Cylinder, Prism
from cadroll.geometry.regions import region
from cadroll.i18n import fill, quantity, tr
from cadroll.parts.frame.layers import half_width
from cadroll.parts.machine.elements.breaker import RING_HOLE
from cadroll.parts.machine.elements.choice import measure
from cadroll.parts.machine.elements.screws import HANDWHEEL
from cadroll.parts.machine.fittings import Fitting
from cadroll.parts.machine.gap import GapMechanism
from cadroll.parts.machine.housing import Housing
from cadroll.results import Check


@dataclass(frozen=True)
class ScrewLine:
    """Places on it count outward from the face of the chock of roll `index`. The frame is from `inner` to `outer`."""

    index: int
    origin: complex
    way: complex
    inner: float
    outer: float

    def rod(self, start: float, end: float, diameter: float, z: float = 0.0) -> Cylinder:
        return Cylinder(pair(self.origin + start * self.way), pair(self.origin + end * self.way), diameter, z)


def screw_lines(housing: Housing) -> Iterator[ScrewLine]:
    for bore in housing.outline.screws:
        inner, outer = complex(*bore.start), complex(*bore.end)
        way = (outer - inner) / abs(outer - inner)
        way = complex(round(way.real), round(way.imag))
        ahead = []
        for index in range(len(housing.window.roll_axes)):
            seen = [(inner - complex(corner.x, corner.y)) / way for corner in housing.block(index).corners]
            if min(corner.imag for corner in seen) < 0 < max(corner.imag for corner in seen):
                ahead.append((min(corner.real for corner in seen), index))
        room, index = min(ahead)
        yield ScrewLine(index, inner - room * way, way, room, room + abs(outer - inner))


def _pack_diameter(gap: GapMechanism) -> float:
    return max(gap.screw.flange[0], gap.patch)


def room_check(housing: Housing, gap: GapMechanism, line: ScrewLine, travel: float) -> Check:
    blocked = half_width(housing.outline.pieces, region(line.rod(0, line.inner - 0.01, _pack_diameter(gap)).profile))
    needed, flange = gap.room_needed(travel), gap.screw.flange[1]
    source = tr("From a chock to the frame: the breaker, the nut's flange and the travel")
    working, title = (formulas.SCREW_ROOM, source), tr("Room that the gap mechanism needs")
    room = measure("screw.room", title, needed, "mm", working, h1=gap.pack, h2=flange, t=needed - gap.pack - flange)
    return room.at_most(0.0 if blocked else line.inner)


def _breaker(gap: GapMechanism, line: ScrewLine, z: float, move: complex) -> Iterator[Fitting]:
    if plate := gap.plate:
        outside = plate.outside
        ring, hole = (line.rod(0, plate.stroke, size, z) for size in (outside, RING_HOLE * plate.diameter))
        sizes = fill("Ø{d}/{hole} × {t}", d=outside, hole=round(hole.diameter, 2), t=plate.stroke)
        yield Fitting("breaker_ring", (ring,), (hole,), move, sizes)
        label = tr("Ø{d} × {t}, punch Ø{punch}", d=outside, t=plate.thickness, punch=plate.diameter)
        iron = tr("Grey iron, {strength} MPa", strength=plate.strength)
        yield Fitting("breaker", (line.rod(plate.stroke, gap.pack, outside, z),), (), move, label, iron)


def _gap_drive(line: ScrewLine, start: float, diameter: float, z: float, torque: float) -> Fitting:
    """A worm gear round the screw. Its motor stands on a mill's, and lies toward mid-barrel on a calender's."""
    end, half, length = start + 1.3 * diameter, 1.1 * diameter, 1.6 * diameter
    first, second = (line.origin + complex(*at) * line.way for at in ((start, -half), (end, half)))
    box = Prism(rectangle((first.real, second.real), (first.imag, second.imag)), z - half, z + half)
    x, y = pair((first + second) / 2)
    low, high = sorted(z - math.copysign(reach, z) for reach in (half, max(min(half + length, abs(z) / 2), half + 1)))
    upright = Cylinder((x, y + half), (x, y + half + length), diameter, z)
    pieces = box, upright if line.way == 1 else Prism(Disc((x, y), diameter), low, high)
    return Fitting("gap_drive", pieces, (line.rod(start, end, diameter, z),), label=quantity(torque / 1e3, "N*m"))


def _on_the_line(gap: GapMechanism, line: ScrewLine, z: float, moves: Sequence[complex]) -> Iterator[Fitting]:
    screw, move = gap.screw, moves[line.index]
    diameter, (flange, thickness) = screw.thread.diameter, screw.flange
    yield from _breaker(gap, line, z, move)
    start = line.inner - thickness
    end = start + max(screw.nut_length, thickness + 1)
    nut = line.rod(start, line.inner, flange, z), line.rod(line.inner, end, screw.bore, z)
    yield Fitting("nut", nut, (line.rod(start, end, diameter, z),), label=screw.label)
    beyond = max(end, line.outer)
    last, shoulder = beyond + math.ceil(1.5 * diameter), gap.pack + min(gap.pack / 2 or thickness, start - gap.pack)
    body = line.rod(gap.pack, shoulder, screw.tip, z), line.rod(shoulder, last, diameter, z)
    yield Fitting("screw", body if shoulder > gap.pack + 1e-6 else body[1:], (), move, screw.label)
    if not screw.by_hand:
        yield _gap_drive(line, beyond, diameter, z, screw.rated_torque)
        return
    hub, rim, outside = last - diameter, last - 0.5 * diameter, HANDWHEEL * diameter
    pieces = line.rod(hub, rim, 1.8 * diameter, z), line.rod(rim, last, outside, z)
    hollow = line.rod(last - 0.3 * diameter, last, outside - diameter, z)
    yield Fitting("handwheel", pieces, (line.rod(hub, last - 0.3 * diameter, diameter, z), hollow), move)


def screw_fittings(gap: GapMechanism, line: ScrewLine, z: float, moves: Sequence[complex]) -> list[Fitting]:
    return [replace(fitting, outward=line.way) for fitting in _on_the_line(gap, line, z, moves)]
