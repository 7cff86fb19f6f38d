"""The sheets of the gears and the pinion, each with its tooth table."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from cadroll.drafting.context import figure, signed
from cadroll.drafting.metals import Metal, grade
from cadroll.drafting.model import (
    Annotation,
    Circle,
    Diameter,
    Line,
    Linear,
    Loop,
    Region,
    Shape,
    SheetTable,
    Tolerance,
    View,
    letter,
)
from cadroll.drafting.turned import Step, TurnedPart, merged
from cadroll.geometry.figures import Disc, box, pair
from cadroll.geometry.prisms import Prism
from cadroll.geometry.regions import region
from cadroll.i18n import tr
from cadroll.mechanics.spur_gear import PRESSURE_ANGLE, Wheel
from cadroll.parts.machine.elements.gearing import Mesh
from cadroll.parts.machine.fittings import Fitting, along_z
from cadroll.parts.machine.layout import Layout
from cadroll.standards.fits import grade_width

# Our own rules.
_THINNER = 0.03  # modules, that the span may lose
_CASE = 0.2  # modules: the depth of a hardened case
_FLANKS = 3.2  # Ra
_BORE_ON_PAPER = 24.0  # mm, at the least


def tooth_span(wheel: Wheel) -> tuple[int, float]:
    """The number of teeth to measure over, so that the anvils touch near mid-height, and the span with the backlash."""
    middle = math.acos(min(wheel.base_radius / (wheel.pitch_radius + wheel.shift * wheel.module), 1))
    half = wheel.half_angle(wheel.base_radius)
    count = max(round((math.tan(middle) - half) * wheel.teeth / math.pi + 1), 2)
    return count, wheel.base_radius * (2 * half + math.tau * (count - 1) / wheel.teeth)


def _tooth_table(wheel: Wheel, mesh: Mesh) -> SheetTable:
    (count, span), mate = tooth_span(wheel), mesh.pair.large if wheel == mesh.pair.small else mesh.pair.small
    rows = [
        [tr("Module"), "m", figure(wheel.module, 3)],
        [tr("Number of teeth"), "z", str(wheel.teeth)],
        [tr("Basic rack, spur teeth"), "α", f"{figure(math.degrees(PRESSURE_ANGLE))}°, {tr('ISO 53')}"],
        [tr("Profile shift coefficient"), "x", signed(wheel.shift, 3)],
        [tr("Accuracy"), "—", tr("grade 8, ISO 1328")],
        [tr("Span over {count} teeth", count=count), "W", f"{figure(span)} {signed(-_THINNER * wheel.module)}"],
        [tr("Reference diameter"), "d", figure(2 * wheel.pitch_radius)],
        [tr("Tooth depth"), "h", figure(wheel.tip_radius - wheel.root_radius)],
        [tr("Teeth of the mating gear"), "z", str(mate.teeth)],
        [tr("Minimum centre distance"), "a", figure(mesh.pair.centres)],
    ]
    return SheetTable(tr("Teeth"), ["", "", ""], rows)


def _metal(mesh: Mesh) -> Metal:
    """The hardnesses are those that the allowable stresses stand for."""
    depth = figure(max(_CASE * mesh.pair.small.module, 0.5), 1)
    if mesh.steel.name == "carburised":
        return grade("carburising-steel").noting(tr("Carburise the teeth {depth} mm deep, to 60…63 HRC.", depth=depth))
    tempered = grade("steel-40X").noting(tr("Quench and temper to 280…320 HB."))
    if mesh.steel.name == "tempered":
        return tempered
    return tempered.noting(tr("Harden the flanks and roots {depth} mm deep, to 50…55 HRC.", depth=depth))


def _steps(gear: Fitting, wheel: Wheel) -> list[Step]:
    """With the teeth at the left."""
    low, high = along_z(gear.pieces[0])
    way = 1 if all(along_z(piece)[0] >= low for piece in gear.pieces) else -1
    steps = [Step(0, round(high - low, 6), 2 * wheel.tip_radius, "h11")]
    for piece in gear.pieces[1:]:
        assert isinstance(piece, Prism) and isinstance(piece.loop, Disc)
        start, end = sorted(round(way * (z - (low if way == 1 else high)), 6) for z in along_z(piece))
        steps += [Step(start, end, piece.loop.diameter)] * (end > start)
    return merged(sorted(steps, key=lambda step: step.start))


def _pitch_lines(wheel: Wheel, width: float) -> Iterator[Shape]:
    yield from (Line([(0, y), (width, y)], "centre") for y in (wheel.pitch_radius, -wheel.pitch_radius))


def _tooth_marks(wheel: Wheel, width: float) -> Iterator[Annotation]:
    """The tips are what the cutter is set true by."""
    tip, runout = wheel.tip_radius, grade_width(2 * wheel.tip_radius, 8)
    yield Tolerance((0, tip), (width, tip), "above", "runout", round(runout, 2), letter(0))


def _end_view(gear: Fitting, wheel: Wheel, shaft: float, web: list[Disc], hub: float) -> tuple[View, list[Loop]]:
    """From the left; and the keyways as the section cuts them."""
    assert gear.teeth
    centre, holes, cuts = gear.teeth.centre, list[Loop]([Circle((0, 0), shaft, crossed=True)]), list[Loop]()
    sizes: list[Annotation] = []
    for keyway in gear.bores:
        left, low, right, high = region(keyway.profile).bounds
        way, half = math.copysign(1, low + high - 2 * centre.imag), (right - left) / 2
        top = max(way * (low - centre.imag), way * (high - centre.imag))
        holes.append(box(-half, 0, half, way * top))
        cuts.append(box(-1, 0, hub + 1, way * top))
    if gear.bores:
        bottom, remark = (-top, tr("2 keyways")) if len(gear.bores) == 2 else (-shaft / 2, "")
        sizes += [
            Linear((-half, top), (half, top), "above", value=2 * half, name="keyway", fit="JS9", remark=remark),
            Linear((0, bottom), (half, top), "right", value=top - bottom, fit="keyway_depth"),
        ]
    shapes: list[Shape] = [Region(Circle((0, 0), 2 * wheel.tip_radius, crossed=True), holes, "none")]
    shapes.append(Circle((0, 0), 2 * wheel.pitch_radius, "centre"))
    if web:
        places = [complex(*hole.centre) - centre for hole in web]
        ring, hole = 2 * abs(places[0]), max(places, key=lambda place: (place * cmath.rect(1, -1)).real)
        shapes += [Circle((0, 0), ring, "centre"), *(Circle(pair(place), web[0].diameter) for place in places)]
        sizes += [
            Diameter(pair(hole), web[0].diameter, value=web[0].diameter, prefix=tr("{count}×", count=len(web))),
            Diameter((0, 0), ring, value=ring),
        ]
    return View(shapes, sizes, place="right"), cuts


def _flank_note() -> str:
    return tr("Flanks of the teeth: Ra {value}. Break the teeth's edges.", value=_FLANKS)


def gear_sheet(gear: Fitting, layout: Layout) -> dict[str, Any]:
    """The fields of its `Drawing`."""
    mesh = layout.hardware.drive if gear.kind == "drive_gear" else layout.hardware.friction
    rim = gear.pieces[0]
    assert mesh and gear.teeth and isinstance(rim, Prism)
    wheel, web = gear.teeth.wheel, [hole for hole in rim.holes[1:] if isinstance(hole, Disc)]
    outside = _steps(gear, wheel)
    length, width = outside[-1].end, outside[0].end
    end_view, cuts = _end_view(gear, wheel, mesh.shaft, web, length)
    part = TurnedPart(outside, [Step(0, length, mesh.shaft, "H7", 1.6)], cuts)
    # A section leaves the teeth unhatched.
    teeth = [box(-1, way * wheel.root_radius, width + 1e-6, way * (wheel.tip_radius + 1)) for way in (1, -1)]
    body = replace(part, cuts=[*cuts, *teeth]).shapes()
    body += [Region(box(0, way * wheel.root_radius, width, way * wheel.tip_radius), hatch="none") for way in (1, -1)]
    paper = max(45, _BORE_ON_PAPER * part.diameter / mesh.shaft)
    main = part.view((), list(_tooth_marks(wheel, width)), paper, datum=part.bore[0])
    notes = [
        _flank_note(),
        *[tr("The keyway is symmetrical about the bore's axis within its width's tolerance.")] * bool(cuts),
    ]
    return _metal(mesh).fields() | {
        "views": [replace(main, shapes=[*body, *_pitch_lines(wheel, width)]), end_view],
        "tables": [_tooth_table(wheel, mesh)],
        "notes": notes,
        "faces": part.faces,
    }


def pinion_sheet(pinion: Fitting, layout: Layout) -> dict[str, Any]:
    mesh, pedestal = layout.hardware.drive, layout.hardware.pedestal
    assert mesh and pinion.teeth
    wheel, notes = pinion.teeth.wheel, [_flank_note()]
    outside = _steps(pinion, wheel)
    marks = []
    if pedestal:
        shaft = pedestal.shaft
        in_bushes = any(item.kind == "pinion_bush" for item in layout.fittings)
        outside[-1] = replace(outside[-1], fit="f7" if in_bushes else "k6", finish=0.8)
        marks = list(_tooth_marks(wheel, outside[0].end))
        notes.append(
            tr("Inner corners: R{radius}, free of tool marks.", radius=figure(max(shaft.diameter / 40, 0.5), 1))
        )
        notes.append(tr("Lengthen the free end, and cut its keyway, to suit the coupling that is bought."))
    part = TurnedPart(outside)
    main = part.view(list(_pitch_lines(wheel, outside[0].end)), marks, 55, datum=outside[-1] if pedestal else None)
    return _metal(mesh).fields() | {
        "views": [main],
        "tables": [_tooth_table(wheel, mesh)],
        "notes": notes,
        "faces": part.faces,
    }
