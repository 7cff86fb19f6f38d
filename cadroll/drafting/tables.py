"""Text in cells: tables, the parts list, the legend and the technical notes."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate

import shapely

from cadroll.drafting import font
from cadroll.drafting.marks import LARGE_TEXT, SMALL_TEXT, TEXT, Block, Group, Hatching, Stroke, Text, rectangle
from cadroll.drafting.model import Hatch, ListedPart, SheetTable
from cadroll.i18n import tr

_LEADING = 1.6
_PADDING = 1.5
_HEADLINE = 7.0
_WIDEST_COLUMN = 110.0
# Another CAD system's font may be this much wider: Arial is, by up to 31%.
_FONT_ALLOWANCE = 1.35
CUT = "…"


def cell(text: str, low: complex, high: complex, height: float = TEXT, align: float = 0.5) -> list[Text]:
    """Text in the middle of a cell: wrapped, then smaller, then narrower, until it fits."""
    margin = min(_PADDING, 0.06 * (high - low).real)
    room, tall = (high - low).real - 2 * margin, (high - low).imag
    sizes = [size for size in (7.0, LARGE_TEXT, TEXT, SMALL_TEXT) if size <= height]
    words = font.printable(text).split()
    # A little narrower on one line reads better than two lines.
    tries = [
        (size, squeeze)
        for size in sizes
        for squeeze in (1.0, 0.85)
        if squeeze < 1 or not 1 < font.width(" ".join(words), size) / (room + 1e-6) <= 1 / 0.85
    ]
    tries += [(SMALL_TEXT, 0.7), (SMALL_TEXT, 0.55)]
    for size, squeeze in tries:
        lines = font.wrapped(text, size, room / squeeze)
        whole = " ".join(lines).split() == words or size == SMALL_TEXT
        if whole and size * (_LEADING * len(lines) + 0.05) <= tall:
            break
    else:
        # The check reports the cut.
        lines = lines[: max(int(tall / size / _LEADING), 1)]
        lines[-1] = lines[-1][:-2] + CUT
    top = complex(
        low.real + margin + room * align, (low + high).imag / 2 + size * (_LEADING * (len(lines) - 1) - 1) / 2
    )
    return [
        Text(
            line,
            top - 1j * size * _LEADING * index,
            size,
            align=align,
            squeeze=squeeze,
            tight=font.width(line, size) * squeeze * _FONT_ALLOWANCE > room,
        )
        for index, line in enumerate(lines)
    ]


def _grid(rows: Sequence[Sequence[str]], widths: Sequence[float], aligns: Sequence[float], header: int) -> Group:
    """Hangs from the origin. `header` is the index of the heading row."""
    edges, group, top = [0.0, *accumulate(widths)], Group(), 0.0
    for index, row in enumerate(rows):
        lines = max(
            len(font.wrapped(text, TEXT, width - 2 * _PADDING)) for text, width in zip(row, widths, strict=False)
        )
        bottom = top - 1.4 - TEXT * _LEADING * max(lines, 1)
        for text, left, right, align in zip(row, edges, edges[1:], aligns, strict=False):
            group.texts += cell(
                text, complex(left, bottom), complex(right, top), align=0.5 if index == header else align
            )
        if index:
            heavy = header in (index, index - 1)
            group.strokes.append(Stroke((1j * top, complex(edges[-1], top)), "frame" if heavy else "form"))
        top = bottom
    group.strokes += [Stroke((complex(x), complex(x, top)), "form") for x in edges[1:-1]]
    group.strokes.append(rectangle(1j * top, complex(edges[-1]), "frame"))
    return group


def table_blocks(table: SheetTable, room: complex) -> Iterator[Block]:
    """The table, in as many pieces as its length needs, with its columns wrapped to the width of `room`."""
    rows = [table.header, *table.rows]
    columns = [[row[index] for row in rows if index < len(row)] for index in range(max(map(len, rows)))]
    natural = [max(font.width(font.printable(text), TEXT) for text in column) for column in columns]
    limit = _WIDEST_COLUMN
    while limit > 25 and sum(min(width, limit) + 2 * _PADDING + 1 for width in natural) > room.real:
        limit -= 5
    widths = [max(min(width, limit) + 2 * _PADDING + 1, 10) for width in natural]
    aligns = [
        0.0 if width > 30 and any(text[:1].isalpha() for text in column[1:]) else 0.5
        for width, column in zip(natural, columns, strict=True)
    ]
    head = [table.header] if any(table.header) else []
    for count in range(1, len(table.rows) + 2):
        length = math.ceil(len(table.rows) / count) or 1
        pieces = [table.rows[start : start + length] for start in range(0, len(table.rows) or 1, length)]
        grids = [_grid([*head, *piece], widths, aligns, 0 if head else -2) for piece in pieces]
        if all(-grid.strokes[-1].points[0].imag + 8 <= room.imag for grid in grids):
            break
    titles = font.wrapped(table.title, TEXT, max(sum(widths), 100))
    for grid in grids:
        grid.texts += [Text(line, 2.5j + 1j * TEXT * _LEADING * i, align=0) for i, line in enumerate(reversed(titles))]
        yield Block([grid])


def parts_list(parts: Sequence[ListedPart], width: float) -> Block:
    header = [tr("Item"), tr("Drawing number"), tr("Part name"), tr("Qty"), tr("Material")]
    rows = [[str(part.position), part.number, part.name, str(part.count), part.material] for part in parts]
    return Block([_grid([header, *rows], [13, 58, width - 128, 12, 45], [0.5, 0, 0, 0.5, 0], 0)])


def headline_block(text: str) -> Block:
    lines = font.wrapped(text, _HEADLINE, 300)
    return Block([Group(texts=[Text(line, -1j * _HEADLINE * _LEADING * i, _HEADLINE) for i, line in enumerate(lines)])])


def legend_block(entries: Sequence[tuple[Hatch, str]]) -> Block:
    group = Group()
    for index, (hatch, text) in enumerate(entries):
        low = -9j * index
        group.strokes.append(rectangle(low, low + 14 + 6j, "thin"))
        if hatch != "none":
            group.hatchings.append(Hatching(shapely.box(0, low.imag, 14, low.imag + 6), hatch))
        group.texts.append(Text(font.printable(text), low + 17 + 1.25j, align=0))
    return Block([group])


def notes_block(warning: str, notes: Sequence[str], width: float) -> Block:
    texts, y = [], 0.0

    def write(text: str, x: float, height: float) -> None:
        nonlocal y
        for line in font.wrapped(text, height, width - x):
            tight = font.width(line, height) * _FONT_ALLOWANCE > width - x
            texts.append(Text(line, complex(x, y), height, align=0, tight=tight))
            y -= height * _LEADING

    write(warning, 0, LARGE_TEXT)
    for index, note in enumerate(notes, 1):
        if len(notes) > 1:
            texts.append(Text(f"{index}.", 1j * y, align=0))
        write(note, 0 if len(notes) == 1 else 5.5 if len(notes) < 10 else 8, TEXT)
    return Block([Group(texts=texts)])
