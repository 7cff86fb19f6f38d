"""From the frames and the drive to the floor: the bed, the drive's base, and their bolts."""

import math
from collections.abc import Iterator

from cadroll.catalogue import Context
from cadroll.i18n import quantity, tr
from cadroll.parts.machine import hardware
from cadroll.parts.machine.elements import anchors
from cadroll.parts.machine.elements.bed import BedPlate
from cadroll.parts.machine.elements.choice import assumed
from cadroll.parts.machine.fittings import lowest
from cadroll.parts.machine.housing import Housing
from cadroll.parts.machine.layout import Layout
from cadroll.parts.machine.model import machine_of
from cadroll.parts.machine.rolls import Rolls
from cadroll.parts.machine.shapes import bed
from cadroll.parts.machine.shapes.base import DriveBase
from cadroll.parts.machine.upright import pinion_push
from cadroll.results import Finding, Note

_ROLL_TOP = 1270.0  # mm above the operator's floor: the 50 in of 29 CFR 1910.216
_LEAST_ANCHOR = 8  # where there is no bed to match; our own rule


def _foot_load(layout: Layout, rolls: Rolls, housing: Housing, context: Context) -> anchors.FootLoad:
    mesh, torque, frame = layout.hardware.drive, hardware.peak_torque(rolls, context), housing.frame
    # The gear overhangs the nearer frame, which so takes more than its force.
    (left, right), length = (side.middle for side in housing.sides), rolls.outline.length
    push = mesh.force(torque) * pinion_push(rolls.roll, layout.driven) if mesh else 0.0
    force, (first, *_, last) = push * (length - left) / (right - left), sorted(foot.x for foot in housing.outline.feet)
    # A frame on legs was checked with its feet clamped, so the bolts must clamp them.
    factor = frame.overload_force_n / frame.force_n if frame.overload_force_n and frame.force_n else 1.0
    thrust = factor * max(abs(reaction.x_n) for reaction in frame.reactions.values())
    moment = factor * max(abs(reaction.moment_nmm) for reaction in frame.reactions.values())
    # To be safe, this frame takes all the torque.
    return anchors.FootLoad(force, torque, last - first, layout.axes[layout.driven][0], thrust, moment)


def _bed(layout: Layout, rolls: Rolls, housing: Housing, floor: float, context: Context) -> tuple[BedPlate, float]:
    """And the floor, which is lowered until the bed has room."""
    load, foot, bolt = _foot_load(layout, rolls, housing, context), housing.outline.feet[0], bed.frame_bolt(housing)
    axis = layout.axes[0][1]
    on_frame = load.hold(axis - foot.bottom, foot.pitch, len(foot.bolts))
    while True:
        on_floor = load.hold(axis - floor, foot.length, bed.ANCHORS_BY_A_FOOT)
        anchor = anchors.anchor_for(on_floor.tension, bolt)
        plate = BedPlate(machine_of(context).bed, bolt, on_frame, anchor, on_floor, load.thrust, foot.width)
        if floor <= foot.bottom - plate.least_height:
            return plate, floor
        floor = math.floor(foot.bottom - plate.least_height)


def _height_notes(layout: Layout, rolls: Rolls, floor: float) -> Iterator[Note]:
    if (height := round(layout.axes[0][1] + rolls.diameter / 2 - floor)) < _ROLL_TOP:
        text = tr(
            "The rolls' tops are {height} mm above the bed's underside. 29 CFR 1910.216 asks for {least} mm above "
            "the operator's floor, so stand the mill on a plinth",
            height=float(height),
            least=_ROLL_TOP,
        )
        yield Note("info", "roll_height", text)


def with_footing(layout: Layout, rolls: Rolls, context: Context, found: list[Finding]) -> Layout:
    """The floor lies as low as the bed, the gears and the drive need."""
    low = min(lowest(layout.fittings), layout.axes[-1][1])
    floor: float = math.floor(low - rolls.diameter / 10)
    if pedestal := layout.hardware.pedestal:
        floor = min(floor, math.floor(pedestal.foot[0] - pedestal.lid) - 1)
    if housing := layout.housing:
        bolt, foot = bed.frame_bolt(housing), housing.outline.feet[0]
        floor = math.floor(min(floor, foot.bottom - bed.LEAST_HEIGHT * bolt, low - bed.UNDER_PARTS * bolt))
        plate, floor = _bed(layout, rolls, housing, floor, context)
        found += [*plate.checks(), *plate.notes()] if plate.on_frame.tension >= 1 else ()
        found += _height_notes(layout, rolls, floor) if housing.is_mill else ()
        middles = [rolls.z(side.middle) for side in housing.sides]
        layout = layout.adding(bed.bed_fittings(housing, middles, floor, plate), bed=plate)
    elements, drive = layout.hardware, [item for item in layout.fittings if item.kind in ("reducer", "motor")]
    if not (drive or elements.pedestal):
        return layout
    mesh, train = elements.drive, elements.train
    torque = mesh.load.peak / mesh.pair.ratio if mesh else train.peak_torque if train else 0.0
    least, table = elements.bed.anchor if elements.bed else _LEAST_ANCHOR, machine_of(context).drive
    base = DriveBase(drive, elements.pedestal, floor, torque, least, table.casting_wall)
    found += [*base.checks(), *assumed("drive", tr("Drive base"), table, casting_wall=quantity(base.wall, "mm"))]
    return layout.adding(base.fittings(), base=base)
