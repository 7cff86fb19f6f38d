"""Paper sizes, scales, frames and title blocks: GOST 2.104 forms 1, 2 and 2a, and the fields of ISO 7200."""

import math
import re
from dataclasses import dataclass, replace
from itertools import pairwise

from cadroll.drafting.context import Style, figure
from cadroll.drafting.marks import LARGE_TEXT, SMALL_TEXT, TEXT, Box, Group, Stroke, Text, arc, rectangle
from cadroll.drafting.model import Drawing, Pen
from cadroll.drafting.tables import cell
from cadroll.i18n import number, quantity, tr
from cadroll.inputs.drawing import DrawingSettings

PAPERS = {"A4": 210 + 297j, "A3": 420 + 297j, "A2": 594 + 420j, "A1": 841 + 594j, "A0": 1189 + 841j}
TITLE_BLOCKS: dict[Style, complex] = {"eskd": 185 + 55j, "iso": 180 + 48j}
_REDUCTIONS: dict[Style, tuple[float, ...]] = {
    "eskd": (2, 2.5, 4, 5, 10, 15, 20, 25, 40, 50, 75, 100, 200, 400, 500, 800, 1000, 2000, 5000, 10000, 50000),
    "iso": (2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10000, 50000),
}
_ENLARGEMENTS: dict[Style, tuple[float, ...]] = {
    "eskd": (100, 50, 40, 20, 10, 5, 4, 2.5, 2),
    "iso": (100, 50, 20, 10, 5, 2),
}


def standard_scales(style: Style) -> list[float]:
    """Largest first."""
    return [*_ENLARGEMENTS[style], 1.0, *(1 / ratio for ratio in _REDUCTIONS[style])]


def scale_text(scale: float) -> str:
    return f"{figure(scale)}:1" if scale >= 1 else f"1:{figure(1 / scale)}"


def frame_of(size: str, style: Style) -> Box:
    margin = 5 if style == "eskd" else 10
    return Box.around([complex(20, margin), PAPERS[size] - complex(margin, margin)])


def title_block_of(size: str, style: Style) -> Box:
    frame = frame_of(size, style)
    corner = complex(frame.high.real, frame.low.imag)
    return Box.around([corner, corner - TITLE_BLOCKS[style].conjugate()])


def designation_box(size: str) -> Box:
    """ESKD repeats the drawing's number, upside down, in the top left corner."""
    frame = frame_of(size, "eskd")
    corner = complex(frame.low.real, frame.high.imag)
    return Box.around([corner, corner + 70 - 14j])


def kind_title(drawing: Drawing) -> str:
    return {
        "part": tr("Part drawing"),
        "assembly": tr("Assembly drawing"),
        "arrangement": tr("General arrangement"),
        "installation": tr("Installation drawing"),
        "comparison": tr("Comparison of variants"),
        "data": tr("Data sheet"),
        "specification": tr("Parts list"),
    }[drawing.kind]


@dataclass(frozen=True)
class Entries:
    """What the title block says."""

    drawing: Drawing
    design_name: str
    settings: DrawingSettings
    size: str
    scale: float

    @property
    def given_number(self) -> str | None:
        numbers, stem = self.settings.numbers, self.drawing.stem
        return numbers.get(stem) or numbers.get(stem.split("-")[0]) or self.settings.number

    @property
    def number(self) -> str:
        """A sheet that is in no set has the user's own."""
        return self.drawing.number or self.given_number or self.design_name

    @property
    def subtitle(self) -> str:
        """With the design's name, if the number does not show it."""
        return ". ".join(filter(None, (self.given_number and self.design_name, self.drawing.subtitle)))

    @property
    def caption(self) -> str:
        return f"{self.number}: " + ". ".join(filter(None, (self.drawing.title, self.kind, self.drawing.subtitle)))

    @property
    def kind(self) -> str:
        return kind_title(self.drawing)

    @property
    def mass(self) -> float | None:
        mass = self.drawing.mass_kg
        return mass and round(mass, max(0, 2 - math.floor(math.log10(mass))))

    @property
    def shown_scale(self) -> str:
        return scale_text(self.scale) if self.drawing.views else "—"


