"""The checks that need the solid model: ovalisation and deflection, and what the model leaves out."""

from collections.abc import Iterator

import numpy as np

from cadroll.formulas.strength import surface_stress
from cadroll.i18n import tr
from cadroll.mechanics import fatigue
from cadroll.mechanics.metal import mohr_ratio
from cadroll.parts.roll.beam_checks import barrel_deflection, deflection_working
from cadroll.parts.roll.bending import Bending
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.names import notch_title
from cadroll.parts.roll.outline import Outline
from cadroll.parts.roll.solid_model import WORST_ERROR, SolidFigures
from cadroll.parts.roll.walls import thinning
from cadroll.results import Finding, Measure, Note

# A shrunk roll in contact deflected 8.5% more than the model of one piece; see docs/validation.md.
_FIT_GIVE = 1.1


def body_checks(roll: Roll, bending: Bending, solid: SolidFigures) -> Iterator[Finding]:
    source = tr("Solid model of {nodes} nodes and {harmonics} harmonics", nodes=solid.nodes, harmonics=solid.harmonics)
    if (cavity := solid.sites.get("cavity")) and (barrel := solid.solution.outline.barrel):
        size = roll.material.ruling_size(barrel.section.diameter, barrel.section.wall)
        ratio = mohr_ratio(roll.material, roll.material.strengths(size).tensile_strength)
        history = cavity.times(thinning(roll, barrel)).history().reshape(-1, 3)
        values = fatigue.equivalent(history, ratio)
        working = surface_stress(source, history[values.argmax()].tolist(), ratio, thinning(roll, barrel))
        measure = Measure(
            "ovalisation", tr("Stress in the cavity, with ovalisation"), float(values.max()), "MPa", working
        )
        if roll.stress_limit:
            yield measure.at_most(roll.stress_limit)
        if ratio == 1:
            yield Note("assumed", "compressive_strength", tr("The iron is taken as no stronger in compression"))
    give = _FIT_GIVE if solid.solution.outline.seats and roll.joint.shrunk else 1.0
    if give > 1:
        source = tr("{source}; {share:.0%} is added for the give of the fits", source=source, share=give - 1)
    motion = (give * solid.solution.section_motion(sum(roll.supports) / 2)).tolist()
    working = deflection_working(motion, source)
    measure = Measure("deflection", tr("Deflection at mid-span"), give * solid.axis_deflection_mm, "mm", working)
    yield measure.at_most(roll.limits.deflection, "roll.limits.deflection")
    if roll.limits.deflection and roll.named("barrel"):
        _, z = bending.barrel_deflection
        largest = give * float(np.abs(solid.solution.section_motion(z)).sum())
        yield barrel_deflection(largest, z, source).at_most(roll.limits.deflection)


def model_notes(roll: Roll, outline: Outline, solid: SolidFigures) -> Iterator[Note]:
    titles = {notch.name: notch_title(notch) for notch in outline.notches}
    for name in solid.singular:
        text = tr("Sharp corner, where the stress is singular: {place}. Give it a fillet", place=titles[name])
        yield Note("warning", "singular", text)
    if solid.left_out:
        text = tr(
            "Too near a bearing or a force for the solid model, or too small, so nominal stress times Peterson's "
            "factor is used: {places}",
            places="; ".join(titles[name] for name in solid.left_out),
        )
        yield Note("assumed", "left_out", text)
    if solid.channel_mpa is not None:
        text = tr(
            "Channels: the solid model softens the ring that they lie in, and Kirsch's solution gives the stress "
            "at their walls. Their mouths take 15% more, and feed holes take Kirsch's and Inglis's factors"
        )
        yield Note("assumed", "channels", text)
    if any(outline.piece_at(force.at).name == "barrel" for force in roll.load.forces):
        yield Note("assumed", "point_nip", tr("A point force on the barrel presses along a quarter of its diameter"))
    if outline.keyways:
        yield Note("assumed", "keyways", tr("Keyways are not in the solid model: they take a published notch factor"))
    if solid.mesh_error is not None and solid.mesh_error > WORST_ERROR:
        text = tr("The solid model's figures still change by {error:.0%} between meshes", error=solid.mesh_error)
        yield Note("not_converged", "mesh", text)
