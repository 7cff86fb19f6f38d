"""The frame as it is cast and machined. Its real mass, its solid and its drawing all read this.

Axes: x and y lie in the frame's plane, y up; z runs along the rolls, and the frame is symmetric about z = 0.
A custom frame keeps its own x and y. In the others, x = 0 is midway between the posts and y = 0 is the base's axis.

Mill frame: the window lies between the posts, above the base and under the tie. Both roll axes are at half `height`
(`window.roll_axes`, rear first). The rear block bears on a pad on the post at -x. The gap screw comes along x, at the
rolls' height, through the boss of the post at +x (`screws[0]`, a plain bore from the inner face outward). The blocks
slide on two rails, `window.guide_width` wide about z = 0, whose faces are at the heights `window.guides`: the lower is
on the base and the upper on the tie. The tie's tenons sit in slots in the posts' tops. The feet are lowest.

Calender frame: the head overhangs toward -x. `window.roll_axes` are the offset roll and then the stack, from the top.
The stack's rails are on the posts, with faces at x = `window.guides`; the offset roll's are in the head.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import shapely

from cadroll.geometry.blends import Turned
from cadroll.geometry.figures import Axes
from cadroll.geometry.prisms import Cylinder, Prism
from cadroll.geometry.profile import Corner, Point, Profile
from cadroll.geometry.regions import Bounds, bounds, fine_region
from cadroll.i18n import tr
from cadroll.parts.frame.blending import Run, Stretch, blend_within, plateau, run_through, runs_of, stand
from cadroll.parts.frame.casting import GAP, Casting, refuse_clashes
from cadroll.parts.frame.cross_tie import cross_tie
from cadroll.parts.frame.fittings import Fittings, half_block
from cadroll.parts.frame.layers import CastPiece
from cadroll.parts.frame.model import CalenderFrame, MillFrame
from cadroll.parts.frame.mould import Foot, Mould, PinnedTie, UnbuildableError
from cadroll.parts.frame.mounting import Mounting, boss_rise, pedestal_radius
from cadroll.parts.frame.scheme import Scheme, round_below
from cadroll.parts.frame.seat import STUD_HOLE, Seat, seat_of, seated_tie
from cadroll.parts.frame.section import Section
from cadroll.parts.frame.threads import thread
from cadroll.parts.frame.window import RollFrames, Window

# Every proportion of the guides, the bosses and the bolts, here and in the code below, is our own rule.
LEAST_HEIGHT, LEAST_WALL = 10.0, 1.0  # mm, of a section that can be cast
BOSS, _BOSS_ROOT, _PAD = 1.6, 0.16, 0.8  # screw diameters: the round boss, its root's radius, and half the pad
_RAMP = 3  # the most that a guide's end runs along for each one up
_OVERHANG = 0.15  # of a block, that may stand past the end of its guide
_WIDEST_RAIL = 0.8  # of its member
_LUG_ROOT = 0.3  # of the eye: the radius between a lug and its post


@dataclass(frozen=True)
class Boss:
    """For a gap screw, at the start of `bar`: a solid block in the member, and a round boss on its outer face."""

    bar: int
    length: float
    width: float
    diameter: float
    rise: float
    radius: float  # at the round boss's root
    bore: Cylinder


@dataclass(frozen=True)
class Outline:
    """The frame's own castings come first in `pieces`, and then the ties."""

    pieces: tuple[CastPiece, ...]
    feet: tuple[Foot, ...]
    casting: Casting
    links: tuple[PinnedTie, ...] = ()
    mounting: Mounting | None = None
    seat: Seat | None = None
    bosses: tuple[Boss, ...] = ()
    # In a mill frame: the base's, the tie's, and the rear block's pad. In a calender: the highest on the right and on
    # the left post, the head's lower and upper, and then any below the tie.
    rails: tuple[Prism, ...] = ()
    stands: tuple[Prism, ...] = ()  # on the feet

    @property
    def window(self) -> Window | None:
        return self.mounting.window if self.mounting else None

    @property
    def volume(self) -> float:
        return sum(piece.volume for piece in self.pieces)

    @property
    def screws(self) -> tuple[Cylinder, ...]:
        return tuple(boss.bore for boss in self.bosses)

    @property
    def bounds(self) -> Bounds:
        return bounds([piece.silhouette for piece in self.pieces])


