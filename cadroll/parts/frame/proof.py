"""A casting in the 3D model: its figures, its hot spots and the checks on them."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import shapely

from cadroll.arrays import Array
from cadroll.catalogue import Progress
from cadroll.formulas import frame as formulas
from cadroll.i18n import tr
from cadroll.mechanics.metal import Metal, metal_of
from cadroll.mechanics.tetrahedra import process
from cadroll.mechanics.tetrahedra.model import WAYS, Answer, Finer, Job, Loading, MeshError, equivalent
from cadroll.parts.frame.demands import Designs
from cadroll.parts.frame.hot_spots import Place, places_of, spot_title
from cadroll.parts.frame.limits import opening_name, opening_title
from cadroll.parts.frame.outline import Outline
from cadroll.parts.frame.peaks import CAST_FILLET, PLAIN, Peak
from cadroll.parts.frame.solid_loads import TIE, feet_of, job_of
from cadroll.parts.frame.studs import stud_findings
from cadroll.parts.frame.window import Window
from cadroll.parts.strength import FATIGUE_SAFETY
from cadroll.results import HIDDEN, Check, Finding, Measure, Note, worst_by_name

# Our own rules. A mesh is good enough if no peak that matters changes by more than this with its elements' order.
MOST_ERROR = 0.1
_ABOUT_PEAK = 0.9  # of its stress
_MOST_DOUBT = 0.3  # of a peak: the most that it is taken to be too low by
# The first mesh reads a notch's peak about 4% low, and a gentler one up to 20%. So a peak that is near its limit is
# solved again, with elements of this share of the notch's radius wherever its stress is that share of it.
_DRAFT_ALLOWANCE, _NEAR_LIMIT = 1.04, 0.8
_FINER, _REFINED_FROM = 0.35, 0.75


class Site(NamedTuple):
    """The peak of one place on one bar. `stress` is von Mises's, or Mohr's in grey iron.

    `earlier` is its utilisation on the mesh before, if it had settled there.
    """

    place: Place
    zone: int
    bar: int
    point: Array
    case: str
    stress: float
    error: float
    peak: Peak | None = None
    utilisation: float = 0.0
    earlier: float | None = None

    @property
    def trusted(self) -> float:
        """The utilisation to size by: a peak that has not settled may be its mesh's fault."""
        if self.error > _MOST_DOUBT and self.earlier is not None:
            return self.earlier
        return self.utilisation / (1 + max(self.error - MOST_ERROR, 0))


@dataclass(frozen=True)
class HotSpot:
    """`stress_mpa` is von Mises's, or Mohr's in grey iron. `feet` is the case in which it is highest."""

    title: str
    stress_mpa: float
    x_mm: float
    y_mm: float
    z_mm: float
    feet: str
    mesh_error: float
    utilisation: float | None


@dataclass(frozen=True, kw_only=True)
class SolidFigures:
    """The peak is von Mises's stress, or the largest principal stress in grey iron.

    It and the displacement are those of the deck, whose `feet` are "free" or "bolted", whichever gives the higher peak.
    """

    peak_mpa: float
    peak_spot: str
    largest_displacement_mm: float
    mesh_error: float
    feet: str
    openings_mm: dict[str, float]
    stud_force_n: float | None
    spots: dict[str, HotSpot]
    elements: int
    unknowns: int
    job: Job = field(metadata=HIDDEN, repr=False)
    answer: Answer = field(metadata=HIDDEN, repr=False)
    places: Sequence[Place] = field(metadata=HIDDEN, repr=False)
    sites: tuple[Site, ...] = field(metadata=HIDDEN, repr=False)
    case: str = field(metadata=HIDDEN)
    leading: tuple[Site, Site] = field(metadata=HIDDEN, repr=False)  # the highest, and the most used

    def loading(self, case: str) -> Loading:
        """Without the contacts that it opens."""
        (load, links), forces = self.job.cases[case], self.answer.cases[case].link_forces
        return Loading(load, [link for link in links if not link.contact or forces[link.name] > 0])

    @property
    def judged(self) -> bool:
        """Whether every metal has strengths to hold its peaks against."""
        return all(site.peak for site in self.sites)


