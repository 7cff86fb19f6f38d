"""index.html: the whole family on one page, with links to each row's files."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

import jinja2
import numpy as np

from cadroll.batch.result import BatchResult, BatchRow
from cadroll.i18n import current_language, number, quantity, tr, unit_label
from cadroll.inputs.headings import split_heading

_MOST_BARS = 60  # beyond this, the chart shows how the savings are spread


class PageCell(NamedTuple):
    text: str
    order: float | None = None


class ChartBar(NamedTuple):
    """`whole` and `part` are percentages of the longest bar."""

    label: str
    whole: float
    part: float
    text: str


def _figure(value: object, spec: str = "", scale: float = 1, after: str = "") -> PageCell:
    if isinstance(value, float):
        return PageCell(number(value * scale, spec) + after, value)
    return PageCell("" if value is None else str(value))


def _heading(column: str) -> str:
    key, unit = split_heading(column)
    return key.replace(".", ".\u200b").replace("_", "_\u200b") + (f", {unit_label(unit)}" if unit else "")


def _mass_bars(rows: Sequence[BatchRow]) -> list[ChartBar]:
    masses = [(row.name, row["original_mass_kg"], row["mass_kg"]) for row in rows]
    scale = 100 / max(max(before, after) for _, before, after in masses)
    return [
        ChartBar(name, before * scale, after * scale, f"{number(before)} → {quantity(after, 'kg')}")
        for name, before, after in masses
    ]


def _saving_bars(rows: Sequence[BatchRow]) -> list[ChartBar]:
    savings = [(row.name, row["saving_percent"]) for row in rows]
    scale = 100 / max(1, *(saving for _, saving in savings))
    return [ChartBar(name, 0, max(saving, 0) * scale, number(saving, ".1f") + "%") for name, saving in savings]


def _spread_bars(rows: Sequence[BatchRow]) -> list[ChartBar]:
    savings = np.array([row["saving_percent"] for row in rows])
    width = next((step for step in (1, 2, 5, 10, 20) if np.ptp(savings) < 16 * step), math.ceil(np.ptp(savings) / 16))
    bands = np.floor(savings / width).astype(int)
    counts = np.bincount(bands - bands.min()).tolist()
    return [
        ChartBar(f"{band * width} … {(band + 1) * width}%", 0, 100 * count / max(counts), str(count))
        for band, count in enumerate(counts, int(bands.min()))
    ]


def _overview(result: BatchResult) -> dict[str, object]:
    weighed = [row for row, mass in zip(result.rows, result.column("mass_kg"), strict=True) if mass]
    titles, counts = np.unique([title for title in result.column("governing_title") if title], return_counts=True)
    governing = sorted(zip(titles.tolist(), counts.tolist(), strict=True), key=lambda item: -item[1])
    overview: dict[str, object] = {
        "governing": [ChartBar(title, 0, 100 * count / governing[0][1], str(count)) for title, count in governing]
    }
    if weighed:
        before, after = (sum(row[key] for row in weighed) for key in ("original_mass_kg", "mass_kg"))
        few = len(weighed) <= _MOST_BARS
        overview |= {
            "total": tr(
                "The rows that pass weigh {before} kg as given and {after} kg optimised ({change:+.1%}).",
                before=before,
                after=after,
                change=after / before - 1,
            ),
            "masses": _mass_bars(weighed) if few else [],
            "savings": _saving_bars(weighed) if few else _spread_bars(weighed),
        }
    return overview


def index_page(title: str, result: BatchResult, inputs: Sequence[str], links: Mapping[str, Sequence[str]]) -> bytes:
    """`inputs` are the columns that came from the table, and `links` has each row's files by its name."""
    shown: list[tuple[str, str, Callable[[object], PageCell]]] = [
        (tr("Mass as given, kg"), "original_mass_kg", partial(_figure, spec=".1f")),
        (tr("Optimised mass, kg"), "mass_kg", partial(_figure, spec=".1f")),
        (tr("Saving, %"), "saving_percent", partial(_figure, spec=".1f")),
        (tr("Governing limit"), "governing_title", _figure),
        (tr("Utilisation"), "utilisation", partial(_figure, spec=".1f", scale=100, after="%")),
        *((_heading(column), column, partial(_figure, spec=".7g")) for column in inputs),
    ]
    shown = [(heading, column, cell) for heading, column, cell in shown if column in result.columns]
    cells = [[cell(value) for value in result.column(column)] for _, column, cell in shown]
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    environment.filters["path"] = lambda name: quote(name, safe="")
    words = {
        "counts": tr("Rows that pass: {ok}; that fail: {failed}; with bad input: {invalid}.", **result.counts),
        "ok": tr("passes"),
        "failed": tr("fails"),
        "invalid": tr("bad input"),
        "mass": tr("Mass across the family"),
        "spread": tr("Rows by saving"),
        "saving": tr("Mass saved"),
        "governing": tr("Rows by governing limit"),
        "before": tr("as given"),
        "after": tr("optimised"),
        "name": tr("Name"),
        "status": tr("Status"),
        "files": tr("Files"),
        "folder": tr("folder"),
        "warnings": tr("Warnings"),
        "remarks": tr("Remarks"),
        "sort": tr("Click a heading to sort."),
        "find": tr("Find rows"),
    }
    page = environment.from_string(Path(__file__).with_name("index.html.jinja").read_text(encoding="utf-8")).render(
        {"total": "", "masses": [], "savings": [], **_overview(result)},
        language=current_language(),
        title=title,
        words=words,
        result=result,
        headings=[heading for heading, _, _ in shown],
        rows=zip(result.rows, result.column("warnings"), *cells, strict=True),
        leading=len(shown) - len(inputs),
        links=links,
    )
    return page.encode(errors="replace")
