"""What was assumed or left unchecked in a frame, and where its figures may not be what they seem."""

from collections.abc import Iterator

import numpy as np

from cadroll.i18n import tr
from cadroll.mechanics.metal import metal_of
from cadroll.parts.frame.allowables import buckling_safety, compression_ratio, crushing_ratio
from cadroll.parts.frame.demands import Designs
from cadroll.parts.frame.model import CustomFrame
from cadroll.parts.frame.pins import PIN_STRESS, PIN_YIELD
from cadroll.parts.frame.window import block_size
from cadroll.parts.strength import limit_warnings, no_overload_note, overload_safety
from cadroll.results import Note, no_limit

# Of A·h². Two flanges of no thickness, with no web, would have a quarter.
_MOST_INERTIA = 0.24
_WORST_CONDITION = 1e12  # leaves four good figures of sixteen


def unmade_checks(solved: Designs) -> Iterator[Note]:
    analysis = solved.analysis
    frame, refined = analysis.frame, analysis.method == "refined"
    if not np.isfinite(analysis.tension_limits).all():
        yield no_limit("frame.limits.stress", tr("Stress"))
    elif not np.isfinite(analysis.compression_limits).all():
        yield no_limit("frame.limits.compression", tr("Stress"))
    if frame.limits.tie_stress and not any(map(analysis.scheme.is_tie, analysis.members)):
        yield Note("warning", "tie_stress", tr("tie_stress is not used: no member is pinned at both ends"))
    if frame.tie_material and not any(map(analysis.scheme.is_tie, analysis.members)):
        yield Note("warning", "tie_material", tr("tie_material is not used: no member is pinned at both ends"))
    elif frame.tie_material:
        yield from frame.tie_material.doubts()
    if solved.partings and not frame.limits.opening:
        yield no_limit("frame.limits.opening", tr("Opening under load"))
    elif not solved.partings and not frame.limits.displacement:
        yield no_limit("frame.limits.displacement", tr("Largest displacement"))
    if any(section.plates[0] for section in solved.shapes.values()) and not frame.limits.min_wall:
        yield no_limit("frame.limits.min_wall", tr("Minimum wall thickness"))
    if not isinstance(frame, CustomFrame):
        for key, title in (
            ("block_width", tr("Room for a chock's width")),
            ("block_height", tr("Room for a chock's height")),
        ):
            if not block_size(frame, key):  # type: ignore[arg-type]
                yield no_limit(f"frame.{key}", title)
    if not analysis.shaped.all() and (refined or frame.limits.min_wall):
        text = tr("Shear, inner corners, walls and pins of members with bare properties: they need a shape")
        yield Note("not_checked", "properties", text)
    if not refined:
        yield Note("info", "classical", tr("The classical method leaves out stretch, shear and the inner corners"))
    if (ratio := compression_ratio(frame.material, analysis.method)) > 1 and not frame.limits.compression:
        text = tr(
            "A compressed face may carry {ratio} times the allowable stress, as the material's strengths do",
            ratio=ratio,
        )
        yield Note("assumed", "compression", text)


def _buckling_notes(solved: Designs) -> Iterator[Note]:
    analysis, (in_plane, sideways) = solved.analysis, solved.buckling_shares
    if (in_plane.size or sideways.size) and not analysis.frame.limits.buckling_safety:
        text = tr("Minimum safety factor against buckling: {safety}", safety=buckling_safety(analysis.frame))
        yield Note("assumed", "buckling_safety", text)
    if analysis.sideways is None:
        yield Note(
            "not_checked", "sideways", tr("Buckling sideways: bare properties give no stiffness out of the plane")
        )
    elif sideways.size:
        text = tr(
            "Sideways, each support holds the frame and keeps it upright, and only a fixed one clamps it; "
            "loads act on the members' axes"
        )
        yield Note("assumed", "sideways", text)
    if (growth := float(solved.growth_at(1)[0])) > 1:
        text = tr(
            "The frame is slender, so its moments and displacements are {growth} times the linear ones; "
            "its reactions are the linear ones",
            growth=growth,
        )
        yield Note("info", "second_order", text)


def _overload_notes(solved: Designs) -> Iterator[Note]:
    analysis, frame = solved.analysis, solved.analysis.frame
    if analysis.method != "refined":
        if frame.overload_factor:
            yield Note("not_checked", "overload", tr("Overload of the frame: only the refined method checks it"))
        return
    if not frame.overload_factor:
        yield no_overload_note("frame.overload_factor")
    if not analysis.judges_overload:
        text = tr("Overload of the frame: the material needs a yield strength, or a tensile strength if it is brittle")
        yield Note("not_checked", "overload", text)
    else:
        yield from overload_safety(frame.material, frame.limits.overload_safety)[1]
        ties = np.array([bool(frame.tie_material) and analysis.scheme.is_tie(name) for name in analysis.scheme.members])
        for tie in sorted(set(ties.tolist())):
            wall = float(solved.walls[:, ties == tie].max())
            if metal := metal_of(frame.material_of(tie), wall, wall, "cast"):
                yield from (note for note in metal.notes if note.name == "strength")


def _limit_warnings(solved: Designs) -> Iterator[Note]:
    limits, material = solved.analysis.frame.limits, solved.analysis.frame.material
    bending, tie = material.allowable_stress, solved.analysis.frame.material_of(tie=True)
    allowables = {
        "stress": bending,
        "tension": bending,
        "compression": bending and bending * crushing_ratio(material),
        "tie_stress": tie.allowable_tension or tie.allowable_stress,
    }
    for key, allowable in allowables.items():
        yield from limit_warnings(f"frame.limits.{key}", getattr(limits, key), allowable)


def safety_notes(solved: Designs) -> Iterator[Note]:
    """What the checks of buckling, overload, strength and pins rest on."""
    yield from _buckling_notes(solved)
    yield from _overload_notes(solved)
    yield from _limit_warnings(solved)
    if solved.pins:
        text = tr(
            "Pins are of hardened steel that yields at {strength} MPa or more, and may bend at {stress} MPa at work",
            strength=PIN_YIELD,
            stress=PIN_STRESS,
        )
        yield Note("assumed", "pins", text)


def doubts(solved: Designs) -> Iterator[Note]:
    """Where the answer may not be what it seems."""
    analysis = solved.analysis
    solver, scheme = analysis.solver, analysis.scheme
    if solver.condition(solved.stiffness[0]) > _WORST_CONDITION:
        yield Note("not_converged", "condition", tr("The members' stiffnesses differ too much for an accurate answer"))
    impossible = [
        scheme.title(member)
        for member, section in solved.shapes.items()
        if section.bare and (section.inertia or 0) > _MOST_INERTIA * (section.area or 0) * section.height**2
    ]
    if impossible:
        text = tr("No real section has so much inertia for its area and height: {names}", names=", ".join(impossible))
        yield Note("warning", "properties", text)
    if not solved.response.forces.any():
        yield Note("warning", "load", tr("The frame carries no load"))
