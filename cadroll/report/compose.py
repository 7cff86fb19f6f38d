"""A result as a report: the one-page summary, and the calculation note."""

from collections.abc import Iterator, Mapping, Sequence
from importlib.metadata import version
from typing import TYPE_CHECKING

from cadroll.i18n import number, tr
from cadroll.report.document import (
    Block,
    Bullets,
    Figure,
    Report,
    SolidView,
    Table,
)
from cadroll.report.figures import variant_title, with_unit
from cadroll.report.note import calculation_note
from cadroll.report.summary import (
    cautions,
    headline,
    part_summary,
    part_title,
    report_of,
    savings,
    utilisation_text,
    verdict_list,
)
from cadroll.results import Comparison, final_variant
from cadroll.solve import Result
from cadroll.verdict import method_title

if TYPE_CHECKING:
    from cadroll.solids.body import Body

_FIRST_PAGE_CHECKS = 5
_FIRST_PAGE_NOTES = 5


def solid_view(name: str, bodies: Mapping[str, Sequence["Body"]]) -> Iterator[SolidView]:
    if shown := {key: own for key, own in bodies.items() if own}:
        from cadroll.solids.meshes import packed

        views = [
            {"title": variant_title(key) if key else "", "bodies": [*map(packed, own)]} for key, own in shown.items()
        ]
        if any(body.group for own in shown.values() for body in own):
            yield SolidView(tr("The assembly. Drag to turn it, and scroll to zoom"), views, moves=True)
        else:
            yield SolidView(tr("{part}, cut open. Drag to turn it, and scroll to zoom", part=part_title(name)), views)


def _overview(result: Result) -> Table:
    rows = []
    for name, part in result.parts.items():
        # The machine is made of the final parts, and has no original of its own.
        masses = part.masses if isinstance(part, Comparison) else (None, getattr(part, "mass_kg", None))
        check = final_variant(part).governing
        rows.append(
            [
                part_title(name),
                *(number(mass) if mass else "—" for mass in masses or (None, None)),
                *((check.title, utilisation_text(check)) if check else ("—", "—")),
            ]
        )
    masses_header = [with_unit(variant_title(key), "kg") for key in ("original", "optimised")]
    return Table([tr("Part"), *masses_header, tr("Governing check"), tr("Used")], rows)


def _first_page(result: Result, figures: Mapping[str, list[Figure]]) -> Iterator[Block]:
    saved = list(headline(result))
    yield from saved
    yield from verdict_list(result)
    if len(result.parts) > 1 or not saved:
        yield from savings(result)
    if len(result.parts) == 1:
        ((name, part),) = result.parts.items()
        yield from figures[name][:1]
        yield from part_summary(name, part, _FIRST_PAGE_CHECKS)
    else:
        yield _overview(result)
        last = [*result.parts][-1]
        yield from figures[last][:1]
        yield report_of(last).summary(result.parts[last])
    notes = cautions(result)
    if len(notes) > _FIRST_PAGE_NOTES + 1:
        more = tr("{count} more are listed under “Assumptions and cautions”.", count=len(notes) - _FIRST_PAGE_NOTES)
        notes = [*notes[:_FIRST_PAGE_NOTES], more]
    if notes:
        yield Bullets(notes)


def compose(result: Result, solids: Mapping[str, Mapping[str, Sequence["Body"]]]) -> Report:
    """`solids` are the bodies for the 3D views, by part and variant."""
    figures = {name: report_of(name).preview(part) for name, part in result.parts.items()}
    views = {name: solid_view(name, solids.get(name, {})) for name in result.parts}
    blocks = [*_first_page(result, figures), *calculation_note(result, figures, views)]
    return Report(result.design.name, f"{method_title(result.design.method)} · cadroll {version('cadroll')}", blocks)
