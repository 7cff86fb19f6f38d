"""The whole machine before and after: its frame with the rolls in it, its roll, and what each part saves."""

from collections.abc import Iterator
from dataclasses import replace

from cadroll.catalogue import PARTS
from cadroll.drafting.comparison import change_cells, legend_of, marked_pair, saving_headline, variant_name
from cadroll.drafting.model import Circle, Drawing, Region, SheetTable, View
from cadroll.drafting.parts import frame, roll
from cadroll.i18n import number, tr, unit_label
from cadroll.parts.frame.result import FrameResult
from cadroll.parts.machine.result import MachineResult
from cadroll.parts.roll.result import RollResult
from cadroll.results import Comparison, Variant


def _compared(machine: MachineResult) -> Iterator[tuple[str, int, Comparison[Variant]]]:
    """Each part that was optimised and is in the machine, with how many it has."""
    counts = {item.name: item.count for item in machine.items}
    for name, part in machine.parts.items():
        if isinstance(part, Comparison) and part.optimised and part.masses and name in counts:
            yield name, counts[name], part


def _with_rolls(view: View, machine: MachineResult, key: str) -> View:
    """The frame's view, with the rolls' barrels cut."""
    rolls, part = machine.layout.rolls, machine.parts.get("roll")
    if rolls is None or not isinstance(part, RollResult):
        return view
    bore = getattr(part, key).outline.bore_at(sum(rolls.barrel) / 2)
    barrels = [
        Region(Circle(axis, rolls.diameter, crossed=True), [Circle(axis, bore)] * bool(bore))
        for axis in machine.layout.axes
    ]
    return replace(view, shapes=[*view.shapes, *barrels])


def _views(machine: MachineResult) -> Iterator[View]:
    for name, _, part in sorted(_compared(machine), key=lambda item: item[0] != "frame"):
        if isinstance(part, FrameResult):
            pair = marked_pair(*frame.compared_views(part))
            pair = _with_rolls(pair[0], machine, "original"), _with_rolls(pair[1], machine, "final")
        elif isinstance(part, RollResult):
            pair = marked_pair(*roll.compared_views(part))
        else:
            continue
        for key, view in zip(("original", "optimised"), pair, strict=True):
            title = f"{tr(PARTS[name].title)}. {variant_name(key)}"
            yield replace(
                view, title=title, place="right" if isinstance(part, FrameResult) and key != "original" else "free"
            )


def _use(variant: Variant) -> str:
    return number(100 * variant.governing.utilisation, ".0f") if variant.governing else "—"


def machine_comparison(machine: MachineResult, title: str, warning: str) -> Drawing | None:
    """None if nothing in it was optimised."""
    parts, mass = list(_compared(machine)), machine.mass_kg
    if not (parts and mass):
        return None
    places = 0 if mass > 1000 else 1
    rows, saved, rest = [], 0.0, mass
    for name, count, part in parts:
        before, after = (count * each for each in part.masses or (0, 0))
        saved, rest = saved + before - after, rest - after
        masses = change_cells(before, after, places)
        rows.append([tr(PARTS[name].title), str(count), *masses, _use(part.original), _use(part.final)])
    rows.append([tr("Other made parts"), "", *change_cells(rest, rest, places), "", ""])
    rows.append([tr("Machine"), "", *change_cells(mass + saved, mass, places), "", ""])
    kilograms, columns = unit_label("kg"), (tr("Original"), tr("Optimised"))
    header = [
        "",
        tr("Qty"),
        *(f"{name}, {kilograms}" for name in (*columns, tr("Change"))),
        *(f"{name}, %" for name in columns),
    ]
    views = list(_views(machine))
    return Drawing(
        stem="machine-comparison",
        title=title,
        kind="comparison",
        headline=saving_headline(mass + saved, mass),
        views=views,
        tables=[SheetTable(tr("Masses, and the utilisation of each part's governing check"), header, rows)],
        legend=legend_of(views),
        notes=[tr("Bought items are not counted, and the other made parts are taken as the same in both.")],
        warning=warning,
        mass_kg=mass,
    )
