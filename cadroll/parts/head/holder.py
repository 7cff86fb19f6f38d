"""What presses a side head's shoe on the roll: stem, spring, cup, cover and brackets, along x from the roll's axis."""

import math
from dataclasses import dataclass

from cadroll.geometry.figures import Span, polygon
from cadroll.geometry.profile import Corner, Profile
from cadroll.mechanics.tube import area
from cadroll.parts.head.duty import Coil
from cadroll.parts.head.plug import Plug, next_size, pitch_of, thread_for

# Every proportion and clearance of the holder, here and in the code below, is our own rule.
WEAR = 3.0  # of the shoe, before the stem's collar meets the bottom of the cup
_WALL, _COVER_THREAD, _WIDEST_HEXAGON = 0.07, 0.2, 0.85  # of the cup's bore
_BOLT_HOLE, _LEG, _BOLT_MARGIN = 1.1, 0.6, 1.5  # bolt diameters; the margin is from a bolt's axis to an edge
_LEAST_PLATE = 4  # mm
_BOLTS = (6, 8, 10, 12, 16, 20, 24, 30, 36, 42, 48, 56, 64)
_BOLT_STRESS = 320.0  # half the yield strength of class 8.8
_BOLT_AREA = 0.55  # the thread's core, over the diameter squared


def _steps(*corners: tuple[float, float]) -> Profile:
    """A turned part's meridian from places and diameters."""
    return polygon((x, diameter / 2) for x, diameter in corners)


def _play(bore: float) -> float:
    """What the spring and the stem's collar must be thinner than the cup's bore, to pass its thread."""
    return max(3, math.ceil(1.1 * pitch_of(bore)))


def bolt_for(force: float) -> float:
    """One of four bolts that hold `force` a bolt pitch above their feet: a quarter in shear, a half in tension."""
    diameter = math.sqrt(force * math.sqrt(1 / 4 + 3 / 16) / (_BOLT_AREA * _BOLT_STRESS))
    return next_size(diameter, _BOLTS, 8)


@dataclass(frozen=True)
class Holder:
    spring: Coil
    stem: float
    tip: float  # of the stem, in the shoe
    front: float  # of the cup

    @property
    def guide(self) -> float:
        """The stem's thin end, inside the spring."""
        return float(min(self.stem, math.floor(self.spring.diameter - self.spring.wire - 2)))

    @property
    def bore(self) -> float:
        spring = self.spring.diameter + self.spring.wire
        return thread_for(max(spring + _play(thread_for(spring + 3)), self.stem + 8))

    @property
    def wall(self) -> float:
        return float(max(_LEAST_PLATE, math.ceil(_WALL * self.bore)))

    @property
    def outer(self) -> float:
        return self.bore + 2 * self.wall

    @property
    def across_flats(self) -> float:
        """The two flats that the brackets are welded to."""
        return self.outer - 2 * math.floor(self.wall / 3)

    @property
    def bottom(self) -> float:
        """The inner face of the cup's bottom, which guides the stem."""
        return self.front + math.ceil(max(0.8 * self.stem, self.wall))

    @property
    def collar(self) -> Span:
        return Span(self.bottom + WEAR, self.bottom + WEAR + math.ceil(max(_LEAST_PLATE, 0.8 * self.spring.wire)))

    @property
    def cover_start(self) -> float:
        return self.collar.end + self.spring.length

    @property
    def cover(self) -> Plug:
        thread_length = math.ceil(max(8, _COVER_THREAD * self.bore))
        across_flats = math.ceil(min(max(self.bore / 2, self.guide + 8), _WIDEST_HEXAGON * self.bore))
        return Plug(self.bore, thread_length, across_flats, thread_length + math.ceil(max(6, across_flats / 4)))

    @property
    def rear(self) -> float:
        return math.ceil(self.cover_start + self.cover.thread_length)

    @property
    def tail(self) -> float:
        return math.ceil(self.cover_start + self.cover.length) + WEAR

    @property
    def stem_profile(self) -> Profile:
        (start, end), collar = self.collar, self.bore - _play(self.bore)
        return _steps(
            (self.tip, 0),
            (self.tail, 0),
            (self.tail, self.guide),
            (end, self.guide),
            (end, collar),
            (start, collar),
            (start, self.stem),
            (self.tip, self.stem),
        )

    @property
    def cup_profile(self) -> Profile:
        return _steps(
            (self.front, self.stem),
            (self.bottom, self.stem),
            (self.bottom, self.bore),
            (self.rear, self.bore),
            (self.rear, self.outer),
            (self.front, self.outer),
        )

    @property
    def bolt(self) -> float:
        return bolt_for(self.spring.closed_force)

    @property
    def bolt_hole(self) -> float:
        return float(math.ceil(_BOLT_HOLE * self.bolt))

    @property
    def leg(self) -> float:
        """The thickness of a bracket."""
        return float(max(_LEAST_PLATE, math.ceil(_LEG * self.bolt)))

    @property
    def foot(self) -> float:
        """How far the brackets' feet lie below the stem's axis."""
        return math.ceil(self.outer / 2) + self.leg

    @property
    def bracket_profile(self) -> Profile:
        """Seen along the stem: x is the distance from the middle plane, and y is up."""
        inner, toe = self.across_flats / 2, self.across_flats / 2 + self.leg + 2 * _BOLT_MARGIN * self.bolt
        top, sole = math.floor(math.sqrt(self.outer**2 - self.across_flats**2) / 2) - 2, -self.foot
        root = Corner(inner + self.leg, sole + self.leg, self.leg / 2)
        corners = [(inner + self.leg, top), (inner, top), (inner, sole), (toe, sole), (toe, sole + self.leg)]
        return Profile((root, *(Corner(*corner) for corner in corners)))

    @property
    def bolt_places(self) -> Span:
        """Along the stem."""
        edge = min(_BOLT_MARGIN * self.bolt, (self.rear - self.front) / 4)
        return Span(self.front + edge, self.rear - edge)

    @property
    def bolt_offset(self) -> float:
        """From the middle plane."""
        return self.across_flats / 2 + self.leg + _BOLT_MARGIN * self.bolt

    @property
    def volumes(self) -> dict[str, float]:
        """Of one of each part."""
        length, angle = self.rear - self.front, 2 * math.acos(self.across_flats / self.outer)
        flats = self.outer**2 / 4 * (angle - math.sin(angle)) * length
        return {
            "stem": self.stem_profile.revolved_volume,
            "spring": self.spring.volume,
            "cup": self.cup_profile.revolved_volume - flats,
            "cover": self.cover.blank_volume - area(self.guide, 0.0) * self.cover.length,
            "bracket": self.bracket_profile.area * length - 2 * area(self.bolt_hole, 0.0) * self.leg,
        }
