"""Checks a frame with one set of sections."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from cadroll.arrays import Array
from cadroll.catalogue import Progress, no_progress
from cadroll.formulas.sizes import COUNT
from cadroll.i18n import tr
from cadroll.mechanics.plane_frame import turning_point, value_at
from cadroll.parts.frame.analysis import Analysis
from cadroll.parts.frame.demands import Designs
from cadroll.parts.frame.foundry import PRINT_PRESSURE, holding
from cadroll.parts.frame.growth import curing_growth
from cadroll.parts.frame.limits import checks_of, stressed_member
from cadroll.parts.frame.model import CalenderFrame, CustomFrame, Frame, MillFrame
from cadroll.parts.frame.mould import UnbuildableError
from cadroll.parts.frame.moulding import Cast, cast, mass_of
from cadroll.parts.frame.notes import doubts, safety_notes, unmade_checks
from cadroll.parts.frame.outline import Outline
from cadroll.parts.frame.proof import SolidFigures, corner_sites, prove, solid_findings
from cadroll.parts.frame.result import Displacement, FrameVariant, MemberFigures, Reaction, TieGain
from cadroll.parts.frame.section import Section
from cadroll.results import Check, Finding, Measure, Note, checks_and_notes

# Below this share of the largest of its kind, a figure is round-off.
_NOISE = 1e-11
_MOST_GROWINGS = 2  # of a checked frame's fittings


def _quiet(values: Array, lever: float) -> Array:
    """Rows of x, y and a turning figure, which `lever` makes like the others, with round-off set to zero."""
    alike = np.abs(values * (1, 1, lever))
    return np.where(alike > _NOISE * alike.max(), values, 0.0)


def _peak_forces(solved: Designs) -> Array:
    """[bar, axial | shear | moment]: the largest of each, with its sign."""
    terms, lengths = solved.forces[:, 0], solved.analysis.solver.lengths
    values = np.array([value_at(terms, place) for place in (0.0, lengths, turning_point(terms, lengths))])
    return _quiet(np.take_along_axis(values, np.abs(values).argmax(0)[None], 0)[0].T, 1 / lengths.max())


def _members(solved: Designs, checks: tuple[Check, ...], outline: Outline | None) -> dict[str, MemberFigures]:
    pins = {member: float(pin[0]) for member, pin in solved.pins.items()}
    pins |= {link.member: link.pin for link in outline.links} if outline else {}
    analysis, peaks, found = solved.analysis, _peak_forces(solved), {}
    for index, member in enumerate(analysis.members):
        own, section, properties = analysis.member_of == index, solved.shapes[member], solved.sections[member]
        axial, shear, moment = (max(column, key=abs) for column in peaks[own].T.tolist())
        faces = solved.faces.stress[0, own[solved.faces.bars]]
        corners = [
            value
            for demand in solved.stresses
            if demand.family == "corner"
            for value in demand.stress[0, own[demand.bars]].tolist()
        ]
        shares = [check.utilisation for check in checks if stressed_member(check) == member]
        height, width, web, flange = map(float, section.sizes)
        found[member] = MemberFigures(
            shape=section.shape,
            height_mm=height,
            width_mm=width or None,
            web_mm=web or None,
            flange_mm=flange or None,
            length_mm=float(analysis.lengths[index]),
            area_mm2=float(properties.area[0]),
            inertia_mm4=float(properties.inertia[0]),
            modulus_mm3=float(min(properties.left_modulus[0], properties.right_modulus[0])),
            axial_force_n=axial,
            shear_force_n=abs(shear),
            moment_nmm=abs(moment),
            tension_mpa=max(float(faces.max()), 0.0),
            compression_mpa=max(-float(faces.min()), 0.0),
            corner_stress_mpa=max(corners, default=None),
            pin_mm=pins.get(member),
            utilisation=max(shares, default=None),
        )
    return found


def _openings(solved: Designs) -> dict[str, float]:
    return {name: float(parting.sum()) for name, parting in solved.partings.items()}


def without_tie(solved: Designs) -> Designs | None:
    """A calender frame's own sections, solved with its tie taken out."""
    frame = solved.analysis.frame
    if not (isinstance(frame, CalenderFrame) and frame.tie):
        return None
    return Designs.of(Analysis(frame.model_copy(update={"tie": None}), solved.analysis.method), solved.shapes)


