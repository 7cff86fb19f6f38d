"""What would crowd a frame's front view: a table that places its features, and notes on its radii."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import shapely
from shapely import affinity

from cadroll.drafting.context import coordinate, figure
from cadroll.drafting.model import Annotation, BareText, Leader, SheetTable
from cadroll.geometry.figures import Disc, polygon
from cadroll.geometry.prisms import Prism
from cadroll.geometry.profile import Point
from cadroll.geometry.regions import fine_region
from cadroll.i18n import tr
from cadroll.parts.frame.model import CustomFrame
from cadroll.parts.frame.mounting import has_legs, pedestal_radius
from cadroll.parts.frame.outline import Outline, end_radius, guide_face
from cadroll.parts.frame.result import FrameVariant
from cadroll.parts.frame.solid_loads import COLLAR


class _Row(NamedTuple):
    """`at` is where its number goes on the front view."""

    at: Point
    label: str
    x: str
    y: str
    across: str


class Features:
    def __init__(self, variant: FrameVariant, outline: Outline) -> None:
        self.variant, self.outline = variant, outline
        self.tables: list[SheetTable] = []
        self.notes: list[str] = []
        self.marks: list[Annotation] = []
        # A custom frame keeps the axes of its table of nodes.
        self.floor = outline.feet[0].bottom if outline.window else 0.0
        self._places()
        self._radii()

    def _point(self, label: str, at: Point, across: str) -> _Row:
        return _Row(at, label, coordinate(at[0]), coordinate(at[1] - self.floor), across)

    def _row(self, label: str, prism: Prism, across: str) -> _Row:
        """Its range, or its corners if it lies askew."""
        sharp = fine_region(polygon((corner.x, corner.y) for corner in prism.profile.corners))
        if prism.cut:
            envelope = shapely.union_all(
                [
                    item.region
                    for mould in self.outline.casting.bodies
                    for item in mould.metal
                    if item not in (*self.outline.stands, *self.outline.rails)
                ]
            )
            sharp = (sharp & envelope).convex_hull.simplify(1e-4)
        at, sharp = sharp.centroid.coords[0], affinity.translate(sharp, 0, -self.floor)
        if not prism.cut or sharp.area > sharp.envelope.area * (1 - 1e-6):
            left, low, right, high = map(coordinate, sharp.bounds)
            return _Row(at, label, f"{left} … {right}", f"{low} … {high}", across)
        xs, ys = ("; ".join(map(coordinate, column)) for column in zip(*sharp.exterior.coords[:-1], strict=True))
        return _Row(at, label, xs, ys, across)

    def _guide_rows(self) -> Iterator[_Row]:
        """By the ends of their faces. The view places the faces themselves, and a tie's guide is on its own sheet."""
        for index, rail in enumerate(self.outline.rails):
            if self.outline.seat and index == 1:
                continue
            radius, ((x0, y0), (x1, y1)) = figure(end_radius(rail)), guide_face(rail)
            pad = self.outline.seat and index == 2
            label = tr("Pad, ends R{radius}", radius=radius) if pad else tr("Guide, ends R{radius}", radius=radius)
            xs, ys = (
                "—" if abs(b - a) < 1e-6 else f"{coordinate(min(a, b))} … {coordinate(max(a, b))}"
                for a, b in ((x0, x1), (y0 - self.floor, y1 - self.floor))
            )
            yield _Row((0.7 * x0 + 0.3 * x1, 0.7 * y0 + 0.3 * y1), label, xs, ys, figure(2 * rail.high))

    def _blend_rows(self) -> Iterator[_Row]:
        """By the edge of the wider part. The feet's are in a note."""
        stands = [stand.profile for stand in self.outline.stands]
        for cove in {cove.step: cove for cove in self.outline.pieces[0].coves if cove.loop not in stands}.values():
            widths = f"{figure(2 * (cove.level + cove.blend.rise))} … {figure(2 * cove.level)}"
            label = tr("Blend R{radius}, from its wide end", radius=figure(cove.blend.radius))
            yield self._point(label, cove.step.origin, widths)

    def _radii(self) -> None:
        frame, outline = self.variant.frame, self.outline
        if outline.mounting and not isinstance(frame, CustomFrame):
            radii = {"boss": figure(outline.bosses[0].radius), "foot": figure(outline.mounting.flare.radius)}
            self.notes.append(tr("Roots of the round bosses: R{boss}. Flares at the feet: R{foot}.", **radii))
            faced = figure(math.ceil(2 * COLLAR * outline.screws[0].diameter))
            self.notes.append(tr("Face the inner end of each screw bore to ⌀{size}, for its nut.", size=faced))
            if not has_legs(frame):
                self.notes.append(
                    tr("Between the feet and the base: R{radius}.", radius=figure(pedestal_radius(frame)))
                )
            self.notes += [
                tr("Roots of the lugs: R{radius}.", radius=figure(link.root_radius)) for link in outline.links
            ]

    def _places(self) -> None:
        outline, casting, rows = self.outline, self.outline.casting, list[_Row]()
        for pocket in (pocket for mould in casting.bodies for pocket in mould.pockets):
            if pocket.low:
                rows.append(self._row(tr("Recess"), pocket, tr("web {size}", size=figure(2 * pocket.low))))
            else:
                rows.append(self._row(tr("Core"), pocket, figure(2 * pocket.high)))
        rows += [*self._guide_rows(), *self._blend_rows()]
        for link in outline.links:
            gap = figure(self.variant.sections[link.member].sizes.width)
            across = tr("{width}, slot {slot}", width=figure(link.lug_width), slot=gap)
            label = tr("Lug R{radius}, pin ⌀{pin}H9", radius=figure(link.eye / 2), pin=figure(link.pin))
            rows += [self._point(label, pin, across) for pin in link.pins]
        # A custom frame's nodes have the first numbers.
        first = len(frame.nodes) + 1 if isinstance(frame := self.variant.frame, CustomFrame) else 1
        cells = [[str(number), *row[1:]] for number, row in enumerate(rows, first)]
        self.marks += [BareText(row.at, str(number)) for number, row in enumerate(rows, first)]
        cells += self._core_holes()
        if cells:
            stated = {"guide width": outline.window.guide_width} if outline.window else {}
            title = f"{tr('Places of the features')}: {tr('X right, Y up')}"
            self.tables.append(SheetTable(title, [tr("No."), "", "X", "Y", tr("Across the frame")], cells, stated))
        if outline.window:
            self.marks.append(Leader((0, self.floor), "X = 0, Y = 0", "below"))

    def _core_holes(self) -> Iterator[list[str]]:
        """Those in a line share a row. They are plain to see, and so have no number."""
        casting = self.outline.casting
        slots = (slot for mould in casting.bodies for slot in mould.slots if slot.high == casting.beyond)
        left = [slot.loop for slot in slots if isinstance(slot.loop, Disc)]
        while left:
            lines = ([hole for hole in left if abs(hole.centre[axis] - left[0].centre[axis]) < 1e-6] for axis in (0, 1))
            line = max(lines, key=len)
            rows = [self._point("", hole.centre, "") for hole in sorted(line, key=lambda hole: hole.centre)]
            xs, ys = (
                "; ".join(dict.fromkeys(column)) for column in zip(*((row.x, row.y) for row in rows), strict=True)
            )
            yield ["", tr("Core hole"), xs, ys, f"⌀{figure(line[0].diameter)}"]
            left = [hole for hole in left if hole not in line]
