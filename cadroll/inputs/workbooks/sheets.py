"""What the sheets of every kind of workbook share: number formats and merged cells."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple, Protocol

from cadroll.inputs.cells import Cell, Formatted
from cadroll.inputs.unit_spelling import is_unit

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]')


class Block(NamedTuple):
    """Merged cells. Rows and columns count from 0, and the last ones belong to it."""

    top: int
    bottom: int
    left: int
    right: int


class Workbook(Protocol):
    sheets: list[str]  # the visible ones

    def rows(self, name: str) -> Iterator[list[Cell]]:
        """Every row from the first."""

    def merged(self, name: str) -> Sequence[Block]: ...


@lru_cache(maxsize=256)
def _shown_as(number_format: str) -> tuple[float, str]:
    """What a format multiplies its number by, and the unit that it puts after it."""
    positive = number_format.split(";")[0]
    code, text = _LITERAL.sub("", positive), "".join(map("".join, _LITERAL.findall(positive))).strip()
    if "%" in code:
        return 100.0, "%"
    # Each comma after the digits shows the number in thousands.
    thousands = re.search(r"[0#?](,*)[^0#?]*$", code)
    return 1e-3 ** len(thousands[1] if thousands else ""), text if is_unit(text) else ""


def formatted(value: float, number_format: str) -> Cell:
    """A format such as 0% or 0.00 "m" shows a unit that the value lacks."""
    factor, unit = _shown_as(number_format)
    return Formatted(float(f"{value * factor:.15g}"), unit) if unit else float(value)


def spread(rows: Iterable[list[Cell]], blocks: Iterable[Block], across: Collection[int] = ()) -> Iterator[list[Cell]]:
    """The rows, with a merged cell's value in each of its rows, and in those of its columns that are in `across`."""
    starts: dict[int, list[Block]] = {}
    for block in blocks:
        starts.setdefault(block.top, []).append(block)
    carried: dict[int, tuple[int, Cell]] = {}
    for index, cells in enumerate(rows):
        for _, bottom, left, right in starts.get(index, ()):
            if left < len(cells) and cells[left] != "":
                columns = (left, *(column for column in across if left < column <= right))
                carried |= dict.fromkeys(columns, (bottom, cells[left]))
        if carried := {column: held for column, held in carried.items() if index <= held[0]}:
            cells = [*cells, *[""] * (max(carried) + 1 - len(cells))]
            for column, (_, value) in carried.items():
                cells[column] = value
        yield cells