def _tie_gain(solved: Designs) -> TieGain | None:
    untied = without_tie(solved)
    if untied is None:
        return None
    cast = np.array(solved.analysis.scheme.members) != "tie"
    stresses = [
        float(np.abs(untied.faces.stress).max()),
        float(np.abs(solved.faces.stress[0, cast[solved.faces.bars]]).max()),
    ]
    openings = [max(map(abs, _openings(design).values())) for design in (untied, solved)]
    stress, opening = (
        (without, tied, 1 - tied / without if without else 0.0) for without, tied in (stresses, openings)
    )
    return TieGain(*stress, *opening, all(check.passed for check in checks_of(untied)))


def _assumptions(frame: Frame, radius: float, outline: Outline | None, corners: bool, proven: bool) -> Iterator[Note]:
    if (outline or corners) and not frame.corner_radius:
        yield Note("assumed", "corner_radius", tr("The inner corners have a radius of {radius} mm", radius=radius))
    if outline is None:
        return
    if (window := outline.window) and not isinstance(frame, CustomFrame):
        keys = ("roll_centres", "block_width", "block_height", "travel", "screw_diameter")
        taken = [
            tr("{key} = {size} mm", key=key, size=float(getattr(window, key)))
            for key in keys
            if getattr(frame, key) is None
        ]
        if taken:
            yield Note("assumed", "window", tr("The window is drawn for {sizes}", sizes="; ".join(taken)))
    if proven:
        text = tr(
            "Bosses, seats and eyes are made as large as they need to be; the feet's bolts are sized by proportion"
        )
    else:
        text = tr(
            "Feet, bolts, bosses, and the seats and eyes of ties are sized by proportion; "
            "their strength is not calculated"
        )
    yield Note("assumed", "fittings", text)


def _without_solid_model(analysis: Analysis, made: Cast | None, quick: bool) -> Note | None:
    """Why a refined frame's 3D model is not made."""
    if isinstance(analysis.frame, CustomFrame):
        return Note(
            "info", "solid_fe", tr("A custom frame is checked by the beam model alone, with no 3D model of its joints")
        )
    if made is None:
        text = tr("Hot spots: the frame has no solid, so its 3D model was not made")
    elif not analysis.frame.solid_model:
        text = tr("Hot spots: the 3D model is switched off (frame.solid_model)")
    elif quick:
        text = tr("Hot spots: the 3D model was not run")
    else:
        return None
    return Note("not_checked", "solid_fe", text)


def _uncast_checks(analysis: Analysis, reason: str) -> Iterator[Check]:
    """A frame that should be proven in 3D does not pass because it has no solid to prove."""
    frame = analysis.frame
    shaped = not (isinstance(frame, CustomFrame) or any(section.bare for section in frame.member_sections.values()))
    if analysis.method == "refined" and frame.solid_model and shaped:
        title = tr("Castings that these sizes give ({reason})", reason=reason)
        yield Measure("casting.shape", title, 0.0, "", COUNT(tr("Measured on the outlines"))).at_least(1)


def _casting_findings(analysis: Analysis, made: Cast) -> Iterator[Finding]:
    casting = made.outline.casting
    wrought = (metal.name for metal in analysis.materials.values() if metal.library and not metal.cast)
    for name in () if isinstance(analysis.frame, CustomFrame) else dict.fromkeys(wrought):
        text = tr("{material} has a forging's strengths, but the frame is drawn as a casting", material=name)
        yield Note("warning", "wrought", text)
    if made.moved:
        text = tr(
            "The sections have outgrown the given frame, so its guides, pad or feet have moved; give larger sections"
        )
        yield Note("warning", "mounting", text)
    if analysis.method == "refined" and made.fittings and casting.cores:
        held = (holding(2 * core.prism.volume, casting.core_hole, core.holes) for core in casting.cores)
        yield max(held, key=lambda measure: measure.value).at_most(PRINT_PRESSURE)


def taken_over(solid: SolidFigures | None) -> tuple[str, ...]:
    """The beam model's limits that the 3D model checks in its place."""
    return () if solid is None else ("opening", "corner") if solid.judged else ("opening",)