def by_metal(job: Job, answer: Answer, stress: Array, *, tension_only: bool = False) -> Array:
    """At each point, the stress that its body's metal is judged by; nothing beside a sharp edge."""
    found = np.zeros(len(stress))
    for index, body in enumerate(job.bodies):
        own = (answer.bodies == index) & answer.clear
        found[own] = equivalent(stress[own], 0.0 if tension_only and body.mohr_ratio else body.mohr_ratio)
    return found


def _nearest_bars(solved: Designs, answer: Answer) -> Array:
    scheme = solved.analysis.scheme
    nodes, ties = scheme.structure.nodes, np.array([member == "tie" for member in scheme.members])
    axes = shapely.linestrings([(nodes[bar.start], nodes[bar.end]) for bar in scheme.structure.bars])
    distances = shapely.distance(axes[:, None], shapely.points(answer.points[:, :2]))
    return np.asarray(np.where(ties[:, None] == (answer.bodies == TIE), distances, np.inf).argmin(0))


def _error(fine: Array, rough: Array) -> float:
    """How much the peak has changed with the order, at and about its own place."""
    peak = float(fine.max())
    return abs(float(rough[fine >= _ABOUT_PEAK * peak].max()) / peak - 1) if peak else 0.0


def _sites(solved: Designs, places: Sequence[Place], job: Job, answer: Answer) -> Iterator[Site]:
    fine = np.array([by_metal(job, answer, case.stress) for case in answer.cases.values()])
    rough = np.array([by_metal(job, answer, case.rough) for case in answer.cases.values()])
    count = len(solved.analysis.scheme.members)
    cells = answer.zones * count + _nearest_bars(solved, answer)
    for cell in np.unique(cells).tolist():
        own = np.flatnonzero(cells == cell)
        case, point = np.unravel_index(fine[:, own].argmax(), (len(fine), len(own)))
        stress = float(fine[case, own[point]])
        error = _error(fine[:, own], rough[:, own])
        zone, bar = divmod(cell, count)
        yield Site(places[zone], zone, bar, answer.points[own[point]], list(answer.cases)[case], stress, error)


def _judged(solved: Designs, sites: Sequence[Site], allowance: float) -> Iterator[Site]:
    """A fillet is eased only as far as its peak stands above the plain stress in its member, by either model."""
    analysis, members = solved.analysis, solved.analysis.scheme.members
    for site in sites:
        member, notch = members[site.bar], site.place.notch
        material, wall = analysis.materials[member], site.place.wall or float(solved.walls[0, site.bar])
        if (metal := metal_of(material, wall, wall, notch.finish)) is None:
            yield site
            continue
        factor = notch.factor
        if notch == CAST_FILLET:
            faces = solved.faces.stress[0, np.array(members)[solved.faces.bars] == member]
            plain = [other.stress for other in sites if other.place.notch == PLAIN and members[other.bar] == member]
            nominal = max(float((faces if material.brittle else np.abs(faces)).max()), *plain, 1e-9)
            factor = min(factor, max(site.stress / nominal, 1.0))
        times = allowance * notch.allowance
        peak = Peak(metal, times * site.stress, factor, site.place.radius, times)
        yield site._replace(peak=peak, utilisation=peak.utilisation(analysis.frame, material))


def worst_sites(sites: Sequence[Site]) -> dict[str, Site]:
    """By spot, the most used first."""
    found: dict[str, Site] = {}
    for site in sorted(sites, key=lambda site: (-site.utilisation, -site.stress)):
        found.setdefault(site.place.spot, site)
    return found


def _hot_spot(solved: Designs, site: Site) -> HotSpot:
    (x, y, z), used = site.point.round(1).tolist(), site.utilisation if site.peak else None
    return HotSpot(spot_title(site.place.spot, solved), site.stress, x, y, z, feet_of(site.case), site.error, used)


