"""The before-and-after sheet of any part, and what each variant's own sheet says about it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import shapely

from cadroll.drafting.context import figure, signed
from cadroll.drafting.model import Drawing, Hatch, Region, Shape, SheetTable, View
from cadroll.drafting.shapes import Projection, region_marks, regions
from cadroll.geometry.regions import polygons, without_slivers
from cadroll.i18n import number, quantity, tr, unit_label
from cadroll.results import Check, Comparison, Variant

_MOST_CHECKS = 8
_SLIVER = 0.02  # mm


def variant_name(key: str) -> str:
    return {"original": tr("Original design"), "optimised": tr("Optimised design")}.get(key, "")


def failure_warning(variant: Variant) -> str:
    if not variant.passed:
        return tr("Does not pass its checks. Not for manufacture.")
    unchecked = any(note.kind == "not_checked" and note.name == "stress" for note in variant.notes)
    return tr("No stress limit was given, so strength is not checked.") if unchecked else ""


def variant_fields(part: str, key: str, variant: Variant) -> dict[str, Any]:
    """The `stem`, `subtitle`, `mass_kg` and `warning` of a `Drawing`, for an item of `results.variants`."""
    return {
        "stem": "-".join(filter(None, (part, key))),
        "subtitle": variant_name(key),
        "mass_kg": getattr(variant, "mass_kg", None),
        "warning": failure_warning(variant),
    }


def _metal(view: View) -> shapely.Geometry:
    metal = [replace(shape, pen=None) for shape in view.shapes if isinstance(shape, Region)]
    return shapely.union_all([region_marks(region, Projection(1))[1] for region in metal])


def _marked(area: shapely.Geometry, hatch: Hatch) -> list[Shape]:
    return regions(polygons(without_slivers(area, _SLIVER)), hatch, None)


def _use(check: Check | None) -> str:
    """A failed check never shows as 100."""
    if check is None:
        return "—"
    percent = check.utilisation * 100
    return number(percent, ".0f") if check.passed else f"{number(max(percent, 101), '.0f')} ({tr('fails')})"


def _utilisations(result: Comparison[Variant]) -> Iterator[list[str]]:
    before = {check.name: check for check in result.original.checks}

    def highest(check: Check) -> float:
        return max(check.utilisation, before.get(check.name, check).utilisation)

    for check in sorted(result.final.checks, key=highest, reverse=True)[:_MOST_CHECKS]:
        limit = f"{'≥' if check.at_least else '≤'} {quantity(check.limit, check.unit)}"
        yield [check.title, limit, _use(before.get(check.name)), _use(check)]


def change_cells(before: float | None, after: float | None, places: int = 2) -> list[str]:
    shown = ["—" if value is None else figure(value, places) for value in (before, after)]
    change = 0 if before is None or after is None else round(round(after, places) - round(before, places), places)
    return [*shown, signed(change, places) if change else "—"]


def saving_headline(before: float, after: float) -> str:
    masses = {"before": number(before), "after": number(after), "share": figure(100 * abs(1 - after / before), 1)}
    if masses["share"] == "0":
        return tr("The mass stays at {after} kg", after=masses["after"])
    if after < before:
        return tr("{share}% lighter: from {before} to {after} kg", **masses)
    return tr("{share}% heavier: from {before} to {after} kg", **masses)


def marked_pair(before: View, after: View) -> tuple[View, View]:
    """With their titles, and on the second the metal that is removed and added. Their `Region`s are the metal."""
    old, new = _metal(before), _metal(after)
    left, bottom, right, top = old.bounds
    return replace(before, title=variant_name("original")), replace(
        after,
        shapes=[*after.shapes, *_marked(old - new, "removed"), *_marked(new - old, "added")],
        title=variant_name("optimised"),
        place="below" if right - left > 1.3 * (top - bottom) else "right",
    )


def legend_of(views: Sequence[View]) -> list[tuple[Hatch, str]]:
    used = {shape.hatch for view in views for shape in view.shapes if isinstance(shape, Region)}
    entries: list[tuple[Hatch, str]] = [("removed", tr("Metal removed")), ("added", tr("Metal added"))]
    return [entry for entry in entries if entry[0] in used]


def comparison_drawing(
    part: str,
    title: str,
    result: Comparison[Variant],
    views: tuple[View, View],
    sizes: Sequence[tuple[str, float | None, float | None]],
    material: str = "",
) -> Drawing:
    """Both variants at one scale under the saving, and tables of sizes, mass and utilisation.

    `views` are the original's and the optimised one's, as `marked_pair` gives them.
    `sizes` are a label and the two values in millimetres. The variants must have `mass_kg`.
    """
    headings = [tr("Original"), tr("Optimised")]
    assert result.masses
    first_mass, mass = result.masses
    rows = [[f"{label}, {unit_label('mm')}", *change_cells(before, after)] for label, before, after in sizes]
    places = 0 if first_mass > 1000 else 1 if first_mass > 10 else 3
    rows.append([f"{tr('Mass')}, {unit_label('kg')}", *change_cells(first_mass, mass, places)])
    rows.append([f"{tr('Mass')}, %", *change_cells(100, 100 * mass / first_mass, 1)])
    tables = [SheetTable(tr("Sizes and mass"), ["", *headings, tr("Change")], rows)]
    if checks := list(_utilisations(result)):
        all_shown = len(checks) == len(result.final.checks)
        caption = tr("Utilisation of each limit, %") if all_shown else tr("Utilisation of the nearest limits, %")
        tables.append(SheetTable(caption, [tr("Check"), tr("Allowable value"), *headings], checks))
    return Drawing(
        stem=f"{part}-comparison",
        title=title,
        kind="comparison",
        headline=saving_headline(first_mass, mass),
        views=views,
        tables=tables,
        legend=legend_of(views),
        warning=failure_warning(result.final),
        material=material,
        mass_kg=mass,
    )