def _rules(pen: Pen, *lines: tuple[float, float, float, float]) -> list[Stroke]:
    return [Stroke((complex(x0, y0), complex(x1, y1)), pen) for x0, y0, x1, y1 in lines]


def _short_date(date: str) -> str:
    """The cell is 10 mm wide."""
    return re.sub(r"^(\d\d\.\d\d\.)\d\d(\d\d)$", r"\1\2", re.sub(r"^(\d{4})-(\d\d)-(\d\d)$", r"\3.\2.\1", date))


def _captions(*captions: tuple[str, float, float, float]) -> list[Text]:
    """Each is a text, the ends of its cell and its foot."""
    return [text for name, x0, x1, y in captions for text in cell(name, complex(x0, y), complex(x1, y + 5), SMALL_TEXT)]


def _eskd_signatures(settings: DrawingSettings, height: int) -> Group:
    """The left 65 mm of a title block of that height: the changes, and under them who signs."""
    roles = [
        (tr("Drawn"), settings.designer),
        (tr("Checked"), settings.checker),
        *[(tr("Process"), settings.technologist)] * (height == 55),
        ("", ""),
        (tr("Standards"), settings.inspector),
        (tr("Approved"), settings.approver),
    ][: 6 * (height > 15)]
    y = 5 * len(roles)
    lines = [(0, 0, 0, height), (0, height, 185, height), (7, y, 7, height), (0, y, 65, y), (0, y + 5, 65, y + 5)]
    group = Group(_rules("frame", *lines, *((x, 0, x, height) for x in (17, 40, 55, 65))))
    group.strokes += _rules("form", *((0, at, 65, at) for at in range(5, height, 5) if at not in (y, y + 5)))
    headings = (tr("Rev."), 0, 7), (tr("Sheet"), 7, 17), (tr("Doc. no."), 17, 40), (tr("Sign."), 40, 55)
    group.texts += _captions(*((*heading, y) for heading in headings), (tr("Date"), 55, 65, y))
    group.texts += _captions((settings.revision or "", 0, 7, y + 5))
    if roles:
        group.texts += _captions((_short_date(settings.date or ""), 55, 65, y - 5))
    for foot, (role, name) in zip(range(y - 5, -5, -5), roles, strict=True):
        group.texts += cell(role, 1j * foot, complex(17, foot + 5), SMALL_TEXT, 0)
        group.texts += cell(name or "", complex(17, foot), complex(40, foot + 5), SMALL_TEXT, 0)
    return group


def _eskd_block(entries: Entries) -> Group:
    settings, drawing = entries.settings, entries.drawing
    group = _eskd_signatures(settings, 55)
    group.strokes += _rules(
        "frame",
        (65, 15, 185, 15),
        (65, 40, 185, 40),
        (135, 0, 135, 40),
        (135, 20, 185, 20),
        (135, 35, 185, 35),
        (150, 20, 150, 40),
        (167, 20, 167, 40),
        (155, 15, 155, 20),
    )
    group.strokes += _rules("form", (140, 20, 140, 35), (145, 20, 145, 35))
    lower = ". ".join(filter(None, (entries.kind if drawing.kind != "part" else "", entries.subtitle)))
    group.texts += [
        *_captions((tr("Stage"), 135, 150, 35), (tr("Mass"), 150, 167, 35), (tr("Scale"), 167, 185, 35)),
        *_captions((tr("Sheet"), 135, 155, 15), (tr("Sheets") + " 1", 155, 185, 15)),
        *cell(entries.number, 65 + 40j, 185 + 55j, 7),
        *cell(drawing.title, 65 + (27j if lower else 15j), 135 + 40j, 7),
        *cell(lower, 65 + 15j, 135 + 28j),
        *cell(drawing.material, 65, 135 + 15j, LARGE_TEXT),
        *cell(settings.organisation or "", 135, 185 + 15j, LARGE_TEXT),
        *cell(settings.stage or "", 135 + 20j, 140 + 35j),
        *cell(number(entries.mass) if entries.mass else "—", 150 + 20j, 167 + 35j, LARGE_TEXT),
        *cell(entries.shown_scale, 167 + 20j, 185 + 35j, LARGE_TEXT),
    ]
    return group


