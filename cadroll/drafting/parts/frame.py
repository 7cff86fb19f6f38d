"""The frame's sheets: each variant, each tie alone, and the two variants compared."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

import shapely

from cadroll.drafting.comparison import comparison_drawing, marked_pair, variant_fields
from cadroll.drafting.context import coordinate, figure
from cadroll.drafting.metals import material_title, metal_of
from cadroll.drafting.model import (
    Across,
    Annotation,
    Circle,
    DetailMark,
    Drawing,
    Line,
    Shape,
    SheetTable,
    View,
    letter,
    section_title,
)
from cadroll.drafting.parts import frame_sizes as sizes
from cadroll.drafting.parts import frame_views as views
from cadroll.drafting.parts.frame_features import Features
from cadroll.drafting.parts.frame_seat import seat_view, stud_pitch
from cadroll.drafting.parts.frame_ties import tie_drawing
from cadroll.geometry.regions import bounds
from cadroll.i18n import number, tr, unit_label
from cadroll.parts.frame.model import CalenderFrame, CustomFrame
from cadroll.parts.frame.outline import Outline, plain_members
from cadroll.parts.frame.result import FrameResult, FrameVariant
from cadroll.parts.frame.seat import Seat
from cadroll.parts.frame.section import Section
from cadroll.results import variants

# More kinds of section than this go into a table alone.
_MOST_SECTIONS = 8
_LONGEST_NAME = 24


def _name(variant: FrameVariant, member: str) -> str:
    return variant.scheme.title(member)[:_LONGEST_NAME]


def _least_scale(variant: FrameVariant, on_paper: float) -> float:
    """The frame at a fair size, and a little larger if its members would be thin lines."""
    left, low, right, high = bounds(plain_members(variant.scheme, variant.sections))
    scale = on_paper / max(right - left, high - low)
    return float(min(max(scale, on_paper / 25 / max(variant.heights_mm.values())), 1.3 * scale))


def _axes(variant: FrameVariant) -> list[Shape]:
    """Each straight run of bars as one centre line."""
    structure = variant.scheme.structure
    bars = shapely.MultiLineString([(structure.nodes[bar.start], structure.nodes[bar.end]) for bar in structure.bars])
    by_direction = defaultdict(list)
    for bar in bars.geoms:
        (x0, y0), (x1, y1) = sorted(bar.coords)
        by_direction[round((x1 - x0) / bar.length, 9), round((y1 - y0) / bar.length, 9)].append(bar)
    runs = (
        run
        for alike in by_direction.values()
        for run in shapely.get_parts(shapely.line_merge(shapely.MultiLineString(alike)))
    )
    lines: list[Shape] = [Line([run.coords[0], run.coords[-1]], "centre") for run in runs]
    for index, bar in enumerate(structure.bars):
        if bar.offset:
            line, length = variant.scheme.line(index)
            lines.append(Line([line.at(0, bar.offset), line.at(length, bar.offset)], "centre"))
    return lines


def _middle_lines(outline: Outline) -> list[Shape]:
    """Of the frame, and of each foot."""
    floor, top = sizes.sole(outline)[1], outline.bounds.top
    return [
        Line([(0, floor), (0, top)], "centre"),
        *(Line([(f.x, floor), (f.x, f.top)], "centre") for f in outline.feet),
    ]


def _scheme_tables(variant: FrameVariant) -> list[SheetTable]:
    frame = variant.frame
    if not isinstance(frame, CustomFrame):
        return []
    numbers = {name: str(number) for number, name in enumerate(frame.nodes, 1)}
    nodes = [[numbers[name], name[:_LONGEST_NAME], *map(coordinate, point)] for name, point in frame.nodes.items()]
    members = [
        [
            _name(variant, member.name),
            f"{numbers[member.start]}–{numbers[member.end]}",
            "×".join(figure(size) for size in variant.sections[member.name].sizes if size),
            coordinate(member.offset),
        ]
        for member in frame.members
    ]
    columns = 4 if any(member.offset for member in frame.members) else 3
    header = [tr("Member"), tr("Nodes"), tr("Height × width × web × flange"), tr("Offset to the left")]
    return [
        SheetTable(tr("Nodes"), ["", tr("Name"), "X", "Y"], nodes, sizes.scheme_required(variant)),
        SheetTable(tr("Members"), header[:columns], [row[:columns] for row in members]),
    ]


class _PartSheet:
    """Collects the views, tables and notes of one variant that has a casting."""

    def __init__(self, variant: FrameVariant, outline: Outline) -> None:
        self.variant, self.outline = variant, outline
        self.own = sizes.own_pieces(outline)
        ties = (piece.silhouette for piece in outline.pieces if piece.member)
        self.shapes = [
            *views.front(self.own),
            *(shape for tie in ties for shape in views.metal(tie, "none", "phantom")),
        ]
        self.annotations: list[Annotation] = [*sizes.overall(outline), *sizes.corner(variant, outline)]
        self.required = sizes.casting_required(variant, outline)
        if outline.window:
            self.shapes += _middle_lines(outline)
            self.annotations += sizes.members(outline)
        else:
            self.shapes += _axes(variant)
            self.annotations += sizes.scheme_sizes(variant)
            self.required |= sizes.scheme_required(variant)
        self.views: list[View] = []
        self.tables = _scheme_tables(variant)
        self.notes = views.casting_notes(outline, self.own)
        self.letters = map(letter, count())

    def window(self) -> None:
        frame, outline, datum = self.variant.frame, self.outline, next(self.letters) if self.outline.window else ""
        if outline.feet:
            self.annotations += sizes.footing(outline, datum)
        if not (window := outline.window):
            return
        if isinstance(frame, CalenderFrame):
            self.annotations += sizes.calender(frame, outline, window, datum)
        elif outline.seat:
            self.annotations += sizes.mill(outline, window, outline.seat, datum)
        for boss in {
            (boss.width, outline.casting.sections[boss.bar].height): boss for boss in outline.bosses[::-1]
        }.values():
            name, screw = next(self.letters), boss.bore
            self.required[f"boss {name} width"] = boss.width
            self.annotations.append(views.Cut(screw.start, screw.end, (0, 0)).plane(name))
            self.views.append(
                views.boss_view(outline, boss, window.screw_diameter, f"boss {name}", section_title(name))
            )

    def sections(self) -> None:
        alike: dict[Section, list[int]] = defaultdict(list)
        for bar, member in enumerate(self.variant.scheme.members):
            if not self.variant.scheme.is_tie(member):
                alike[self.variant.sections[member]].append(bar)
        for number_, (section, bars) in enumerate(list(alike.items())[:_MOST_SECTIONS], 1):
            bar, cut = views.plain_cut(self.outline, bars)
            title = tr("Section: {member}", member=_name(self.variant, self.variant.scheme.members[bar]))
            if cut:
                self.annotations.append(cut.plane(name := next(self.letters)))
                title = section_title(name)
            facing, key = views.Facing(self.variant.scheme.line(bar).axes.angle), f"section {number_}"
            self.required |= views.section_required(section, key)
            self.views.append(views.section_view(section, facing, key, title, cut.rail if cut else (0.0, 0.0)))

    def seat(self, seat: Seat) -> None:
        name, middle = next(self.letters), ((seat.face + seat.end) / 2, (seat.root + seat.top) / 2)
        self.annotations.append(
            DetailMark(Circle(middle, abs(complex(seat.end - seat.face, seat.top - seat.root))), name)
        )
        self.views.append(seat_view(seat, name))
        text = tr(
            "Slots: roots R{radius}, free of tool marks; chamfers {radius}×45°. Stud holes: bottoms rounded; chamfers "
            "{pitch}×45°.",
            radius=figure(seat.radius),
            pitch=figure(stud_pitch(seat.stud)),
        )
        self.notes.append(tr("Machine the guides with the housing cap in place, and mark the two as a pair."))
        self.notes += [text, *(f"{note.text}." for note in self.variant.notes if note.name == "studs")]

    def feet(self) -> None:
        kinds = {(foot.length, foot.width): foot for foot in self.outline.feet}
        for index, foot in enumerate(list(kinds.values())[:_MOST_SECTIONS], 1):
            title = (
                tr("Foot, from below") if len(kinds) == 1 else tr("Foot at X = {x}, from below", x=coordinate(foot.x))
            )
            self.required |= {
                f"foot {index} {key}": value
                for key, value in (("length", foot.length), ("width", foot.width), ("pitch", foot.pitch))
            }
            self.views.append(views.foot_view(foot, f"foot {index}", title))

    def side(self) -> View:
        pieces, seat = self.own, self.outline.seat
        widest = max(pieces, key=lambda piece: piece.width)
        half, low = widest.width / 2, widest.layers[-1].region.bounds[1]
        marks: list[Annotation] = [views.size("width", widest.width, (-half, low), (half, low), "below", suffix="*")]
        if seat:
            ends = (-seat.width / 2, seat.top), (seat.width / 2, seat.top)
            marks.append(views.size("cap width", seat.width, *ends, "above"))
        return View(views.from_the_left(pieces), marks, place="right")

    def drawing(self, key: str) -> Drawing:
        variant, outline = self.variant, self.outline
        self.window()
        self.sections()
        if outline.seat:
            self.seat(outline.seat)
        self.feet()
        features = Features(variant, outline)
        self.tables += features.tables
        self.notes += features.notes
        self.annotations += features.marks
        self.notes.append(tr("Where two members meet, keep the wider one's width to the ends of the fillets."))
        self.notes.append(tr("Holes, spot faces and the floors of slots: Ra {value}.", value=views.BEARING))
        if variant.scheme.corners:
            self.notes.append(tr("Every inner corner has the radius that is shown at one, with no steps or notches."))
        fields, material = variant_fields("frame", key, variant), variant.frame.material
        if len(self.own) < len(outline.pieces):
            fields["mass_kg"] = sum(piece.volume for piece in self.own) * material.density * 1e3
            self.notes.append(tr("The part in chain lines has a sheet of its own."))
        main = View(self.shapes, self.annotations, least_scale=_least_scale(variant, 150), axes=("x", "y"))
        wall = max(views.thickest_wall(s) for name, s in variant.sections.items() if not variant.scheme.is_tie(name))
        left, low, right, high = outline.bounds
        return Drawing(
            **fields,
            **metal_of(material, wall).fields(),
            title=tr("Frame"),
            views=[main, self.side(), *self.views],
            tables=self.tables,
            notes=self.notes,
            as_cast=True,
            casting_size=max(right - left, high - low),
            faces=sizes.located_faces(outline),
            required=self.required,
        )


def _plain_shapes(variant: FrameVariant) -> list[Shape]:
    return [*views.metal(shapely.union_all(plain_members(variant.scheme, variant.sections)), "none"), *_axes(variant)]


def _scheme_sheet(variant: FrameVariant, key: str) -> Drawing:
    """For a frame with no casting: its members at their heights, and their sections."""
    header = [
        tr("Member"),
        *(
            f"{symbol}, {unit_label(unit)}"
            for symbol, unit in (("h", "mm"), ("A", "cm^2"), ("I", "cm^4"), ("W", "cm^3"))
        ),
    ]
    rows = [
        [
            _name(variant, name),
            figure(item.height_mm),
            *map(number, (item.area_mm2 / 1e2, item.inertia_mm4 / 1e4, item.modulus_mm3 / 1e3)),
        ]
        for name, item in variant.members.items()
    ]
    shaped = {section: name for name, section in variant.sections.items() if not section.bare}
    sections = [
        views.section_view(section, views.Facing(0), name, tr("Section: {member}", member=_name(variant, name)))
        for section, name in list(shaped.items())[:_MOST_SECTIONS]
    ]
    main = View(_plain_shapes(variant), list(sizes.scheme_sizes(variant)), least_scale=_least_scale(variant, 130))
    fields = variant_fields("frame", key, variant)
    fields["warning"] = tr("A calculation scheme. Not for manufacture.") if variant.passed else fields["warning"]
    return Drawing(
        **fields,
        title=tr("Frame"),
        kind="arrangement",
        views=[main, *sections],
        tables=[*_scheme_tables(variant), SheetTable(tr("Sections"), header, rows)],
        notes=[f"{note.text}." for note in variant.notes if note.name == "no_solid"],
        material=material_title(variant.frame.material),
        required=sizes.scheme_required(variant),
    )


def _sheets(variant: FrameVariant, key: str) -> Iterator[Drawing]:
    if (outline := variant.outline) is None:
        yield _scheme_sheet(variant, key)
        return
    yield _PartSheet(variant, outline).drawing(key)
    ties = [piece for piece in outline.pieces if piece.member]
    for index, piece in enumerate(ties, 1):
        yield tie_drawing(variant, outline, piece, "frame-tie" + f"-{index}" * (len(ties) > 1), key)


def _height_sizes(variant: FrameVariant, members: Sequence[str]) -> Iterator[Annotation]:
    """Across the longest bar of each."""
    scheme, faces = variant.scheme, variant.scheme.faces(variant.sections)
    for member in members:
        bar = max(
            (bar for bar, name in enumerate(scheme.members) if name == member), key=lambda bar: scheme.line(bar).length
        )
        (line, length), (right, left) = scheme.line(bar), faces[bar]
        yield Across(line.at(length / 2, right), line.at(length / 2, left), 0.3 * length, value=left - right)


def _compared_view(variant: FrameVariant, changed: Sequence[str], *, cast: bool) -> View:
    shapes = _plain_shapes(variant)
    if cast and variant.outline:
        pieces = variant.outline.pieces
        metal = shapely.union_all([piece.silhouette for piece in pieces])
        shapes = [*views.metal(metal, "none", None), *views.front(pieces, hidden=False)]
    return View(shapes, list(_height_sizes(variant, changed)), least_scale=_least_scale(variant, 100))


def compared_views(result: FrameResult) -> tuple[View, View]:
    """Each has the heights that changed."""
    before, after = result.original, result.final
    changed = [name for name, height in before.heights_mm.items() if abs(after.heights_mm[name] - height) > 0.005]
    cast, shown = before.has_solid and after.has_solid, changed[:_MOST_SECTIONS]
    return _compared_view(before, shown, cast=cast), _compared_view(after, shown, cast=cast)


def _fitting_rows(before: Outline, after: Outline) -> Iterator[tuple[str, float, float]]:
    """What follows the sections, and meets other parts."""
    if (old := before.seat) and (new := after.seat):
        yield tr("Width of the housing cap's seat"), old.width, new.width
        yield tr("Diameter of the studs"), old.stud, new.stud
    if before.bosses and after.bosses:
        yield tr("Width at the gap screw"), before.bosses[0].width, after.bosses[0].width


def _comparison(result: FrameResult) -> Drawing:
    before, after = result.original, result.final
    changes: dict[tuple[Section, Section], str] = {}
    for name, section in before.sections.items():
        changes.setdefault((section, after.sections[name]), _name(before, name))
    labels = (tr("Height: {member}"), tr("Width: {member}"), tr("Web: {member}"), tr("Flange: {member}"))
    rows = [
        (label.format(member=name), old, new)
        for (first, second), name in changes.items()
        for label, old, new in zip(
            labels if len(changes) <= _MOST_SECTIONS else labels[:1], first.sizes, second.sizes, strict=False
        )
        if old
    ]
    if before.outline and after.outline:
        rows += [row for row in _fitting_rows(before.outline, after.outline) if row[1] != row[2]]
    pair, material = marked_pair(*compared_views(result)), material_title(after.frame.material)
    drawing = comparison_drawing("frame", tr("Frame"), result, pair, rows, material)
    scale = 20 / max(max(section.sizes) for section in before.sections.values())
    sections = [
        views.compared_sections(old, new, tr("Section: {member}", member=name), scale)
        for (old, new), name in changes.items()
        if old != new and not old.bare
    ][:_MOST_SECTIONS]
    notes = [tr("Of each two sections, the original is on the left.")] * bool(sections)
    return replace(drawing, views=[*drawing.views, *sections], notes=[*drawing.notes, *notes])


def drawings(result: FrameResult) -> dict[str, Drawing]:
    sheets = [sheet for key, variant in variants(result).items() for sheet in _sheets(variant, key)]
    if result.optimised:
        sheets.append(_comparison(result))
    return {sheet.stem: sheet for sheet in sheets}
