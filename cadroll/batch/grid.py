"""Rows that come from no spreadsheet: the grid of a `[family]` table, or a list of dictionaries."""

import itertools
import json
import math
import numbers
from collections.abc import Iterable, Iterator, Mapping
from typing import TypeGuard

from cadroll.i18n import tr
from cadroll.inputs.cells import Cell, cell_number, cell_text
from cadroll.inputs.errors import refusal
from cadroll.inputs.headings import split_heading
from cadroll.inputs.limits import MOST_ROWS, check_extent, check_table_size
from cadroll.inputs.spreadsheet import Column, Row, Spreadsheet

# One step along an axis of the grid: its part of the row's name, and its cells by heading.
_Point = tuple[str, dict[str, Cell]]


def _cell(value: object) -> Cell:
    if isinstance(value, str | bool):
        return value.strip() if isinstance(value, str) else value
    if isinstance(value, numbers.Real):
        return float(str(value)) if isinstance(value, int) else float(value)
    if isinstance(value, Mapping | list | tuple):
        check_extent(value)
        return json.dumps(value, ensure_ascii=False, default=str)
    return "" if value is None else str(value)


def _is_range(value: object) -> TypeGuard[Mapping[str, object]]:
    return isinstance(value, Mapping) and bool({"step", "count"} & value.keys()) and bool({"from", "to"} & value.keys())


def _dotted(table: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, object]]:
    """TOML reads a dotted key without quotes as tables within tables."""
    for key, value in table.items():
        if isinstance(value, Mapping) and not _is_range(value):
            yield from _dotted(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def _range(given: Mapping[str, object]) -> list[Cell]:
    if given.keys() not in ({"from", "to", "step"}, {"from", "to", "count"}):
        raise ValueError(tr("a range has “from”, “to”, and either “step” or “count”"))
    read = {key: cell_number(_cell(value), False) for key, value in given.items()}
    (start, unit), (end, _) = read["from"], read["to"]
    if any(own != ("" if key == "count" else unit) for key, (_, own) in read.items()):
        raise ValueError(tr("give “from”, “to” and “step” in one unit"))
    step = read["step"][0] if "step" in read else (end - start) / max(read["count"][0] - 1, 1)
    steps = (end - start) / step if step else math.nan
    if not 0 <= steps < math.inf or ("count" in read and (read["count"][0] < 2 or read["count"][0] % 1)):
        raise ValueError(tr("the range does not lead from “from” to “to”; check its step or count"))
    if steps >= MOST_ROWS:
        raise ValueError(tr("has more than the limit of {count} rows; split it", count=MOST_ROWS))
    values = (float(f"{start + index * step:.12g}") for index in range(math.floor(steps + 1e-9) + 1))
    return [f"{cell_text(value)} {unit}" if unit else value for value in values]


def _axis(key: str, given: object) -> list[_Point]:
    values = _range(given) if _is_range(given) else given
    if not isinstance(values, list | tuple) or not values:
        raise ValueError(tr("wanted a list of values in square brackets, or a range with “from”, “to” and “step”"))
    if "." in key or not all(isinstance(value, Mapping) for value in values):
        return [(f"{cell_text(cell)} {split_heading(key)[1]}".strip(), {key: cell}) for cell in map(_cell, values)]
    # Tables under a name of the user's own: values that change together.
    points = []
    for number, table in enumerate(values, 1):
        cells = {heading: _cell(value) for heading, value in _dotted(table)}
        points.append((cell_text(cells.pop("name", f"{key} {number}")), cells))
    return points


def _sheet(headings: Iterable[str], rows: list[Row], file: str) -> Spreadsheet:
    columns = tuple(Column(position, *split_heading(heading)) for position, heading in enumerate(headings))
    return Spreadsheet(file, 0, columns, rows)


def family_sheet(family: object, file: str) -> Spreadsheet:
    """Every combination of the table's lists. A row is named after its values."""
    if not isinstance(family, Mapping) or not family:
        message = tr("missing; add it, or give a table of rows and name this file with --base")
        raise refusal("family", message, file)
    axes, headings = [], ["name"]
    for key, given in _dotted(family):
        try:
            axis = _axis(key, given)
        except ValueError as error:
            raise refusal(f"family.{key}", str(error), file) from None
        own = list(dict.fromkeys(heading for _, cells in axis for heading in cells))
        axes.append([(label, [cells.get(heading, "") for heading in own]) for label, cells in axis])
        headings += own
        check_table_size(math.prod(map(len, axes)), len(headings), file, "family")
    # A list of one value changes every row alike, and so tells none apart.
    telling = [len(axis) > 1 or all(len(other) == 1 for other in axes) for axis in axes]
    rows = []
    for number, points in enumerate(itertools.product(*axes), 1):
        name = ", ".join(label for label, _ in itertools.compress(points, telling))
        rows.append(Row(number, [name, *(cell for _, cells in points for cell in cells)]))
    return _sheet(headings, rows, file)


def listed_sheet(records: Iterable[Mapping[str, object]]) -> Spreadsheet:
    """Rows count from 1. None and NaN, as pandas has for an empty cell, keep the base value."""
    listed = list(itertools.islice(records, MOST_ROWS + 1))
    if not listed or not all(isinstance(record, Mapping) for record in listed):
        raise refusal("", tr("the table must be a file, or a list of dictionaries by heading"))
    headings = list(dict.fromkeys(heading for record in listed for heading in record))
    check_table_size(len(listed), len(headings))
    values = ([record.get(heading) for heading in headings] for record in listed)
    rows = [Row(n, [_cell(value) if value == value else "" for value in row]) for n, row in enumerate(values, 1)]
    return _sheet(map(str, headings), rows, "")
