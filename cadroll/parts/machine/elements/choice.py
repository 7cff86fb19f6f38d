"""What every element shares: the way that it is chosen, and the way that it says so."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from cadroll.formulas.formula import Formula
from cadroll.i18n import tr
from cadroll.inputs.table import Table
from cadroll.results import Check, Measure, Note

Element = TypeVar("Element")


def measure(name: str, title: str, value: float, unit: str, working: tuple[Formula, str], **numbers: float) -> Measure:
    """`working` is a formula and its source."""
    formula, source = working
    return Measure(name, title, float(value), unit, formula(source, **{key: float(at) for key, at in numbers.items()}))


def first_sound(options: Iterable[Element], checks: Callable[[Element], Iterable[Check]]) -> Element:
    """The first that passes, or else the nearest miss."""
    misses = []
    for option in options:
        worst = max(checks(option), key=lambda check: check.utilisation)
        if worst.passed:
            return option
        misses.append((worst.utilisation, option))
    return min(misses, key=lambda miss: miss[0])[1]


def assumed(key: str, title: str, table: Table, **taken: str) -> Iterator[Note]:
    """Names each of `taken` that the file leaves out."""
    if left := [f"{name} = {text}" for name, text in taken.items() if getattr(table, name) is None]:
        text = tr("{title}, as sized here (machine.{key}): {sizes}", title=title, key=key, sizes="; ".join(left))
        yield Note("assumed", key, text)
