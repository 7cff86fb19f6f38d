"""A table from a CSV, TSV, XLSX, XLS or ODS file, as people save it.

    sheet = read_spreadsheet(path, known=lambda key: key.casefold() in ("pressure", "flow"))
    for row in sheet.rows:
        pressure = sheet.measure(row, sheet.columns[0], units.STRESS)  # None if the cell is empty

Every fault is an `InputError` that names the file, and the row and column as Excel numbers them.
"""

import csv
import io
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise
from pathlib import Path
from typing import NamedTuple

from cadroll.i18n import tr
from cadroll.inputs import limits
from cadroll.inputs.cells import Cell, cell_number, cell_text
from cadroll.inputs.encodings import UNREADABLE, decode, unreadable_message
from cadroll.inputs.errors import InputError, Problem, refusal, suggestion
from cadroll.inputs.files import read_bytes
from cadroll.inputs.headings import split_heading
from cadroll.inputs.unit_spelling import is_unit, respelt
from cadroll.inputs.units import Dimension
from cadroll.inputs.workbooks import is_workbook, open_workbook
from cadroll.inputs.workbooks.sheets import spread

_LAST_EXCEL_ROW = 1_048_576
_DECIMAL_COMMA = re.compile(r"[+-]?[\d.\s]*\d,(\d\d?|\d{4,})(?![\d,.]).*|[+-]?0,\d+.*")
_DECIMAL_POINT = re.compile(r"[+-]?(?:\d+\.(?:\d\d?|\d{4,})|(?:0|\d{4,})\.\d+)(?![\d,.]).*")
_DASHES = re.compile(r"[-–—−_=:]+")

# Whether a heading, without its unit, is one that the caller understands. The header is found by this.
# A little under 1 gives way to a row of surer headings.
Known = Callable[[str], float]


class Column(NamedTuple):
    """`position` counts from 0 and indexes `Row.cells`. `key` is the heading without its unit, in its own case."""

    position: int
    key: str
    unit: str


class Row(NamedTuple):
    """`number` is the one that Excel shows. `cells` reaches every column, though in the file it may be `short`."""

    number: int
    cells: Sequence[Cell]
    short: bool = False


def column_letter(position: int) -> str:
    before, letter = divmod(position, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + letter)


def place(row: int, position: int, key: str = "") -> str:
    """Where a cell is, for a message."""
    where = tr("row {row}, column {column}", row=row, column=column_letter(position))
    return f"{where} ({key})" if key else where


@dataclass(frozen=True)
class Spreadsheet:
    """The columns that have a heading, and the rows below the header that are not empty.

    `separator` is that of a text file, and `width` the count of its header's cells, with the empty ones.
    """

    file: str
    header_row: int
    columns: tuple[Column, ...]
    rows: Sequence[Row]
    separator: str = ""
    width: int = 0
    # The positions of the columns that are read. The rest are names and remarks.
    valued: frozenset[int] | None = None

    def reading(self, columns: Iterable[Column]) -> "Spreadsheet":
        return replace(self, valued=frozenset(column.position for column in columns))

    @cached_property
    def decimal_commas(self) -> bool:
        """Whether any number in the table is written with a decimal comma."""
        written = _DECIMAL_COMMA.fullmatch
        return any(isinstance(cell, str) and "," in cell and written(cell) for row in self.rows for cell in row.cells)

    @cached_property
    def doubtful_points(self) -> bool:
        """Whether 1.500 may be fifteen hundred. Semicolons come from countries where it is, unless 2.5 shows not."""
        if self.decimal_commas or self.separator != ";":
            return self.decimal_commas
        valued = [column.position for column in self.columns] if self.valued is None else self.valued
        return not any(_DECIMAL_POINT.fullmatch(str(row.cells[at])) for row in self.rows for at in valued)

    @cached_property
    def _unheaded(self) -> list[int]:
        headed = {column.position for column in self.columns}
        return [position for position in range(max(headed)) if position not in headed]

    @cached_property
    def _may_spill(self) -> bool:
        """Whether the last column is a remark that some rows stop short of, so that a split number could fill it."""
        is_remark = self.valued is not None and self.columns[-1].position not in self.valued
        return self.separator == "," and is_remark and any(row.short for row in self.rows)

    def _spills(self, row: Row) -> bool:
        digits = [str(cell).isdigit() for cell in row.cells]
        return digits[self.columns[-1].position] and any(map(all, pairwise(digits)))

    def stray(self, row: Row) -> Problem | None:
        """A cell too many, which is how a decimal comma that split a number shows."""
        last = self.columns[-1]
        for position in (*self._unheaded, *range(last.position + 1, len(row.cells))):
            if row.cells[position] != "":
                message = tr(
                    "“{found}” has no heading above it; add one, or put a number with a decimal comma in quotes",
                    found=cell_text(row.cells[position])[:80],
                )
                return Problem(place(row.number, position), message)
        if self.separator == "," and len(row.cells) > self.width:
            message = tr(
                "has more cells than headings, {cells} to {headings}; put a number with a decimal comma in quotes, "
                "or remove the comma that is left over",
                cells=len(row.cells),
                headings=self.width,
            )
            return Problem(tr("row {row}", row=row.number), message)
        if self._may_spill and self._spills(row):
            message = tr(
                "“{found}” may have been pushed here by a decimal comma; put that number in quotes, or give every "
                "row all its commas",
                found=cell_text(row.cells[last.position])[:80],
            )
            return Problem(place(row.number, last.position, last.key), message)
        return None

    def strays(self) -> dict[int, Problem]:
        """Those of every row, by its index."""
        width = 0 if self._unheaded or self._may_spill else self.columns[-1].position + 1
        found = ((index, self.stray(row)) for index, row in enumerate(self.rows) if len(row.cells) > width)
        return {index: stray for index, stray in found if stray}

    def measure(self, row: Row, column: Column, dimension: Dimension) -> float | None:
        """A cell in the inside unit, or None if it is empty. The cell's own unit goes before the heading's."""
        if stray := self.stray(row):
            raise InputError([stray], self.file)
        if row.cells[column.position] == "":
            return None
        try:
            value, unit = cell_number(row.cells[column.position], self.doubtful_points, column.unit)
            return dimension.read(f"{value!r} {unit}".strip())
        except ValueError as error:
            raise refusal(place(row.number, column.position, column.key), str(error), self.file) from None