def plain_members(scheme: Scheme, sections: Mapping[str, Section]) -> list[shapely.Geometry]:
    """Each bar as a strip of its height, run on to fill its joints: what can be shown of a frame with no casting."""
    faces, strips = scheme.faces(sections), []
    for index, bar in enumerate(scheme.structure.bars):
        line, length = scheme.line(index)
        start, end = (
            max(abs(math.sin(arm.angle - line.angle)) * max(map(abs, faces[arm.bar])) for arm in scheme.arms[node])
            for node in (bar.start, bar.end)
        )
        strips.append(fine_region(line.strip((-start, length + end), faces[index])))
    return strips


def _leaving(casting: Casting, node: str) -> int:
    return next(index for index, bar in enumerate(casting.bars) if bar.start == node)


def _along(line: Axes, point: Point) -> float:
    return (point[0] - line.origin[0]) * math.cos(line.angle) + (point[1] - line.origin[1]) * math.sin(line.angle)


def _rail(casting: Casting, mould: Mould, index: int, along: Point, face: float, window: Window) -> Prism:
    """A guide on a bar's inner side, out to `face`. On a flipped section it goes down to the flange.

    Its ends are arcs, as gentle as the blocks leave room for, that stand back from the fillets.
    """
    (right, left), section, (start, end) = casting.faces[index], casting.sections[index], along
    back = math.floor(min(casting.scheme.corner_radius / 4, (end - start) / 20))
    line, start, end = casting.scheme.line(index).axes, start + back, end - back
    if end < start + 1 or face < left + 1e-3:
        raise UnbuildableError(tr("the members leave no room in the window for chocks"))
    size = window.block_width if abs(math.cos(line.angle)) > 0.5 else window.block_height
    places = [place for axis in window.roll_axes if start - size / 2 < (place := _along(line, axis)) < end + size / 2]
    spare = min((min(place - start, end - place) - (0.5 - _OVERHANG) * size for place in places), default=math.inf)
    blend = blend_within(
        face - left,
        min(max(spare, (end - start) / 16, casting.scheme.corner_radius / 2), _RAMP * (face - left), (end - start) / 5),
    )
    root = right if section.flipped and section.plates.flanges == 1 else left
    # The face ends at round places in the frame's axes.
    shift = _along(line, (0, 0))
    ends = math.ceil(start + blend.run - shift) + shift, math.floor(end - blend.run - shift) + shift
    if ends[1] <= ends[0]:
        raise UnbuildableError(tr("the members leave no room in the window for chocks"))
    width = min(window.guide_width, math.floor(_WIDEST_RAIL * section.sizes.width))
    mould.pads.append(Prism(plateau(line, ends, left, blend, root), 0, width / 2))
    return mould.pads[-1]


def end_radius(rail: Prism) -> float:
    return max(corner.radius for corner in rail.profile.corners)


def guide_face(rail: Prism) -> tuple[Point, Point]:
    first, second = sorted((corner.x, corner.y) for corner in rail.profile.corners[-2:])
    return first, second


def _no_room_for(screw: float) -> UnbuildableError:
    return UnbuildableError(tr("there is no room for the boss of a {screw} mm screw", screw=screw))


def _boss(runs: Sequence[Run], node: str, screw: float, width: float) -> Boss:
    """A solid block of that width, and a round boss on it."""
    run = run_through(runs, node)
    casting, mould, half, rise = run.casting, run.mould, half_block(screw), boss_rise(screw)
    index, (outer, inner), radius = _leaving(casting, node), run.faces, round_below(_BOSS_ROOT * screw)
    line = casting.scheme.line(index).axes
    boss = Cylinder(line.at(0, outer), line.at(0, outer - rise), round(BOSS * screw))
    room = fine_region(boss.profile)
    shortest = min(casting.scheme.line(arm.bar).length for arm in casting.scheme.arms[node])
    if half > shortest or any((room & prism.region).area > 1e-3 for prism in (*mould.metal, *mould.pads)):
        raise _no_room_for(screw)
    mould.metal.append(Prism(line.strip((-half, half), (outer, inner)), 0, width / 2))
    run.stretches.append(
        Stretch(run.place(node) - half, run.place(node) + half, width, half - boss.diameter / 2 - radius)
    )
    mould.bosses.append(boss)
    edge = boss.diameter / 2
    turned = Corner(0, 0), Corner(rise, 0), Corner(rise, edge), Corner(0, edge, radius), Corner(0, edge + radius)
    mould.rounded[boss] = Turned(Axes(boss.start, line.angle - math.pi / 2), Profile(turned))
    mould.holes.append(Cylinder(line.at(0, inner), boss.end, screw))
    return Boss(index, 2 * half, width, boss.diameter, rise, radius, mould.holes[-1])


