"""Cells as values of the design file: one at a time, or a whole column of numbers at once."""

import json
import math
import re
import tomllib
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from cadroll.arrays import Array
from cadroll.i18n import tr
from cadroll.inputs.cells import Cell, Unreadable, cell_number, cell_text, check_readable, check_text
from cadroll.inputs.errors import InputError
from cadroll.inputs.files import check_before_parsing
from cadroll.inputs.limits import check_extent
from cadroll.inputs.units import LARGEST, Dimension
from cadroll.keys import DesignKey

_FLAGS = dict.fromkeys(("true", "yes", "y", "1", "истина", "да"), True)
_FLAGS |= dict.fromkeys(("false", "no", "n", "0", "ложь", "нет"), False)
# Columns whose every cell can be read in one way only, with a decimal point or with a decimal comma.
_WITH_POINTS = re.compile(r"(?:(?:-?[0-9]++(?:\.[0-9]++)?+)?+\n)*+")
_WITH_COMMAS = re.compile(r"(?:(?:-?(?:0,[0-9]++|[0-9]++(?:,(?![0-9]{3}\n)[0-9]++)?+))?+\n)*+")


def _measured(cell: Cell, unit: str, doubtful_points: bool) -> float | str:
    value, unit = cell_number(cell, doubtful_points, unit)
    return f"{value!r}".removesuffix(".0") + f" {unit}" if unit else value


def _parsed(text: str) -> object:
    for parse in (json.loads, lambda text: tomllib.loads(f"value = {text}")["value"]):
        with suppress(ValueError, RecursionError):
            return parse(text)
    return None


def _structured(text: str) -> object:
    """A list or a table, as a design file would have it; None if `text` is neither."""
    if not text.startswith(("[", "{")):
        return None
    try:
        check_before_parsing(text)
        check_extent(value := _parsed(text))
    except InputError as error:
        raise ValueError(error.problems[0].message) from None
    return value


def _items(text: str, key: DesignKey, unit: str, doubtful_points: bool) -> list[object]:
    items = _structured(text)
    if not isinstance(items, list):
        parts = re.split(r";|\.\.+|…|,\s" if key.dimension else ";", text.strip("[]"))
        items = [part.strip() for part in parts]
    if key.dimension is None:
        return list(items)
    return [_measured(item if isinstance(item, float) else str(item), unit, doubtful_points) for item in items]


def cell_value(cell: Cell, key: DesignKey, unit: str, doubtful_points: bool) -> object:
    """What the design file would have for a cell under a heading with `unit`. Raises ValueError, with the cure."""
    check_text(cell)
    text = cell_text(cell)
    if choice := next((choice for choice in key.choices if choice.casefold() == text.casefold()), None):
        return choice
    if key.kind in ("number", "count"):
        return _measured(cell, unit, doubtful_points)
    if key.kind != "text" or (isinstance(cell, Unreadable) and not cell.is_date):
        check_readable(cell)
    if key.kind == "list":
        return _items(text, key, unit, doubtful_points)
    if key.kind == "flag":
        if text.casefold() not in _FLAGS:
            raise ValueError(tr("found “{found}”; wanted {wanted}", found=text[:80], wanted=tr("true or false")))
        return _FLAGS[text.casefold()]
    return cell if isinstance(cell, bool) else _structured(text) or text


def rounded_figures(values: Array, figures: int) -> Array:
    with np.errstate(all="ignore"):
        powers = figures - 1 - np.floor(np.log10(np.abs(values)))
        exact = (powers >= 0) & (powers <= 22)
        scales = 10 ** np.where(exact, powers, 0)
        return np.where(exact, np.rint(values * scales) / scales, values)


def _plain_numbers(cells: Sequence[Any], doubtful_points: bool) -> Array | None:
    """The column, if it has only bare numbers and empty cells."""
    kinds = set(map(type, cells))
    if kinds == {str}:
        text = "\n".join(cells) + "\n"
        if text.count("\n") != len(cells) or not (_WITH_COMMAS if doubtful_points else _WITH_POINTS).fullmatch(text):
            return None
        cells = text.replace(",", ".").split("\n")[:-1]
    elif kinds != {float} and any(cell != "" and not isinstance(cell, float) for cell in cells):
        return None
    return np.array([math.nan if cell == "" else float(cell) for cell in cells])


def column_numbers(cells: Sequence[Cell], dimension: Dimension, unit: str, doubtful_points: bool) -> Array:
    """In the inside unit. An empty cell is NaN, and one that cannot be read is infinite."""
    values = _plain_numbers(cells, doubtful_points)
    if values is not None and (unit or dimension.bare is not None):
        values[np.abs(values) >= LARGEST] = math.inf
        if not unit:
            return values
        zero = dimension.convert(0, unit)
        return rounded_figures(values * (dimension.convert(1, unit) - zero) + zero, 15)  # as `convert` rounds

    def read(cell: Cell) -> float:
        try:
            return math.nan if cell == "" else dimension.read(_measured(cell, unit, doubtful_points))
        except ValueError:
            return math.inf

    # By text, since True would otherwise pass for 1.
    found = {text: read(cell) for text, cell in dict(zip(map(repr, cells), cells, strict=True)).items()}
    return np.array([found[repr(cell)] for cell in cells])
