"""Puts the machine together, from the rolls outward. A part that does not fit fails a check, and is left out."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from cadroll.catalogue import PARTS, Context
from cadroll.formulas import machine as formulas
from cadroll.formulas.sizes import LENGTH
from cadroll.geometry.prisms import Prism
from cadroll.i18n import tr
from cadroll.parts.frame.result import FrameVariant
from cadroll.parts.head.result import HeadVariant
from cadroll.parts.machine import transmission
from cadroll.parts.machine.carrier import cheek_thickness, mount_head
from cadroll.parts.machine.chain import take_offs
from cadroll.parts.machine.elements.bearings import Bearing, BearingLoad
from cadroll.parts.machine.elements.chocks import DOWELS, guide_check, wall_checks
from cadroll.parts.machine.elements.choice import measure
from cadroll.parts.machine.elements.guides import bank_push
from cadroll.parts.machine.footing import with_footing
from cadroll.parts.machine.gap import gap_mechanism, wanted_travel
from cadroll.parts.machine.hardware import Hardware, bearing_loads, bearings_of
from cadroll.parts.machine.housing import Housing, housing_of
from cadroll.parts.machine.journals import free_start, least_chock
from cadroll.parts.machine.layout import Layout
from cadroll.parts.machine.load_cases import load_cases
from cadroll.parts.machine.model import machine_of
from cadroll.parts.machine.rolls import Rolls, closest_centres, given_gap, rolls_of
from cadroll.parts.machine.shapes import screws
from cadroll.parts.machine.shapes.carrier import Carrier
from cadroll.parts.machine.shapes.chocks import chock_length, chocks, dowels
from cadroll.parts.machine.shapes.guides import GuidePlace
from cadroll.parts.machine.teeth import FRONT, driven_roll
from cadroll.parts.machine.upright import upright_forces
from cadroll.parts.process.calender import is_calender
from cadroll.parts.process.nip_model import Nip
from cadroll.parts.process.nip_result import NipResult
from cadroll.results import Check, Finding, Measure, Note, final_variant, worst_by_name

_LOOSE_TRAVEL = 0.02  # of the diameter, where neither gears nor a frame limit it; our own rule


def _fit(checks: list[Check], rolls: Rolls, found: list[Finding]) -> bool:
    """Plain rolls are a guess, so a part that does not fit them fails nothing."""
    found += checks if rolls.designed else ()
    return all(check.passed for check in checks)


def _span_findings(rolls: Rolls, housing: Housing) -> Iterator[Finding]:
    """A roll that was checked on a shorter span than its frames give is weaker than it was found."""
    (left, right), (first, last) = (side.middle for side in housing.sides), rolls.roll.supports
    source = tr("cadroll's own rule: at most 1% beyond the span that the roll is checked on")
    working = formulas.SPAN(source, z1=left, z2=right)
    span = Measure("span", tr("Distance between the frames"), right - left, "mm", working)
    yield (check := span.at_most(1.01 * (last - first)))
    if not check.passed:
        text = tr(
            "The frames stand at {left} and {right} mm from the roll's left end, which is further apart than the "
            "bearings that the roll was checked on; set roll.bearings to these",
            left=left,
            right=right,
        )
        yield Note("warning", "bearings", text)


def _closing_checks(rolls: Rolls, housing: Housing, context: Context) -> Iterator[Check]:
    """A calender is drawn with every nip at the first one's gap, but its later nips close further."""
    if rolls.designed and not housing.is_mill and (closest := closest_centres(context, rolls.centres)) < rolls.centres:
        height, title = housing.window.block_height, tr("Height of a chock, for the later nips to close")
        working = LENGTH, tr("The chocks of two rolls must fit between their centres")
        yield measure("block.closing", title, height, "mm", working).at_most(closest)


def _unused_notes(context: Context) -> Iterator[Note]:
    """A calender's rolls are each driven by a spindle."""
    table = machine_of(context)
    for key, value in (("machine.driven", table.driven), ("machine.drive.pinion_shaft", table.drive.pinion_shaft)):
        if value and is_calender(context):
            yield Note("warning", key, tr("{key} is for a mill, and is not used", key=key))


