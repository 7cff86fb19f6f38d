"""From the motor to the rolls: each link sized, checked and put in its place."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace

import shapely

from cadroll.catalogue import Context
from cadroll.geometry.figures import Disc, pair
from cadroll.geometry.regions import region
from cadroll.i18n import tr
from cadroll.parts.machine import hardware
from cadroll.parts.machine.elements.gearing import SAME_FRICTION, Mesh
from cadroll.parts.machine.elements.pinion import shaft_for
from cadroll.parts.machine.fittings import CLEARANCE, along_z, swept
from cadroll.parts.machine.layout import Layout
from cadroll.parts.machine.model import Gears, machine_of
from cadroll.parts.machine.power import motor_load
from cadroll.parts.machine.rolls import Rolls
from cadroll.parts.machine.shapes import drive, keys, wheels
from cadroll.parts.machine.shapes.pedestal import Pedestal
from cadroll.parts.machine.teeth import FRONT, drive_gear, driven_roll, friction_gears, tail_of
from cadroll.parts.machine.upright import pinion_angle, pinion_direction, pinion_push
from cadroll.parts.process.nip_result import NipResult
from cadroll.parts.roll.beam_checks import flank_pressure, key_crushing
from cadroll.parts.roll.keyways import Keyway
from cadroll.parts.roll.model import Roll
from cadroll.results import Finding, Note

_LEAST_COVER = 0.1  # mm, so that a hub that misses its key has a finite pressure


def _sound(
    mesh: Mesh, table: Gears, centres: tuple[float, float], seat: float, keyway: Keyway | None, found: list[Finding]
) -> bool:
    """Whether the gears can be put on the rolls at all."""
    form = list(mesh.form_checks(*centres, seat, keyway.key_height - keyway.depth if keyway else None))
    found += [*mesh.strength_checks(), *form, *mesh.notes(table)]
    return all(check.passed for check in form if not check.name.endswith(("contact_ratio", "undercut")))


def _key_findings(mesh: Mesh, rolls: Rolls, seat: wheels.Seat, end: int, context: Context) -> Iterator[Finding]:
    """The roll's own check has the whole key bear, but a wide frame may push the hub off it."""
    name = f"gear.{mesh.name}.key"
    if (keyway := keys.keyway_at(rolls, end)) is None:
        yield Note(
            "not_checked", name, tr("{gears}: the hub's grip on a drive end that has no keyway", gears=mesh.title)
        )
    elif context.method == "refined":
        low, high = keys.key_in_hub(keyway, rolls, seat)
        title = f"{mesh.title}: {tr('pressure on the key in the hub, at overload')}"
        pressure = flank_pressure(keyway, mesh.load.peak, max(high - low, _LEAST_COVER))
        yield pressure._replace(name=name, title=title).at_most(key_crushing(rolls.roll, rolls.outline))


def with_friction_gears(layout: Layout, rolls: Rolls, context: Context, found: list[Finding]) -> Layout:
    if (gears := friction_gears(context, rolls.centres)) is None:
        return layout
    given, move = (context.table(Roll) or rolls.roll).load.friction_gears, layout.moves[FRONT]
    if given and abs(sum(given) / 2 / rolls.centres - 1) > SAME_FRICTION:
        text = tr(
            "The friction gears mesh at {meshing} mm, but the rolls are {centres} mm apart; the teeth are "
            "cut to suit the rolls",
            meshing=sum(given) / 2,
            centres=rolls.centres,
        )
        found.append(Note("warning", "friction_gears", text))
    rear, front = (
        region(Disc(axis, 2 * wheel.tip_radius))
        for axis, wheel in zip(layout.axes, (gears.small, gears.large), strict=True)
    )
    seat = wheels.seat_of(rolls, layout.housing, layout.fittings, 0, rear | swept(front, move))
    mesh = hardware.friction_mesh(gears, rolls, seat.length, context)
    centres = rolls.centres, rolls.centres + abs(move)
    sound = _sound(mesh, machine_of(context).friction_gears, centres, seat.length, keys.keyway_at(rolls, 0), found)
    found += _key_findings(mesh, rolls, seat, 0, context)
    if (gap := layout.hardware.gap) and gap.plate:
        found.append(mesh.stroke_check(rolls.centres + gap.plate.stroke))
    cut = wheels.friction_wheels(mesh, layout.axes, seat, move) if sound else ()
    return layout.adding((item for gear in cut for item in keys.held(gear, rolls, 0)), friction=mesh)


def _pinion_notes(roll: Roll, driven: int) -> Iterator[Note]:
    given, angle = roll.load.pinion_angle, pinion_angle(roll, driven)
    if given is not None and abs(math.remainder(given - angle, math.tau)) > 1e-3:
        text = tr(
            "The pinion cannot stand at roll.load.pinion_angle; it is drawn at {angle}°", angle=math.degrees(angle)
        )
        yield Note("warning", "pinion_angle", text)


