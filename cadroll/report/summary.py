"""The verdict and the first page: what the terminal, every report and the workbench say first."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Protocol, runtime_checkable

from cadroll.catalogue import PARTS, output_module
from cadroll.i18n import mark, number, tr
from cadroll.report.document import Block, Bullets, Figure, Heading, Paragraph, Table
from cadroll.report.figures import variant_title
from cadroll.results import HOPELESS, Check, Comparison, Note, PartResult, final_notes, final_variant, variants
from cadroll.solve import Result
from cadroll.verdict import limit_text, verdict_of


@runtime_checkable
class PartReport(Protocol):
    """A module in `cadroll.report.parts`. Each function takes that part's own result."""

    def summary(self, result: Any, /) -> Table: ...
    def preview(self, result: Any, /) -> list[Figure]: ...
    def details(self, result: Any, /) -> Iterable[Block]: ...


def report_of(name: str) -> PartReport:
    return output_module("report", name)


def part_title(name: str) -> str:
    return tr(PARTS[name].title)


def utilisation_text(check: Check) -> str:
    """A failed check never shows as 100%, and one with no room at all has no share."""
    if check.utilisation >= HOPELESS:
        return tr("FAILS")
    percent = check.utilisation * 100
    text = number(percent if check.passed else max(percent, 100.1), ".1f" if 99 < percent < 101 else ".0f") + "%"
    return text if check.passed else f"{text} {tr('FAILS')}"


def verdict(result: Result) -> Paragraph:
    """In one paragraph. It seeks no cures."""
    found = verdict_of(result.parts.values(), result.design.method)
    return Paragraph(found.text, found.tone)


def verdict_list(result: Result) -> Iterator[Block]:
    found = result.verdict
    yield Paragraph(found.headline, found.tone)
    if found.lines:
        yield Bullets(found.lines)


def cures_table(result: Result, part: str) -> Iterator[Table]:
    rows = [
        (cure.check.title, utilisation_text(cure.check), cure.text, cure.others if cure.change else "")
        for cure in result.cures
        if cure.part == part
    ]
    if rows:
        caption = tr("What to change in the nearest design") if "optimised" in variants(result.parts[part]) else ""
        yield Table([tr("Check"), tr("Used"), tr("Cure"), tr("Or else")], rows, caption or tr("What to change"))


def savings(result: Result) -> Iterator[Paragraph]:
    for name, part in result.parts.items():
        if not isinstance(part, Comparison) or not (part.optimised and part.masses):
            continue
        before, after = part.masses
        if not part.passed:
            text = mark("{part}: {before} kg as given; no design within the bounds passes.")
        elif after <= before:
            text = mark("{part}: {before} → {after} kg; {change} kg saved ({share:.1%}).")
        else:
            text = mark("{part}: {before} → {after} kg; {change} kg heavier ({share:.1%}).")
        change, share = abs(before - after), abs(1 - after / before)
        yield Paragraph(tr(text, part=part_title(name), before=before, after=after, change=change, share=share))


def headline(result: Result) -> Iterator[Paragraph]:
    """The mass that a passing design saves. In a machine, each part counts as often as it is used."""
    counts = {item.name: item.count for item in getattr(result.parts.get("machine"), "items", ())}
    masses = [
        [counts.get(name, 1) * mass for mass in part.masses]
        for name, part in result.parts.items()
        if isinstance(part, Comparison) and part.optimised and part.masses
    ]
    before, after = sum(mass for mass, _ in masses), sum(mass for _, mass in masses)
    if result.passed and after < before:
        values = {"change": before - after, "share": 1 - after / before, "before": before, "after": after}
        if counts:
            text = tr("{change} kg saved on the machine ({share:.1%} of its optimised parts)", **values)
        else:
            text = tr("{change} kg saved ({share:.1%}): {before} → {after} kg", **values)
        yield Paragraph(text, "headline")


def checks_table(part: PartResult, most: int | None = None, sources: Mapping[str, str] | None = None) -> Table:
    """Every check of every variant, or only the `most` that the final design uses most. `sources` are by name."""
    named = {key: {check.name: check for check in variant.checks} for key, variant in variants(part).items()}
    latest = {name: check for checks in reversed(named.values()) for name, check in checks.items()}
    latest |= {check.name: check for check in final_variant(part).checks}
    if most:
        # What the original fails is the reason for optimising, so it is always shown.
        mended = {name for checks in named.values() for name, check in checks.items() if not check.passed}
        ranked = sorted(final_variant(part).checks, key=lambda c: (c.passed, c.name not in mended, -c.utilisation))
        latest = {check.name: check for check in ranked[:most]}
    rows = []
    for name, check in latest.items():
        row = [check.title, limit_text(check)]
        for checks in named.values():
            own = checks.get(name)
            row += [number(own.value), utilisation_text(own)] if own else ["—", "—"]
        rows.append([*row, sources.get(name, "—")] if sources else row)
    header = [text for key in named for text in (variant_title(key), tr("Used"))]
    return Table([tr("Check"), tr("Limit"), *header, *[tr("Basis")] * bool(sources)], rows)


def note_text(note: Note) -> str:
    prefix = {"not_checked": tr("Not checked"), "not_converged": tr("Did not converge"), "warning": tr("Warning")}
    return f"{prefix[note.kind]}. {note.text}" if note.kind in prefix else note.text


def is_caution(note: Note) -> bool:
    """It is shown with the verdict."""
    return note.kind not in ("assumed", "info")


def all_notes(result: Result) -> list[tuple[str, Note]]:
    """Each with the words that name its part, if there are several. Those on the outputs come last."""
    several = len(result.parts) > 1
    return [
        (f"{part_title(name)}. " * several, note) for name, part in result.parts.items() for note in final_notes(part)
    ] + [("", note) for note in result.notes]


def cautions(result: Result) -> list[str]:
    notes = [(prefix, note) for prefix, note in all_notes(result) if is_caution(note)]
    return [prefix + note_text(note) for prefix, note in sorted(notes, key=lambda item: item[1].kind == "not_checked")]


def part_summary(name: str, part: PartResult, most_checks: int | None = None) -> Iterator[Block]:
    yield report_of(name).summary(part)
    if final_variant(part).checks:
        yield checks_table(part, most_checks)
    if isinstance(part, Comparison) and part.stops:
        yield Bullets([stop.text for stop in part.stops])


def terminal_summary(result: Result) -> Iterator[Block]:
    for name, part in result.parts.items():
        yield Heading(part_title(name), 1)
        yield from part_summary(name, part)
        yield from cures_table(result, name)
    if notes := cautions(result):
        yield Bullets(notes)
    yield from savings(result)
    yield from verdict_list(result)