def _eskd_text_block(entries: Entries) -> Group:
    """Form 2 on a specification's first sheet, and 2a on the others."""
    settings, (page, pages) = entries.settings, entries.drawing.page
    group = _eskd_signatures(settings, text_block_height("eskd", page))
    if page > 1:
        group.strokes += _rules("frame", (175, 0, 175, 15), (175, 8, 185, 8))
        group.texts += [*cell(entries.number, 65, 175 + 15j, 7), *cell(str(page), 175, 185 + 8j)]
        group.texts += _captions((tr("Sheet"), 175, 185, 9))
        return group
    group.strokes += _rules("frame", (65, 25, 185, 25), (135, 0, 135, 25), (135, 15, 185, 15), (135, 20, 185, 20))
    group.strokes += _rules("frame", (150, 15, 150, 25), (165, 15, 165, 25))
    group.strokes += _rules("form", (140, 15, 140, 20), (145, 15, 145, 20))
    group.texts += [
        *_captions((tr("Stage"), 135, 150, 20), (tr("Sheet"), 150, 165, 20), (tr("Sheets"), 165, 185, 20)),
        *_captions((settings.stage or "", 135, 140, 15), ("1" * (pages > 1), 150, 165, 15), (str(pages), 165, 185, 15)),
        *cell(entries.number, 65 + 25j, 185 + 40j, 7),
        *cell(entries.drawing.title, 65, 135 + 25j, LARGE_TEXT),
        *cell(settings.organisation or "", 135, 185 + 15j, LARGE_TEXT),
    ]
    return group


def text_block_height(style: Style, page: int) -> int:
    """Of a specification's title block."""
    return int(TITLE_BLOCKS[style].imag) if style == "iso" else 40 if page == 1 else 15


def _eskd_margins(entries: Entries) -> Group:
    """The turned number, the archive's cells in the binding margin, and the paper size."""
    box, frame = designation_box(entries.size), frame_of(entries.size, "eskd")
    group = Group(_rules("frame", (8, 5, 8, 150), (13, 5, 13, 150), (8, 5, 20, 5)))
    if entries.drawing.kind != "specification":
        group.strokes += _rules("frame", (20, box.low.imag, 90, box.low.imag), (90, box.low.imag, 90, box.high.imag))
        turned = cell(entries.number, -box.half, box.half, LARGE_TEXT) if len(entries.number) < 100 else []
        group.texts += [replace(text, at=box.centre - text.at, along=-1) for text in turned]
    y = 5
    for caption, length in (
        (tr("Original no."), 25),
        (tr("Signature and date"), 35),
        (tr("Replaces no."), 25),
        (tr("Duplicate no."), 25),
        (tr("Signature and date"), 35),
    ):
        upright = cell(caption, 0, length + 5j, SMALL_TEXT)
        group.texts += [replace(text, at=complex(13, y) + text.at * 1j, along=1j) for text in upright]
        y += length
        group.strokes += _rules("frame", (8, y, 20, y))
    group.texts.append(Text(tr("Paper {size}", size=entries.size), complex(frame.high.real - 25, 1.4), SMALL_TEXT))
    return group