def _pedestal(layout: Layout, rolls: Rolls, mesh: Mesh, centre: complex, context: Context) -> Pedestal:
    """It stands beyond all the rest, and beyond the bed."""
    face = rolls.z(rolls.outline.length)
    ends = [face, *(along_z(piece)[0] for item in layout.fittings for piece in item.pieces)]
    if housing := layout.housing:
        widest = max(housing.outline.feet[0].width, *(piece.width for piece in housing.outline.pieces))
        ends.append(rolls.z(housing.sides[1].middle) - widest / 2)
    table = machine_of(context).drive
    shaft = shaft_for(table, mesh, float(math.ceil(face - min(ends) + CLEARANCE)))
    push = -mesh.force(mesh.load.peak) * pinion_push(rolls.roll, layout.driven)
    return Pedestal(shaft, centre, face, push, table.casting_wall)


def with_drive_gears(layout: Layout, rolls: Rolls, context: Context, found: list[Finding]) -> Layout:
    if (diameter := drive_gear(context, rolls.centres)) is None:
        return layout
    driven, motor = driven_roll(context), layout.hardware.motor
    axis, move, direction = complex(*layout.axes[driven]), layout.moves[driven], pinion_direction(rolls.roll, driven)
    found += _pinion_notes(rolls.roll, driven)

    def seat_for(gear: float, centres: float, pinion: float) -> wheels.Seat:
        discs = (
            swept(region(Disc(pair(axis), gear)), move),
            region(Disc(pair(axis + cmath.rect(centres, direction)), pinion)),
        )
        return wheels.seat_of(rolls, layout.housing, layout.fittings, 1, shapely.union_all(discs))

    # The teeth depend on the seat, and the seat on the teeth: first with room for the largest likely pinion.
    mesh = hardware.pinion_mesh(
        diameter, rolls, seat_for(1.1 * diameter, 0.68 * diameter, 0.5 * diameter).length, motor, context
    )
    gears = mesh.pair
    seat = seat_for(2 * gears.large.tip_radius, gears.centres, 2 * gears.small.tip_radius)
    centres = gears.centres, math.hypot(gears.centres, abs(move))
    found += _key_findings(mesh, rolls, seat, 1, context)
    if not _sound(mesh, machine_of(context).drive_gears, centres, seat.length, keys.keyway_at(rolls, 1), found):
        return layout.adding((), drive=mesh)
    gear, pinion = wheels.drive_wheels(mesh, axis, direction, seat, move)
    layout = layout.adding(keys.held(gear, rolls, 1), drive=mesh)
    pedestal = _pedestal(layout, rolls, mesh, axis + cmath.rect(gears.centres, direction), context)
    found += [*pedestal.shaft.checks(), *pedestal.shaft.notes(machine_of(context).drive)]
    layout = layout.adding(pedestal.fittings(pinion), pedestal=pedestal)
    if gears.large.tip_radius + mesh.shaft / 2 + CLEARANCE > rolls.centres:
        end = max(rolls.z(seat.inner) - CLEARANCE, rolls.outline.pieces[-1].start + 0.5)
        text = tr(
            "The drive gear reaches the other roll's end, so that roll is cut off {length} mm from its left end, "
            "and its bore must be plugged there",
            length=end,
        )
        found.append(Note("info", "mate", text))
        layout = replace(layout, mate_end=end)
    return layout


def with_motor(layout: Layout, context: Context, found: list[Finding]) -> Layout:
    if (nip := context.result(NipResult)) is None:
        return layout
    motor = motor_load(nip, layout.stand, context)
    found += motor.checks()
    return layout.adding((), motor=motor)


def with_train(layout: Layout, rolls: Rolls, context: Context, found: list[Finding]) -> Layout:
    nip, elements = context.result(NipResult), layout.hardware
    if nip is None or elements.motor is None:
        return layout
    if rolls.designed and not nip.calender and not (tail_of(rolls.roll, 0) and tail_of(rolls.roll, 1)):
        found.append(Note("not_checked", "gear", tr("Gears: the roll has no drive end to carry them")))
    train = hardware.train_of(nip, rolls, elements.motor, elements.friction, elements.drive, context)
    found += [*train.checks(), *train.notes(motor_given=bool(elements.motor.given_rating))]
    if peak := hardware.peak_torque(rolls, context):
        found.append(train.braking_check(hardware.driven_speed(rolls, context), peak))
    if nip.calender and (given := context.table(Roll)) and (given.load.friction_gears or given.load.drive_gear):
        found.append(Note("not_checked", "gear", tr("A calender's gears: only their forces on the roll are counted")))
    if elements.pedestal:
        return layout.adding(drive.mill_drive(train, elements.pedestal), train=train)
    if not (nip.calender and rolls.designed and len(layout.axes) > 2):
        return layout.adding((), train=train)
    discs = (region(Disc(axis, rolls.diameter + 2 * elements.travel)) for axis in layout.axes)
    seat = wheels.seat_of(rolls, layout.housing, layout.fittings, 1, shapely.union_all(list(discs)))
    hub = seat.length if tail_of(rolls.roll, 1) else 0.0
    return layout.adding(drive.calender_drive(train, rolls, layout.axes, layout.moves, peak, hub), train=train)
