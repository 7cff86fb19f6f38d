"""What the gears settle before any load is known: the driven roll, the friction ratio and the pitch circles."""

import math
from collections.abc import Iterator

from cadroll.catalogue import Context
from cadroll.i18n import tr
from cadroll.inputs.errors import refusal
from cadroll.mechanics.spur_gear import GearPair
from cadroll.parts.machine.elements.gearing import SAME_FRICTION, drive_module, friction_pair
from cadroll.parts.machine.model import machine_of
from cadroll.parts.process import batch
from cadroll.parts.process.calender import is_calender
from cadroll.parts.process.nip_model import Nip
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.shaft import Load, Piece
from cadroll.passed_loads import Loaded
from cadroll.results import Note

REAR, FRONT = 0, 1
_DRIVE_GEAR = 2.0  # its diameter over the rolls' centres; our own rule


def tail_of(roll: Roll, end: int) -> Piece | None:
    """The section at that end (0 left, 1 right), if it can carry a gear."""
    piece = roll.pieces[-end]
    return None if piece.name == "barrel" or piece in roll.seats else piece


def driven_roll(context: Context) -> int:
    """The rear one, unless the file says otherwise. The classical method drives the slow one, as published."""
    roll, named = context.table(Roll), machine_of(context).driven
    usual = FRONT if context.method == "classical" else REAR
    gears = roll.load.friction_gears if roll else None
    by_gears = int(gears[0] > gears[1]) if gears and gears[0] != gears[1] else None
    if named is None:
        return usual if by_gears is None else by_gears
    if by_gears not in (None, index := int(named == "front")):
        message = tr(
            "roll.load.friction_gears says otherwise: the driven roll's comes first, and the rear has the smaller"
        )
        raise refusal("machine.driven", message)
    return index


def friction_gears(context: Context, centres: float) -> GearPair | None:
    """None for a calender, and where there is no tail to carry them or no ratio to give."""
    roll, nip, table = context.table(Roll), context.table(Nip), machine_of(context).friction_gears
    if roll is None or is_calender(context) or not (tail := tail_of(roll, 0)):
        return None
    gears = roll.load.friction_gears
    ratio = max(gears) / min(gears) if gears else nip and nip.friction
    return friction_pair(table, centres, ratio, tail.section.diameter) if ratio else None


def drive_gear(context: Context, centres: float) -> float | None:
    """Its pitch diameter. None for a calender, and where there is no tail or nothing that calls for it."""
    roll, table = context.table(Roll), machine_of(context).drive_gears
    if roll is None or is_calender(context) or not tail_of(roll, 1):
        return None
    diameter = roll.load.drive_gear or (math.floor(_DRIVE_GEAR * centres) if context.table(Nip) else None)
    if diameter and table.teeth:
        return max(table.teeth) * drive_module(table, max(table.teeth), diameter)
    return diameter


def with_gears(load: Load, context: Context, centres: float) -> Load:
    """With the pitch circles that give the tooth forces. Classical counts only the gears that the file gives."""
    machine, refined, changes = machine_of(context), context.method == "refined", dict[str, object]()
    pair, diameter = friction_gears(context, centres), drive_gear(context, centres)
    if (
        pair
        and load.torque_passed_on is None
        and (machine.friction_gears.teeth or (refined and not load.friction_gears))
    ):
        small, large = pair.rolling_diameters
        changes["friction_gears"] = (large, small) if driven_roll(context) == FRONT else (small, large)
    if diameter and (refined or machine.drive_gears.teeth):
        changes["drive_gear"] = diameter
    return load.model_copy(update=changes)


def replaced_notes(given: Load, taken: Load) -> Iterator[Note]:
    pairs = {"drive_gear": (given.drive_gear, taken.drive_gear)}
    pairs["friction_gears"] = (given.friction_gears or (None,))[0], (taken.friction_gears or (None,))[0]
    for key, (old, new) in pairs.items():
        if old and new and abs(new / old - 1) > SAME_FRICTION:
            text = tr(
                "The teeth give a pitch diameter of {new} mm, which is taken in place of {old} mm", new=new, old=old
            )
            yield Note("warning", key, text)


def _with_teeth(nip: Nip, context: Context) -> Loaded[Nip]:
    pair = friction_gears(context, nip.roll_diameter + nip.gap)
    counted = context.method == "refined" or machine_of(context).friction_gears.teeth
    if not (pair and counted) or math.isclose(pair.ratio, nip.friction):
        return Loaded(nip)
    text = tr(
        "The friction ratio is that of the teeth, {large}/{small} = {ratio}, in place of {given}",
        large=pair.large.teeth,
        small=pair.small.teeth,
        ratio=pair.ratio,
        given=nip.friction,
    )
    far = "friction" in nip.model_fields_set and abs(pair.ratio / nip.friction - 1) > SAME_FRICTION
    note = Note("warning" if far else "assumed", "friction", text)
    return Loaded(nip.model_copy(update={"friction": pair.ratio}), notes=[note])


def load_nip(nip: Nip, context: Context) -> Loaded[Nip]:
    for key in ("friction_gears", "drive_gears") if is_calender(context) else ():
        if getattr(machine_of(context), key).model_fields_set:
            raise refusal(f"machine.{key}", tr("is for a mill; a calender's rolls are driven by spindles"))
    geared = _with_teeth(nip, context)
    charged = batch.load_nip(geared.table, context)
    return charged._replace(notes=[*geared.notes, *charged.notes])
