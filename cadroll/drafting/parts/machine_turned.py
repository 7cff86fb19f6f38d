"""The sheets of the machine's turned fittings. Each function gives the fields of a `Drawing`."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from cadroll.drafting.context import figure
from cadroll.drafting.metals import Metal, grade
from cadroll.drafting.model import DIAMETER, Annotation, Circle, Diameter, Region, Shape, View
from cadroll.drafting.turned import Step, Thread, TurnedPart, merged, turned_fields
from cadroll.geometry.figures import Disc, pair
from cadroll.geometry.prisms import Cylinder, Prism
from cadroll.i18n import tr
from cadroll.parts.machine.elements.bearings import Bush
from cadroll.parts.machine.fittings import Fitting
from cadroll.parts.machine.layout import Layout

Fields = dict[str, Any]
_IRONS = {150: "grey-iron-SCh15", 200: "grey-iron-SCh20", 300: "grey-iron-SCh30"}
_PLAY = 1.5  # our own rule: a bush's clearance may be this many times the least


def _steps(bodies: Sequence[Prism | Cylinder], fitting: Fitting) -> list[Step]:
    """From the fitting's first face: along its gap screw, or else along z."""

    def step(body: Prism | Cylinder) -> Step:
        if isinstance(body, Cylinder):
            start, end = ((complex(*point) / fitting.outward).real for point in (body.start, body.end))
            return Step(start, end, body.diameter)
        assert isinstance(body.loop, Disc)
        return Step(body.low, body.high, body.loop.diameter)

    first = step(fitting.pieces[0]).start
    return merged([replace(s, start=round(s.start - first, 6), end=round(s.end - first, 6)) for s in map(step, bodies)])


def _part(fitting: Fitting) -> TurnedPart:
    first, bores = fitting.pieces[0], fitting.bores
    if isinstance(first, Prism) and isinstance(first.loop, Disc):
        coaxial = (hole for hole in first.holes if isinstance(hole, Disc) and hole.centre == first.loop.centre)
        bores = tuple(Prism(hole, first.low, first.high) for hole in coaxial)
    return TurnedPart(_steps(fitting.pieces, fitting), _steps(bores, fitting))


def _with(steps: Sequence[Step], index: int, **changes: Any) -> list[Step]:
    return [replace(step, **changes) if step is steps[index] else step for step in steps]


def _tempered() -> Metal:
    return grade("steel-40X").noting(tr("Quench and temper to 280…320 HB."))


def _bush(fitting: Fitting, layout: Layout) -> Fields:
    part, pedestal = _part(fitting), layout.hardware.pedestal
    bearings = [pedestal.shaft.bearing] if fitting.kind == "pinion_bush" and pedestal else layout.hardware.bearings
    bush = next(item for item in bearings if isinstance(item, Bush) and item.label == fitting.label)
    part = TurnedPart(_with(part.outside, 0, fit="p6", finish=1.6), _with(part.bore, 0, finish=0.8))
    finish = tr(
        "Finish the bore after pressing in, to a clearance of {least}…{most} mm on its journal's diameter.",
        least=figure(bush.clearance),
        most=figure(_PLAY * bush.clearance),
    )
    return turned_fields(part, grade(bush.bronze.name), finish, tr("Cut the oil grooves on the unloaded side."))


def _pin(fitting: Fitting, layout: Layout) -> Fields:
    fit = "m6" if fitting.kind == "dowel" else "f7"
    return turned_fields(TurnedPart(_with(_part(fitting).outside, 0, fit=fit, finish=0.8)), _tempered())


def _screw(fitting: Fitting, layout: Layout) -> Fields:
    gap = layout.hardware.gap
    assert gap
    thread, steps = gap.screw.thread, _part(fitting).outside
    steps = _with(steps, -1, thread=Thread("Tr", thread.pitch, thread.root, "7e"), finish=1.6)
    metal = _tempered().noting(tr("Harden the tip to 45…50 HRC, and leave its edge sharp."))
    driver = (
        tr("Pin the handwheel on at assembly.")
        if gap.screw.by_hand
        else tr("Machine the outer end to suit the gap drive that is bought.")
    )
    if len(steps) > 1 and gap.plate:
        steps = _with(steps, 0, fit="h9")
    return turned_fields(TurnedPart(steps), metal, driver, paper=55)


def _nut(fitting: Fitting, layout: Layout) -> Fields:
    gap = layout.hardware.gap
    assert gap
    thread, part = gap.screw.thread, _part(fitting)
    bore = _with(part.bore, 0, thread=Thread("Tr", thread.pitch, thread.diameter - thread.pitch, "7H"), finish=1.6)
    part = TurnedPart(_with(part.outside, -1, fit="k6", finish=1.6), bore)
    return turned_fields(part, grade("C95400"), tr("Pin it against turning at assembly."))


def _breaker(fitting: Fitting, layout: Layout) -> Fields:
    plate = layout.hardware.gap.plate if layout.hardware.gap else None
    assert plate
    iron = grade(_IRONS[int(plate.strength)]) if plate.strength in _IRONS else Metal(fitting.material)
    test = tr(
        "Punch three plates of each melt with {punch} over the breaker ring: they must break at {least}…{most} kN. "
        "If not, correct the thickness.",
        punch=DIAMETER + figure(plate.diameter),
        least=plate.least / 1e3,
        most=plate.greatest / 1e3,
    )
    return turned_fields(replace(_part(fitting), length_deviations=(0.02, -0.02)), iron, test)


def _breaker_ring(fitting: Fitting, layout: Layout) -> Fields:
    part = _part(fitting)
    part = replace(part, bore=_with(part.bore, 0, fit="H9"))
    return turned_fields(part, _tempered(), tr("Leave the bore's edges sharp."))


def _handwheel(fitting: Fitting, layout: Layout) -> Fields:
    part = _part(fitting)
    part = replace(part, bore=_with(part.bore, 0, fit="H9"))
    return turned_fields(part, grade("grey-iron-SCh15"), tr("Drill it with its screw, for a pin, at assembly."))


def _gear_plate(fitting: Fitting, layout: Layout) -> Fields:
    plate, part = fitting.pieces[0], _part(fitting)
    assert isinstance(plate, Prism) and isinstance(plate.loop, Disc)
    centre = complex(*plate.loop.centre)
    holes = [(complex(*hole.centre) - centre, hole.diameter) for hole in plate.holes if isinstance(hole, Disc)]
    screws = [(place, size) for place, size in holes if abs(place) > 1e-6]
    (place, size), ring = screws[-1], 2 * abs(screws[0][0])
    shapes: list[Shape] = [
        Region(Circle((0, 0), part.diameter, crossed=True), [Circle(pair(at), size) for at, size in holes], "none"),
        Circle((0, 0), ring, "centre"),
    ]
    sizes: list[Annotation] = [
        Diameter(pair(place), size, value=size, prefix=tr("{count}×", count=len(screws))),
        Diameter((0, 0), ring, value=ring),
    ]
    end_view = View(shapes, sizes, place="right")
    return turned_fields(
        part, grade("structural-steel"), tr("The holes are equally spaced."), views=[end_view], paper=30
    )


SHEETS: dict[str, Callable[[Fitting, Layout], Fields]] = {
    "bush": _bush,
    "pinion_bush": _bush,
    "dowel": _pin,
    "pin": _pin,
    "screw": _screw,
    "nut": _nut,
    "breaker": _breaker,
    "breaker_ring": _breaker_ring,
    "handwheel": _handwheel,
    "gear_plate": _gear_plate,
}