def _iso_block(entries: Entries) -> Group:
    settings, drawing = entries.settings, entries.drawing
    fields = [
        (tr("Material"), drawing.material, 0, 36, 75, 48, TEXT),
        (tr("Mass"), quantity(entries.mass, "kg") if entries.mass else "—", 75, 36, 105, 48, TEXT),
        (tr("Scale"), entries.shown_scale, 105, 36, 130, 48, TEXT),
        (tr("Units"), quantity(1, "mm").split()[1], 130, 36, 152, 48, TEXT),
        (tr("Created by"), settings.designer, 0, 24, 45, 36, TEXT),
        (tr("Checked by"), settings.checker, 45, 24, 85, 36, TEXT),
        (tr("Approved by"), settings.approver, 85, 24, 122, 36, TEXT),
        (tr("Document type"), entries.kind, 122, 24, 180, 36, TEXT),
        (tr("Owner"), settings.organisation, 0, 0, 45, 24, LARGE_TEXT),
        (tr("Title"), "", 45, 0, 110, 24, TEXT),
        (tr("Drawing number"), entries.number, 110, 10, 180, 24, LARGE_TEXT),
        (tr("Rev."), settings.revision, 110, 0, 122, 10, TEXT),
        (tr("Date of issue"), settings.date, 122, 0, 152, 10, TEXT),
        (tr("Paper"), entries.size, 152, 0, 167, 10, TEXT),
        (tr("Sheet"), "{}/{}".format(*drawing.page), 167, 0, 180, 10, TEXT),
    ]
    group = Group(_rules("frame", (0, 0, 0, 48), (0, 48, 180, 48), (0, 24, 180, 24)))
    for caption, value, x0, y0, x1, y1, height in fields:
        group.strokes += _rules("form", *[(x0, y0, x1, y0)] * (y0 not in (0, 24)), *[(x1, y0, x1, y1)] * (x1 < 180))
        group.texts += cell(caption, complex(x0, y1 - 4.4), complex(x1, y1), SMALL_TEXT, 0)
        group.texts += cell(value or "", complex(x0, y0), complex(x1, y1 - 3.9), height)
    group.texts += cell(drawing.title, 45 + (10j if entries.subtitle else 0), 110 + 20j, LARGE_TEXT)
    group.texts += cell(entries.subtitle, 45, 110 + 10.5j)
    # The sign of first-angle projection.
    group.strokes += [Stroke((156 + 40.25j, 164 + 38.5j, 164 + 45.5j, 156 + 43.75j, 156 + 40.25j), "symbol")]
    group.strokes += [arc(171 + 42j, radius, 0, math.tau, "symbol") for radius in (1.75, 3.5)]
    group.strokes += _rules("form", (152, 36, 180, 36), (154.5, 42, 176, 42), (171, 37.5, 171, 46.5))
    return group


def _iso_margins(size: str) -> Group:
    """Centring marks, and the grid of zones, which are 50 mm long from the middle of each side."""
    paper, frame = PAPERS[size], frame_of(size, "iso")
    group = Group([rectangle(frame.grown(5).low, frame.grown(5).high, "form")])
    for way, names in ((1 + 0j, [str(n) for n in range(1, 25)]), (-1j, list("ABCDEFGHJKLMNPQR"))):
        low, high = Box.around(corner / way for corner in frame.corners).corners[::2]
        middle, count = (paper / 2 / way).real, round(abs((paper / way).real) / 100)
        marks = [low.real, *(middle + 50 * step for step in range(1 - count, count)), high.real]
        for edge in (low.imag - 5, high.imag):
            for index, (start, end) in enumerate(pairwise(marks)):
                if index:
                    ends = complex(start, edge) * way, complex(start, edge + 5) * way
                    group.strokes.append(Stroke(ends, "frame" if start == middle else "form"))
                at = complex((start + end) / 2, edge + 2.5) * way - 0.5j * SMALL_TEXT
                group.texts.append(Text(names[index], at, SMALL_TEXT))
    return group


def form(entries: Entries, style: Style) -> list[Group]:
    frame, corner = frame_of(entries.size, style), title_block_of(entries.size, style).low
    border = Group([rectangle(frame.low, frame.high, "frame")])
    if style == "eskd":
        block = _eskd_text_block if entries.drawing.kind == "specification" else _eskd_block
        return [border, _eskd_margins(entries), block(entries).moved(corner)]
    return [border, _iso_margins(entries.size), _iso_block(entries).moved(corner)]
