"""A frame's views: from the front and the left, its members' sections, a boss and a foot."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import affinity

from cadroll.drafting.context import figure
from cadroll.drafting.model import (
    DIAMETER,
    Annotation,
    Arc,
    Circle,
    CuttingPlane,
    Diameter,
    Hatch,
    Line,
    Linear,
    Pen,
    Region,
    Roughness,
    Shape,
    Side,
    View,
)
from cadroll.drafting.shapes import regions
from cadroll.geometry.figures import Axes, box
from cadroll.geometry.prisms import Prism
from cadroll.geometry.profile import Point
from cadroll.geometry.regions import bounds
from cadroll.i18n import tr
from cadroll.parts.frame.layers import CastPiece
from cadroll.parts.frame.mould import Foot, edge_radius
from cadroll.parts.frame.outline import Boss, Outline, guide_face
from cadroll.parts.frame.projection import Trace, cut_areas, front_edges, hole_edges, side_edges
from cadroll.parts.frame.section import Section

# Ra, in micrometres.
SLIDING, FITTED, BEARING = 1.6, 3.2, 6.3
_TRIED_CUTS = 23


def size(name: str, value: float, start: Point, end: Point, side: Side, **wording: Any) -> Linear:
    return Linear(start, end, side, value=value, name=name, **wording)


def metal(area: shapely.Geometry, hatch: Hatch = "right", pen: Pen | None = "outline") -> list[Shape]:
    return regions(shapely.get_parts(area.simplify(1e-6)), hatch, pen)


def _shape(trace: Trace) -> Shape:
    pen: Pen = "hidden" if trace.hidden else "outline"
    if trace.centre is None:
        return Line([(x, y) for x, y in trace.points.tolist()], pen)
    if math.dist(trace.points[0], trace.points[-1]) < 1e-5:
        return Circle(trace.centre, 2 * trace.radius, pen, crossed=not trace.hidden)
    start, end = (math.atan2(y, x) for x, y in trace.points[[0, -1]] - trace.centre)
    return Arc(trace.centre, trace.radius, start, end, pen)


def front(pieces: Sequence[CastPiece], *, hidden: bool = True) -> list[Shape]:
    shapes = [_shape(trace) for trace in front_edges(pieces) if hidden or not trace.hidden]
    for hole, edges in hole_edges(pieces) if hidden else ():
        shapes += [Line((hole.start, hole.end), "centre"), *(Line(edge, "hidden") for edge in edges)]
    return shapes


def from_the_left(pieces: Sequence[CastPiece]) -> list[Shape]:
    _, low, _, high = bounds([piece.silhouette for piece in pieces])
    shapes = [*map(_shape, side_edges(pieces)), Line([(0, low), (0, high)], "centre")]
    bosses = [boss for piece in pieces for boss in piece.bosses]
    holes = [hole for piece in pieces for hole in piece.holes]
    for z, start, end in dict.fromkeys((hole.z, hole.start[1], hole.end[1]) for hole in holes if hole.z):
        shapes.append(Line([(z, start), (z, end)], "centre"))
    for item in (*bosses, *holes):
        (x0, y0), (x1, y1), half = item.start, item.end, item.diameter / 2
        if x1 < x0 - 1e-6:
            shapes.append(Circle((0, y0), item.diameter, crossed=item in bosses))
        elif item in bosses and y1 > y0 + 1e-6:
            shapes.append(Line([(-half, y0), (-half, y1), (half, y1), (half, y0)]))
    return shapes


class Cut(NamedTuple):
    """A place where a member has its plain section, and the height and width of the guide on it there."""

    start: Point
    end: Point
    rail: Point

    def plane(self, letter: str) -> CuttingPlane:
        """A level cut is seen from above, so that x keeps its direction."""
        start, end = sorted((self.start, self.end))
        return CuttingPlane(start, end, letter)


def _rise(rail: Prism) -> float:
    (x0, y0), (x1, y1) = guide_face(rail)
    left, low, right, high = rail.region.bounds
    return float(right - left if abs(x1 - x0) < abs(y1 - y0) else high - low)


def _is_on(rail: Prism, line: Axes, face: float) -> bool:
    return bool(rail.region.distance(shapely.LineString([line.at(0, face), line.at(1e6, face)])) < 1e-6)


def plain_cut(outline: Outline, bars: Sequence[int]) -> tuple[int, Cut | None]:
    """The bar to draw and, if it has a length that no joint, rib or boss disturbs, a place in the longest."""
    casting = outline.casting
    arcs = shapely.union_all([cove.region() for piece in outline.pieces for cove in piece.coves])
    found: tuple[float, int, Cut | None] = 0.0, bars[0], None
    for bar in bars:
        (line, length), (right, left), section = casting.scheme.line(bar), casting.faces[bar], casting.sections[bar]
        places = (length * (np.arange(_TRIED_CUTS) + 0.5) / _TRIED_CUTS).tolist()
        reach, area = (
            section.height / 2 + max((_rise(rail) for rail in outline.rails if _is_on(rail, line, left)), default=0),
            float(section.properties().area[0]),
        )
        inside, inner, outer = (
            sum(cut_areas(piece, *([line.at(s, t) for s in places] for t in ends)) for piece in outline.pieces)
            for ends in ((right, left), (left, left + reach), (right - section.height / 2, right))
        )
        beside = shapely.linestrings([(line.at(s, left), line.at(s, left + reach)) for s in places])
        rises, widths = np.zeros((2, len(places)))
        for rail in outline.rails[: 2 if outline.seat else None]:
            own = shapely.length(shapely.intersection(beside, rail.region))
            level = np.isclose(own, own.max())
            rises, widths = np.where(level & (own > 0), own, rises), np.where(level & (own > 0), 2 * rail.high, widths)
        plain = np.abs(inside - area) + np.abs(inner - widths * rises) + outer < 1e-4 * area
        plain &= ~shapely.intersects(shapely.linestrings([(line.at(s, right), line.at(s, left)) for s in places]), arcs)
        # A cut keeps away from the ends of its run, and from the lines that go through the nodes and the middle.
        along = (np.array(list(casting.nodes.values())) - line.origin) @ (math.cos(line.angle), math.sin(line.angle))
        room = np.abs(np.subtract.outer(places, [*along, length / 2, *np.array(places)[~plain]])).min(1)
        changes = np.flatnonzero(np.diff(np.pad(plain, 1).astype(int))).reshape(-1, 2).tolist()
        for first, last in changes:
            at = first + int(room[first:last].round(6).argmax())
            if (run := (last - first) * length) > found[0] * (1 + 1e-9):
                rise = round(float(rises[at]), 6) if rises[at] < reach - 1e-6 else 0.0
                ends = line.at(places[at], right), line.at(places[at], left + rise)
                found = run, bar, Cut(*ends, (rise, float(widths[at])))
    return found[1:]


class Facing(NamedTuple):
    """How a section is laid on the sheet: as it lies in the front view if its member is level or upright."""

    angle: float

    @property
    def lying(self) -> bool:
        return abs(math.cos(self.angle)) < 1e-6

    def at(self, across: float, z: float) -> Point:
        """`across` is toward the member's left face."""
        if self.lying:
            return -across * math.copysign(1, math.sin(self.angle)), z
        return z, across * math.copysign(1, math.cos(self.angle))

    def box(self, across: Point, z: Point) -> shapely.Geometry:
        return shapely.Polygon([self.at(across[i], z[j]) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))])

    def side(self, across: float, z: float) -> Side:
        x, y = self.at(across, z)
        return ("right" if x > 0 else "left") if x else "above" if y > 0 else "below"

    def size(self, name: str, value: float, start: Point, end: Point, way: Point, **wording: Any) -> Linear:
        return size(name, value, self.at(*start), self.at(*end), self.side(*way), **wording)


