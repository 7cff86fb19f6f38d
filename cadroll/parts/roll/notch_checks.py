"""Strength at every notch and plain surface of a roll: fatigue and yield at work, and static strength at overload."""

from collections.abc import Iterator, Mapping, Sequence

from cadroll.formulas import roll as formulas
from cadroll.formulas import sizes
from cadroll.i18n import tr
from cadroll.mechanics.metal import Metal
from cadroll.parts.roll.bending import Bending
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.names import notch_title
from cadroll.parts.roll.outline import Outline
from cadroll.parts.roll.solid_loads import smallest_fillet
from cadroll.parts.roll.solid_model import SolidFigures
from cadroll.parts.roll.spots import Spot, fatigue_safety, spots_of
from cadroll.parts.strength import least_fatigue_safety, least_safety, overload_safety, static_measure
from cadroll.results import Check, Finding, Measure

LEAST_FILLET = 0.1  # mm; our own rule
# Stands in for a material with no strengths, where only elastic stress is wanted.
_ANY_METAL = Metal("steel", None, 1000.0, 500.0, 1.0, 1.0, None, ())


def _static_safety(name: str, title: str, spot: Spot, *, may_yield_once: bool = False) -> Measure | None:
    elastic, effective = spot.elastic.history(), spot.effective.history()
    return static_measure(name, title, spot.metal, elastic, effective, spot.origin, may_yield_once=may_yield_once)


def fillet_checks(outline: Outline) -> Iterator[Check]:
    """A fillet that is too small to mesh is as good as sharp, unless its whole step is as small."""
    least = max(LEAST_FILLET, smallest_fillet(outline))
    for notch in outline.notches:
        if not notch.radius or notch.radius < min(least, notch.height / 5):
            source = tr("A sharp corner has no finite stress, and so no fatigue safety")
            title = tr("Fillet: {place}", place=notch_title(notch))
            yield Measure(f"fillet.{notch.name}", title, notch.radius, "mm", sizes.RADIUS(source)).at_least(least)


def working_checks(roll: Roll, spots: Sequence[Spot]) -> Iterator[Finding]:
    safety, notes = least_fatigue_safety(roll.limits.fatigue_safety)
    yield from notes
    yield from (fatigue_safety(spot).at_least(safety) for spot in spots)
    # A ductile metal must not yield at any notch. Grey iron breaks there instead, so it keeps the whole safety factor.
    static = [_static_safety("static", tr("Static strength: {place}", place=spot.title), spot) for spot in spots]
    yield from least_safety(static, safety if roll.material.brittle else 1.0)


def overload_checks(roll: Roll, spots: Sequence[Spot]) -> Iterator[Finding]:
    safety, notes = overload_safety(roll.material, roll.limits.overload_safety)
    yield from notes
    for name, notched in (("overload.section", False), ("overload.notch", True)):
        measures = [
            _static_safety(name, tr("Strength at overload: {place}", place=spot.title), spot, may_yield_once=notched)
            for spot in spots
            if spot.notched == notched
        ]
        # A ductile notch a little beyond its limit would still last thousands of overloads, so it needs no margin.
        yield from least_safety(measures, 1.0 if notched and not roll.material.brittle else safety)


def notch_stresses(roll: Roll, outline: Outline, bending: Bending, solid: SolidFigures) -> tuple[Measure, ...]:
    """The elastic peaks of a roll whose material has no strengths to hold them against."""
    source = tr("The material has no strengths, so no notch stress may rise above the original's or the limit")
    metals = dict.fromkeys((piece.key for piece in outline.pieces), _ANY_METAL)
    return tuple(
        Measure(
            f"notch_stress.{spot.name}",
            tr("Notch stress: {place}", place=spot.title),
            spot.elastic.peak,
            "MPa",
            formulas.NOTCH_STRESS(source),
        )
        for spot in spots_of(roll, outline, bending, solid, metals)
        if spot.notched
    )


def ceiling_checks(roll: Roll, stresses: Sequence[Measure], original: Sequence[Measure]) -> Iterator[Check]:
    """Notches are matched by their place, since their numbers shift. A new one takes the limit, or else the worst."""
    before: Mapping[str, float] = {item.title: item.value for item in sorted(original, key=lambda item: item.value)}
    for stress in stresses:
        ceiling = max(before.get(stress.title, 0.0), roll.stress_limit or 0.0) or max(before.values(), default=0.0)
        if ceiling:
            yield stress.at_most(ceiling)
