"""The power that the motor must give, and the motor that gives it."""

from typing import NamedTuple

from cadroll.catalogue import Context
from cadroll.formulas import drive as formulas
from cadroll.i18n import tr
from cadroll.parts.machine import head_load
from cadroll.parts.machine.calender import roll_loads
from cadroll.parts.machine.carrier import Stand
from cadroll.parts.machine.journals import bearing_friction
from cadroll.parts.machine.load_cases import load_cases
from cadroll.parts.machine.model import machine_of
from cadroll.parts.machine.teeth import driven_roll
from cadroll.parts.process.mill_result import MillResult
from cadroll.parts.process.nip_result import NipResult
from cadroll.parts.process.plant import DRIVE_EFFICIENCY, JOURNAL_SHARE
from cadroll.parts.process.scales import WATT
from cadroll.parts.roll.model import Roll
from cadroll.results import Check, Measure
from cadroll.standards.elements import motor_rating


def friction_radius(nip: NipResult, context: Context) -> float:
    """A bearing's torque over its load."""
    if mill := context.result(MillResult):
        return mill.drive.bearing_friction * mill.drive.journal_diameter_mm / 2
    roll = context.table(Roll)
    journal = roll.seats[0].section.diameter if roll else JOURNAL_SHARE * nip.nip.roll_diameter
    return bearing_friction(context) * journal / 2


class MotorLoad(NamedTuple):
    """At the motor's shaft, in watts: the steady power of the nips and the bearings, and that of the heads.

    `beyond` is what a force or a torque that the file gives the roll takes, over the melt's working load.
    """

    own: float
    heads: float
    service_factor: float
    efficiency: float
    given_rating: float | None
    beyond: float = 0.0

    @property
    def working(self) -> float:
        """A head's drag is steady, so the service factor is on the mill's own power alone."""
        return self.service_factor * self.own + self.heads + self.beyond

    @property
    def rating(self) -> float:
        """In the inside unit."""
        return float(self.given_rating or motor_rating(self.working / WATT))

    def checks(self) -> list[Check]:
        own, heads, rated = self.own / 1e3, self.heads / 1e3, self.rating * WATT / 1e3
        values = {"k": self.service_factor, "N0": own, "N1": heads}
        working = formulas.MOTOR(tr("The mill's steady power with the service factor, and the heads'"), **values)
        if self.beyond:
            source = tr("The melt's working power, the heads', and what the file's own load on the roll adds")
            working = formulas.MOTOR_WITH_GIVEN_LOAD(source, **values, N2=self.beyond / 1e3)
        checks = [
            Measure("motor", tr("Motor power at the working load"), self.working / 1e3, "kW", working).at_most(rated)
        ]
        if self.heads:
            source = tr("The mill's own power, and that of the head's drag and push")
            working = formulas.MOTOR_WITH_HEAD(source, N0=own, N1=heads)
            checks.append(
                Measure("motor_with_head", tr("Motor power with the head"), own + heads, "kW", working).at_most(rated)
            )
        return checks


def _beyond(load: MotorLoad, nip: NipResult, radius: float, context: Context) -> float:
    if (roll := context.table(Roll)) is None or context.method == "classical":
        return 0.0
    torque, force, factor = roll.load.torque, roll.load.separating_force, load.service_factor
    speeds = [nip.nip.speed * nip.nip.friction, nip.nip.speed]
    melt = factor * (context.result(MillResult) or nip).separating_force_n
    if nip.calender:
        rolls = roll_loads(nip.calender, factor, radius)
        if torque:
            return load.working * (torque / max(abs(each.torque) for each in rolls) - 1)
        speeds = [each.speed for each in rolls]
    elif torque:
        return float(torque * speeds[driven_roll(context)] * WATT / load.efficiency - load.working)
    return float(radius * ((force or 0.0) - melt) * sum(speeds) * WATT / load.efficiency)


def motor_load(nip: NipResult, stand: Stand | None, context: Context) -> MotorLoad:
    mill, cases, radius = context.result(MillResult), load_cases(context), friction_radius(nip, context)
    efficiency, rating = DRIVE_EFFICIENCY, machine_of(context).drive.motor_power
    if mill:
        own, efficiency, rating = mill.drive.motor_power_w, mill.drive.efficiency, rating or mill.mill.drive.motor_power
    elif nip.calender:
        own = sum(load.torque * load.speed for load in roll_loads(nip.calender, 1.0, radius)) * WATT / efficiency
    else:
        bearings = radius * nip.separating_force_n * nip.nip.speed * (1 + nip.nip.friction) * WATT
        own = (nip.power_w + bearings) / efficiency
    heads = 0.0
    if stand:
        torque = head_load.torque(stand) + len(stand.places) * abs(head_load.push(stand)) * radius
        heads = torque * stand.head.head.speed * WATT / efficiency
    load = MotorLoad(own, heads, cases.service_factor if cases else 1.0, efficiency, rating)
    return load._replace(beyond=max(_beyond(load, nip, radius, context), 0.0))
