"""The limits on a frame's stresses: the allowable at work, and the metal's strength at work and at overload."""

from collections.abc import Iterator, Mapping

import numpy as np

from cadroll.arrays import Array
from cadroll.formulas import frame as formulas
from cadroll.i18n import mark, tr
from cadroll.parts.frame.demands import Demand, Designs
from cadroll.results import ROUND_OFF, Measure, Working
from cadroll.sizing.criteria import Criterion
from cadroll.standards.sources import monograph

STRESS_TITLES = {
    "stress": mark("Stress: {member}"),
    "tension": mark("Stretched face: {member}"),
    "compression": mark("Compressed face: {member}"),
    "corner": mark("Stress at an inner corner: {member}"),
    "shear": mark("Stress with shear, at the axis: {member}"),
    "direct": mark("Direct tension: {member}"),
    "strength": mark("Stress, against the strength: {member}"),
    "overload": mark("Stress at overload: {member}"),
}


def _working(family: str, brittle: bool, terms: Mapping[str, float]) -> Working:
    if family == "direct":
        return formulas.DIRECT(tr("Even stress over the section"), N=terms["n"], A=terms["a"])
    if family == "shear":
        source = tr("Zhuravsky's shear stress τ = Q·S/(I·t), with σ = N/A")
        return (formulas.BRITTLE_SHEAR if brittle else formulas.SHEAR)(source, σ=terms["s"], τ=terms["t"])
    values = {"M": terms["m"], "W": terms["w"], "N": terms["n"], "A": terms["a"]}
    if family == "corner":
        source = tr("Wilson and Quereau's curved-beam factor; for an I, a box or a web's edge, 1.2 times a solid bar's")
        return formulas.CORNER(source, K=terms["k"], **values)
    return formulas.FACE(monograph("4.1"), **values)


def _shear_free(demand: Demand, place: int) -> bool:
    return bool(demand.terms["t"][0, place] < 1e-6 * abs(demand.terms["s"][0, place]))


def _measure(solved: Designs, demand: Demand, place: int, family: str, limit: float) -> Measure:
    """Against `limit`, what is round-off shows as zero."""
    analysis, nothing, stress = solved.analysis, ROUND_OFF * limit, float(demand.stress[0, place])
    member = analysis.scheme.members[demand.bars[place]]
    terms = {key: float(value[0, place]) for key, value in demand.terms.items()}
    for force, divisor in (("n", "a"), ("m", "w"), ("s", ""), ("t", "")):
        if force in terms and abs(terms[force]) < nothing * terms.get(divisor, 1):
            terms[force] = 0.0
    title = tr(STRESS_TITLES[family], member=analysis.scheme.title(member))
    working = _working(demand.family, analysis.materials[member].brittle, terms)
    return Measure(f"{family}.{member}", title, stress if stress > nothing else 0.0, "MPa", working)


def _allowable(solved: Designs, demand: Demand) -> Criterion:
    analysis = solved.analysis

    def family_and_member(place: int) -> tuple[str, str]:
        """A member whose two faces have one limit has one check for both."""
        member = analysis.scheme.members[demand.bars[place]]
        alike = analysis.allowed[member].tension == analysis.allowed[member].compression
        return "stress" if alike and demand.family in ("tension", "compression") else demand.family, member

    def measure(place: int) -> Measure | None:
        family, _ = family_and_member(place)
        found = _measure(solved, demand, place, family, demand.limits[place])
        # A member with no tension, say, has nothing to show; nor has shear where there is none.
        idle = not found.value or (family == "shear" and _shear_free(demand, place))
        return None if idle and family not in ("stress", "tension") else found

    return Criterion(lambda place: ".".join(family_and_member(place)), demand.stress, demand.limits, measure)


def _against(solved: Designs, demand: Demand, family: str, limits: Array, wanted: Array) -> Criterion:
    """`limits` is [design, place], since strength goes by the wall. The values are rescaled to the first design's."""
    members = solved.analysis.scheme.members
    known = np.isfinite(limits)
    limits = np.where(known, limits, 1.0)
    return Criterion(
        lambda place: f"{family}.{members[demand.bars[place]]}",
        demand.stress * known * (limits[0] / limits),
        np.where(wanted, limits[0], np.inf),
        lambda place: _measure(solved, demand, place, family, limits[0, place]) if known[0, place] else None,
    )


def _strengths(solved: Designs, demand: Demand) -> Array:
    return solved.strengths[:, demand.bars] * (solved.analysis.crushing[demand.bars] if demand.pressed else 1)


def _strength(solved: Designs, demand: Demand) -> Iterator[Criterion]:
    """Only where the allowable stress does not already keep a face below the strength."""
    analysis = solved.analysis
    # A search needs the same places for every design, so it takes those that any wall could need.
    wanted = demand.limits > (analysis.least_strengths * (analysis.crushing if demand.pressed else 1))[demand.bars]
    if wanted.any():
        strengths = _strengths(solved, demand)
        criterion = _against(solved, demand, "strength", strengths, wanted)
        yield criterion._replace(
            measure=lambda place: criterion.measure(place) if demand.limits[place] > strengths[0, place] else None
        )


def stress_criteria(solved: Designs, *, corners: bool = True) -> Iterator[Criterion]:
    analysis, left_out = solved.analysis, "" if corners else "corner"
    for demand in solved.stresses:
        if demand.family != left_out:
            yield _allowable(solved, demand)
        if demand.family in ("tension", "compression"):
            yield from _strength(solved, demand)
    for demand in solved.overload_stresses if analysis.overload and analysis.judges_overload else ():
        if demand.family not in ("direct", left_out):
            limits = _strengths(solved, demand) / analysis.overload_safeties[demand.bars]
            yield _against(solved, demand, "overload", limits, np.ones(len(demand.bars)))
