"""Limit deviations of the usual tolerance classes."""

import re
from bisect import bisect_left

from cadroll.standards.tables import data_table


def grade_width(size: float, grade: int) -> float:
    """The tolerance of that grade, in millimetres. A size beyond the table takes its last."""
    table = data_table("fits")
    return float(table["grades"][str(grade)][min(bisect_left(table["up_to"], size), len(table["up_to"]) - 1)]) / 1000


def limit_deviations(size: float, tolerance_class: str) -> tuple[float, float] | None:
    """The upper and the lower one in micrometres, or None for a size or a class that the table lacks."""
    table, found = data_table("fits"), re.fullmatch(r"([A-Za-z]+)(\d+)", tolerance_class)
    column = bisect_left(table["up_to"], size)
    if not found or found[2] not in table["grades"] or column == len(table["up_to"]):
        return None
    letter, grade, width = found[1], int(found[2]), table["grades"][found[2]][column]
    if plain := {"h": (0, -width), "H": (width, 0), "js": (width / 2, -width / 2), "JS": (width / 2, -width / 2)}.get(
        letter
    ):
        return plain
    row = table["shafts"].get(letter.lower(), ())
    if column >= len(row):
        return None
    nearest = 0 if letter == "k" and grade > 7 else row[column]
    if letter.islower():
        return (nearest, nearest - width) if letter < "h" else (nearest + width, nearest)
    if letter < "H":
        return width - nearest, -nearest
    # Finer holes from K on, and the smallest, follow special rules. Keyways need only these two.
    if letter in "NP" and grade > 8 and size > 3:
        upper = -nearest if letter == "P" else 0
        return upper, upper - width
    return None
