"""The elements of one machine, each sized for the loads that reach it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from cadroll.catalogue import Context
from cadroll.i18n import tr
from cadroll.mechanics.spur_gear import GearPair
from cadroll.parts.head.result import HeadVariant
from cadroll.parts.machine import head_load
from cadroll.parts.machine.carrier import Stand
from cadroll.parts.machine.elements.bearings import (
    Bearing,
    BearingLoad,
    bearing_warnings,
    bush_for,
    mounting_checks,
    room_checks,
)
from cadroll.parts.machine.elements.bed import BedPlate
from cadroll.parts.machine.elements.drive import STALL_TORQUE, Train, speed_error
from cadroll.parts.machine.elements.gearing import Mesh, ToothLoad, drive_mesh, mesh_for
from cadroll.parts.machine.elements.guides import StockGuides
from cadroll.parts.machine.gap import GapMechanism
from cadroll.parts.machine.journals import roller_bearing, top_speed
from cadroll.parts.machine.model import machine_of
from cadroll.parts.machine.power import MotorLoad
from cadroll.parts.machine.rolls import Rolls, closest_centres
from cadroll.parts.machine.shapes.base import DriveBase
from cadroll.parts.machine.shapes.pedestal import Pedestal
from cadroll.parts.machine.teeth import FRONT, driven_roll
from cadroll.parts.process.nip_result import NipResult
from cadroll.parts.process.scales import RPM
from cadroll.parts.roll.bending import bending_of, worst
from cadroll.parts.roll.loads import loads_of
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.shaft import Load
from cadroll.results import Finding, Note, worst_by_name

_STEEL = 7.85e-9


@dataclass(frozen=True)
class Hardware:
    """`bearings` are the left and the right one. `travel` is from the working gap to the widest."""

    travel: float = 0.0
    bearings: tuple[Bearing, ...] = ()
    gap: GapMechanism | None = None
    friction: Mesh | None = None
    drive: Mesh | None = None
    motor: MotorLoad | None = None
    train: Train | None = None
    pedestal: Pedestal | None = None
    bed: BedPlate | None = None
    base: DriveBase | None = None
    guides: StockGuides | None = None


def _under(roll: Roll, load: Load) -> Roll:
    return roll.model_copy(update={"load": load})


def _overloaded(roll: Roll, context: Context) -> Roll | None:
    load = roll.load.at_overload if context.method == "refined" else None
    return _under(roll, load) if load else None


def bearing_loads(rolls: Rolls, stand: Stand | None, gap: GapMechanism | None, context: Context) -> list[BearingLoad]:
    """Left and right: the driven roll's, or the front one's with a side head on it. No less than breaks a plate."""
    roll, nip = rolls.roll, context.result(NipResult)

    def reactions(each: Roll) -> list[float]:
        return [
            max(force, 1.0)
            for force in worst(bending_of(each, rolls.outline, context.method).response.reactions).tolist()
        ]

    working = reactions(roll)
    if stand:
        pressed = head_load.with_head(stand, roll, context)
        if driven_roll(context) != FRONT:
            pressed = _under(pressed, pressed.load.model_copy(update={"drive_gear": None}))
        working = list(map(max, working, reactions(pressed)))
    overloaded, head = _overloaded(roll, context), context.final(HeadVariant)
    peaks = reactions(overloaded) if overloaded else working
    speed = top_speed(nip) if nip else roll.load.speed or (head.head.speed if head else None)
    heats = [nip.temperature_c if nip else None, roll.load.outside_temperature, roll.load.inside_temperature]
    heat = max((heat for heat in heats if heat is not None), default=None)
    least = gap.screw.overload if gap else 0.0
    return [BearingLoad(own, max(own, peak, least), speed, heat) for own, peak in zip(working, peaks, strict=True)]


def bearings_of(
    rolls: Rolls, loads: Sequence[BearingLoad], rooms: Sequence[float], context: Context
) -> tuple[tuple[Bearing, ...], list[Finding]]:
    """`rooms` are the lengths of journal that they may take."""
    table = machine_of(context).bearings
    bearings = tuple(
        roller_bearing(context, seat) or bush_for(table, float(seat.section.diameter), room, load)
        for seat, load, room in zip(rolls.roll.seats, loads, rooms, strict=True)
    )
    if not rolls.designed or "barrel" in (seat.name for seat in rolls.roll.seats):
        return bearings, []
    pieces, (left, right) = rolls.roll.pieces, rolls.roll.seats
    ends = (
        [piece for piece in pieces if piece.end <= left.end],
        [piece for piece in pieces if piece.start >= right.start],
    )
    checks = (
        check
        for bearing, load, room, end in zip(bearings, loads, rooms, ends, strict=True)
        for check in (
            *bearing.checks(load),
            *room_checks(bearing, closest_centres(context, rolls.centres), room),
            *mounting_checks(bearing.journal, max(piece.section.diameter for piece in end)),
        )
    )
    found: list[Finding] = [*worst_by_name(checks), *(note for bearing in bearings for note in bearing.notes(table))]
    found += bearing_warnings(bearings[0], loads[0])
    if loads[0].speed is None:
        found.append(Note("not_checked", "bearing", tr("Wear of the bearings: no speed is given (roll.load.speed)")))
    return bearings, found


def _torques(rolls: Rolls, context: Context) -> Iterator[tuple[float, float]]:
    """What enters the driven roll and what it passes on: at work, and then at overload or as the motor stalls."""
    working, overloaded = loads_of(rolls.roll, context.method), _overloaded(rolls.roll, context)
    peak, factor = (loads_of(overloaded, context.method), 1.0) if overloaded else (working, STALL_TORQUE)
    yield abs(working.torque), abs(working.passed_on)
    yield factor * abs(peak.torque), factor * abs(peak.passed_on)


def peak_torque(rolls: Rolls, context: Context) -> float:
    return max(torque for torque, _ in _torques(rolls, context))


def driven_speed(rolls: Rolls, context: Context) -> float:
    nip = context.result(NipResult)
    if nip is None:
        return float(rolls.roll.load.speed or 0)
    return nip.nip.speed * (1 if driven_roll(context) == FRONT else nip.nip.friction)


def friction_mesh(pair: GearPair, rolls: Rolls, seat: float, context: Context) -> Mesh:
    ratio = 1 if driven_roll(context) == FRONT else pair.ratio
    working, peak = (ratio * passed_on for _, passed_on in _torques(rolls, context))
    load = ToothLoad(working, peak, driven_speed(rolls, context) / ratio)
    return mesh_for(
        "friction", machine_of(context).friction_gears, pair, load, rolls.outline.pieces[0].section.diameter, seat
    )


def pinion_mesh(diameter: float, rolls: Rolls, seat: float, motor: MotorLoad | None, context: Context) -> Mesh:
    (working, _), (peak, _) = _torques(rolls, context)
    machine, speed = machine_of(context), driven_speed(rolls, context)

    def error(ratio: float) -> float:
        return speed_error(machine.drive, motor.rating, speed * ratio) if motor else 0.0

    shaft = rolls.outline.pieces[-1].section.diameter
    return drive_mesh(machine.drive_gears, diameter, ToothLoad(working, peak, speed), shaft, seat, error)


def _energy(diameter: float, bore: float, length: float, density: float, speed: float) -> float:
    return density * length * math.pi * (diameter**4 - bore**4) / 64 * speed**2


def train_of(
    nip: NipResult, rolls: Rolls, motor: MotorLoad, friction: Mesh | None, drive: Mesh | None, context: Context
) -> Train:
    """Rolls count as plain tubes, and gears as full discs."""
    fast = top_speed(nip)
    speeds = [speed / RPM for speed in nip.calender.speeds_rpm] if nip.calender else [fast, nip.nip.speed]
    sections, density = [piece.section for piece in rolls.outline.pieces], rolls.roll.material.density
    energy = sum(
        _energy(item.diameter, item.bore, item.length, density, speed) for item in sections for speed in speeds
    )
    for mesh in filter(None, (friction, drive)):
        for diameter, ratio in zip(mesh.pair.rolling_diameters, (mesh.pair.ratio, 1), strict=True):
            energy += _energy(diameter, 0, mesh.width, _STEEL, mesh.load.speed * ratio)
    output = fast if nip.calender else driven_speed(rolls, context) * (drive.pair.ratio if drive else 1)
    peak = drive.load.peak / drive.pair.ratio if drive else None
    return Train(machine_of(context).drive, motor.rating, output, fast, energy, nip.calender is not None, peak)