def section_area(section: Section, facing: Facing) -> shapely.Geometry:
    """About the middle of its height."""
    (height, width, web, flange), (webs, flanges) = section.sizes, section.plates
    way = -1 if section.flipped else 1
    area = facing.box((-height / 2, height / 2), (-width / 2, width / 2))
    across = way * (height / 2 - flange), -way * (height / 2 - flange if flanges == 2 else height)
    voids = {0: [], 1: [(web / 2, width), (-width, -web / 2)], 2: [(web - width / 2, width / 2 - web)]}[webs]
    return area - shapely.union_all([facing.box(across, z) for z in voids]) if voids else area


def _section_sizes(section: Section, facing: Facing, key: str) -> Iterator[Linear]:
    (height, width, web, flange), (webs, flanges) = section.sizes, section.plates
    way = -1 if section.flipped else 1
    top, edge = way * height / 2, width / 2
    foot = edge if flanges != 1 or webs == 2 else web / 2
    yield facing.size(f"{key} height", height, (-top, foot), (top, edge), (0, 1))
    outer = top if flanges == 1 else -height / 2
    yield facing.size(f"{key} width", width, (outer, -edge), (outer, edge), (outer, 0))
    if not webs:
        return
    inner = top - way * flange
    yield facing.size(f"{key} flange", flange, (inner, -edge if webs == 1 else web - edge), (top, -edge), (0, -1))
    faces = (-web / 2, web / 2) if webs == 1 else (edge - web, edge)
    level = -top if flanges == 1 else flange - height / 2
    yield facing.size(f"{key} web", web, (level, faces[0]), (level, faces[1]), (level if flanges == 1 else -1, 0))


