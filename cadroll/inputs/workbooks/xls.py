"""A workbook of Excel 97 to 2003, read by xlrd."""

import io
from collections.abc import Iterator
from typing import Any

from cadroll.inputs.cells import Cell, Unreadable
from cadroll.inputs.workbooks.sheets import Block, formatted


def _check_chains(content: bytes) -> None:
    """xlrd would follow a damaged small file's sectors round in a circle, until the memory ran out."""
    from xlrd.compdoc import CompDoc

    document = CompDoc(content, logfile=io.StringIO())
    for stream in document.dirlist:
        if stream.name.lower() in ("workbook", "book") and stream.tot_size < document.min_size_std_stream:
            sector, seen = stream.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise ValueError("the sectors run in a circle")
                seen.add(sector)
                sector = document.SSAT[sector]


class XlsWorkbook:
    def __init__(self, content: bytes) -> None:
        import xlrd

        _check_chains(content)
        self._book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            ragged_rows=True,
        )
        self.sheets: list[str] = [sheet.name for sheet in self._book.sheets() if not sheet.visibility]

    def _cell(self, cell: Any) -> Cell:
        import xlrd

        if cell.ctype == xlrd.XL_CELL_NUMBER:
            number_format = self._book.format_map.get(self._book.xf_list[cell.xf_index].format_key)
            return formatted(cell.value, (number_format and number_format.format_str) or "")
        if cell.ctype == xlrd.XL_CELL_DATE:
            date = xlrd.xldate_as_datetime(min(max(cell.value, 0), 2e6), self._book.datemode)
            return Unreadable(str(date).removesuffix(" 00:00:00"), is_date=True)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else str(cell.value).strip()

    def merged(self, name: str) -> list[Block]:
        blocks = self._book.sheet_by_name(name).merged_cells
        return [Block(top, below - 1, left, beyond - 1) for top, below, left, beyond in blocks]

    def rows(self, name: str) -> Iterator[list[Cell]]:
        for cells in self._book.sheet_by_name(name).get_rows():
            yield list(map(self._cell, cells))