def _header(rows: Iterable[Sequence[Cell]], known: Known) -> tuple[tuple[float, int], Row]:
    """How much the likeliest header looks like one (its known headings, then its filled cells), and that row."""
    best: tuple[tuple[float, int], Row] = (0, 0), Row(1, [])
    for number, cells in enumerate(islice(rows, limits.TITLE_ROWS), 1):
        headings = [cell for cell in cells[: limits.MOST_COLUMNS + 1] if isinstance(cell, str) and cell]
        score = sum(known(split_heading(text)[0]) for text in headings if not text[0].isdigit()), len(headings)
        if score > best[0]:
            best = score, Row(number, cells)
    return best


def _text_rows(text: str, separator: str, file: str, strict: bool = True) -> Iterator[list[Cell]]:
    count = 0
    try:
        for cells in csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict):
            count += 1
            yield [cell.strip() for cell in cells]
    except csv.Error:
        message = tr("a quotation mark is not closed, or text follows it; correct the cell")
        raise refusal(tr("row {row}", row=count + 1), message, file) from None


def _filled_part(text: str, separator: str, file: str) -> str:
    """Without the empty rows at its end, of which Excel may write a million. Too large a table is refused unread."""
    end = text.find("\n", len(text.rstrip(f"{separator} \t\n")))
    text = text if end < 0 else text[:end]
    most = limits.MOST_ROWS + limits.TITLE_ROWS
    if text.count("\n") > most:
        filled = re.finditer(rf"[^\s{re.escape(separator)}].*", text)
        limits.check_table_size(sum(1 for _ in islice(filled, most + 1)) - limits.TITLE_ROWS, 0, file)
    limits.check_cell_count(text.count(separator), file)
    return text


def _from_text(content: bytes, file: str, known: Known, most_rows: int) -> Spreadsheet:
    text = decode(content, file)
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise refusal("", tr("is a web page or XML, whatever its name; open it and save it as XLSX or CSV"), file)
    if stated := re.match(r'"?sep=([^\w\n"])"?[,;\t]*\n', text, re.IGNORECASE):
        text = text[stated.end() :]
    separators = stated[1] if stated else "\t;,|"
    headers = {mark: _header(_text_rows(text[:100_000], mark, file, strict=False), known) for mark in separators}
    separator = max(headers, key=lambda mark: headers[mark][0])
    rows = _text_rows(_filled_part(text, separator, file), separator, file)
    # It is read again, since the sample may have cut it short.
    number = headers[separator][1].number
    header = Row(number, next(islice(rows, number - 1, None), []))
    return replace(_table(header, rows, file, most_rows), separator=separator, width=len(header.cells))


def _from_workbook(content: bytes, file: str, known: Known, sheet: str | None, most_rows: int) -> Spreadsheet:
    book = open_workbook(content)
    if sheet is not None and sheet not in book.sheets:
        raise refusal("", tr("has no sheet “{name}”; {cure}", name=sheet, cure=suggestion(sheet, book.sheets)), file)
    merged = {name: book.merged(name) for name in book.sheets if sheet in (None, name)}
    headers = {name: _header(spread(book.rows(name), blocks), known) for name, blocks in merged.items()}
    chosen = max(headers, key=lambda name: headers[name][0])
    # One known word on another sheet, such as "name" among its notes, does not make that a table.
    counts = {name: round(count) for name, ((count, _), _) in headers.items()}
    rivals = [name for name, count in counts.items() if count >= max(1, min(2, counts[chosen]))]
    if len(rivals) > 1:
        message = tr("has a table on each of the sheets {names}; choose one, or hide the rest", names=", ".join(rivals))
        raise refusal("", message, file)
    header = headers[chosen][1]
    # A heading that is merged down over the row of units is not a unit.
    blocks = [block for block in merged[chosen] if block.top >= header.number]
    headed = [position for position, cell in enumerate(header.cells) if cell != ""]
    return _table(header, islice(spread(book.rows(chosen), blocks, headed), header.number, None), file, most_rows)


