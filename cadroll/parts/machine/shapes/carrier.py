"""The head's carrier: a bar between two cheeks. They are bolted to the front chocks, so the head follows its roll.

Every proportion here is our own rule.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product

import shapely

from cadroll.formulas.sizes import CLEARANCE as GAP
from cadroll.formulas.sizes import THICKNESS
from cadroll.geometry.figures import Disc, pair, polygon, rectangle
from cadroll.geometry.prisms import Cylinder, Prism
from cadroll.geometry.profile import Profile
from cadroll.geometry.regions import polygons, region
from cadroll.i18n import tr
from cadroll.parts.frame.layers import half_width
from cadroll.parts.machine import head_load
from cadroll.parts.machine.carrier import Stand, cheek_thickness, largest_patch
from cadroll.parts.machine.elements import carriage
from cadroll.parts.machine.elements.anchors import BOLTS
from cadroll.parts.machine.elements.bolt_group import shearing
from cadroll.parts.machine.elements.choice import first_sound, measure
from cadroll.parts.machine.fittings import CLEARANCE, HEAD, HEAD_HEIGHT, Fitting, along_z, area_of, swept, upright_bolt
from cadroll.parts.machine.housing import Housing
from cadroll.parts.machine.rolls import Rolls
from cadroll.results import Check

_THINNEST = 2.0  # mm, of a cheek
_FEWEST_BOLTS, _NO_BOLT = 3, 0.1  # with fewer, the check fails as if on a bolt of so many mm
_GROWTH = tuple(1.1**step for step in range(16))


def _cross(arm: complex, force: complex) -> float:
    return (arm.conjugate() * force).imag


def _middle(area: shapely.Geometry) -> complex:
    return complex(*area.centroid.coords[0])


@dataclass(frozen=True)
class Carrier:
    """`faces` are from mid-barrel to each front chock, whose bore is `bore`. `others` are parts that it must clear."""

    stand: Stand
    rolls: Rolls
    housing: Housing
    faces: Sequence[float]
    bore: float
    others: Sequence[Fitting]
    move: complex

    @property
    def inner(self) -> float:
        """From mid-barrel to a cheek."""
        return self.rolls.barrel_length / 2 + 1

    @cached_property
    def force(self) -> complex:
        """Of one head on the carrier."""
        push = head_load.push(self.stand)
        return -push / abs(push) * self.stand.head.duty.greatest_lift

    @property
    def _drag(self) -> float:
        return head_load.torque(self.stand) / len(self.stand.places)

    @property
    def share(self) -> float:
        """Of one head's force, on the harder loaded cheek."""
        return max(sum(0.5 + way * z / (2 * self.inner) for z in self.stand.places) for way in (-1, 1))

    def _bars(self) -> Iterator[Profile]:
        stand, (x, y) = self.stand, self.stand.axis
        for growth in _GROWTH:
            if holder := stand.head.outline.holder:
                depth = math.ceil(growth**2 * 2 * holder.leg)
                yield rectangle((x + holder.front, x + holder.rear), (y - holder.foot - depth, y - holder.foot))
                continue
            side = math.ceil(growth * max(2 * stand.head.outline.shoe.pin_diameter, self.rolls.diameter / 6))
            left = math.ceil(max(stand.silhouette.bounds[2], x + stand.head.head.radius) + CLEARANCE)
            top = math.floor(min(stand.place(stand.head.outline.shoe.pins[1])[1] + side / 2, y))
            yield rectangle((left, left + side), (top - side, top))

    def _bar_check(self, bar: Profile) -> Check:
        (left, low, right, high), places, half = region(bar).bounds, self.stand.places, self.inner
        lever = max(sum((half + min(at, z)) * (half - max(at, z)) for z in places) for at in places) / (2 * half)
        twist = abs(_cross(complex(*self.stand.axis) - _middle(region(bar)), self.force)) + self._drag
        return carriage.Bar(right - left, high - low, lever * self.force, self.share * twist).check()

    @cached_property
    def bar(self) -> Profile:
        return first_sound(self._bars(), lambda bar: [self._bar_check(bar)])

    @cached_property
    def _hole(self) -> float:
        """The radius that clears the roll's neck and its fillet."""
        rolls, outline = self.rolls, self.rolls.outline
        (start, end), (left, right) = rolls.barrel, (side.middle for side in self.housing.sides)
        necks = [step for step in outline.outside if left < step.end <= start or end <= step.start < right]
        fillet = max((notch.radius for notch in outline.notches if notch.kind == "shoulder"), default=0.0)
        return max((step.diameter for step in necks), default=rolls.diameter) / 2 + fillet + 1

    @cached_property
    def _obstacles(self) -> list[tuple[float, shapely.Geometry]]:
        """Each with its distance from mid-barrel, and the area that it covers as the carrier moves."""
        pieces = ((piece, item.moves - self.move) for item in self.others for piece in item.pieces)
        return [(min(map(abs, along_z(piece))), swept(area_of(piece), move)) for piece, move in pieces]

    def _plate(self, margin: float) -> shapely.Geometry:
        """Round the chock and the bar, with a notch for a handwheel that is in the way."""
        axis, ring = (
            shapely.Point(self.stand.axis),
            min(self._hole + 0.1 * self.rolls.diameter, self.rolls.centres / 2 - 1),
        )
        round_bar = region(self.bar).buffer(margin, join_style="mitre")
        plate = shapely.union_all(
            [region(self.housing.block(1)), round_bar, axis.buffer(ring, quad_segs=4)]
        ).convex_hull
        plate &= shapely.box(self.stand.axis[0] - self.rolls.centres / 2 + 0.5, -1e7, 1e7, 1e7)
        near = (area for z, area in self._obstacles if z < self.inner + cheek_thickness(self.rolls) + 1)
        notch = shapely.union_all(list(near)).convex_hull.buffer(CLEARANCE, join_style="mitre")
        return (plate - notch) | region(self.bar)

    def _pierced(self, plate: shapely.Geometry) -> shapely.Geometry:
        hole = shapely.Point(self.stand.axis).buffer(self._hole / math.cos(math.pi / 32), quad_segs=8)
        return max(polygons(plate - hole), key=shapely.area)

    def _thickness(self, cheek: shapely.Geometry) -> float:
        """Twice the usual one, as far as the frames and the chocks leave room."""
        reach = half_width(self.housing.outline.pieces, swept(cheek, self.move))
        frames = min(abs(self.rolls.z(side.middle)) for side in self.housing.sides) - reach - 1
        frames = min([frames, *(z - 1 for z, area in self._obstacles if area.intersects(cheek))])
        return float(
            math.floor(min(frames - self.inner, min(self.faces) - self.inner, 2 * cheek_thickness(self.rolls)))
        )

    def _cheek_check(self, cheek: shapely.Geometry) -> Check:
        axis, bar = complex(*self.stand.axis), region(self.bar)
        way = (_middle(bar) - axis) / abs(_middle(bar) - axis)
        at = axis + way * min(((complex(*point) - axis) / way).real for point in bar.exterior.coords)
        across = shapely.LineString([pair(at - 1e6j * way), pair(at + 1e6j * way)])
        chord = max(shapely.get_parts(cheek & across), key=shapely.length)
        force = self.share * abs(self.force)
        lever = (abs(_cross(axis - _middle(chord), self.force)) + self._drag) / abs(self.force)
        return carriage.cheek_check(force, lever, chord.length, max(self._thickness(cheek), _THINNEST))

    @cached_property
    def plate(self) -> shapely.Geometry:
        margins = (math.ceil(step * self.rolls.diameter / 25) for step in range(1, 7))
        return first_sound(map(self._plate, margins), lambda plate: [self._cheek_check(plate)])

    @cached_property
    def cheek(self) -> shapely.Geometry:
        return self._pierced(self.plate)

    @cached_property
    def _lands(self) -> list[shapely.Geometry]:
        """Where a cheek lies on its chock."""
        return polygons(self.cheek & region(self.housing.block(1)), least_area=1)

    def _bolt_groups(self) -> Iterator[tuple[int, list[complex]]]:
        """Sizes, rising, with one bolt toward each corner of the chock and then with two."""
        lands, corners = (
            shapely.union_all(self._lands),
            [shapely.Point(c.x, c.y) for c in self.housing.block(1).corners],
        )
        for size in (size for size in BOLTS if size >= min(self.rolls.diameter / 20, BOLTS[-1])):
            free = lands.buffer(-size) - shapely.Point(self.stand.axis).buffer(self.bore / 2 + size)
            places: list[complex] = []
            for _ in range(2):
                for corner in corners:
                    if not free.is_empty:
                        place = shapely.Point(shapely.shortest_line(free, corner).coords[0])
                        places.append(complex(place.x, place.y))
                        free -= place.buffer(2.2 * size)
                yield size, list(places)

    def _fixing_check(self, group: tuple[int, list[complex]]) -> Check:
        (size, places), force = group, self.share * self.force
        if len(places) < _FEWEST_BOLTS:
            return carriage.fixing_check(abs(force), _NO_BOLT)
        return carriage.fixing_check(shearing(places, force, complex(*self.stand.axis), self.share * self._drag), size)

    @cached_property
    def _bolts(self) -> tuple[int, list[complex]]:
        return first_sound(self._bolt_groups(), lambda group: [self._fixing_check(group)])

    def bolts(self) -> Iterator[Fitting]:
        """From outside, with their heads sunk in the chocks."""
        size, places = self._bolts
        for side, face in zip(self.housing.sides, self.faces, strict=True):
            outer = 2 * abs(self.rolls.z(side.middle)) - face
            neck = outer - min(HEAD_HEIGHT * size, (outer - face) / 2)
            for place in places:
                steps = (HEAD * size, neck, outer), (size, self.inner, neck)
                pieces = (
                    Prism(Disc(pair(place), wide), *_ordered(side.outward * a, side.outward * b))
                    for wide, a, b in steps
                )
                yield Fitting("carrier_bolt", tuple(pieces), moves=self.move, label=f"M{size}")

    def checks(self) -> Iterator[Check]:
        stand, outline = self.stand, self.stand.head.outline
        yield from (self._bar_check(self.bar), self._cheek_check(self.plate))
        yield self._fixing_check(self._bolts)
        if outline.holder:
            yield from carriage.holder_checks(outline.holder)
        else:
            first, second = (complex(*stand.place(pin)) for pin in outline.shoe.pins)
            moment = _cross(complex(*stand.axis) - (first + second) / 2, self.force)
            couple = (abs(moment) + self._drag) / abs(second - first)
            yield from carriage.pin_checks(abs(self.force) / 2 + couple, outline.shoe.pin_diameter, stand.lug)

    def room_checks(self) -> Iterator[Check]:
        """Listed only where they fail. The carrier then cannot be drawn."""
        source, thickness = tr("Measured on the outlines"), self._thickness(self.cheek)
        title = tr("Room for the head carrier between the barrel and a frame")
        cheek = measure("head_carrier.room", title, max(thickness, 0), "mm", (THICKNESS, source))
        low = min(self.cheek.bounds[1], self.stand.silhouette.bounds[1]) - self.housing.outline.feet[0].bottom
        title = tr("Clearance from the head to the bed")
        bed = measure("head_carrier.bed", title, max(low, 0), "mm", (GAP, source))
        return (check for check in (cheek.at_least(_THINNEST), bed.at_least(CLEARANCE)) if not check.passed)

    def _lug(self) -> Profile:
        """From the bar round both pins."""
        shoe, axes = self.stand.head.outline.shoe, self.housing.window.roll_axes
        rolls = shapely.union_all([region(Disc(axis, 2 * shoe.radius + CLEARANCE)) for axis in axes])
        return largest_patch(
            shapely.union_all([region(self.stand.place.profile(shoe.profile)), region(self.bar)]).convex_hull - rolls
        )

    def _cheeks(self) -> tuple[list[Prism], list[Prism]]:
        """The two plates, and their pads out to the chocks."""
        outer, plates, pads = self.inner + self._thickness(self.cheek), [], []
        for side, face in zip(self.housing.sides, self.faces, strict=True):
            plates.append(_prism(self.cheek, side.outward * self.inner, side.outward * outer))
            if face > outer + 1e-6:
                pads += [_prism(land, side.outward * outer, side.outward * face) for land in self._lands]
        return plates, pads

    def fittings(self) -> Iterator[Fitting]:
        stand, bar = self.stand, self.bar
        shoe, holder = stand.head.outline.shoe, stand.head.outline.holder
        (slabs, pads), bores, pins = self._cheeks(), [], []
        for z in stand.places:
            if holder:
                (_, low, _, high), offset = region(bar).bounds, holder.bolt_offset
                xs = [stand.axis[0] + x for x in holder.bolt_places]
                for x, across in product(xs, (z - offset, z + offset)):
                    bores.append(Cylinder((x, low), (x, high), holder.bolt, across))
                    pins.append(upright_bolt("holder_bolt", holder.bolt, x, across, high + holder.leg, low, self.move))
                continue
            holes = tuple(Disc(stand.place(pin), shoe.pin_diameter) for pin in shoe.pins)
            inner, outer, plate = shoe.width / 2, shoe.width / 2 + stand.lug, self._lug()
            slabs += [Prism(plate, z - outer, z - inner, holes), Prism(plate, z + inner, z + outer, holes)]
            pins += [Fitting("pin", (Prism(hole, z - outer, z + outer),), moves=self.move) for hole in holes]
        slabs.sort(key=lambda slab: slab.low)
        between = [Prism(bar, a.high, b.low) for a, b in pairwise(slabs) if b.low > a.high + 1e-6]
        yield from (Fitting("carrier", (*slabs, *between, *pads), tuple(bores), self.move), *pins)


def _ordered(first: float, second: float) -> tuple[float, float]:
    return min(first, second), max(first, second)


def _prism(area: shapely.Geometry, first: float, second: float) -> Prism:
    outer, *holes = (polygon(ring.coords[:-1]) for ring in (area.exterior, *area.interiors))
    return Prism(outer, *_ordered(first, second), tuple(holes))
