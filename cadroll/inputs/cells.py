"""What one cell of a spreadsheet holds, and the number in it."""

import re
from dataclasses import dataclass

from cadroll.i18n import tr
from cadroll.inputs.encodings import UNREADABLE, unreadable_message
from cadroll.inputs.numbers import read_two_ways, split_number
from cadroll.inputs.unit_spelling import respelt

_MONTH = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек"
_DATE = re.compile(
    rf"\d{{1,2}}[-. /](?:{_MONTH})[^\W\d]*\.?(?:[-. /]\d+)?|(?:{_MONTH})[^\W\d]*\.?[-. /]\d+"
    r"|(?:\d{1,2}[-./]\d{1,2}[-./]\d{2,4}|\d{4}[-./]\d\d[-./]\d\d)(?:[ T]\d+:[\d:]+)?",
    re.IGNORECASE,
)
_FRACTION = re.compile(r"(?:\d{1,4}[ -]?)?(?:\d\d?/\d\d?|[¼-¾⅐-⅞])")


@dataclass(frozen=True)
class Unreadable:
    """A workbook cell that has text to show but no number: a date, or a formula that was never calculated."""

    text: str
    is_date: bool

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Formatted:
    """A workbook's number with the unit that its format shows, such as 20% for 0.2."""

    value: float
    unit: str

    def __str__(self) -> str:
        return f"{self.value:.15g} {self.unit}"


# An empty cell is "".
Cell = str | float | bool | Formatted | Unreadable


def cell_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def check_text(cell: Cell) -> None:
    """Raises ValueError, with the cure, for text that was not decoded."""
    if isinstance(cell, str) and UNREADABLE in cell:
        raise ValueError(unreadable_message(cell))


def check_readable(cell: Cell) -> None:
    """Raises ValueError, with the cure, for a date or a formula with no value."""
    check_text(cell)
    if isinstance(cell, Unreadable) and not cell.is_date:
        raise ValueError(
            tr("the formula {found} has no value; open the workbook in Excel and save it", found=cell.text[:80])
        )
    if isinstance(cell, Unreadable) or (isinstance(cell, str) and _DATE.fullmatch(cell)):
        raise ValueError(
            tr("found the date “{found}”; format the column as numbers and type the value again", found=str(cell))
        )


def cell_number(cell: Cell, doubtful_points: bool, unit: str = "") -> tuple[float, str]:
    """A cell's number, and its own unit or else the heading's `unit`. Raises ValueError rather than guess.

    With `doubtful_points`, the point of 1.200 may mark thousands.
    """
    if isinstance(cell, float):
        return cell, unit
    if isinstance(cell, Formatted):
        return cell.value, cell.unit
    check_readable(cell)
    # The two ways of making Excel keep a number as text.
    text = re.sub(r"^'|^=\"(.*)\"$", r"\1", str(cell))
    if doubtful_points and (doubtful := re.match(r"[^\d.,]{0,2}([1-9]\d{0,2}\.\d{3})(?![\d.,eE])", text)):
        decimal = doubtful[1].replace(".", ",")
        clear = decimal.rstrip("0").rstrip(",") if decimal.endswith("0") else decimal + "0"
        raise read_two_ways(text, doubtful[1].replace(".", ""), clear)
    # Only a number of inches may be a fraction.
    if unit and _FRACTION.fullmatch(text) and respelt(unit) in ("in", "inch"):
        text += " in"
    value, own = split_number(text)
    return value, own or unit
