"""The rolls' bearings: bronze bushes, or spherical roller bearings."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from cadroll.formulas import machine as formulas
from cadroll.formulas.sizes import DIAMETER, LENGTH
from cadroll.i18n import fill, quantity, tr
from cadroll.inputs.errors import refusal
from cadroll.mechanics.ratings import rating_life
from cadroll.parts.machine.elements.choice import assumed, first_sound, measure
from cadroll.parts.machine.model import Bearings
from cadroll.results import Check, Note
from cadroll.standards.elements import Bronze, RollerBearing, bronzes, roller_bearings

# Our own rules, near what handbooks give.
BUSH_FRICTION, ROLLER_FRICTION = 0.05, 0.003
BUSH_SLOPE = 0.0015  # rad: about a bush's clearance over its length
ROLLER_SLOPE = 0.025  # rad: what a spherical bearing lets its rings tilt
CHOCK_WALL = 1.06  # the least size of a chock, over the bearing's outside
_LONGEST_BUSH = 1.2  # diameters
_HOT_CLEARANCE, _MOST_CLEARANCE = 0.001, 0.005  # of the diameter
_EXPANSION = 12e-6  # of journal and chock, 1/K
_ROOM, _CHOCK_WARMING = 20.0, 1 / 3  # °C; and the chock's rise over the journal's
_HOTTEST_BUSH, _SHORT_LIFE = 150.0, 8000.0  # °C, and a year in hours: beyond these there is a warning
_LIFE, _STATIC_SAFETY = 30_000.0, 1.5  # hours; and at the overload


class BearingLoad(NamedTuple):
    """Of one bearing. `temperature` is the journal's; it and `speed` may be unknown."""

    working: float
    overload: float
    speed: float | None
    temperature: float | None


def bush_outside(journal: float) -> float:
    """Our own rule."""
    return journal + 2 * round(0.03 * journal + 1)


def roller_for(table: Bearings, journal: float, room: float) -> RollerBearing:
    """The strongest of that bore whose chock is no larger than `room`; or else the nearest, which fails its checks."""
    if table.outside and table.width and table.dynamic_rating and table.static_rating:
        if table.outside <= journal:
            message = tr("is no more than the journal's diameter, {diameter} mm; make it larger", diameter=journal)
            raise refusal("machine.bearings.outside", message)
        return RollerBearing("", journal, table.outside, table.width, table.dynamic_rating, table.static_rating)
    listed = [bearing for bearing in roller_bearings() if table.designation in (None, bearing.name)]
    return min(
        listed, key=lambda item: (abs(item.bore - journal), max(CHOCK_WALL * item.outside - room, 0), -item.dynamic)
    )


def _growth(journal: float, load: BearingLoad) -> float:
    return _EXPANSION * journal * max((load.temperature or _ROOM) - _ROOM, 0) * (1 - _CHOCK_WARMING)


@dataclass(frozen=True)
class Bush:
    journal: float
    length: float
    bronze: Bronze
    clearance: float

    @property
    def outside(self) -> float:
        return bush_outside(self.journal)

    @property
    def label(self) -> str:
        return fill("{bore}×{outside}×{length}", bore=self.journal, outside=self.outside, length=self.length)

    def checks(self, load: BearingLoad) -> Iterator[Check]:
        bronze, sizes = self.bronze, {"d": self.journal, "l": self.length}
        source = tr("A bronze maker's limits for {bronze}, at room temperature", bronze=bronze.name)
        pressure, area = load.working / (self.journal * self.length), self.journal * self.length
        working = formulas.BUSH_PRESSURE, source
        title = tr("Pressure in a bush")
        yield measure("bearing.pressure", title, pressure, "MPa", working, R=load.working, **sizes).at_most(
            bronze.pressure
        )
        working = formulas.BUSH_PRESSURE, tr("The bronze's yield strength")
        title = tr("Pressure in a bush at overload")
        peak = measure("bearing.overload", title, load.overload / area, "MPa", working, R=load.overload, **sizes)
        yield peak.at_most(bronze.yield_strength)
        if load.speed:
            speed = load.speed * self.journal / 2e3
            working = formulas.SLIDING_SPEED, source
            sliding = measure(
                "bearing.speed", tr("Sliding speed in a bush"), speed, "m/s", working, ω=load.speed, d=self.journal
            )
            yield sliding.at_most(bronze.speed / 1e3)
            working, title = (formulas.BUSH_HEATING, source), tr("Pressure times speed in a bush")
            product = measure("bearing.pv", title, pressure * speed, "MPa*m/s", working, p=pressure, v=speed)
            yield product.at_most(bronze.pv / 1e3)
        growth = _growth(self.journal, load)
        source = tr("cadroll's own rule: the journal is as hot as the melt, and its chock warms a third as much")
        working, title = (formulas.HOT_CLEARANCE, source), tr("Clearance in a hot bush")
        numbers = {"c0": self.clearance, "α": _EXPANSION, "d": self.journal, "Δt": growth / (_EXPANSION * self.journal)}
        hot = measure("bearing.clearance", title, self.clearance - growth, "mm", working, **numbers)
        yield hot.at_least(_HOT_CLEARANCE * self.journal)
        # A sized bush is within this by its making, so it is listed only where it fails.
        if not (play := hot._replace(name="bearing.play").at_most(_MOST_CLEARANCE * self.journal)).passed:
            yield play

    def notes(self, table: Bearings) -> Iterator[Note]:
        sizes = {"length": quantity(self.length, "mm"), "clearance": quantity(self.clearance, "mm")}
        return assumed("bearings", tr("Bearings"), table, kind="bush", bronze=self.bronze.name, **sizes)


