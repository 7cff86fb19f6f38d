"""An OpenDocument workbook, as LibreOffice saves it, read by odfdo."""

import io
import math
import re
import zipfile
from collections.abc import Iterator
from itertools import repeat
from typing import Any, NamedTuple

from cadroll.inputs import limits
from cadroll.inputs.cells import Cell, Unreadable
from cadroll.inputs.numbers import tidy
from cadroll.inputs.unit_spelling import is_unit
from cadroll.inputs.workbooks.sheets import Block, formatted

_SHOWN = re.compile(r"([+-]?[\d ,.']*\d(?:E[+-]?\d+)?) ?(\D.*)")


class _Sheet(NamedTuple):
    """A run of equal rows is saved once: `rows` has the first one's index, their count, and their cells."""

    rows: list[tuple[int, int, list[Cell]]]
    merged: list[Block]


def _number(value: float, text: str) -> Cell:
    """With the unit that its `text` shows. A format may show it in thousands, as in 200 kN for 200 000."""
    shown = _SHOWN.fullmatch(tidy(text[:80]))
    if not shown or not is_unit(shown[2]):
        return value
    digits = re.sub(r"[ ']", "", shown[1])
    # Which of a comma and a point is the decimal mark depends on the country.
    for thousands, decimal in (",.", ".,"):
        figure = digits.replace(thousands, "").replace(decimal, ".")
        if figure.count(".") < 2 and math.isclose(float(figure), value, rel_tol=0.01, abs_tol=0.5):
            return formatted(value, f'0"{shown[2]}"')
    return text


def _cell(element: Any, given: dict[str, str]) -> Cell:
    kind = given.get("office:value-type")
    if kind == "percentage":
        return formatted(float(given["office:value"]), "0%")
    if kind == "boolean":
        return given["office:boolean-value"] == "true"
    # A comment's paragraphs lie deeper, and are not the cell's.
    text: str = "\n".join(child.inner_text for child in element.children if child.tag == "text:p").strip()
    if kind in ("date", "time"):
        return Unreadable(text or given.get(f"office:{kind}-value", ""), is_date=True)
    if kind in ("float", "currency") and not text.startswith(("#", "Err:")):
        return _number(float(given["office:value"]), text)
    if not (kind or text) and "table:formula" in given and not element.children:
        return Unreadable(given["table:formula"].partition(":")[2], is_date=False)
    return text or given.get("office:string-value", "").strip()


def _count(given: dict[str, str], name: str) -> int:
    return max(int(given.get(f"table:number-{name}", 1)), 1)


def _sheet(table: Any) -> _Sheet:
    sheet, index, filled = _Sheet([], []), 0, 0
    for row in table.get_elements("descendant::table:table-row"):
        cells: list[Cell] = []
        column = 0
        for element in row.children:
            given = element.attributes
            count = _count(given, "columns-repeated")
            if element.tag == "table:table-cell" and (cell := _cell(element, given)) != "":
                limits.check_cell_count(filled + column + count)
                cells += [*[""] * (column - len(cells)), *[cell] * count]
                down, across = _count(given, "rows-spanned"), _count(given, "columns-spanned")
                if down > 1 or across > 1:
                    sheet.merged.append(Block(index, index + down - 1, column, column + across - 1))
            column += count
        count = _count(row.attributes, "rows-repeated")
        if cells:
            limits.check_cell_count(filled := filled + count * len(cells))
            sheet.rows.append((index, count, cells))
        index += count
    limits.check_table_size(sum(count for _, count, _ in sheet.rows) - limits.TITLE_ROWS, 0)
    return sheet


class OdsWorkbook:
    def __init__(self, archive: zipfile.ZipFile, content: bytes) -> None:
        from odfdo import Document

        if sum(item.file_size for item in archive.infolist()) > limits.LARGEST_ODS:
            raise limits.too_large_unpacked(limits.LARGEST_ODS)
        document = Document(io.BytesIO(content))
        tables = document.body.get_elements("table:table")
        self._sheets = {
            str(table.get_attribute_string("table:name")): _sheet(table)
            for index, table in enumerate(tables)
            if document.get_table_displayed(index)
        }
        self.sheets = list(self._sheets)

    def merged(self, name: str) -> list[Block]:
        return self._sheets[name].merged

    def rows(self, name: str) -> Iterator[list[Cell]]:
        reached = 0
        for index, count, cells in self._sheets[name].rows:
            yield from repeat([], index - reached)
            yield from repeat(cells, count)
            reached = index + count