def _pad(run: Run, frame: MillFrame, window: Window) -> Prism:
    """For the rear block, as wide as the post that it is on. It blends the post, whose arcs may pass over it."""
    place, face, rise = run.place("load_left"), run.faces.left, window.pad + frame.span / 2 - run.faces.left
    room = min(place - run.stretches[0].end, run.stretches[1].start - place)
    reach = min(
        _PAD * window.screw_diameter,
        window.guides.end - frame.height / 2,
        frame.height / 2 - window.guides.start,
        room / 2,
    )
    if (reach := math.floor(reach)) < 1:
        raise _no_room_for(window.screw_diameter)
    profile = plateau(
        run.line, (place - reach, place + reach), face, blend_within(rise, min(0.9 * (room - reach), _RAMP * rise))
    )
    run.outlines.append(profile)
    run.mould.metal.append(Prism(profile, 0, run.blend() / 2))
    return run.mould.metal[-1]


def _stands(frame: RollFrames, runs: Sequence[Run], mounting: Mounting) -> tuple[Prism, ...]:
    return tuple(stand(runs, foot, mounting.flare, pedestal_radius(frame)) for foot in mounting.feet)


def mill_outline(
    frame: MillFrame, scheme: Scheme, sections: Mapping[str, Section], mounting: Mounting, fittings: Fittings
) -> Outline:
    window, radius, tops = mounting.window, scheme.corner_radius, ("top_left", "top_right")
    seat, screw = seat_of(frame, sections, fittings.seat_width, fittings.neck, fittings.stud), window.screw_diameter
    solid = dict.fromkeys(("load_left", "load_right"), half_block(screw)) | dict.fromkeys(
        tops, frame.height - seat.root
    )
    solid |= dict.fromkeys(
        ("foot_left", "foot_right"), math.ceil(mounting.flare.run) + sections["post"].sizes.flange / 2
    )
    casting = Casting(scheme, sections, solid, {})
    mould, (low, top), runs = casting.bodies[0], window.guides, runs_of(casting)
    if seat.floor - (STUD_HOLE + 0.25) * seat.stud < (frame.height + screw) / 2:
        raise _no_room_for(screw)
    tie, stands = seated_tie(casting, mould, seat), _stands(frame, runs, mounting)
    for node in tops:
        run_through(runs, node).close(node, frame.height - seat.root, seat.width, seat.floor - seat.root)
    boss, rear = _boss(runs, "load_right", screw, fittings.boss_widths["load_right"]), run_through(runs, "load_left")
    pad = _pad(rear, frame, window)
    for run in runs:
        if run is not rear:
            run.blend()
    start, head = frame.span / 2 - seat.face + max(radius, GAP), frame.span / 2 - seat.head_start
    lower = _rail(casting, mould, scheme.members.index("base"), (start, frame.span - start), low, window)
    upper = _rail(casting, tie, scheme.members.index("tie"), (head, frame.span - head), frame.height - top, window)
    pieces = mould.piece(), tie.piece("tie")
    return Outline(pieces, mounting.feet, casting, (), mounting, seat, (boss,), (lower, upper, pad), stands)


def _beside(along: Point, gap: Point | None, shortest: float) -> list[Point]:
    """What is left of a guide on each side of the lugs."""
    if gap is None:
        return [along]
    parts = (along[0], min(along[1], gap[0])), (max(along[0], gap[1]), along[1])
    return [part for part in parts if part[1] - part[0] > shortest]


