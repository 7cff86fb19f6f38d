"""Where the head stands on the front roll."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import shapely

from cadroll.formulas import sizes
from cadroll.geometry.figures import Placement, polygon, rectangle
from cadroll.geometry.profile import Point, Profile
from cadroll.geometry.regions import region
from cadroll.i18n import tr
from cadroll.parts.frame.layers import half_width
from cadroll.parts.head.result import HeadVariant
from cadroll.parts.head.section import regions_of
from cadroll.parts.machine.fittings import CLEARANCE, swept
from cadroll.parts.machine.housing import Housing
from cadroll.parts.machine.rolls import Rolls
from cadroll.results import Check, Measure

# Our own rules.
_LUG = 0.6  # pin diameters
_CHEEK, _LEAST_CHEEK = 20, 4.0  # its thickness goes this many times into the roll's diameter; and in mm


@dataclass(frozen=True)
class Stand:
    """The head's outline is turned by `angle` about the front roll's `axis`. There is a head at each of `places`."""

    head: HeadVariant
    axis: Point
    angle: float
    places: tuple[float, ...] = ()

    @cached_property
    def place(self) -> Placement:
        return Placement(cmath.rect(1, self.angle), complex(*self.axis))

    @cached_property
    def silhouette(self) -> shapely.Geometry:
        outline = self.head.outline
        profiles = [outline.shoe.profile, *(item.profile for item in regions_of(outline) if item.part != "shoe")]
        if holder := outline.holder:
            profiles.append(rectangle((holder.front, holder.rear), (-holder.foot, 0)))
        return shapely.union_all([region(self.place.profile(profile)).buffer(0) for profile in profiles])

    @property
    def lug(self) -> float:
        """The thickness of the plate on each side of a bottom head."""
        return float(math.ceil(_LUG * self.head.outline.shoe.pin_diameter))


def _turned_clear(head: HeadVariant, axes: Sequence[Point], diameter: float) -> tuple[Stand, Check]:
    """As it is drawn, or as much further from the nip as it must be to clear the rear roll."""
    first, rear = cmath.phase(head.outline.upright), shapely.Point(axes[0])
    stands = (
        Stand(head, axes[1], first + math.radians(step)) for step in range(0, 91, 3) if not (step and head.spring)
    )
    found = []
    for stand in stands:
        found.append((max(float(stand.silhouette.distance(rear)) - diameter / 2, 0.0), stand))
        if found[-1][0] >= CLEARANCE:
            break
    room, stand = max(found, key=lambda item: item[0])
    working = sizes.CLEARANCE(tr("Measured on the outlines"))
    title = tr("Clearance from the head to the rear roll")
    return stand, Measure("head_clearance", title, room, "mm", working).at_least(CLEARANCE)


def cheek_thickness(rolls: Rolls) -> float:
    """What the frames and the chocks must leave for the carrier beside the barrel."""
    return float(math.ceil(max(_LEAST_CHEEK, rolls.diameter / _CHEEK)))


def largest_patch(area: shapely.Geometry) -> Profile:
    return polygon(max(shapely.get_parts(area), key=shapely.area).simplify(0.01).exterior.coords[:-1])


def mount_head(
    head: HeadVariant,
    rolls: Rolls,
    housing: Housing | None,
    axes: Sequence[Point],
    melt: float,
    ends: Sequence[int],
    move: complex = 0,
) -> tuple[Stand, list[Check]]:
    """`melt` is its width. `ends` has the sign of z at each take-off, or 0 for the middle. Sound if the checks pass."""
    stand, clearance = _turned_clear(head, axes, rolls.diameter)
    outline = head.outline
    width = outline.width + 2 * stand.lug
    # The most that the head's middle plane may lie from mid-barrel, toward -z and toward +z.
    limits = [(rolls.barrel_length - outline.shoe.width) / 2 - stand.lug] * 2
    if housing:
        reach = half_width(housing.outline.pieces, swept(stand.silhouette, move)) + CLEARANCE
        faces = (min(abs(rolls.z(side.middle)) - reach, rolls.barrel_length / 2) for side in reversed(housing.sides))
        limits = [face - width / 2 for face in faces]
    wanted = (melt - head.head.shoe.width) / 2
    places = tuple(float(math.trunc(end * max(min(wanted, limits[end > 0]), 0))) for end in ends)
    needed = len(ends) * width + CLEARANCE * (len(ends) - 1)
    room = 2 * (min(limits) if len(ends) == 1 else min(map(abs, places))) + width
    working = sizes.WIDTH(tr("Along the barrel, and clear of the frames"))
    along = Measure("head_width", tr("Length that the head takes along the roll"), needed, "mm", working).at_most(room)
    return Stand(head, stand.axis, stand.angle, places), [clearance, along]