def _travel(rolls: Rolls, housing: Housing | None, context: Context, found: list[Finding]) -> float:
    wanted, room = wanted_travel(context, rolls.centres, rolls.diameter), housing.window.travel if housing else None
    if wanted is None or room is None:
        return next((size for size in (wanted, room) if size is not None), math.ceil(_LOOSE_TRAVEL * rolls.diameter))
    if machine_of(context).widest_gap:
        working = LENGTH, tr("The frame must leave the chock room for it (frame.travel)")
        found.append(
            measure("screw.travel", tr("Travel to the widest gap"), wanted, "mm", working).at_most(room or 1e-9)
        )
    elif wanted < room:
        text = tr(
            "The frame has room for {room} mm of travel, but the friction gears allow {gears} mm",
            room=room,
            gears=wanted,
        )
        found.append(Note("info", "travel", text))
    return min(wanted, room)


def _housed(rolls: Rolls, context: Context, found: list[Finding]) -> Layout:
    frame, centres = context.final(FrameVariant), rolls.centres
    kept = cheek_thickness(rolls) + 1 if context.final(HeadVariant) else 0.0
    chock = max(least_chock(context, seat) for seat in rolls.roll.seats)
    housing, checks = (frame and housing_of(rolls, frame, chock, kept)) or (None, [])
    if housing and _fit(checks, rolls, found):
        found += _span_findings(rolls, housing) if rolls.designed else ()
        found += _closing_checks(rolls, housing, context)
        axes = housing.window.roll_axes
    else:
        housing, stack = None, ((centres, -centres), (centres, -2 * centres)) if is_calender(context) else ()
        axes = ((0.0, 0.0), (centres, 0.0), *stack)
    hardware = Hardware(_travel(rolls, housing, context, found), gap=gap_mechanism(context))
    return Layout(rolls, axes, housing, hardware, driven_roll(context))


def _with_head(layout: Layout, rolls: Rolls, context: Context, found: list[Finding]) -> Layout:
    if (head := context.final(HeadVariant)) is None or len(layout.axes) > 2:
        return layout
    melt = nip.width if (nip := context.table(Nip)) else rolls.barrel_length
    stand, checks = mount_head(head, rolls, layout.housing, layout.axes, melt, take_offs(context), layout.moves[FRONT])
    return replace(layout, stand=stand) if _fit(checks, rolls, found) else layout


def _chock_checks(
    housing: Housing, bearings: Sequence[Bearing], loads: Sequence[BearingLoad], patch: float, context: Context
) -> Iterator[Check]:
    window = housing.window
    size = window.block_width if housing.is_mill else min(window.block_width, window.block_height)
    lengths = list(map(chock_length, bearings, housing.sides))
    for bearing, load, length in zip(bearings, loads, lengths, strict=True):
        yield from wall_checks(bearing, load.overload, size, length, patch)
    if housing.is_mill and (upright := upright_forces(context)):
        for forces, length in zip((upright.far_side, upright.drive_side), lengths, strict=True):
            yield guide_check(max(map(abs, forces)), window.block_width, min(window.guide_width, length))


def _with_bearings(layout: Layout, rolls: Rolls, context: Context, found: list[Finding]) -> Layout:
    housing, loads = layout.housing, bearing_loads(rolls, layout.stand, layout.hardware.gap, context)
    seats = enumerate(rolls.roll.seats)
    rooms = [seat.section.length - free_start(rolls.outline, seat, end) - 1 for end, seat in seats]
    bearings, findings = bearings_of(rolls, loads, [side.room for side in housing.sides] if housing else rooms, context)
    found += findings
    layout = layout.adding(chocks(rolls, housing, bearings, layout.moves) if housing else (), bearings=bearings)
    if not (housing and rolls.designed and (gap := layout.hardware.gap)):
        return layout
    found += worst_by_name(_chock_checks(housing, bearings, loads, gap.patch, context))
    if any(item.kind == "block" and len(item.pieces) == 1 for item in layout.fittings):
        text = tr("What holds a chock along its roll: it has no room for lips beside its guides")
        found.append(Note("not_checked", "chock.lips", text))
    if housing.is_mill:
        return layout
    pins, check = dowels(rolls, housing, bearings, max(load.overload for load in loads))
    found.append(check)
    # The drill passes the chock's lips.
    holes = [Prism(piece.loop, -1e7, 1e7) for pin in pins[:DOWELS] for piece in pin.pieces if isinstance(piece, Prism)]
    return layout.drilled(("block",), holes).adding(pins)