def _compared(sites: Sequence[Site], before: Sequence[Site], refined: Collection[int]) -> Iterator[Site]:
    """Where the mesh was refined, a peak is no more in doubt than the two meshes differ."""
    earlier = {(site.zone, site.bar): site.stress for site in before if site.zone in refined}
    settled = {(site.zone, site.bar): site.utilisation for site in before if site.error <= MOST_ERROR}
    for site in sites:
        change = abs(earlier.get((site.zone, site.bar), math.inf) / max(site.stress, 1e-9) - 1)
        yield site._replace(error=min(site.error, change), earlier=settled.get((site.zone, site.bar)))


def _in_doubt(site: Site, refined: Collection[int]) -> bool:
    """Whether a better mesh might put it on the other side of its limit."""
    if site.zone in refined and site.error <= MOST_ERROR:
        return False
    least = 0.0 if site.zone in refined else MOST_ERROR if refined else 1 / _NEAR_LIMIT - 1
    lowest, highest = min(1 - site.error, 1 / (1 + least)), 1 + max(min(site.error, _MOST_DOUBT), least)
    return site.utilisation * lowest <= 1 < site.utilisation * highest


def worst_stress(job: Job, answer: Answer) -> Array:
    """At each point, over the cases."""
    return np.asarray(np.max([by_metal(job, answer, case.stress) for case in answer.cases.values()], 0))


def _finer(figures: SolidFigures, sites: Sequence[Site], again: Collection[int]) -> Iterator[Finer]:
    """Finer still, for the zones that are refined `again`."""
    answer, stress = figures.answer, worst_stress(figures.job, figures.answer)
    for site in sites:
        size = _FINER * min(site.place.radius, figures.job.size / 2) * (0.7 if site.zone in again else 1)
        for point in answer.points[(answer.zones == site.zone) & (stress >= _REFINED_FROM * site.stress)].round(3):
            yield Finer(site.place.zone.body, tuple(point.tolist()), size)


def _figures(
    solved: Designs, places: Sequence[Place], job: Job, answer: Answer, sites: tuple[Site, ...]
) -> SolidFigures:
    shown = {name: by_metal(job, answer, case.stress, tension_only=True) for name, case in answer.cases.items()}
    worst = max(shown, key=lambda name: round(float(shown[name].max()), 6))
    case, peak, zone = answer.cases[worst], float(shown[worst].max()), answer.zones[shown[worst].argmax()]
    highest = max((site for site in sites if site.zone == zone), key=lambda site: site.stress)
    most_used = max(sites, key=lambda site: (site.utilisation, site.stress))
    spots = {spot: _hot_spot(solved, site) for spot, site in worst_sites(sites).items()}
    studs = [
        force for own in answer.cases.values() for name, force in own.link_forces.items() if name.startswith("stud")
    ]
    return SolidFigures(
        peak_mpa=peak,
        peak_spot=highest.place.spot,
        largest_displacement_mm=case.largest_displacement,
        mesh_error=max(highest.error, most_used.error),
        feet=feet_of(worst),
        case=worst,
        leading=(highest, most_used),
        openings_mm={name: max((own.gauges[name] for own in answer.cases.values()), key=abs) for name in job.gauges},
        stud_force_n=max(*studs, 0.0) if studs else None,
        spots=spots,
        elements=answer.elements,
        unknowns=answer.unknowns,
        job=job,
        answer=answer,
        places=places,
        sites=sites,
    )


def prove(
    solved: Designs, outline: Outline, window: Window, tick: Progress, *, draft: bool = False
) -> tuple[SolidFigures | None, list[Note]]:
    """Each way of meshing is tried in turn, finer where the last left doubt. If none is good enough, a note says so.

    A frame that fails for all its error needs no better mesh. A `draft` takes the first mesh, and serves only to steer.
    """
    places, figures, reason, refined = places_of(solved, outline), None, "", set[int]()
    job = job_of(solved, outline, window, [place.zone for place in places])
    for attempt in range(len(WAYS)):
        try:
            answer = process.solved(job, attempt, tick)
        except MeshError as error:
            reason = str(error)
            continue
        found = _judged(solved, list(_sites(solved, places, job, answer)), _DRAFT_ALLOWANCE if draft else 1.0)
        sites = tuple(_compared(list(found), figures.sites if figures else (), refined))
        figures, doubted = _figures(solved, places, job, answer, sites), []
        for site in sites:
            if _in_doubt(site, refined):
                doubted.append(site)
            elif site.utilisation > 1:
                return figures, []
        if draft or not (doubted or (figures.mesh_error > MOST_ERROR and not refined)):
            return figures, []
        doubted += () if refined else figures.leading
        job = replace(job, finer=(*job.finer, *dict.fromkeys(_finer(figures, doubted, refined))))
        refined |= {site.zone for site in doubted}
    if figures:
        text = tr("The 3D model's peaks did not settle: a finer mesh might change the verdict")
    else:
        text = tr("The 3D model could not be solved, in {count} tries: {reason}", count=len(WAYS), reason=reason)
    return figures, [Note("not_converged", "solid_fe", text)]