def bush_for(table: Bearings, journal: float, room: float, load: BearingLoad) -> Bush:
    """`room` is the length of journal that it may take."""
    length = float(table.length or max(math.floor(min(room, _LONGEST_BUSH * journal)), 1))
    clearance = table.clearance or math.ceil(100 * (_HOT_CLEARANCE * journal + _growth(journal, load))) / 100
    options = (Bush(journal, length, bronze, clearance) for bronze in bronzes() if table.bronze in (None, bronze.name))
    return first_sound(options, lambda bush: bush.checks(load))


@dataclass(frozen=True)
class Roller:
    journal: float
    bearing: RollerBearing
    least_life: float  # hours

    @property
    def outside(self) -> float:
        """One of the wrong bore is drawn as if it had the right one."""
        return self.journal + max(self.bearing.outside - self.bearing.bore, 2)

    @property
    def length(self) -> float:
        return self.bearing.width

    @property
    def label(self) -> str:
        return self.bearing.name

    def checks(self, load: BearingLoad) -> Iterator[Check]:
        bearing = self.bearing
        if abs(miss := bearing.bore - self.journal) > 0.01:
            working = formulas.BORE_MISS, tr("The nearest roller bearing is {name}", name=bearing.name)
            title = tr("Difference between the journal and the bore of a roller bearing")
            yield measure("bearing.bore", title, abs(miss), "mm", working, d0=bearing.bore, d=self.journal).at_most(
                0.01
            )
        source = tr("The basic rating life and the static safety of a roller bearing")
        if load.speed:
            life = rating_life(bearing.dynamic, load.working, load.speed)
            working = formulas.BEARING_LIFE, source
            numbers = {"C": bearing.dynamic, "R": load.working, "n": load.speed * 30 / math.pi}
            yield measure("bearing.life", tr("Life of a bearing"), life, "h", working, **numbers).at_least(
                self.least_life
            )
        working, title = (formulas.STATIC_SAFETY, source), tr("Static safety of a bearing at overload")
        safety = measure(
            "bearing.overload", title, bearing.static / load.overload, "", working, C0=bearing.static, R=load.overload
        )
        yield safety.at_least(_STATIC_SAFETY)

    def notes(self, table: Bearings) -> Iterator[Note]:
        named = {"designation": self.label} if self.label else {}
        return assumed("bearings", tr("Bearings"), table, kind="roller", **named, life=quantity(self.least_life, "h"))


Bearing = Bush | Roller


def roller_of(table: Bearings, journal: float, room: float) -> Roller:
    return Roller(journal, roller_for(table, journal, room), table.life / 3600 if table.life else _LIFE)


def room_checks(bearing: Bearing, centres: float, length: float) -> Iterator[Check]:
    """`length` is what the journal leaves for it."""
    working = formulas.CHOCK_SIZE, tr("The chocks of two rolls must fit between their centres")
    title, size = tr("Size of a chock round its bearing"), CHOCK_WALL * bearing.outside
    yield measure("bearing.fit", title, size, "mm", working, k=CHOCK_WALL, D=bearing.outside).at_most(centres)
    if bearing.length > length:
        working = LENGTH, tr("It is centred on its frame, and clears the journal's fillet")
        yield measure("bearing.length", tr("Length of a bearing"), bearing.length, "mm", working).at_most(length)


def mounting_checks(journal: float, beyond: float) -> Iterator[Check]:
    """`beyond` is the largest diameter between the journal and the roll's end. Listed only where it fails."""
    if beyond > journal:
        working = DIAMETER, tr("A bearing and its chock are each in one piece, and go on from the roll's end")
        title = tr("Diameter that a bearing must pass over")
        yield measure("bearing.mounting", title, beyond, "mm", working).at_most(journal)


def bearing_warnings(bearing: Bearing, load: BearingLoad) -> Iterator[Note]:
    if isinstance(bearing, Roller):
        if bearing.least_life < _SHORT_LIFE:
            yield Note("warning", "bearing_life", tr("machine.bearings.life is under a year of running"))
    elif load.temperature and load.temperature > _HOTTEST_BUSH:
        text = tr(
            "The bronze's limits are for room temperature, but a journal may reach {heat} °C; cool its oil",
            heat=float(round(load.temperature)),
        )
        yield Note("warning", "bearing_heat", text)
