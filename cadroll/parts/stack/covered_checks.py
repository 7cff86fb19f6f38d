"""The limits of a covered roll, each with its working."""

from collections.abc import Iterator

import numpy as np

from cadroll.formulas import stack as formulas
from cadroll.formulas.sizes import CLEARANCE
from cadroll.i18n import quantity, tr
from cadroll.parts.stack.cover_laws import BondedLayer
from cadroll.parts.stack.covered_nip import Nip
from cadroll.parts.stack.endurance import classical_notes, endurance_findings
from cadroll.parts.stack.limits import StressedRoll, marinin
from cadroll.parts.strength import above_allowable
from cadroll.results import Finding, Measure, Note

# Our own rules, for a refined check of a file that gives no such limit.
_USUAL_STRAIN = 0.2
# The shear at the bond reverses in every turn, so it is held to a share of the shear modulus, and to a stress in MPa.
_USUAL_BOND_STRAIN, _MOST_BOND_SHEAR = 0.6, 2.0
_USUAL_LEAST_LOAD = 0.1
# Our own rule: a limit of more than this many times the usual one gets a warning.
_FAR_ABOVE = 1.5
# Our own rule for how far the stated force and the one from the widths may differ.
FORCES_AGREE = 0.1


def _layer_source() -> str:
    return tr("An elastic layer bonded to a rigid core, in plane strain, solved by Fourier transform")


def _percent(share: float | None) -> float | None:
    return None if share is None else 100 * share


def _spread(nip: Nip) -> Measure:
    load, mean = nip.contact.load, nip.mean_load
    source = _layer_source() if isinstance(nip.law, BondedLayer) else marinin()
    working = formulas.SPREAD(source, qmax=load.max(), qmin=load.min(), qm=mean)
    return Measure("load_variation", tr("Spread of the line load"), 100 * float(np.ptp(load)) / mean, "%", working)


def _strain(nip: Nip) -> Measure:
    law, depth = nip.law, nip.peak_approach
    if isinstance(law, BondedLayer):
        factor = law.indented(nip.peak_width).approach
        working = formulas.LAYER_STRAIN(_layer_source(), k2=factor, B=nip.peak_width, R=law.radius, t=law.thickness)
    else:
        working = formulas.SPRING_STRAIN(marinin(), δ=depth, t=law.thickness)
    return Measure("cover_strain", tr("Compression of the cover"), 100 * depth / law.thickness, "%", working)


def _pressure(nip: Nip) -> Measure:
    law, depth = nip.law, nip.peak_approach
    if isinstance(law, BondedLayer):
        factor = law.indented(nip.peak_width).pressure
        working = formulas.LAYER_PRESSURE(
            _layer_source(), k3=factor, E1=law.plane_modulus, B=nip.peak_width, R=law.radius
        )
    else:
        working = formulas.SPRING_PRESSURE(marinin(), E=law.modulus, δ=depth, t=law.thickness)
    return Measure("nip_pressure", tr("Peak nip pressure"), law.pressure(depth), "MPa", working)


def _skew(nip: Nip) -> Measure:
    return Measure("skew", tr("Skew of the mounting"), abs(nip.skew), "mm", CLEARANCE(marinin()))


def _bow(nip: Nip) -> Measure:
    axis = nip.roll.axis
    working = formulas.BOW(marinin(), y=nip.roll.middle(axis), y1=axis[0], y2=axis[-1])
    return Measure("deflection", tr("Bow of the covered roll"), abs(nip.roll.bow), "mm", working)


def bond_shear(law: BondedLayer, width: float) -> Measure:
    factor = law.indented(width).bond_shear
    working = formulas.BOND_SHEAR(_layer_source(), k4=factor, E1=law.plane_modulus, B=width, R=law.radius)
    return Measure("bond_shear", tr("Shear at the cover's bond"), factor * law.hertz_pressure(width), "MPa", working)


def _least_load(nip: Nip) -> Measure:
    least, mean = float(nip.contact.load.min()), nip.mean_load
    source = tr("Our own rule: the nip must stay closed along the whole barrel")
    working = formulas.LEAST_LOAD(source, qmin=least, qm=mean)
    return Measure("least_load", tr("Minimum line load, against lift-off"), 100 * least / mean, "%", working)


