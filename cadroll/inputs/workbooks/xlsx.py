"""An XLSX workbook, read by openpyxl once its empty cells are cut out."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import repeat
from typing import Any

from cadroll.inputs import limits
from cadroll.inputs.cells import Cell, Unreadable
from cadroll.inputs.workbooks.sheets import Block, formatted


def _cell(saved: Any, written: Any) -> Cell:
    """`saved` has a formula's last value, and `written` has the formula."""
    value = saved.value
    if value is None:
        uncalculated = written is not None and written.data_type == "f" and saved.data_type == "n"
        return Unreadable(str(getattr(written.value, "text", written.value)), is_date=False) if uncalculated else ""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool):
        return value
    if not isinstance(value, int | float):
        return Unreadable(str(value).removesuffix(" 00:00:00"), is_date=True)
    return formatted(value, saved.number_format)


def _trimmed(xml: bytes) -> bytes:
    """A sheet without the cells that only have a style. A border on whole columns may leave millions of them."""
    opening = re.search(rb"<((?:\w+:)?)sheetData>", xml)
    if opening is None:
        return xml

    def tag(text: bytes) -> bytes:
        """With the prefix that this file gives its tags."""
        return re.sub(rb"</?", lambda bracket: bracket[0] + opening[1], text)

    last = opening.end()
    for mark in (b"</v>", b"</is>", b"<f>", b"<f "):
        last = max(last, xml.rfind(tag(mark), last))
    end = xml.index(tag(b"</row>"), last) + len(tag(b"</row>")) if last > opening.end() else last
    # openpyxl reads a whole sheet to look for its size, if that is not stated.
    before, rows = xml[: opening.start()], xml[opening.start() : end]
    before += b"" if tag(b"<dimension") in before else tag(b'<dimension ref="A1"/>')
    values = rows.count(tag(b"</v>")) + rows.count(tag(b"</is>"))
    limits.check_cell_count(values)
    if rows.count(tag(b"<c")) > 2 * values or rows.count(tag(b"<row")) > values:
        rows = re.sub(tag(rb'<c r="[^>]*+(?<=/)>'), b"", rows)
        rows = re.sub(tag(rb'<row r="[^>]*+(?:(?<=/)>|></row>)'), b"", rows)
    limits.check_cell_count(rows.count(tag(b"<c")) // 2)
    limits.check_table_size(rows.count(tag(b"</row>")) - limits.TITLE_ROWS, 0)
    return before + rows + xml[xml.rindex(tag(b"</sheetData>")) :]


def _repacked(archive: zipfile.ZipFile) -> bytes:
    if sum(item.file_size for item in archive.infolist()) > limits.LARGEST_XLSX:
        raise limits.too_large_unpacked(limits.LARGEST_XLSX)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as packed:
        for name in dict.fromkeys(archive.namelist()):
            if name.endswith("styles.xml") and archive.getinfo(name).file_size > limits.LARGEST_STYLES:
                raise limits.too_large_unpacked(limits.LARGEST_STYLES)
            part = archive.read(name)
            packed.writestr(name, _trimmed(part) if re.search(rb"[<:]worksheet\s", part[:2000]) else part)
    return content.getvalue()


class XlsxWorkbook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._content = _repacked(archive)
        self._values = self._open(data_only=True)
        self._formulas: Any = None
        self.sheets: list[str] = [sheet.title for sheet in self._values.worksheets if sheet.sheet_state == "visible"]

    def _open(self, data_only: bool) -> Any:
        import openpyxl

        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            book = openpyxl.load_workbook(io.BytesIO(self._content), True, data_only=data_only, keep_links=False)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some programs state a wrong size
        return book

    def _xml(self, name: str) -> bytes:
        """openpyxl tells neither merged cells nor whether there are formulas, when it reads row by row."""
        with self._values[name]._get_source() as source:
            return bytes(source.read())

    def merged(self, name: str) -> list[Block]:
        from openpyxl.utils import range_boundaries

        found = re.findall(rb"""mergeCell\s+ref=["'](\w+:\w+)""", self._xml(name))
        corners = (range_boundaries(ref.decode()) for ref in found)
        return [Block(top - 1, bottom - 1, left - 1, right - 1) for left, top, right, bottom in corners]

    def rows(self, name: str) -> Iterator[list[Cell]]:
        formulas: Any = repeat(repeat(None))
        if re.search(rb"<(\w+:)?f[ >]", self._xml(name)):
            self._formulas = self._formulas or self._open(data_only=False)
            formulas = self._formulas[name].iter_rows()
        for saved, written in zip(self._values[name].iter_rows(), formulas, strict=False):
            yield list(map(_cell, saved, written))
