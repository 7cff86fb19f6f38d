"""The parts that screw in, the die and the cover, and the die's holes."""

import math
from dataclasses import dataclass

from cadroll.geometry.profile import Point
from cadroll.mechanics.tube import area
from cadroll.parts.head.model import Head

# Our own rules. From hole to hole, in their diameters, so that the strands do not stick together.
HOLE_PITCH = 1.75
# Past this ratio of diameters a thicker wall gains a tube almost nothing.
_THICKEST = 2.5
_THREADS = (12, 16, 20, 24, 30, 36, 42, 48, 56, 64, 72, 80, 90, 100, 110, 125, 140, 160, 180, 200)


def next_size(diameter: float, sizes: tuple[int, ...], step: int) -> float:
    """The first of `sizes` that is large enough or, past them all, a multiple of `step`."""
    return float(next((size for size in sizes if size >= diameter), step * math.ceil(diameter / step)))


def thread_for(diameter: float) -> float:
    return next_size(diameter, _THREADS, 20)


def pitch_of(thread: float) -> float:
    return 1.5 if thread <= 36 else 2.0 if thread <= 140 else 4.0


def tube_stress(pressure: float, outer: float, bore: float) -> float:
    """Von Mises at the bore of a thick tube, by Lamé."""
    return math.sqrt(3) * pressure / (1 - (bore / outer) ** 2)


def tube_ratio(pressure: float, allowable: float) -> float:
    """The outer diameter over the bore at which `tube_stress` is allowable."""
    return 1 / math.sqrt(max(1 - math.sqrt(3) * pressure / allowable, _THICKEST**-2))


@dataclass(frozen=True)
class Plug:
    """A fine thread, whose pitch is our own choice, and then a hexagon for the spanner."""

    thread: float
    thread_length: float
    across_flats: float
    length: float

    @property
    def pitch(self) -> float:
        return pitch_of(self.thread)

    @property
    def across_corners(self) -> float:
        return self.across_flats * 2 / math.sqrt(3)

    @property
    def blank_volume(self) -> float:
        hexagon = math.sqrt(3) / 2 * self.across_flats**2
        return area(self.thread, 0.0) * self.thread_length + hexagon * (self.length - self.thread_length)


@dataclass(frozen=True)
class Ring:
    count: int
    diameter: float


@dataclass(frozen=True)
class Holes:
    """The die's holes, on circles. The first of each circle lies in the plane of the section."""

    diameter: float
    length: float
    rings: tuple[Ring, ...]

    @property
    def count(self) -> int:
        return sum(ring.count for ring in self.rings)

    @property
    def envelope(self) -> float:
        return self.rings[-1].diameter + self.diameter

    @property
    def centres(self) -> list[Point]:
        return [
            (ring.diameter / 2 * math.cos(angle), ring.diameter / 2 * math.sin(angle))
            for ring in self.rings
            for angle in (math.tau * index / ring.count for index in range(ring.count))
        ]


def holes_of(head: Head) -> Holes:
    die, pitch = head.die, max(HOLE_PITCH * head.die.diameter, head.die.diameter + 1)
    if 1 < die.holes <= 6:
        rings = [Ring(die.holes, math.ceil(pitch / math.sin(math.pi / die.holes)))]
    else:
        rings, left = [Ring(1, 0.0)], die.holes - 1
        while left:
            rings.append(Ring(min(6 * len(rings), left), len(rings) * math.ceil(2 * pitch)))
            left -= rings[-1].count
    return Holes(die.diameter, die.length, tuple(rings))


@dataclass(frozen=True)
class DieShape:
    """The holes begin at the seat. In a die that is longer than they are, the strands leave through a `relief` bore."""

    plug: Plug
    holes: Holes
    relief: float

    @property
    def relieved(self) -> bool:
        return self.plug.length > self.holes.length

    @property
    def volume(self) -> float:
        holes = self.holes
        relief = area(self.relief, 0.0) * (self.plug.length - holes.length)
        return self.plug.blank_volume - holes.count * area(holes.diameter, 0.0) * holes.length - relief