def _columns(header: Row, file: str) -> list[Column]:
    columns = [
        Column(position, *split_heading(cell_text(cell))) for position, cell in enumerate(header.cells) if cell != ""
    ]
    limits.check_table_size(0, len(columns), file)
    for position, key, unit in columns:
        if UNREADABLE in key + unit:
            raise refusal(place(header.number, position), unreadable_message(f"{key} {unit}"), file)
    first: dict[str, int] = {}
    repeats = [
        Problem(
            place(header.number, position, key), tr("repeats column {column}; keep one", column=column_letter(seen))
        )
        for position, key, _ in columns
        if (seen := first.setdefault(key.casefold(), position)) != position
    ]
    if repeats:
        raise InputError(repeats, file)
    return columns


def _with_units(columns: list[Column], row: Row, file: str) -> list[Column] | None:
    """The columns with the units that stand in a row of their own, if `row` is one. A dash stands for no unit."""
    texts = [re.sub(r"^[\[(](.*)[\])]$", r"\1", cell_text(row.cells[column.position])) for column in columns]
    units = ["" if _DASHES.fullmatch(text) else text for text in texts]
    if not any(texts[1:] or texts) or not all(is_unit(unit) for unit in units if unit):
        return None
    for column, unit in zip(columns, units, strict=True):
        if column.unit and unit and respelt(column.unit) != respelt(unit):
            message = tr("found “{found}”, but the heading has “{unit}”; keep one", found=unit, unit=column.unit)
            raise refusal(place(row.number, column.position, column.key), message, file)
    return [column._replace(unit=column.unit or unit) for column, unit in zip(columns, units, strict=True)]


def _numbers_the_columns(columns: list[Column], row: Row) -> bool:
    """A table to GOST 2.105 may have 1, 2, 3… under its headings."""
    texts = [cell_text(row.cells[column.position]) for column in columns]
    return len(texts) > 2 and texts == [str(number + 1) for number in range(len(texts))]


def _table(header: Row, lines: Iterator[list[Cell]], file: str, most_rows: int) -> Spreadsheet:
    columns = _columns(header, file)
    width = columns[-1].position + 1 if columns else 0
    rows: list[Row] = []
    held = 0
    for number, cells in enumerate(lines, header.number + 1):
        if cells.count("") < len(cells) and cells != header.cells:
            short = len(cells) < width
            rows.append(Row(number, [*cells, *[""] * (width - len(cells))] if short else cells, short))
            limits.check_cell_count(held := held + max(len(cells), width), file)
        if len(rows) > most_rows or number > 2 * _LAST_EXCEL_ROW:
            raise limits.too_many_rows(most_rows, file)
    # A row of units and a row of the columns' numbers may come in either order.
    for row in rows[:2]:
        measured = _with_units(columns, row, file)
        if not measured and not _numbers_the_columns(columns, row):
            break
        columns, rows = measured or columns, rows[1:]
    if not columns or not rows:
        raise refusal("", tr("has no rows of values; put the headings in one row and the values below them"), file)
    return Spreadsheet(file, header.number, tuple(columns), rows)


def parse_spreadsheet(
    content: bytes, file: str, known: Known, sheet: str | None = None, most_rows: int | None = None
) -> Spreadsheet:
    """The table in `content`, whose kind is told by its bytes and not by its name. `sheet` chooses in a workbook."""
    if len(content) > limits.LARGEST_TABLE:
        raise limits.too_large(limits.LARGEST_TABLE, file)
    most_rows = most_rows or limits.MOST_ROWS
    if not is_workbook(content):
        return _from_text(content, file, known, most_rows)
    try:
        return _from_workbook(content, file, known, sheet, most_rows)
    except InputError as error:
        raise InputError(error.problems, file) from None
    except ImportError:
        raise
    except Exception:  # zipfile, the XML parsers and the workbooks' libraries raise many kinds
        message = tr("is not an XLSX, XLS or ODS workbook, or is damaged or has a password; save it again as XLSX")
        raise refusal("", message, file) from None


def read_spreadsheet(path: str | os.PathLike[str], known: Known, sheet: str | None = None) -> Spreadsheet:
    return parse_spreadsheet(read_bytes(Path(path), limits.LARGEST_TABLE), os.fspath(path), known, sheet)
