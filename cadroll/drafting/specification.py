"""An assembly's specification, on as many A4 sheets as it takes: form 1 of GOST 2.106, or an ISO parts list."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, zip_longest
from typing import NamedTuple

from cadroll.drafting import font, forms
from cadroll.drafting.context import Style, style_of
from cadroll.drafting.marks import SMALL_TEXT, TEXT, Box, DrawnSheet, Group, Stroke
from cadroll.drafting.model import Drawing, Pen
from cadroll.drafting.sheet_set import Specification
from cadroll.drafting.tables import cell
from cadroll.i18n import tr
from cadroll.inputs.drawing import DrawingSettings

_PAPER, _HEADER = "A4", 15.0
_ROWS: dict[Style, float] = {"eskd": 8, "iso": 6}
_SQUEEZE = 0.86  # a line that is no longer than this allows is set narrow, and not wrapped
# Each column's field and width.
_COLUMNS: dict[Style, dict[str, float]] = {
    "eskd": {"paper": 6, "zone": 6, "position": 8, "number": 70, "name": 63, "count": 10, "remark": 22},
    "iso": {"position": 11, "count": 10, "name": 58, "number": 45, "material": 56},
}
_WORDS = ("number", "name", "material")


class _Entry(NamedTuple):
    """Lines that stay on one sheet. Each has its cells by field."""

    lines: Sequence[Mapping[str, str]]
    heading: str = ""


def _headings() -> dict[str, str]:
    return {
        "paper": tr("Paper"),
        "zone": tr("Zone"),
        "position": tr("Item"),
        "number": tr("Drawing number"),
        "name": tr("Part name"),
        "count": tr("Qty"),
        "remark": tr("Remark"),
        "material": tr("Material"),
    }


def _entry(style: Style, **cells: str) -> _Entry:
    widths = _COLUMNS[style]
    columns = {
        name: font.wrapped(text, TEXT, (widths[name] - 3) / _SQUEEZE) if name in _WORDS else [text]
        for name, text in cells.items()
        if name in widths
    }
    return _Entry([dict(zip(columns, line, strict=True)) for line in zip_longest(*columns.values(), fillvalue="")])


def _entries(specification: Specification, papers: Mapping[str, str], style: Style) -> Iterator[_Entry]:
    sections = {
        "documents": tr("Documents"),
        "assembly": tr("Assemblies"),
        "part": tr("Made parts"),
        "standard": tr("Standard items"),
        "bought": tr("Other bought items"),
    }
    found: dict[str, list[_Entry]] = {name: [] for name in sections}
    for sheet in specification.documents:
        entry = _entry(style, paper=papers[sheet.number], number=sheet.number, name=forms.kind_title(sheet))
        found["documents"].append(entry)
    for part in specification.parts:
        # The form has no column for the material: a part's is on its drawing, and else it goes with the name.
        name = part.name
        if style == "eskd" and part.material and not part.number:
            name += f", {part.material[0].lower()}{part.material[1:]}"
        paper = _PAPER if part.section == "assembly" else papers.get(part.number, "")
        cells = {"position": str(part.position), "count": str(part.count), "material": part.material}
        found[part.section].append(_entry(style, paper=paper, number=part.number, name=name, **cells))
    for section, entries in found.items():
        if entries:
            # A blank line, the heading, and in ESKD another.
            yield _Entry([{}] * (3 if style == "eskd" else 2) + list(entries[0].lines), sections[section])
            yield from entries[1:]


def _room(style: Style, page: int) -> Box:
    frame = forms.frame_of(_PAPER, style)
    return Box.around([frame.low + 1j * forms.text_block_height(style, page), frame.high])


def _capacity(style: Style, page: int) -> int:
    return int((2 * _room(style, page).half.imag - _HEADER) // _ROWS[style])


def _pages(entries: Iterator[_Entry], style: Style) -> list[list[_Entry]]:
    pages: list[list[_Entry]] = [[]]
    for entry in entries:
        if pages[-1] and sum(len(each.lines) for each in (*pages[-1], entry)) > _capacity(style, len(pages)):
            pages.append([])
        pages[-1].append(entry)
    return pages


def _table(entries: Sequence[_Entry], style: Style, page: int) -> Group:
    room, widths, group = _room(style, page), _COLUMNS[style], Group()
    lefts, top = dict(zip(widths, accumulate(widths.values(), initial=room.low.real), strict=False)), room.high.imag

    row = _ROWS[style]

    def rule(y: float, pen: Pen) -> Stroke:
        return Stroke((complex(room.low.real, y), complex(room.high.real, y)), pen)

    def write(name: str, text: str, line: int, align: float) -> None:
        low = complex(lefts[name], top - _HEADER - row * (line + 1))
        group.texts += cell(text, low, low + complex(widths[name], row), align=align)

    for name, left in lefts.items():
        if left > room.low.real:
            group.strokes.append(Stroke((complex(left, room.low.imag), complex(left, top)), "frame"))
        if style == "eskd" and widths[name] <= 10:
            upright = cell(_headings()[name], 0, complex(_HEADER, widths[name]), SMALL_TEXT)
            corner = complex(left + widths[name], top - _HEADER)
            group.texts += [replace(text, at=corner + text.at * 1j, along=1j) for text in upright]
        else:
            group.texts += cell(_headings()[name], complex(left, top - _HEADER), complex(left + widths[name], top))
    group.strokes.append(rule(top - _HEADER, "frame"))
    group.strokes += [rule(top - _HEADER - row * line, "form") for line in range(1, _capacity(style, page))]
    for entry, first in zip(entries, accumulate((len(each.lines) for each in entries), initial=0), strict=False):
        if entry.heading:
            write("name", entry.heading, first + 1, 0.5)
            start, end = (group.texts[-1].start + along - 0.9j for along in (0, group.texts[-1].width))
            group.strokes.append(Stroke((start, end), "thin"))
        for line, cells in enumerate(entry.lines, first):
            for name, text in cells.items():
                write(name, text, line, 0 if name in _WORDS else 0.5)
    return group


def specification_sheets(
    specification: Specification, papers: Mapping[str, str], design_name: str, settings: DrawingSettings
) -> Iterator[tuple[Drawing, DrawnSheet]]:
    """`papers` are the sizes of the set's sheets, by their numbers."""
    style, heading = style_of(settings), specification.heading
    pages, frame = _pages(_entries(specification, papers, style), style), forms.frame_of(_PAPER, style)
    for page, entries in enumerate(pages, 1):
        drawing = replace(heading, stem=heading.stem + f"-{page}" * (page > 1), page=(page, len(pages)))
        named = forms.Entries(drawing, design_name, settings, _PAPER, 1.0)
        block = Box.around([frame.low, complex(frame.high.real, _room(style, page).low.imag)])
        form, content = forms.form(named, style), [_table(entries, style, page)]
        yield drawing, DrawnSheet(named.caption, _PAPER, forms.PAPERS[_PAPER], 1.0, frame, block, form, content)