def section_required(section: Section, key: str) -> dict[str, float]:
    return {f"{key} {name}": value for name, value in section.sizes._asdict().items() if value}


def _least_scale(section: Section) -> float:
    largest = max(section.sizes)
    return min(max(26 / largest, 2.5 / section.least_wall), 70 / largest)


def section_view(section: Section, facing: Facing, key: str, title: str, guide: Point = (0.0, 0.0)) -> View:
    """`guide` is the height and the width of one on the left face."""
    area, sizes = section_area(section, facing), list[Annotation](_section_sizes(section, facing, key))
    rise, width = guide
    face, half = section.height / 2, width / 2
    if rise:
        area |= facing.box((face, face + rise), (-half, half))
        sizes += [
            facing.size("guide width", width, (face + rise, -half), (face + rise, half), (1, 0)),
            facing.size("", rise, (face, section.sizes.width / 2), (face + rise, half), (0, 1), suffix="*"),
        ]
    axis = Line([facing.at(-face, 0), facing.at(face + rise, 0)], "centre")
    return View([*metal(area), axis], sizes, title=title, least_scale=_least_scale(section))


def compared_sections(before: Section, after: Section, title: str, scale: float) -> View:
    """Side by side, each with its height and its width."""
    shapes: list[Shape] = []
    sizes: list[Annotation] = []
    gap = 5 / scale
    for section, way in ((before, -1), (after, 1)):
        half, top = section.sizes.width / 2, section.height / 2
        near, far = way * gap, way * (gap + 2 * half)
        shapes += metal(affinity.translate(section_area(section, Facing(0)), (near + far) / 2))
        sizes.append(size("", section.height, (far, -top), (far, top), "left" if way < 0 else "right"))
        sizes.append(size("", 2 * half, (near, -top), (far, -top), "below"))
    return View(shapes, sizes, title=title, least_scale=scale)


def thickest_wall(section: Section) -> float:
    height, width, web, flange = section.sizes
    return max(web, flange) if section.plates.webs else min(height, width)


