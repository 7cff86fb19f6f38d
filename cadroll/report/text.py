"""The report as plain text. Figures are left out, but for their captions."""

import textwrap
from collections.abc import Iterator
from itertools import zip_longest

from cadroll.report.document import (
    Block,
    Bullets,
    Contents,
    Equation,
    Figure,
    Heading,
    Legend,
    Paragraph,
    Report,
    Table,
    TitlePage,
    printable,
)
from cadroll.report.equations import plain_lines

_WIDTH = 120


def _wrapped(text: str, width: int) -> list[str]:
    return [part for line in printable(text).split("\n") for part in textwrap.wrap(line, width, break_on_hyphens=False)]


def _table(table: Table) -> Iterator[str]:
    rows, numeric = (table.header, *table.rows), table.numeric_columns
    widths = [max(len(line) for cell in column for line in cell.split("\n")) or 1 for column in zip(*rows, strict=True)]
    if sum(widths) + 2 * len(widths) > _WIDTH:
        widths = [min(width, max(8, round(share * _WIDTH))) for width, share in zip(widths, table.widths, strict=True)]
    yield from _wrapped(table.title, _WIDTH)
    for index, row in enumerate(rows):
        for parts in zip_longest(*map(_wrapped, row, widths), fillvalue=""):
            cells = zip(parts, widths, numeric, strict=True)
            yield "  ".join(
                text.rjust(width) if figure else text.ljust(width) for text, width, figure in cells
            ).rstrip()
        if not index:
            yield "  ".join("-" * width for width in widths)


def _lines(block: Block, report: Report) -> list[str]:
    match block:
        case Heading():
            return [printable(block.text), "=--"[block.level - 1] * len(block.text)]
        case Paragraph():
            return _wrapped(block.text, _WIDTH)
        case Bullets():
            return [("" if block.notes else "- ") + "\n  ".join(_wrapped(item, _WIDTH - 2)) for item in block.items]
        case Table():
            return list(_table(block))
        case Figure() if block.number:
            return _wrapped(f"[{block.title}]", _WIDTH)
        case Equation():
            first, *rest = plain_lines(block)
            return [f"    {line}" for line in (f"{first}    ({block.number})" if block.number else first, *rest)]
        case Legend():
            return [block.lead, *(f"    {part}" for line in plain_lines(block) for part in _wrapped(line, _WIDTH - 4))]
        case TitlePage():
            lines = block.organisation, block.product, block.document, block.designation, block.date
            return ["=" * _WIDTH, *(printable(line) for line in lines if line), "", *_table(block.signatures)]
        case Contents():
            return [block.title, *("  " * heading.level + printable(heading.text) for heading in report.contents)]
    return []


def text_report(report: Report) -> bytes:
    """With a byte-order mark and Windows line ends, so that every Notepad shows it."""
    parts = [[printable(report.title), report.subtitle], *(_lines(block, report) for block in report.blocks)]
    text = "\n\n".join("\n".join(lines) for lines in parts if lines) + "\n"
    return text.replace("\n", "\r\n").encode("utf-8-sig")
