"""The views, sizes and tables of a turned body: a whole roll, or one piece of a built-up one."""

import cmath
import math
from collections import defaultdict
from dataclasses import replace
from itertools import count
from typing import Any

from cadroll.drafting.context import figure, signed
from cadroll.drafting.model import (
    DIAMETER,
    Across,
    Annotation,
    CuttingPlane,
    DetailMark,
    Diameter,
    Line,
    Linear,
    Region,
    Roughness,
    Shape,
    SheetTable,
    Side,
    Tolerance,
    View,
    letter,
    section_title,
)
from cadroll.drafting.parts import roll_fittings
from cadroll.drafting.parts import roll_views as views
from cadroll.drafting.parts.roll_making import grinding_note
from cadroll.geometry.figures import box, pair, polygon
from cadroll.i18n import tr
from cadroll.parts.roll.keyways import Keyway
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.outline import Chamfer, Notch, Outline
from cadroll.parts.roll.shaft import Channels, Piece
from cadroll.standards.fits import grade_width
from cadroll.standards.sizes import keyway_root_radius

# More kinds of fillet or chamfer than this go into a table.
_MOST_FILLETS, _MOST_CHAMFERS = 6, 5
# Ra of the fillets and the bore, for the finish that the fatigue check assumes.
_FINISH = {"ground": 0.8, "machined": 3.2}


def _name(kind: str, size: float) -> str:
    return f"{kind} {figure(size)}"


def _required(outline: Outline) -> dict[str, float]:
    """The outline's sizes. The lengths of its sections and the places of its keyways are added as they are drawn."""
    sizes = {"length": outline.length}
    sizes |= {_name("diameter", step.diameter): step.diameter for step in outline.outside}
    sizes |= {f"bore {i}": step.diameter for i, step in enumerate(outline.bore, 1) if step.diameter}
    sizes |= {f"bore step {i}": min(s.end, outline.length - s.end) for i, s in enumerate(outline.bore[:-1], 1)}
    sizes |= {_name("fillet", notch.radius): notch.radius for notch in outline.notches if notch.radius}
    sizes |= {_name("chamfer", chamfer.size): chamfer.size for chamfer in outline.chamfers}
    for keyway in outline.keyways:
        sizes[_name("keyway width", keyway.width)] = keyway.width
        sizes[_name("keyway depth", keyway.depth)] = keyway.depth
        sizes[_name("length of the keyway at", keyway.start)] = keyway.end - keyway.start
    for piece in outline.pieces:
        if channels := piece.section.channels:
            sizes[f"{piece.key} channels"] = channels.diameter
            sizes[f"{piece.key} channel circle"] = channels.pitch_diameter
    return sizes