def fatigue_name(spot: str) -> str:
    return f"local.fatigue.{spot}"


def fatigue_title(spot: str, solved: Designs) -> str:
    return tr("Fatigue: {place}", place=spot_title(spot, solved))


def _local_checks(solved: Designs, sites: Sequence[Site]) -> Iterator[Check]:
    analysis = solved.analysis
    for site in sites:
        if site.peak:
            spot, material = site.place.spot, analysis.materials[analysis.scheme.members[site.bar]]
            title = tr("Static strength: {place}", place=spot_title(spot, solved))
            pulsed = site.peak.fatigue(fatigue_name(spot), fatigue_title(spot, solved), analysis.frame)
            yield from filter(None, (pulsed, site.peak.static("local.static", title, analysis.frame, material)))


def corner_sites(solved: Designs, sites: Sequence[Site]) -> dict[str, Site]:
    """By member. Each corner joins both of the cast members."""
    site = worst_sites(sites).get("corner")
    return {member: site for member in solved.analysis.members if site and member != "tie"}


def _corner_checks(solved: Designs, sites: Sequence[Site]) -> Iterator[Check]:
    """The `local` checks of the inner corners again, as stresses and under the beam model's names."""
    for member, site in corner_sites(solved, sites).items():
        working = formulas.MODEL_STRESS(tr("3D model, against the peak that the local checks allow"))
        title = tr("Stress at an inner corner: {member}", member=solved.analysis.scheme.title(member))
        if site.stress:
            yield replace(
                Measure(f"corner.{member}", title, site.stress, "MPa", working).at_most(site.stress / site.utilisation),
                implied=True,
            )


def opening_measure(direction: str, count: int, opening: float) -> Measure:
    source = tr("3D model: how far the loaded faces part, with the feet free or bolted, whichever is more")
    working = formulas.MODEL_OPENING(source)
    return Measure(opening_name(direction, count), opening_title(direction, count), abs(opening), "mm", working)


def _metal_notes(metals: Sequence[Metal]) -> Iterator[Note]:
    """Of the weakest, which stands for the rest."""
    return iter(min(metals, key=lambda metal: metal.tensile).notes if metals else ())


def solid_findings(solved: Designs, outline: Outline, figures: SolidFigures) -> Iterator[Finding]:
    limits = solved.analysis.frame.limits
    yield from sorted(worst_by_name(_local_checks(solved, figures.sites)), key=lambda check: check.name)
    for body in range(len(outline.pieces)):
        yield from _metal_notes(
            [site.peak.metal for site in figures.sites if site.peak and site.place.zone.body == body]
        )
    if figures.judged:
        yield from _corner_checks(solved, figures.sites)
        if not limits.fatigue_safety:
            yield Note(
                "assumed", "fatigue_safety", tr("Minimum fatigue safety factor: {safety}", safety=FATIGUE_SAFETY)
            )
    else:
        yield Note(
            "not_checked", "local", tr("The hot spots' strength: the material has no strengths to hold them against")
        )
    if outline.seat and figures.stud_force_n is not None:
        yield from stud_findings(solved.analysis.frame, outline.seat, figures.stud_force_n)
    for direction, opening in figures.openings_mm.items() if limits.opening else ():
        yield opening_measure(direction, len(figures.openings_mm), opening).at_most(limits.opening or math.inf)
    text = tr(
        "The working load pulses from nothing, without end. The feet are taken both free and bolted to a rigid floor"
    )
    yield Note("assumed", "pulses", text)
