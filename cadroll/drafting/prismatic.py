"""The views of a part that is made of prisms along z, with a size to each of its faces and a table of its holes."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

from cadroll.drafting.chains import Chains
from cadroll.drafting.context import coordinate, figure
from cadroll.drafting.model import (
    Annotation,
    Circle,
    Diameter,
    Leader,
    Line,
    Linear,
    Radius,
    Roughness,
    Shape,
    SheetTable,
    Side,
    View,
)
from cadroll.drafting.outlines import is_plain, outline_view
from cadroll.drafting.slabs import Axis, Face, Slabs
from cadroll.geometry.figures import Disc
from cadroll.geometry.prisms import Cylinder, Prism
from cadroll.geometry.profile import Point, Profile
from cadroll.i18n import tr

ViewName = Literal["front", "plan", "left"]
_AXES: dict[ViewName, tuple[Axis, Axis]] = {"front": ("x", "y"), "plan": ("x", "z"), "left": ("z", "y")}
_OUTLINE_ON_PAPER = 45.0
_PLACES_IN_A_ROW = 4


class Fitted(NamedTuple):
    """A size between two faces that the part's work depends on."""

    axis: Axis
    start: float
    end: float
    fit: str = ""


class Hole(NamedTuple):
    """One along y is a `Cylinder`, and one along z a `Prism` of a disc. `size` is as the shop reads it."""

    body: Cylinder | Prism
    size: str


def _at(view: ViewName, **place: float) -> Point:
    across, up = (place[axis] for axis in _AXES[view])
    return across, -up if view == "plan" else up


