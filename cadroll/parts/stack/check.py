"""Solves a four-high stack by either method and holds it to its limits."""

from collections.abc import Iterator
from dataclasses import astuple

import numpy as np

from cadroll.formulas import stack as formulas
from cadroll.i18n import tr
from cadroll.inputs.errors import refusal
from cadroll.inputs.table import Method
from cadroll.parts.stack.classical import MOST_UNEVEN, classical, unevenness
from cadroll.parts.stack.endurance import classical_notes, endurance_findings
from cadroll.parts.stack.limits import StressedRoll, markin
from cadroll.parts.stack.loaded import LoadedStack
from cadroll.parts.stack.model import Stack
from cadroll.parts.stack.refined import SETTLED, refined
from cadroll.parts.stack.result import BarrelProfile, StackVariant, StripProfile
from cadroll.parts.stack.shakedown import shakedown_findings
from cadroll.results import Finding, Measure, Note, checks_and_notes, no_limit
from cadroll.standards.sources import shigley

USUAL_TOLERANCE = 0.005  # our own rule
# Our own rule. Bore over diameter, above which a barrel's ovalisation is no longer small beside its flattening.
_THICK_WALLED = 0.3


def in_range(stack: Stack, method: Method) -> bool:
    return method == "refined" or abs(unevenness(stack)) <= MOST_UNEVEN


def load_stack(stack: Stack, method: Method) -> tuple[LoadedStack, float | None]:
    """The stack under load and, for refined, the change from half as many stations."""
    return refined(stack) if method == "refined" else (classical(stack), None)


def no_target_note() -> Note:
    return Note("assumed", "strip_crown", tr("The target is taken as a strip with no crown"))


def _strip_findings(loaded: LoadedStack) -> Iterator[Finding]:
    stack, work = loaded.stack, loaded.work
    limits, title = stack.limits, tr("Strip crown: departure from the target")
    if limits.strip_crown is not None or limits.crown_tolerance:
        target, tolerance = limits.strip_crown or 0.0, limits.crown_tolerance or USUAL_TOLERANCE
        if limits.strip_crown is None:
            yield no_target_note()
        if limits.crown_tolerance is None:
            text = tr("The strip crown's tolerance is taken as ±{size} mm", size=tolerance)
            yield Note("assumed", "crown_tolerance", text)
        bow, swelling, ground = (
            work.middle(values) - float(np.interp(stack.strip_width / 2, work.z, values))
            for values in (work.axis, work.axis - work.surface, work.shape.rise(work.z))
        )
        working = formulas.STRIP_CROWN(markin("26"), Δy=bow, ΔR=swelling, f=ground, Δh0=target)
        miss = abs(loaded.strip_crown - target)
        yield Measure("strip_crown", title, miss, "mm", working).at_most(tolerance)
    elif not limits.thickness_tolerance:
        yield no_limit("stack.limits.strip_crown", tr("Strip crown"))
    if limits.thickness_tolerance:
        gap = loaded.gap(loaded.across_strip)
        title = tr("Spread of the strip's thickness")
        working = formulas.THICKNESS(markin("26"), hmax=gap.max(), hmin=gap.min())
        yield Measure("thickness", title, float(np.ptp(gap)), "mm", working).at_most(limits.thickness_tolerance)


def _stack_findings(loaded: LoadedStack) -> Iterator[Finding]:
    stack, peak, closure = loaded.stack, float(loaded.contact.load.max()), loaded.closure
    law, title = stack.law, tr("Peak contact pressure")
    working = formulas.CONTACT(shigley(tr("contact stresses")), q=peak, η=sum(law.compliances), R=law.radius)
    pressure = Measure("contact_pressure", title, law.pressure(peak), "MPa", working)
    yield pressure.at_most(stack.limits.contact_pressure, "stack.limits.contact_pressure")
    if (limit := stack.limits.stiffness) and closure.total > 0:
        backup, approach, flattening = astuple(closure)
        working = formulas.STIFFNESS(markin("27"), P=stack.force, y=backup, δ=approach, δ1=flattening)
        stiffness = stack.force / closure.total / 1e6
        yield Measure("stiffness", tr("Stiffness of the stack"), stiffness, "MN/mm", working).at_least(limit / 1e6)
    elif limit:
        yield Note("not_checked", "stiffness", tr("The bending outweighs the rolling force, so there is no stiffness"))


def _clearance_checks(loaded: LoadedStack) -> Iterator[Finding]:
    """Work rolls that touch each other spall, and the model does not count their contact."""
    stack, z = loaded.stack, loaded.work.z
    if thickness := stack.strip_thickness:
        # Beside the strip the surface is not flattened.
        beside = np.abs(z) > stack.strip_width / 2
        closing = float((beside * 2 * loaded.closure.strip_flattening_mm - loaded.gap(z)).max())
        source = tr("The work rolls must not touch each other")
        working = formulas.CLOSING(source)
        title = tr("Closing of the gap between the work rolls")
        yield Measure("work_rolls_touch", title, max(closing, 0.0), "mm", working).at_most(thickness)
    else:
        text = tr("Whether the work rolls touch each other: give stack.strip_thickness")
        yield Note("not_checked", "work_rolls_touch", text)


def _torque_notes(stack: Stack) -> Iterator[Note]:
    if not (stack.work.torque or stack.backup.torque):
        text = tr("Torsion of the driven necks: give stack.work.torque or stack.backup.torque")
        yield Note("not_checked", "torque", text)