def _unseen_force(nip: Nip, stated: float) -> Measure:
    """Every other check is made at the widths' force, and so proves nothing about a larger one."""
    working = formulas.UNSEEN_FORCE(tr("The balance of forces on the roll"), F=stated, F1=nip.force)
    excess = 100 * max(0.0, stated / nip.force - 1)
    return Measure("force", tr("Stated force in excess of what the widths give"), excess, "%", working)


def _with_usual_limit(measure: Measure, given: float | None, usual: float, at_least: bool = False) -> Iterator[Finding]:
    limit = usual if given is None else given
    yield measure.at_least(limit) if at_least else measure.at_most(limit)
    key = f"covered_roll.limits.{measure.name}"
    if given is None:
        text = tr(
            "{title}: the limit is taken as {limit}, by our own rule ({key})",
            title=measure.title,
            limit=quantity(usual, measure.unit),
            key=key,
        )
        yield Note("assumed", f"limits.{measure.name}", text)
    elif not at_least and above_allowable(given, _FAR_ABOVE * usual):
        text = tr(
            "{key} is far above the {limit} that our own rule allows this cover; confirm it with the cover's maker",
            key=key,
            limit=quantity(usual, measure.unit),
        )
        yield Note("warning", "limit", text)


def _layer_findings(nip: Nip, law: BondedLayer) -> Iterator[Finding]:
    limits = nip.table.limits
    yield from _with_usual_limit(_strain(nip), _percent(limits.cover_strain), 100 * _USUAL_STRAIN)
    usual_shear = min(_USUAL_BOND_STRAIN * law.shear_modulus, _MOST_BOND_SHEAR)
    yield from _with_usual_limit(bond_shear(law, nip.peak_width), limits.bond_shear, usual_shear)
    if limits.least_load != 0:
        least = _percent(limits.least_load)
        yield from _with_usual_limit(_least_load(nip), least, 100 * _USUAL_LEAST_LOAD, at_least=True)
    if nip.readings and nip.table.force:
        yield _unseen_force(nip, nip.table.force).at_most(100 * FORCES_AGREE)


def _spring_findings(nip: Nip) -> Iterator[Finding]:
    limits = nip.table.limits
    yield _strain(nip).at_most(_percent(limits.cover_strain), "covered_roll.limits.cover_strain")
    if limits.least_load:
        yield _least_load(nip).at_least(100 * limits.least_load)
    if limits.bond_shear:
        yield Note("not_checked", "bond_shear", tr("A bed of springs has no shear at its bond; use the refined method"))


def stressed_rolls(nip: Nip) -> tuple[StressedRoll, StressedRoll]:
    return (
        StressedRoll("roll", tr("Covered roll"), nip.roll, nip.table.roll.neck_diameter is not None),
        StressedRoll("mate", tr("Mate roll"), nip.mate, nip.table.mate.neck_diameter is not None),
    )


def limit_findings(nip: Nip) -> Iterator[Finding]:
    table, limits = nip.table, nip.table.limits
    yield _spread(nip).at_most(_percent(limits.load_variation), "covered_roll.limits.load_variation")
    yield from _layer_findings(nip, nip.law) if isinstance(nip.law, BondedLayer) else _spring_findings(nip)
    for measure in (_pressure(nip), _skew(nip), _bow(nip)):
        yield measure.at_most(getattr(limits, measure.name), f"covered_roll.limits.{measure.name}")
    for stressed, roll in zip(stressed_rolls(nip), (table.roll, table.mate), strict=True):
        yield from stressed.findings(limits.stress, "covered_roll")
        yield from roll.assumptions(stressed.key, stressed.title, stressed.bent.shape)
        if nip.refined:
            line_loads = float(nip.contact.load.max()), 0.0
            yield from endurance_findings(stressed, line_loads, limits.stress, limits.fatigue_safety)
        else:
            yield from classical_notes(limits.fatigue_safety)