class RollSheet:
    """Collects the views, tables and notes."""

    def __init__(self, roll: Roll, outline: Outline) -> None:
        self.roll, self.outline = roll, outline
        self.omit = views.barrel_break(self.outline)
        self.section = views.axial_section(self.outline)
        self.shapes: list[Shape] = list(self.section)
        self.annotations: list[Annotation] = []
        self.views: list[View] = []
        self.tables: list[SheetTable] = []
        self.notes: list[str] = []
        self.required = _required(self.outline)
        self.faces: list[float] = []
        self.letters = map(letter, count())
        self.sections: dict[object, str] = {}

    def bore(self) -> None:
        self.faces += [step.end for step in self.outline.bore]
        self.annotations += [*views.bore_diameters(self.outline, self.omit), *views.bore_depths(self.outline)]

    def step_tables(self) -> None:
        """In place of the dimensions of a roll with very many steps."""
        header = [tr("From the left end"), tr("Length"), tr("Diameter")]
        for title, steps, kind in (
            (tr("Outside"), self.outline.outside, "diameter"),
            (tr("Bore"), self.outline.bore, "bore"),
        ):
            rows = [[figure(step.start), figure(step.end - step.start), figure(step.diameter)] for step in steps]
            states = {name: size for name, size in self.required.items() if name.startswith(kind)}
            self.tables.append(SheetTable(title, header, rows, states))

    def outside(self, journals: tuple[Piece, ...], *, finished: bool = True) -> None:
        """The surfaces of a piece that is not `finished` get their fits and tolerances on the assembly's sheet."""
        outline = self.outline
        surfaces = views.surfaces(outline, journals)
        datums = {s: next(self.letters) for s in surfaces if any(s.start <= p.start < s.end for p in journals)}
        # The chain of lengths is left open at the section whose length matters least.
        open_link = max(surfaces, key=lambda s: (("barrel", "seat", "journal", "").index(s.duty), s.start))
        if not finished and len(surfaces) > 1:
            # A plug's length is the joint's, so the journal's free end is left open instead.
            open_link = min(surfaces[0], surfaces[-1], key=lambda surface: surface.diameter)
        self.annotations.append(views.length_dimension(outline, "length", 0, outline.length))
        if not views.tabulated(outline):
            self.faces += [z for step in outline.outside for z in (step.start, step.end)]
        for index, surface in enumerate(surfaces, 1):
            _, duty, start, end, diameter = surface
            if views.tabulated(outline) and not duty:
                continue
            if surface != open_link:
                self.required[f"length {index}"] = end - start
                self.annotations.append(views.length_dimension(outline, f"length {index}", start, end))
            stretch = views.plain_length(outline, start, end, diameter, self.omit)
            size = views.diameter_dimension(_name("diameter", diameter), diameter, stretch, duty * finished)
            self.annotations.append(replace(size, datum=datums.get(surface, "")))
            if duty and finished:
                self._finish(surface, "-".join(datums.values()))

    def _finish(self, surface: views.Surface, datums: str) -> None:
        _, duty, start, end, diameter = surface
        keyways = [keyway.count for keyway in self.outline.keyways if start <= keyway.start < end]
        # The upper side of a keyed section is taken by its keyway.
        side: Side = "below" if keyways else "above"
        plain = replace(self.outline, keyways=()) if keyways == [1] else self.outline
        y = -diameter / 2 if keyways else diameter / 2
        first, last = ((z, y) for z in views.plain_length(plain, start, end, diameter))
        self.annotations += [Tolerance(first, last, side, "runout", duty, datums), Roughness(first, last, side, duty)]

    def _cut(self, z: float, kind: object, view: View) -> None:
        """Equal sections share a letter and a view."""
        if kind not in self.sections:
            self.sections[kind] = next(self.letters)
            self.views.append(replace(view, title=section_title(self.sections[kind])))
        radius = self.outline.piece_at(z).section.diameter / 2
        self.annotations.append(CuttingPlane((z, -radius), (z, radius), self.sections[kind]))

    def keyway_plan(self, keyway: Keyway) -> None:
        """Its shape, as a local view above it."""
        piece, start, end, half = keyway.piece, keyway.start, keyway.end, keyway.width / 2
        y = piece.section.diameter / 2 + 17 / views.least_scale(self.outline) + half
        slot = polygon(box(start, y - half, end, y + half), half)
        self.shapes += [Region(slot, hatch="none"), Line([(start, y), (end, y)], "centre")]
        length, place = views.keyway_dimensions(self.outline, keyway, y)
        place = replace(place, name=_name("place of the keyway at", start))
        self.required[place.name] = place.value
        self.faces += [start, end]
        self.annotations += [replace(length, name=_name("length of the keyway at", start)), place]

    def keyway_section(self, keyway: Keyway) -> None:
        radius, half, z = keyway.piece.section.diameter / 2, keyway.width / 2, (keyway.start + keyway.end) / 2
        edge, floor = views.keyway_edge(keyway), radius - keyway.depth
        sizes: list[Linear | Roughness] = [
            Linear(
                (-half, edge),
                (half, edge),
                "above",
                value=keyway.width,
                name=_name("keyway width", keyway.width),
                fit="keyway",
                remark=tr("2 keyways") if keyway.count == 2 else "",
            ),
            Linear(
                (-half, floor),
                (0, radius),
                "left",
                value=keyway.depth,
                name=_name("keyway depth", keyway.depth),
                fit="keyway_depth",
            ),
            Roughness((-half, floor), (-half, edge), "right", "keyway"),
        ]
        view = View(views.cross_section(self.outline, z), sizes, least_scale=18 / radius)
        self._cut(z, (radius, self.outline.bore_at(z), keyway.count, keyway.width, keyway.depth), view)

    def channels(self, piece: Piece, channels: Channels) -> None:
        z, diameter, pitch = (piece.start + piece.end) / 2, piece.section.diameter, channels.pitch_diameter
        if self.omit and self.omit[0] <= z <= self.omit[1]:
            z = self.omit[1] + 0.25 * diameter
        hole = cmath.rect(pitch / 2, math.tau * (0.25 + round(channels.count / 8) / channels.count))
        sizes = [
            Diameter(
                pair(hole),
                channels.diameter,
                value=channels.diameter,
                name=f"{piece.key} channels",
                prefix=tr("{count}×", count=channels.count),
            ),
            Diameter((0, 0), pitch, value=pitch, name=f"{piece.key} channel circle"),
        ]
        least = min(max(55 / diameter, 2 / channels.diameter), 110 / diameter)
        self._cut(z, piece.key, View(views.cross_section(self.outline, z), sizes, least_scale=least))
        self.notes.append(tr("The channels go right through, and are equally spaced."))

    def ends(self) -> None:
        for end in self.outline.ends:
            if view := roll_fittings.end_section(end):
                self._cut(
                    roll_fittings.end_cut(end), (end.piece.section.diameter, end.bore, end.thread, end.screws), view
                )
        self.tables += roll_fittings.ends_table(self.outline)
        self.notes += roll_fittings.thread_notes(self.outline)

    def feeds(self) -> None:
        for feeds in (feeds for feeds in self.outline.feeds if feeds.sound and feeds.side == 1):
            name, (window, sizes) = next(self.letters), roll_fittings.feed_detail(feeds)
            self.annotations.append(DetailMark(window, name))
            self.views.append(View(self.section, sizes, title=name, least_scale=50 / window.diameter, window=window))
        self.notes += roll_fittings.feed_notes(self.outline)

    def keyways(self) -> None:
        for keyway in self.outline.keyways:
            self.keyway_plan(keyway)
            self.keyway_section(keyway)
        if keyways := self.outline.keyways:
            radius = max(keyway_root_radius(keyway.piece.section.diameter) for keyway in keyways)
            # The usual rule: twice the tolerance of the width.
            within = figure(2 * grade_width(min(keyway.width for keyway in keyways), 9))
            text = tr(
                "Keyways: corners at the floor at least R{radius}; symmetrical about the axis within {within} mm.",
                radius=radius,
                within=within,
            )
            self.notes.append(text)

    def toleranced(self, diameter: float, suffix: str) -> None:
        self.annotations = [
            replace(item, suffix=suffix, fit="") if isinstance(item, Across) and item.value == diameter else item
            for item in self.annotations
        ]

    def fields(self) -> dict[str, Any]:
        """What a `Drawing` takes from here."""
        least = views.least_scale(self.outline)
        main = View(self.shapes, self.annotations, least_scale=least, omit=self.omit, axes=("x", ""))
        return {
            "views": [main, *self.views],
            "tables": self.tables,
            "notes": list(dict.fromkeys(self.notes)),
            "required": self.required,
            "faces": {"x": self.faces},
        }

    def _fillet(self, notches: list[Notch]) -> None:
        """One of them is sized on the main view, with their number."""
        notch = notches[-1] if notches[0].kind == "shoulder" else notches[0]
        size = views.fillet_dimension(notch, _name("fillet", notch.radius))
        remark = tr("{count} fillets", count=len(notches)) if len(notches) > 1 else ""
        self.annotations.append(replace(size, remark=remark))

    def _corner_table(self, title: str, kind: str, corners: list[tuple[float, float, float]], wording: str) -> None:
        rows = [[figure(z), DIAMETER + figure(diameter), wording.format(figure(size))] for z, diameter, size in corners]
        header = [tr("From the left end"), tr("On diameter"), tr("Size")]
        self.tables.append(SheetTable(title, header, rows, {_name(kind, size): size for _, _, size in corners}))

    def fillets(self) -> None:
        kinds: dict[tuple[bool, float], list[Notch]] = defaultdict(list)
        for notch in sorted(self.outline.notches, key=lambda notch: notch.z):
            if notch.radius:
                kinds[notch.kind == "shoulder", round(notch.radius, 2)].append(notch)
        drawable = [notches for notches in kinds.values() if len(notches) <= 4 and notches[0].radius >= 0.2]
        detailed = sorted(drawable, key=lambda notches: -notches[0].radius)[:_MOST_FILLETS]
        for notches in sorted(detailed, key=lambda notches: notches[0].z):
            self._fillet(notches)
        if rest := [(n.z, n.diameter, n.radius) for alike in kinds.values() if alike not in detailed for n in alike]:
            self._corner_table(tr("Other fillets"), "fillet", sorted(rest), "R{}")
        value = _FINISH.get(self.roll.finish)
        if kinds and value and self.outline.detailed and self.roll.way == "cast":
            self.notes.append(tr("Machined fillets and bores: Ra {value}, with no steps or tool marks.", value=value))
        elif kinds and value:
            self.notes.append(tr("Fillets and bores: Ra {value}, with no steps or tool marks.", value=value))
        elif kinds:
            self.notes.append(tr("Fillets and bores may be left as cast."))

    def chamfers(self) -> None:
        kinds: dict[tuple[float, str], list[Chamfer]] = defaultdict(list)
        for chamfer in self.outline.chamfers:
            kinds[chamfer.size, self.outline.piece_at(chamfer.z + chamfer.side * 1e-6).name].append(chamfer)
        if len(kinds) > _MOST_CHAMFERS:
            corners = [(chamfer.z, chamfer.diameter, chamfer.size) for chamfer in self.outline.chamfers]
            self._corner_table(tr("Chamfers"), "chamfer", corners, "{}×45°")
            return
        for (size, _), alike in kinds.items():
            # Russian has one plural up to four, and another above.
            remark = tr("{count} chamfers" if len(alike) < 5 else "{count} places", count=len(alike))
            dimension = replace(views.chamfer_dimension(alike[0]), name=_name("chamfer", size))
            self.annotations.append(replace(dimension, remark=remark) if len(alike) > 1 else dimension)

    def crown(self) -> None:
        rows = [[figure(place, 1), signed(addition, 3)] for place, addition in self.outline.grinding_table()]
        header = [tr("From the barrel's end"), tr("On the diameter")]
        self.tables.append(SheetTable(tr("Grinding table of the crown, mm"), header, rows))
        self.notes.append(grinding_note(self.outline.crown))