def calender_outline(
    frame: CalenderFrame, scheme: Scheme, sections: Mapping[str, Section], mounting: Mounting, fittings: Fittings
) -> Outline:
    window, radius = mounting.window, scheme.corner_radius
    solid = dict.fromkeys(("load_bottom", "load_top", "load_left", "load_right"), half_block(window.screw_diameter))
    casting = Casting(scheme, sections, solid, {})
    mould, runs = casting.bodies[0], runs_of(casting)
    stands = _stands(frame, runs, mounting)
    bosses = tuple(_boss(runs, node, window.screw_diameter, width) for node, width in fittings.boss_widths.items())
    for run in runs:
        run.blend()
    post, beam = (casting.faces[scheme.members.index(member)].left for member in ("post", "beam"))
    end, shelf, side = beam + radius, frame.height - frame.head_height, frame.span / 2 - window.guides.end
    links, right, left = [], None, None
    if frame.tie:
        # A lug's root stays below the guides, or else between the blocks.
        between = min(abs(y - frame.tie_axis) for _, y in window.roll_axes) - (window.block_height + fittings.eye) / 2
        root = round_below(min(_LUG_ROOT * fittings.eye, max(side - post, between)))
        links.append(cross_tie(casting, fittings.pin, fittings.eye, fittings.lug_width, root))
        reach = fittings.eye / 2 + root
        right, left = ((place - reach, place + reach) for place in (frame.tie_axis, shelf - frame.tie_axis))
    # The node that each guided bar leaves, the guide's ends along that bar, and its face.
    on_right = [("base_right", along, side) for along in _beside((end, frame.height - end), right, radius)[::-1]]
    on_left = [("throat", along, side) for along in _beside((casting.outer_radius - beam, shelf - end), left, radius)]
    if not (on_right and on_left):
        raise UnbuildableError(tr("the members leave no room in the window for chocks"))
    nose, reach = post + radius, frame.overhang + post - casting.outer_radius
    head, top = frame.head_height / 2 - window.head_guide, frame.span / 2 + frame.overhang
    in_head = ("nose", (nose, reach), head), ("load_top", (top - reach, top - nose), head)
    rails = tuple(
        _rail(casting, mould, _leaving(casting, node), along, face, window)
        for node, along, face in (on_right[0], on_left[0], *in_head, *on_right[1:], *on_left[1:])
    )
    pieces = (mould.piece(), *(tie.piece("tie") for _, tie in links))
    refuse_clashes(pieces)
    return Outline(
        pieces, mounting.feet, casting, tuple(link for link, _ in links), mounting, None, bosses, rails, stands
    )


def custom_outline(scheme: Scheme, sections: Mapping[str, Section], pins: Mapping[str, float]) -> Outline:
    bars = scheme.structure.bars
    hinges = [name for name, arms in scheme.arms.items() if not any(map(scheme.is_rigid, arms))]
    hinges += [(bar.start, bar.end)[bar.pinned[1]] for bar in bars if bar.pinned[0] != bar.pinned[1]]
    if hinges:
        raise UnbuildableError(tr("a casting cannot hinge at “{node}”; only a tie may have pins", node=hinges[0]))
    casting = Casting(scheme, sections, {}, pins)
    feet = tuple(casting.feet(thread(max(section.height for section in sections.values()) / 8)))
    links = [casting.link(index) for index, bar in enumerate(bars) if all(bar.pinned)]
    pieces = (*(mould.piece() for mould in casting.bodies), *(tie.piece(link.member) for link, tie in links))
    refuse_clashes(pieces)
    return Outline(pieces, feet, casting, tuple(link for link, _ in links))


def refuse_unshaped(scheme: Scheme, sections: Mapping[str, Section]) -> None:
    for index, member in enumerate(scheme.members):
        if sections[member].bare:
            raise UnbuildableError(
                tr("“{member}” is given by bare properties, not by a shape", member=scheme.title(index))
            )
        if sections[member].height < LEAST_HEIGHT or sections[member].least_wall < LEAST_WALL:
            raise UnbuildableError(tr("the section of “{member}” is too small to cast", member=scheme.title(index)))


def refuse_crowded_feet(outline: Outline) -> None:
    """A bolt hole must pass through its own plate alone."""
    plates = [
        shapely.box(foot.x - foot.length / 2, foot.bottom, foot.x + foot.length / 2, foot.top) for foot in outline.feet
    ]
    if shapely.union_all(plates).area < sum(plate.area for plate in plates) - 1e-3:
        raise UnbuildableError(tr("the feet run into one another"))
