"""Every limit on a frame, each with its working. The search and the checks both read `criteria`."""

from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from cadroll.arrays import Array
from cadroll.formulas import frame as formulas
from cadroll.i18n import mark, tr
from cadroll.parts.frame.allowables import buckling_safety
from cadroll.parts.frame.demands import Designs
from cadroll.parts.frame.foundry import foundry_criteria
from cadroll.parts.frame.model import CustomFrame
from cadroll.parts.frame.pins import MOST_PIN, PinNeed
from cadroll.parts.frame.stress_limits import STRESS_TITLES, stress_criteria
from cadroll.parts.frame.window import Room
from cadroll.results import Check, Measure
from cadroll.sizing.criteria import Criterion, first_checks

_OPENINGS = {"horizontal": mark("Horizontal opening"), "vertical": mark("Vertical opening")}
_BUCKLING = {
    "buckling": mark("Safety factor against buckling in the plane"),
    "buckling.sideways": mark("Safety factor against buckling sideways"),
}
_LARGE_MOVEMENT = 0.02  # of the frame's size, beyond which a linear calculation is not to be trusted; our own rule
_FAR_FROM_BUCKLING = 100  # times the factor that is wanted; a search need not tell larger ones apart
_ROUNDED = 1.02  # the room that a catalogue's rounded properties are given; our own rule


def opening_name(direction: str, count: int) -> str:
    return "opening" if count == 1 else f"opening.{direction}"


def opening_title(name: str, count: int) -> str:
    return tr(_OPENINGS[name]) if count > 1 else tr("Opening under load")


def _movement_source(solved: Designs) -> str:
    classical = solved.analysis.method == "classical"
    return tr("Force method, with bending alone") if classical else tr("Force method, with stretch, bending and shear")


def _opening(solved: Designs, direction: str, limit: float) -> Criterion:
    parting, count = solved.partings[direction], len(solved.partings)
    name, openings = opening_name(direction, count), np.abs(parting.sum(1, keepdims=True))

    def measure(_: int) -> Measure:
        first, second = (parting[0].round(12) + 0.0).tolist()
        working = formulas.OPENING(_movement_source(solved), u1=first, u2=second)
        return Measure(name, opening_title(direction, count), float(openings[0, 0]), "mm", working)

    return Criterion(lambda _: name, openings, limit, measure)


def _displacement(solved: Designs, name: str, title: str, limit: float) -> Criterion:
    def measure(place: int) -> Measure:
        x, y = np.abs(solved.movements[0, place]).round(12).tolist()
        working = formulas.DISPLACEMENT(_movement_source(solved), ux=x, uy=y)
        return Measure(name, tr(title), float(solved.travels[0, place]), "mm", working)

    return Criterion(lambda _: name, solved.travels, limit, measure)


def _buckling(solved: Designs, name: str, shares: Array) -> Criterion:
    overload, safety = solved.analysis.overload or 1.0, buckling_safety(solved.analysis.frame)

    def measure(_: int) -> Measure | None:
        if not shares.size:
            return None
        factor = 1 / float(shares[0].max())
        source = tr("Lowest elastic mode of the whole frame")
        working = formulas.BUCKLING(source, λ=factor, ko=overload)
        return Measure(name, tr(_BUCKLING[name]), factor / overload, "", working)

    places = shares
    if solved.known_modes is None:
        # A design's own modes vary in number, and a search needs the same places for every design.
        count = len(solved.analysis.member_of) + 1
        places = np.pad(shares[:, np.argsort(-shares[0])], ((0, 0), (0, count)))[:, :count]
    factors = 1 / np.maximum(places * overload, 1 / (_FAR_FROM_BUCKLING * safety))
    return Criterion(lambda _: name, factors, safety, measure, at_least=True)


def _pin(solved: Designs, member: str, needs: list[PinNeed], overloaded: bool) -> Criterion:
    """The pin is made as thick as it needs to be, up to what its tie can take."""
    name = f"overload.pin.{member}" if overloaded else f"pin.{member}"
    most = MOST_PIN * solved.heights[solved.analysis.members.index(member)]

    def measure(place: int) -> Measure:
        need = needs[place]
        terms = {key: float(value[0]) for key, value in need.terms.items()}
        source = tr("A pin in double shear between two lugs")
        title = tr(need.title, member=solved.analysis.scheme.title(member))
        title = tr("{title}, at overload", title=title) if overloaded else title
        return Measure(name, title, float(need.diameter[0]), "mm", need.formula(source, **terms))

    diameters = np.column_stack([need.diameter * (most[0] / most) for need in needs])
    return Criterion(lambda _: name, diameters, most[0], measure)