def check_frame(
    analysis: Analysis,
    sections: Mapping[str, Section],
    *,
    quick: bool = False,
    draft: bool = False,
    tick: Progress = no_progress,
) -> FrameVariant:
    """`quick` leaves out the 3D model; for `draft`, see `prove`."""
    frame, scheme, solver = analysis.frame, analysis.scheme, analysis.solver
    solved, made, solid = Designs.of(analysis, sections), None, None
    findings: list[Finding] = [*doubts(solved), *unmade_checks(solved), *safety_notes(solved)]
    try:
        made = cast(solved)
        findings += _casting_findings(analysis, made)
    except UnbuildableError as error:
        text = tr("There is no solid, and the mass is the centre-line figure: {reason}", reason=str(error))
        findings += [Note("warning", "no_solid", text), *_uncast_checks(analysis, str(error))]
    outline = made.outline if made else None
    if analysis.method == "refined":
        if skipped := _without_solid_model(analysis, made, quick):
            findings.append(skipped)
        elif outline and outline.window:
            solid, troubles = prove(solved, outline, outline.window, tick, draft=draft)
            findings += [*troubles, *(solid_findings(solved, outline, solid) if solid else ())]
    if isinstance(frame, MillFrame) and frame.upright_forces and not solid:
        text = tr("The chocks' upright forces: only the 3D model counts them")
        findings.append(Note("not_checked", "upright_forces", text))
    checks, notes = checks_and_notes((*checks_of(solved, taken_over(solid)), *findings))
    members = _members(solved, checks, outline)
    for member, site in corner_sites(solved, solid.sites).items() if solid else ():
        members[member] = replace(members[member], corner_stress_mpa=site.stress)
    corners = any(figures.corner_stress_mpa is not None for figures in members.values())
    notes += tuple(_assumptions(frame, scheme.corner_radius, outline, corners, solid is not None))
    nominal, openings = float(solved.nominal_volume[0]), solid.openings_mm if solid else _openings(solved)
    nominal_mass = float(solved.bars.area[0] @ (solver.lengths * analysis.densities)) * 1e3
    volume, size = outline.volume if outline else nominal, float(solver.lengths.max())
    stiffnesses = [push / abs(openings[name]) for name, (_, push) in scheme.openings.items() if push and openings[name]]
    moved = _quiet(solved.displacements[0], size).tolist()
    # Reactions are measured against the forces in the bars: a closed frame's are all round-off.
    held = _quiet(
        np.vstack((solver.reactions(solved.response.forces[0]), solved.response.forces[0])), 1 / size
    ).tolist()
    force = None if isinstance(frame, CustomFrame) else frame.force
    in_plane, sideways = (1 / float(shares.max()) if shares.size else None for shares in solved.buckling_shares)
    return FrameVariant(
        checks=checks,
        notes=tuple(notes),
        heights_mm={member: figures.height_mm for member, figures in members.items()},
        nominal_volume_mm3=nominal,
        volume_mm3=volume,
        nominal_mass_kg=nominal_mass,
        mass_kg=mass_of(outline, solved) if outline else nominal_mass,
        has_solid=outline is not None,
        corner_radius_mm=scheme.corner_radius,
        force_n=force,
        overload_force_n=force * analysis.overload if force and analysis.overload and frame.overload_factor else None,
        buckling_factor=in_plane,
        sideways_buckling_factor=sideways,
        second_order_factor=float(solved.growth_at(1)[0]),
        tie_force_n=members["tie"].axial_force_n if "tie" in members else None,
        stress_mpa={member: max(figures.tension_mpa, figures.compression_mpa) for member, figures in members.items()},
        opening_mm=max(openings.values(), key=abs, default=None),
        openings_mm=openings,
        stiffness_n_per_mm=min(filter(math.isfinite, stiffnesses), default=None),
        beam_openings_mm=_openings(solved) if solid else None,
        solid_fe=solid,
        tie_gain=_tie_gain(solved),
        members=members,
        displacements={name: Displacement(*moved[index]) for name, index in solver.index.items()},
        reactions={name: Reaction(*held[solver.index[name]]) for name in scheme.structure.supports},
        frame=frame,
        sections=dict(sections),
        outline=outline,
        fittings=made.fittings if made else None,
        solved=solved,
    )


def check_with_fittings(
    analysis: Analysis, sections: Mapping[str, Section], *, quick: bool, tick: Progress
) -> FrameVariant:
    """The file does not size the fittings. So if only they fail, they grow, and the frame is checked again."""
    variant = check_frame(analysis, sections, quick=quick, draft=True, tick=tick)
    if variant.solid_fe is None:
        return variant
    for draft in (True, False):
        variant = variant if draft else check_frame(variant.solved.analysis, sections, tick=tick)
        for _ in range(_MOST_GROWINGS):
            if variant.passed or (growth := curing_growth(variant)) is None:
                break
            if not (again := check_frame(analysis.grown(growth), sections, draft=draft, tick=tick)).solid_fe:
                break
            variant = again
    return variant