def _solution_notes(loaded: LoadedStack, change: float | None) -> Iterator[Note]:
    if not loaded.contact.converged:
        yield Note("not_converged", "contact", tr("The contact load was not found; check the sizes and the forces"))
    elif change and change > SETTLED:
        if loaded.stack.stations:
            text = tr(
                "Half as many stations change the figures by {change:.1%}; give more, or leave the key out",
                change=change,
            )
            yield Note("warning", "stations", text)
        else:
            yield Note("not_converged", "stations", tr("The rolls touch over too short a length to be resolved"))


def _model_notes(loaded: LoadedStack) -> Iterator[Note]:
    """Where the stack leaves what the model covers."""
    stack, contact = loaded.stack, loaded.contact
    if contact.share < 1:
        text = tr("The rolls lift off each other, and touch over {share:.0%} of the barrel", share=contact.share)
        yield Note("warning", "lift_off", text)
    bow = max(abs(loaded.work.bow), abs(loaded.backup.bow))
    if bow > stack.barrel_length / 100 or not stack.law.is_narrow(float(contact.load.max())):
        yield Note("not_converged", "large_deformation", tr("The rolls deform too much for these figures to hold"))
    if any(roll.bore > _THICK_WALLED * roll.diameter for roll in (stack.work, stack.backup)):
        text = tr(
            "A bore above {share:.0%} of the diameter lets the barrel go oval, which is not counted: the real "
            "closure is larger",
            share=_THICK_WALLED,
        )
        yield Note("warning", "ovalisation", text)
    text = tr(
        "Flattening under the strip is taken as even: it adds to the closure and not to the strip crown, so "
        "edge drop is not included"
    )
    yield Note("info", "flattening", text)
    if loaded.bite != stack.bite_length:
        text = tr(
            "The bite is taken as {size} mm long, the least that elastic rolls allow; a longer bite_length "
            "gives less closure",
            size=loaded.bite,
        )
        yield Note("assumed", "bite_length", text)


def check_stack(stack: Stack, method: Method) -> StackVariant:
    if not in_range(stack, method):
        message = tr(
            "the classical method holds for an unevenness λ from −1.5 to 1.5, and this stack has λ = "
            '{found:.3g}: the rolls are near lift-off or past it. Use method = "refined"',
            found=unevenness(stack),
        )
        raise refusal("method", message)
    loaded, change = load_stack(stack, method)
    contact, closure = loaded.contact, loaded.closure
    findings = [
        *_strip_findings(loaded),
        *_stack_findings(loaded),
        *_clearance_checks(loaded),
        *_solution_notes(loaded, change),
        *_torque_notes(stack),
    ]
    limits, peak, end = stack.limits, float(contact.load.max()), float(contact.load[-1])
    pressure = stack.law.pressure(peak)
    stresses: dict[str, float] = {}
    for key, title, roll, bent, strip_load in (
        ("work", tr("Work roll"), stack.work, loaded.work, stack.force / stack.strip_width),
        ("backup", tr("Backup roll"), stack.backup, loaded.backup, 0.0),
    ):
        stressed = StressedRoll(key, title, bent, roll.neck_diameter is not None, roll.torque)
        stresses |= stressed.stresses
        findings += [*stressed.findings(limits.stress, "stack"), *roll.assumptions(key, title, bent.shape)]
        if method == "refined":
            findings += endurance_findings(stressed, (peak, strip_load), limits.stress, limits.fatigue_safety)
            findings += shakedown_findings(key, title, bent.shape, roll.hardness_hv, pressure, stack.law.width(peak))
        else:
            findings += classical_notes(limits.fatigue_safety)
    checks, notes = checks_and_notes([*findings, *_model_notes(loaded)])
    along, across = np.linspace(0, stack.barrel_length / 2, 11), loaded.across_strip[::4]
    return StackVariant(
        checks=checks,
        notes=notes,
        work_crown_mm=stack.work.crown,
        backup_crown_mm=stack.backup.crown,
        bending_force_n=stack.bending_force,
        backup_bending_force_n=stack.backup.bending_force,
        strip_crown_mm=loaded.strip_crown,
        thickness_spread_mm=float(np.ptp(loaded.gap(loaded.across_strip))),
        work_bow_mm=loaded.work.bow,
        backup_bow_mm=loaded.backup.bow,
        contact_load_centre_n_per_mm=loaded.centre_load,
        contact_load_end_n_per_mm=end,
        contact_load_peak_n_per_mm=peak,
        contact_pressure_mpa=pressure,
        contact_share=contact.share,
        unevenness=(loaded.centre_load - end) * stack.barrel_length / stack.contact_force,
        closure_mm=closure.total,
        half_closure=closure,
        stiffness_n_per_mm=stack.force / closure.total if closure.total > 0 else None,
        backup_chock_force_n=loaded.backup.reactions[0],
        stress_mpa=stresses,
        roll_mass_kg={"work": loaded.work.shape.mass, "backup": loaded.backup.shape.mass},
        barrel_profile=BarrelProfile(tuple(along), tuple(np.interp(along, contact.z, contact.load))),
        strip_profile=StripProfile(tuple(across), tuple(loaded.gap(across))),
        stations=None if change is None else len(contact.z),
        change_on_halving_stations=None if change is None else round(change, 6),
        method=method,
        loaded=loaded,
    )
