"""Joins the parts of a design, and lists and weighs them."""

import math
from collections.abc import Iterator
from typing import Any

from cadroll.catalogue import Context
from cadroll.i18n import tr
from cadroll.mechanics.tube import area
from cadroll.parts.head.names import kind_title
from cadroll.parts.machine import head_load
from cadroll.parts.machine.figures import element_figures
from cadroll.parts.machine.fittings import KINDS
from cadroll.parts.machine.gap import settled_cases
from cadroll.parts.machine.joining import layout_of
from cadroll.parts.machine.layout import Layout
from cadroll.parts.machine.model import machine_of
from cadroll.parts.machine.result import Item, MachineResult
from cadroll.parts.machine.rolls import Rolls
from cadroll.parts.machine.views import bounds_of, heights_of, plan_faces
from cadroll.parts.process.calender import is_calender
from cadroll.parts.process.nip_result import NipResult
from cadroll.parts.process.scales import WATT
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.result import RollVariant
from cadroll.results import Finding, Note, checks_and_notes


def _items(layout: Layout, rolls: Rolls) -> Iterator[Item]:
    count, tail = len(layout.axes), rolls.outline.pieces[-1].section
    lost = sum(rolls.outline.length - layout.roll_end(index) for index in range(count))
    mass: float | None = (
        count * rolls.mass_kg - lost * area(tail.diameter, tail.bore) * rolls.roll.material.density * 1e3
    )
    yield Item("roll", tr("Roll"), count, rolls.roll.material.name or "" if rolls.designed else "", mass)
    if housing := layout.housing:
        for piece in housing.outline.pieces:
            material = housing.frame.frame.material_of(bool(piece.member))
            tie = tr("Housing cap") if housing.is_mill else tr("Cross tie")
            name, title = ("tie", tie) if piece.member else ("frame", tr("Frame"))
            yield Item(name, title, 2, material.name or "", 2 * piece.volume * material.density * 1e3)
    if stand := layout.stand:
        yield Item(
            "head", kind_title(stand.head.head.kind), len(stand.places), "", len(stand.places) * stand.head.mass_kg
        )
    for kind, sort in KINDS.items():
        if alike := [fitting for fitting in layout.fittings if fitting.kind == kind]:
            first, labels = alike[0], "; ".join(dict.fromkeys(fitting.label for fitting in alike))
            mass = None if first.mass_kg is None else sum(fitting.mass_kg or 0.0 for fitting in alike)
            made_of = first.material or (tr(sort.material) if sort.material else tr("Bought"))
            yield Item(kind, f"{first.title} {labels}".strip(), len(alike), made_of, mass)


def _sizes(layout: Layout, rolls: Rolls) -> dict[str, float | None]:
    left, near, right, far = bounds_of(plan_faces(layout, rolls))
    first, last = (side.middle for side in layout.housing.sides) if layout.housing else (0, 0)
    low, high = heights_of(layout, rolls)
    return {
        "length_mm": float(round(far - near)),
        "width_mm": float(round(right - left)),
        "height_mm": float(round(high - low)),
        "roll_centres_mm": rolls.centres,
        "frame_centres_mm": last - first if layout.housing else None,
    }


def _element_figures(layout: Layout, rolls: Rolls) -> dict[str, Any]:
    elements, gap = layout.hardware, rolls.centres - rolls.diameter
    figures: dict[str, Any] = {
        "least_gap_mm": gap,
        "widest_gap_mm": gap + elements.travel,
        "travel_mm": elements.travel,
    }
    if motor := elements.motor:
        figures |= {"working_power_w": motor.working, "motor_rating_w": motor.rating * WATT}
        figures |= {"motor_power_w": motor.own + motor.heads} if layout.stand else {}
    return figures | {"elements": element_figures(layout, rolls)}


def _load_case_findings(context: Context, figures: dict[str, Any]) -> Iterator[Finding]:
    if cases := settled_cases(context):
        yield from cases.notes
        figures |= {
            "service_factor": cases.service_factor,
            "working_line_load_n_mm": cases.working_line_load,
            "overload_line_load_n_mm": cases.overload_line_load,
        }
    elif machine_of(context).sets_loads:
        yield Note("warning", "machine", tr("The classical method has no service factor and no overload"))
    roll = context.table(Roll)
    if is_calender(context) and roll and not context.result(NipResult) and not roll.load.line_loads:
        text = tr("The roll has one nip's load: a calender's top roll has two, so add a [nip] or a vertical line load")
        yield Note("warning", "calender", text)


def assemble(context: Context) -> MachineResult:
    layout, found = layout_of(context)
    rolls, stand = layout.rolls, layout.stand
    items = tuple(_items(layout, rolls)) if rolls else ()
    figures: dict[str, Any] = _sizes(layout, rolls) | _element_figures(layout, rolls) if rolls else {}
    if stand:
        if roll := context.final(RollVariant):
            found += head_load.roll_findings(stand, roll, context)
        figures |= {"head_force_n": abs(head_load.push(stand)), "head_torque_nm": head_load.torque(stand) / 1e3}
        if nip := context.result(NipResult):
            found.append(head_load.strip_check(stand, nip))
    found += _load_case_findings(context, figures)
    checks, notes = checks_and_notes(found)
    return MachineResult(
        checks=checks,
        notes=notes,
        loads=context.loads,
        items=items,
        mass_kg=math.fsum(item.mass_kg or 0.0 for item in items) or None,
        layout=layout,
        parts=context.results,
        **figures,
    )
