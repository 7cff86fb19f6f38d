"""Small helpers that every part's report uses."""

from collections.abc import Callable, Iterable, Mapping
from typing import Literal

from cadroll.arrays import Array
from cadroll.i18n import number, tr, unit_label
from cadroll.report.document import Label, Table
from cadroll.results import PartResult, variants

# A label, a unit, and how to get the figure from a variant.
Row = tuple[str, str, Callable[..., float | str | None]]


def variant_title(name: str) -> str:
    return {"original": tr("Original"), "optimised": tr("Optimised"), "": tr("Value")}[name]


def variant_role(name: str) -> Literal["original", "optimised"]:
    return "optimised" if name == "optimised" else "original"


def with_unit(label: str, unit: str) -> str:
    return f"{label}, {unit_label(unit)}" if unit else label


def peak_of(x: Array, y: Array) -> list[Label]:
    """The point furthest from zero, with its figure, unless all are as good as zero."""
    index = int(abs(y).argmax())
    place = float(x[index]), float(y[index])
    return [Label(place, number(place[1]).replace("-", "−"))] if abs(place[1]) > 1e-9 else []


def cell_text(value: float | str | None) -> str:
    return "—" if value is None else value if isinstance(value, str) else number(value)


def side_by_side(columns: Mapping[str, object], rows: Iterable[Row]) -> Table:
    """A column for each result, by its title. A figure that none has is left out."""
    lines = []
    for label, unit, figure in rows:
        values = [figure(result) for result in columns.values()]
        if any(value is not None for value in values):
            lines.append([with_unit(label, unit), *map(cell_text, values)])
    return Table([tr("Quantity"), *columns], lines)


def figures_table(part: PartResult, rows: Iterable[Row]) -> Table:
    return side_by_side({variant_title(name): variant for name, variant in variants(part).items()}, rows)