def _with_screws(layout: Layout, rolls: Rolls, found: list[Finding]) -> Layout:
    housing, gap = layout.housing, layout.hardware.gap
    found += gap.findings() if gap else ()
    if not (housing and gap):
        return layout
    lines = list(screws.screw_lines(housing))
    rooms = worst_by_name(screws.room_check(housing, gap, line, layout.hardware.travel) for line in lines)
    found += rooms
    if not all(check.passed for check in rooms) or gap.screw.least_bore > gap.screw.bore:
        return layout
    places = [(line, rolls.z(side.middle)) for side in housing.sides for line in lines]
    return layout.adding(item for line, z in places for item in screws.screw_fittings(gap, line, z, layout.moves))


def _with_carrier(layout: Layout, rolls: Rolls, found: list[Finding]) -> Layout:
    housing, stand = layout.housing, layout.stand
    if not (housing and stand):
        return layout
    sides = zip(housing.sides, layout.hardware.bearings, strict=True)
    faces = [abs(rolls.z(side.middle)) - chock_length(bearing, side) / 2 for side, bearing in sides]
    bore = max(bearing.outside for bearing in layout.hardware.bearings)
    others = [item for item in layout.fittings if item.outward]
    carrier = Carrier(stand, rolls, housing, faces, bore, others, layout.moves[FRONT])
    found += carrier.checks() if rolls.designed else ()
    if not _fit(list(carrier.room_checks()), rolls, found):
        return replace(layout, stand=None)
    bolts = list(carrier.bolts())
    holes = [piece for bolt in bolts for piece in bolt.pieces]
    return layout.adding(carrier.fittings()).drilled(("block", "carrier"), holes).adding(bolts)


def _with_guides(layout: Layout, rolls: Rolls, context: Context, found: list[Finding]) -> Layout:
    if not (layout.housing and (nip := context.result(NipResult))):
        return layout
    factor = cases.service_factor if (cases := load_cases(context)) else 1.0
    place = GuidePlace(rolls, layout.housing, layout.moves, layout.stand)
    push = bank_push(nip.pressure_profile, rolls.diameter / 2, nip.nip.gap, factor)
    guides = place.sized(machine_of(context).guides, push)
    if not _fit([guides.room_check()], rolls, found):
        return layout
    found += [*guides.checks(), *guides.notes()] if rolls.designed else ()
    return layout.adding(place.fittings(guides, nip.nip.width), guides=guides)


def _joined(rolls: Rolls, context: Context, found: list[Finding]) -> Layout:
    if not rolls.designed:
        found.append(
            Note("assumed", "rolls", tr("There is no [roll], so the rolls are drawn plain and are not checked"))
        )
    if given_gap(context, rolls.diameter) is None:
        text = tr("There is no [nip], so the rolls are drawn at a gap of {gap} mm", gap=rolls.centres - rolls.diameter)
        found.append(Note("assumed", "gap", text))
    found += _unused_notes(context)
    layout = _with_head(_housed(rolls, context, found), rolls, context, found)
    layout = transmission.with_motor(layout, context, found)
    layout = _with_carrier(_with_screws(_with_bearings(layout, rolls, context, found), rolls, found), rolls, found)
    for step in (
        transmission.with_friction_gears,
        transmission.with_drive_gears,
        transmission.with_train,
        with_footing,
        _with_guides,
    ):
        layout = step(layout, rolls, context, found)
    return layout


def layout_of(context: Context) -> tuple[Layout, list[Finding]]:
    found: list[Finding] = []
    rolls = rolls_of(context)
    layout = _joined(rolls, context, found) if rolls else Layout()
    joined = {"roll": rolls, "frame": layout.housing, "head": layout.stand}
    apart = {
        name: final_variant(result)
        for name, result in context.results.items()
        if "solids" in PARTS[name].outputs and not joined.get(name)
    }
    for name, variant in apart.items():
        if isinstance(variant, FrameVariant) and variant.outline is None:
            text = tr("Chocks, bed and bolts: the frame has no solid, so the assembly is made without it")
            found.append(Note("not_checked", "no_frame", text))
        else:
            text = tr("{part}: it does not join the other parts, so it stands beside them", part=tr(PARTS[name].title))
            found.append(Note("warning" if rolls and name in joined else "info", f"apart.{name}", text))
    return replace(layout, apart=apart), found
