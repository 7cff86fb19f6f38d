"""What the head does to the rest of the mill. It pushes on the front roll and brakes it."""

import cmath
from collections.abc import Iterator
from dataclasses import replace

from cadroll.catalogue import Context
from cadroll.formulas import machine as formulas
from cadroll.i18n import tr
from cadroll.parts.head.duty import lifted_area
from cadroll.parts.machine.carrier import Stand
from cadroll.parts.process.nip_result import NipResult
from cadroll.parts.process.scales import KG_PER_HOUR
from cadroll.parts.roll.check import check_roll
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.result import RollVariant
from cadroll.parts.roll.shaft import SpreadLoad
from cadroll.results import Check, Finding, Measure, Note


def push(stand: Stand) -> complex:
    """Of one head on the front roll, as x + iy."""
    head = stand.head
    if head.duty.spring:
        return complex(-head.duty.spring.force)
    direction = stand.angle + head.outline.shoe.exit + cmath.phase(lifted_area(head.head))
    return -cmath.rect(head.duty.lift, direction)


def torque(stand: Stand) -> float:
    """Of all the heads: the melt's drag, and the friction of a side head's lands."""
    return len(stand.places) * stand.head.duty.side_force * stand.head.head.radius


def line_loads(stand: Stand, roll: Roll, force: complex) -> tuple[SpreadLoad, ...]:
    """That force under each head, in the roll's own terms."""
    barrels, width = roll.named("barrel"), stand.head.outline.shoe.width
    middle, line = (barrels[0].start + barrels[-1].end) / 2, force / width
    return tuple(
        SpreadLoad.model_construct(
            start=middle - z - width / 2, end=middle - z + width / 2, horizontal=line.real, vertical=-line.imag
        )
        for z in stand.places
    )


def with_head(stand: Stand, roll: Roll, context: Context) -> Roll:
    """The front roll, with the head's whole push."""
    load = roll.load
    # With a nip, the roll was sized with a bottom head's lift as its last line loads.
    counted = len(stand.places) if context.result(NipResult) and stand.head.head.kind == "bottom" else 0
    lines = (*load.line_loads[: len(load.line_loads) - counted], *line_loads(stand, roll, push(stand)))
    return roll.model_copy(update={"load": load.model_copy(update={"line_loads": lines})})


def roll_findings(stand: Stand, before: RollVariant, context: Context) -> Iterator[Finding]:
    """The front roll's nearest limit, of those that the head moves."""
    roll = with_head(stand, before.roll, context)
    if roll.load.line_loads == before.roll.load.line_loads:
        return
    after = check_roll(roll, context.method, "beam" if context.quick else "full")
    earlier = {check.name: check.value for check in before.checks}
    moved = [check for check in after.checks if check.value != earlier.get(check.name) and check.name != "thickness"]
    yield from (note for note in after.notes if note.kind == "not_converged")
    if moved:
        worst = max(moved, key=lambda check: check.utilisation)
        yield replace(worst, name="roll_with_head", title=tr("{title}, front roll with the head", title=worst.title))
        if not worst.passed and before.passed:
            text = tr(
                "The roll passes alone but not with the head pressing on it; narrow its bores' bounds, or enlarge it"
            )
            yield Note("warning", "roll_with_head", text)


def strip_check(stand: Stand, nip: NipResult) -> Check:
    """The slit can take only what the band on the roll brings to it."""
    head = stand.head
    flow = head.throughput_kg_h / KG_PER_HOUR / head.flow.melt.density
    source = tr("Continuity, with the band's thickness δ from the nip")
    working = formulas.STRIP(source, Q=flow, u=head.flow.surface_speed, δ=nip.band_mm)
    width = flow / (head.flow.surface_speed * nip.band_mm)
    strip = Measure("strip", tr("Width of the band that the head must take"), width, "mm", working)
    return strip.at_most(min(head.head.shoe.width, nip.nip.width))