def boss_view(outline: Outline, boss: Boss, screw: float, key: str, title: str) -> View:
    """Cut along the screw's axis."""
    casting = outline.casting
    facing, height = Facing(casting.scheme.line(boss.bar).axes.angle), casting.sections[boss.bar].height
    tip, bore, edge, round_ = -boss.rise, screw / 2, boss.width / 2, boss.diameter / 2
    block = facing.box((0, height), (-edge, edge)) | facing.box((tip, 0), (-round_, round_))
    shapes = metal(block - facing.box((tip - 1, height + 1), (-bore, bore)))
    shapes += [Line([facing.at(level, -bore), facing.at(level, bore)]) for level in (tip, height)]
    shapes.append(Line([facing.at(tip, 0), facing.at(height, 0)], "centre"))
    sizes: list[Annotation] = [
        facing.size("screw", screw, (tip, -bore), (tip, bore), (-1, 0), prefix=DIAMETER, fit="H7"),
        facing.size("boss", boss.diameter, (tip, -round_), (tip, round_), (-1, 0), prefix=DIAMETER),
        facing.size(f"{key} width", boss.width, (height, -edge), (height, edge), (1, 0)),
        facing.size("boss rise", boss.rise, (tip, round_), (0, edge), (0, 1)),
        Roughness(facing.at(tip, -bore), facing.at(height, -bore), facing.side(0, 1), FITTED),
    ]
    return View(shapes, sizes, title=title, least_scale=min(12 / screw, 60 / max(height, boss.width)))


def casting_notes(outline: Outline, pieces: Sequence[CastPiece]) -> list[str]:
    casting = outline.casting
    ties = {piece.member for piece in pieces}
    members = zip(casting.scheme.members, casting.sections, strict=True)
    sections = [section for member, section in members if (member if casting.scheme.is_tie(member) else "") in ties]
    notes = [tr("Casting radii not shown: R{radius}.", radius=figure(edge_radius(sections)))]
    if any(section.plates.webs for section in sections):
        notes.append(tr("Corners of recesses and cores: R{radius}.", radius=figure(casting.pocket_radius)))
        if casting.floor_radius:
            notes.append(tr("Between their walls and the webs: R{radius}.", radius=figure(casting.floor_radius)))
    if casting.scheme.custom and any(section.shape == "box" for section in sections):
        boxes = (section.sizes for section in sections if section.shape == "box")
        rises = sorted({min(sizes.web, (sizes.width - 2 * sizes.web) / 4) for sizes in boxes})
        text = tr(
            "Core holes ⌀{hole} have rims ⌀{rim} inside, {rise} high.",
            hole=figure(casting.core_hole),
            rim=figure(2 * casting.core_hole),
            rise="…".join(dict.fromkeys(figure(rise, 1) for rise in (rises[0], rises[-1]))),
        )
        notes.append(text)
    if "" in ties and any(edge.sweep > 0 for joint in casting.joints.values() for edge in joint.profile.edges):
        notes.append(tr("Rounded outer corners: R{radius}.", radius=figure(casting.outer_radius)))
    return notes


def foot_view(foot: Foot, key: str, title: str) -> View:
    x, z, along, across = foot.length / 2, foot.width / 2, foot.pitch / 2, foot.cross_pitch / 2
    shapes: list[Shape] = [
        Region(box(-x, -z, x, z), hatch="none"),
        Line([(-x, 0), (x, 0)], "centre"),
        Line([(0, -z), (0, z)], "centre"),
        *(Circle(bolt, foot.hole, crossed=True) for bolt in foot.bolts),
    ]
    sizes: list[Annotation] = [
        size(f"{key} length", foot.length, (-x, -z), (x, -z), "below"),
        size(f"{key} width", foot.width, (x, -z), (x, z), "right"),
        size(f"{key} pitch", foot.pitch, (-along, -across), (along, -across), "below"),
        size(f"{key} cross pitch", foot.cross_pitch, (along, -across), (along, across), "right"),
        Diameter((-along, across), foot.hole, value=foot.hole, name="bolt hole", prefix=tr("{count}×", count=4)),
    ]
    return View(shapes, sizes, title=title, least_scale=min(2.5 / foot.hole, 70 / max(foot.length, foot.width)))