@dataclass(frozen=True)
class PrismaticPart:
    """`bore` goes right through along z. `finishes` are Ra by a face's axis and place. `second` is the other view."""

    prisms: Sequence[Prism]
    second: ViewName
    holes: Sequence[Hole] = ()
    bore: Disc | None = None
    bore_finish: float = 1.6
    fitted: Sequence[Fitted] = ()
    finishes: Mapping[tuple[Axis, float], float] = field(default_factory=dict)
    centres: Sequence[Point] = ()  # of the arcs in its free outlines

    @cached_property
    def _slabs(self) -> Slabs:
        return Slabs(self.prisms)

    @cached_property
    def _faces(self) -> list[Face]:
        """Those in x and y of a free outline are in its table instead."""
        plain = [prism for prism in self.prisms if is_plain(prism.loop)]
        if len(plain) == len(self.prisms):
            return self._slabs.faces()
        return [face for face in self._slabs.faces() if face.axis == "z"] + [
            f for f in Slabs(plain).faces() if f.axis != "z"
        ]

    @cached_property
    def faces(self) -> dict[str, list[float]]:
        found: dict[str, list[float]] = defaultdict(list)
        for face in sorted(self._faces, key=lambda face: face.place):
            if not found[face.axis] or face.place - found[face.axis][-1] > 0.011:
                found[face.axis].append(face.place)
        return dict(found)

    @cached_property
    def _bounds(self) -> dict[Axis, tuple[float, float]]:
        lefts, lows, rights, highs = zip(*(prism.region.bounds for prism in self.prisms), strict=True)
        levels = self._slabs.levels
        return {"x": (min(lefts), max(rights)), "y": (min(lows), max(highs)), "z": (levels[0], levels[-1])}

    @property
    def largest(self) -> float:
        return max(high - low for low, high in self._bounds.values())

    def _middle(self, axis: Axis) -> float | None:
        """Of faces that lie in pairs about it."""
        places = self.faces[axis]
        middle = (places[0] + places[-1]) / 2
        paired = all(abs(a + b - 2 * middle) < 0.011 for a, b in zip(places, reversed(places), strict=True))
        centred = self.bore is None or axis == "z" or abs(self.bore.centre[axis == "y"] - middle) < 0.011
        return middle if paired and centred and (len(places) > 2 or (self.bore and axis != "z")) else None

    def _links(self, axis: Axis) -> Iterator[Fitted]:
        """The fitted sizes, the whole, and then each other face from the nearest of their ends: none twice."""
        places, chains, middle = self.faces[axis], Chains(), self._middle(axis)
        links = [link for link in self.fitted if link.axis == axis]
        anchors = [place for link in links for place in (link.start, link.end)] or [places[0], places[-1]]
        if middle is not None:
            links += [Fitted(axis, a, b) for a, b in zip(places, reversed(places), strict=True) if a < b]
        else:
            centre = [self.bore.centre[axis == "y"]] if self.bore and axis != "z" else []
            links += [Fitted(axis, anchors[0], place) for place in centre]
            links.append(Fitted(axis, places[0], places[-1]))
            links += [Fitted(axis, min(anchors, key=lambda end: abs(end - place)), place) for place in places]
        for link in links:
            if not chains.tied(link.start, link.end):
                chains.tie(link.start, link.end)
                yield link

    def _home(self, axis: Axis) -> tuple[ViewName, Side]:
        """The view and the side that have the sizes along this axis."""
        if axis == "z":
            return (self.second, "left" if self.second == "plan" else "below")
        return "front", "left" if axis == "y" else "above" if self.second == "plan" else "below"

    def _foot(self, axis: Axis, place: float) -> Point:
        """Where an extension line leaves that face, or else the bore's centre."""
        view, side = self._home(axis)
        (other,) = set(_AXES[view]) - {axis}
        reaches = [
            end
            for face in self._faces
            if face.axis == axis and abs(face.place - place) < 0.011
            for end in face.spans[other]
        ]
        if not reaches and self.bore:
            return self.bore.centre
        return _at(view, **{axis: place, other: max(reaches) if side == "above" else min(reaches)})

    def _sizes(self, view: ViewName) -> Iterator[Annotation]:
        for axis in _AXES[view]:
            home, side = self._home(axis)
            for _, start, end, fit in self._links(axis) if home == view else ():
                yield Linear(self._foot(axis, start), self._foot(axis, end), side, value=abs(end - start), fit=fit)

    def _signs(self, view: ViewName) -> Iterator[Annotation]:
        for (axis, place), value in self.finishes.items():
            if self._home(axis)[0] != view:
                continue
            (other,) = set(_AXES[view]) - {axis}
            alike = (face for face in self._faces if face.axis == axis and abs(face.place - place) < 0.011)
            face = max(alike, key=lambda face: face.spans[other][1] - face.spans[other][0])
            start, end = (_at(view, **{axis: place, other: reach}) for reach in face.spans[other])
            index = _AXES[view].index(axis)
            sides: tuple[Side, Side] = ("below", "above") if index else ("left", "right")
            yield Roughness(start, end, sides[self._faces_forward(face) != (view == "plan" and axis == "z")], value)

    def _faces_forward(self, face: Face) -> bool:
        """Whether its air lies toward larger values."""
        inside = {axis: sum(span) / 2 for axis, span in face.spans.items()} | {face.axis: face.place - 0.02}
        if face.axis == "z":
            return face.place > sum(self._bounds["z"]) / 2
        return self._slabs.holds(inside["x"], inside["y"], inside["z"])

    def _radii(self) -> Iterator[Annotation]:
        arcs = [edge for prism in self.prisms if is_plain(prism.loop) for edge in prism.profile.edges]
        for edge in {round(edge.radius, 2): edge for edge in arcs if edge.centre}.values():
            if edge.centre:
                angle = math.atan2(edge.middle[1] - edge.centre[1], edge.middle[0] - edge.centre[0])
                yield Radius(edge.centre, edge.radius, angle, abs(edge.sweep) / 3, value=edge.radius)

    def _hole_shapes(self, view: ViewName) -> Iterator[Shape]:
        bodies = [hole.body for hole in self.holes] + ([Prism(self.bore, *self._bounds["z"])] if self.bore else [])
        for body in bodies:
            if isinstance(body, Cylinder):
                ends = [{"x": x, "y": y, "z": body.z} for x, y in (body.start, body.end)]
                diameter = body.diameter
            else:
                assert isinstance(body.loop, Disc)
                (x, y), diameter = body.loop.centre, body.loop.diameter
                ends = [{"x": x, "y": y, "z": z} for z in (body.low, body.high)]
            start, end = (complex(*_at(view, **place)) for place in ends)
            if abs(end - start) < 1e-6:
                yield Circle((start.real, start.imag), diameter, crossed=True)
                continue
            side = 0.5j * diameter * (end - start) / abs(end - start)
            for shift in (0, side, -side):
                yield Line(
                    tuple((p.real, p.imag) for p in (start + shift, end + shift)), "hidden" if shift else "centre"
                )

    def _centre_lines(self, view: ViewName) -> Iterator[Shape]:
        for axis, other in (_AXES[view], _AXES[view][::-1]):
            if (middle := self._middle(axis)) is not None:
                yield Line(tuple(_at(view, **{axis: middle, other: end}) for end in self._bounds[other]), "centre")

    def _origin(self, view: ViewName) -> Point:
        """A real corner at the lower left, that the tables count from."""
        across, up = _AXES[view]
        corners = (
            _at(view, **{across: face.place, up: end})
            for face in self._faces
            if face.axis == across
            for end in face.spans[up]
        )
        return min(corners, key=lambda corner: (round(corner[1], 3), corner[0]))

    def _in_wider(self, hole: Disc, z: float) -> bool:
        """Whether it opens into a counterbore there."""
        others = (body for body, _ in self.holes if isinstance(body, Prism) and body.low < z < body.high)
        return any(
            isinstance(o.loop, Disc) and o.loop.centre == hole.centre and o.loop.diameter > hole.diameter
            for o in others
        )

    def _hole_table(self, view: ViewName) -> SheetTable | None:
        """Of the holes that are seen end on there. Those in a line share a row."""
        lines: dict[tuple[str, str, float], set[float]] = defaultdict(set)
        left, low = self._origin(view)
        for body, size in self.holes:
            if isinstance(body, Cylinder) and view == "plan":
                x, y, depth = body.start[0], -body.z, tr("through")
            elif isinstance(body, Prism) and isinstance(body.loop, Disc) and view == "front":
                x, y = body.loop.centre
                ends = body.low - 0.02, body.high + 0.02
                through = not any(self._slabs.holds(x, y, z) and not self._in_wider(body.loop, z) for z in ends)
                depth = tr("through") if through else figure(body.high - body.low, 1)
            else:
                continue
            lines[size, depth, round(x - left, 2)].add(round(y - low, 2))
        rows = [
            [size, str(len(part)), coordinate(x), "; ".join(map(coordinate, part)), depth]
            for (size, depth, x), ys in sorted(lines.items())
            for part in (sorted(ys)[at : at + _PLACES_IN_A_ROW] for at in range(0, len(ys), _PLACES_IN_A_ROW))
        ]
        title = tr("Holes, plan") if view == "plan" else tr("Holes, front view")
        header = [tr("Size"), tr("Qty"), "X", "Y", tr("Depth")]
        return SheetTable(f"{title}: {tr('X right, Y up')}", header, rows) if rows else None

    def _outlines(self) -> Iterator[tuple[View, SheetTable, Leader]]:
        """Each free outline once, and a pointer to it on the second view."""
        kinds: dict[Profile, Prism] = {}
        for prism in self.prisms:
            if not is_plain(prism.loop):
                kinds.setdefault(prism.profile, prism)
        for index, (profile, prism) in enumerate(kinds.items(), 1):
            title, (left, _, right, top) = tr("Outline {number}", number=index), prism.region.bounds
            holes = [hole for hole in prism.holes if not isinstance(hole, Disc)]
            at = _at(self.second, x=right if self.second == "plan" else left, y=top, z=(prism.low + prism.high) / 2)
            pointer = Leader(at, title, "right" if self.second == "plan" else "above")
            yield *outline_view(profile, holes, self.centres, self._origin("front"), title, _OUTLINE_ON_PAPER), pointer

    def fields(self, paper: float) -> dict[str, Any]:
        """What a `Drawing` takes from here. The part's longest size is at least `paper` mm."""
        outlines, views, tables = list(self._outlines()), [], []
        for name in ("front", self.second):
            lines = {"front": self._slabs.front, "plan": self._slabs.plan, "left": self._slabs.left}[name]()
            marks = [*self._sizes(name), *self._signs(name)]
            if table := self._hole_table(name):
                tables.append(table)
            if table or (outlines and name == "front"):
                marks.append(Leader(self._origin(name), "X = 0, Y = 0", "below"))
            marks += self._radii() if name == "front" else (pointer for _, _, pointer in outlines)
            if (bore := self.bore) and name == "front":
                (x, y), radius = bore.centre, bore.diameter / 2
                marks.append(Diameter(bore.centre, bore.diameter, value=bore.diameter, name="bore", fit="H7"))
                marks.append(Roughness((x, y - radius), (x, y - radius), "above", self.bore_finish))
            across, up = _AXES[name]
            views.append(
                View(
                    [*lines, *dict.fromkeys(self._hole_shapes(name)), *self._centre_lines(name)],
                    marks,
                    place="below" if name == "plan" else "right" if name == "left" else "free",
                    least_scale=paper / self.largest,
                    axes=(across, "-z" if name == "plan" else up),
                )
            )
        return {
            "views": [*views, *(view for view, _, _ in outlines)],
            "tables": [*tables, *(table for _, table, _ in outlines)],
            "faces": self.faces,
        }