def _impossible(solved: Designs, member: str) -> Iterator[Criterion]:
    """Bare properties that no section has. Scaling cannot mend them, so sound ones need no criterion."""
    section, name = solved.shapes[member], f"section.{member}"
    area, inertia, modulus, height = section.area or 0, section.inertia or 0, section.modulus or 0, section.height
    source = tr("All the metal lies within the section's height")
    share, working = max(
        (4 * inertia / (area * height**2), formulas.INERTIA_SHARE(source, I=inertia, A=area, h=height)),
        (modulus * height / (2 * inertia), formulas.MODULUS_SHARE(source, I=inertia, W=modulus, h=height)),
        key=lambda option: option[0],
    )
    if share > _ROUNDED:
        title = tr(
            "Properties, over the most that a real section has: {member}", member=solved.analysis.scheme.title(member)
        )
        values = np.full((solved.heights.shape[1], 1), share)
        yield Criterion(lambda _: name, values, _ROUNDED, lambda _: Measure(name, title, share, "", working))


def _wall(solved: Designs, member: str, limit: float) -> Criterion:
    shape, name = solved.shapes[member], f"min_wall.{member}"
    walls = solved.sizes[member][np.array(shape.sizes) > 0].min(0)

    def measure(_: int) -> Measure:
        sizes = {key: float(size) for key, size in zip(("h", "b", "s1", "s2"), shape.sizes, strict=True) if size}
        working = (formulas.PLATE_WALL if len(sizes) > 2 else formulas.SOLID_WALL)(tr("From the outline"), **sizes)
        title = tr("Wall: {section}", section=solved.analysis.scheme.title(member))
        return Measure(name, title, float(walls[0]), "mm", working)

    return Criterion(lambda _: name, walls[:, None], limit, measure, at_least=True)


def _room(room: Room, block: float) -> Criterion:
    name = f"window.{room.name}"

    def measure(_: int) -> Measure:
        terms = {key: float(np.ravel(value)[0]) for key, value in room.terms.items()}
        working = room.formula(tr("From the outline"), **terms)
        return Measure(name, tr(room.title), float(room.available[0]), "mm", working)

    return Criterion(lambda _: name, room.available[:, None], block, measure, at_least=True)


def _slenderness(solved: Designs) -> Iterator[Criterion]:
    for name, shares in zip(_BUCKLING, solved.buckling_shares, strict=True):
        yield _buckling(solved, name, shares)
    most = _LARGE_MOVEMENT * float(np.ptp(solved.analysis.solver.points, axis=0).max())
    if (solved.analysis.frame.limits.displacement or np.inf) > most:
        yield _displacement(solved, "movement", mark("Movement, for a linear calculation to hold"), most)


def criteria(solved: Designs, *, slender: bool = True, proven: Collection[str] = ()) -> Iterator[Criterion]:
    """Without `slender`, the limits that only a slender frame comes near are left out.

    `proven` are those that the 3D model takes over: "corner", "opening" or both.
    """
    limits = solved.analysis.frame.limits
    yield from stress_criteria(solved, corners="corner" not in proven)
    for (member, overloaded), needs in solved.pin_needs.items():
        yield _pin(solved, member, needs, overloaded)
    if slender:
        yield from _slenderness(solved)
    if limits.opening and "opening" not in proven:
        yield from (_opening(solved, direction, limits.opening) for direction in solved.partings)
    if limits.displacement:
        yield _displacement(solved, "displacement", mark("Largest displacement"), limits.displacement)
    for member, shape in solved.shapes.items():
        if shape.bare:
            yield from _impossible(solved, member)
        elif limits.min_wall:
            yield _wall(solved, member, limits.min_wall)
    yield from (_room(room, block) for room, block in solved.rooms)
    frame = solved.analysis.frame
    if solved.analysis.method == "refined" and solved.analysis.shaped.all() and not isinstance(frame, CustomFrame):
        yield from foundry_criteria(frame, solved.analysis.scheme, solved.sizes)


def stressed_member(check: Check) -> str | None:
    """The member whose stress it is."""
    family, _, member = check.name.partition(".")
    return member if family in STRESS_TITLES and check.unit == "MPa" else None


def _worse_faces(solved: Designs, checks: list[Check]) -> Iterator[Check]:
    """A file that gives one allowable stress finds it under `stress`, even if the material tells the faces apart."""
    analysis, named = solved.analysis, {check.name: check for check in checks}
    for member in () if analysis.frame.limits.tension or analysis.frame.limits.compression else analysis.members:
        if faces := [named[name] for name in (f"tension.{member}", f"compression.{member}") if name in named]:
            title = tr(STRESS_TITLES["stress"], member=analysis.scheme.title(member))
            yield replace(
                max(faces, key=lambda face: face.utilisation), name=f"stress.{member}", title=title, implied=True
            )


def checks_of(solved: Designs, proven: Collection[str] = ()) -> tuple[Check, ...]:
    """The first design's: the stresses member by member, and then the rest."""
    order, checks = (*solved.analysis.members, None), list(first_checks(criteria(solved, proven=proven)))
    return tuple(
        sorted([*checks, *_worse_faces(solved, checks)], key=lambda check: order.index(stressed_member(check)))
    )
