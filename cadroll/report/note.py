"""The calculation note, in the order of the calculation."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Literal, Protocol, runtime_checkable

from cadroll.i18n import current_language, mark, number, quantity, tr
from cadroll.passed_loads import PassedLoad
from cadroll.report.checks import check_blocks, governing_checks, utilisation_figure
from cadroll.report.document import (
    Block,
    Bullets,
    Contents,
    Figure,
    Heading,
    Paragraph,
    Sketch,
    SolidView,
    Table,
    TitlePage,
)
from cadroll.report.figures import with_unit
from cadroll.report.inputs import bounds_of, entries_of, input_tables, letters_for, with_letters
from cadroll.report.numbering import numbered
from cadroll.report.summary import (
    cautions,
    cures_table,
    is_caution,
    part_title,
    report_of,
    savings,
    utilisation_text,
    verdict_list,
)
from cadroll.results import Comparison, Note, final_notes, final_variant, variants
from cadroll.solve import Result
from cadroll.verdict import limit_text, method_title

# The machine's notes on its load cases, which every part after the process is worked out for.
_LOAD_CASES = ("service_factor", "overload_line_load")


_PURPOSES = {
    "nip": mark("the flow of the melt between the rolls, and the force, torques and power that it takes"),
    "mill": mark("the work done on the melt along the rolls, the drive's power and the heat balance"),
    "roll": mark("the strength and the stiffness of the roll, under the nip's load and the drive's torque"),
    "frame": mark("the strength and the stiffness of the frame"),
    "head": mark("the throughput and the strength of the granulating head"),
    "stack": mark("the strip's profile, and the strength of the work and backup rolls"),
    "covered_roll": mark("the load along the nip of the covered roll, and the strength of its cover and of both rolls"),
    "machine": mark("the bearings, the gap mechanism, the drive and the bed, and how the parts fit together"),
}


@runtime_checkable
class NamesSizes(Protocol):
    """A part's report may have its own sketch for naming the sizes. The first of its preview serves otherwise."""

    def sizes_sketch(self, result: Any, /) -> Sketch: ...


@runtime_checkable
class NamesPieces(Protocol):
    """A part's report may say what people call a section or a member that the file bounds by name."""

    def piece_title(self, result: Any, name: str, /) -> str: ...


@runtime_checkable
class HasIdleInputs(Protocol):
    """A part's report may name, by the start of their keys, inputs that play no part in this design."""

    def idle_inputs(self, result: Any, /) -> tuple[str, ...]: ...


@runtime_checkable
class HasStudies(Protocol):
    """A part's report may have more to say on its optimisation."""

    def studies(self, result: Any, /) -> Iterable[Block]: ...


def _title_page(result: Result) -> TitlePage:
    drawing = result.design.drawing
    eskd = (drawing.style or ("eskd" if current_language() == "ru" else "iso")) == "eskd"
    signers = [(tr("Created by"), drawing.designer), (tr("Checked by"), drawing.checker)]
    signers += [(tr("Standards control"), drawing.inspector)] * eskd + [(tr("Approved by"), drawing.approver)]
    return TitlePage(
        document=tr("Calculation note"),
        product=result.design.name,
        # GOST 2.102 gives calculations this code.
        designation=f"{drawing.number} РР" if drawing.number and eskd else drawing.number or "",
        organisation=drawing.organisation or "",
        date=drawing.date or "",
        stage=drawing.stage or "",
        signers=[(role, name or "") for role, name in signers],
        framed=eskd,
    )


def _assumed(result: Result, name: str) -> list[Note]:
    return [note for note in final_notes(result.parts[name]) if not is_caution(note)] if name in result.parts else []


def _task(result: Result) -> Iterator[Block]:
    yield Heading(tr("Task"), 1)
    names = {name: part_title(name).lower() for name in result.parts}
    yield Paragraph(tr("For the design “{name}”, this note works out:", name=result.design.name))
    yield Bullets([tr(_PURPOSES[name]) if name in _PURPOSES else title for name, title in names.items()])
    if varied := [title for name, title in names.items() if "optimised" in variants(result.parts[name])]:
        text = tr(
            "These are also optimised: {parts}. “Original” is a part as it was given, and “optimised” is the final "
            "design, for which the working is shown.",
            parts=", ".join(varied),
        )
        yield Paragraph(text)
    if result.design.method == "refined":
        method = tr(
            "It adds to the published calculation what else can break a part, and uses finite-element models "
            "where beam theory does not hold."
        )
    else:
        method = tr("It follows the published calculation, by nominal stresses and beam theory.")
    if result.parts.keys() - {"nip", "mill"}:
        yield Paragraph(f"{method_title(result.design.method)}. {method}")
    yield Paragraph(
        tr("Utilisation is the share of its limit that a check uses. A check is met if that is at most 100%.")
    )
    if cases := [note.text for note in _assumed(result, "machine") if note.name in _LOAD_CASES]:
        yield from (Paragraph(tr("The machine has two load cases:")), Bullets(cases))


def _passed_loads(result: Result, name: str) -> Iterator[Table]:
    loads: Sequence[PassedLoad] = getattr(result.parts.get("machine"), "loads", ())
    rows = [
        [with_unit(load.title, load.unit), load.source if load.given is None else tr("Given"), number(load.used)]
        for load in loads
        if load.key.startswith(f"{name}.")
    ]
    if rows:
        yield Table([tr("Quantity"), tr("Taken from"), tr("Value")], rows, tr("Loads from the calculations before"))


def _inputs(result: Result, name: str, first: Sequence[Figure]) -> Iterator[Block]:
    """`first` is the first figure of the part's preview, if it has one."""
    module, tables = report_of(name), result.design.tables
    entries = entries_of(tables[name], name) if name in tables else []
    if isinstance(module, HasIdleInputs):
        entries = [entry for entry in entries if not entry.key.startswith(module.idle_inputs(result.parts[name]))]
    sketches = [panel for figure in first for panel in figure.panels[:1] if isinstance(panel, Sketch)]
    sketches = [module.sizes_sketch(result.parts[name])] if isinstance(module, NamesSizes) else sketches
    letters = letters_for(sketches[0], entries) if sketches else {}
    blocks: list[Block] = list(first[: "optimised" not in variants(result.parts[name])])
    if letters:
        blocks = [Figure(tr("Sketch, with the symbols of the sizes"), [with_letters(sketches[0], letters)])]
    if name == next(iter(result.parts)):
        # A table that only feeds the parts, as the melt's does, stands with the first of them.
        for key in (key for key in tables if key not in result.parts):
            blocks += input_tables(entries_of(tables[key], key), {}, part_title(key))
    blocks += input_tables(entries, letters, tr("Inputs: {part}", part=part_title(name).lower()))
    yield Heading(tr("Inputs"))
    yield from (*blocks, *_passed_loads(result, name))
    if assumed := [note.text for note in _assumed(result, name) if note.name not in _LOAD_CASES]:
        yield from (Paragraph(tr("The calculation also takes the following:")), Bullets(assumed))
    if "optimised" in variants(result.parts[name]):
        yield replace(
            module.summary(result.parts[name]), caption=tr("The final design, for which the working is shown")
        )


def _optimisation(result: Result, name: str, first: Sequence[Figure]) -> Iterator[Block]:
    part, module = result.parts[name], report_of(name)
    if isinstance(part, Comparison) and part.optimised:
        yield Heading(tr("Optimisation"))
        if name == "stack":
            yield Paragraph(tr("One setting is varied within its bounds, to meet the target and the limits."))
        else:
            yield Paragraph(tr("The sizes are varied within their bounds, for the least mass within the limits."))
        title_of = partial(module.piece_title, part) if isinstance(module, NamesPieces) else str
        bounds = bounds_of(result.design.tables.get(name), title_of)
        yield from input_tables(bounds, {}, tr("Bounds of the search"))
        if any(entry.text.endswith(("D", "%")) for entry in bounds):
            yield Paragraph(
                tr("A bound in % is a share of the size as given, and one in D is of the barrel's diameter.")
            )
        yield from first
        yield replace(module.summary(part), caption=tr("Before and after"))
        if governing_checks(part):
            yield utilisation_figure(part)
        if part.stops:
            yield from (Paragraph(tr("What holds each size:")), Bullets([stop.text for stop in part.stops]))
    else:
        yield Heading(tr("Main results"))
        yield module.summary(part)


def _chapter(result: Result, name: str, first: Sequence[Figure], view: Iterable[SolidView]) -> Iterator[Block]:
    part, module = result.parts[name], report_of(name)
    yield from _inputs(result, name, first)
    yield from module.details(part)
    yield from check_blocks(part)
    yield from _optimisation(result, name, first)
    yield from view
    if isinstance(module, HasStudies):
        yield from module.studies(part)


def _conclusion(result: Result) -> Iterator[Block]:
    yield Heading(tr("Conclusion"), 1)
    # What fails is listed below, with its cures.
    yield from verdict_list(result) if result.passed else [Paragraph(result.verdict.headline, "failed")]
    yield from savings(result)
    rows = [
        [part_title(name), check.title, quantity(check.value, check.unit), limit_text(check), utilisation_text(check)]
        for name, part in result.parts.items()
        if (check := final_variant(part).governing)
    ]
    if rows:
        header = [tr("Part"), tr("Check"), tr("Value"), tr("Limit"), tr("Used")]
        yield Table(header, rows, tr("The most used check of each part"))
    for name in result.parts:
        yield from cures_table(result, name)
    yield Heading(tr("Assumptions and cautions"))
    yield Paragraph(tr("What was assumed for a part is listed with its inputs."))
    if notes := cautions(result) + [note.text for note in result.notes if not is_caution(note)]:
        yield Bullets(notes)


def _raised(block: Block) -> Block:
    level: Literal[1, 2] = 2 if getattr(block, "level", 0) == 3 else 1
    return replace(block, level=level) if isinstance(block, Heading) else block


def calculation_note(
    result: Result, figures: Mapping[str, Sequence[Figure]], views: Mapping[str, Iterable[SolidView]]
) -> Iterator[Block]:
    """By part, `figures` are the previews and `views` the 3D views. A lone part's sections stand at the top level."""
    blocks = list(_task(result))
    for name in result.parts:
        chapter = _chapter(result, name, figures[name][:1], views[name])
        blocks += [Heading(part_title(name), 1), *chapter] if len(result.parts) > 1 else map(_raised, chapter)
    yield from (_title_page(result), Contents(tr("Contents")))
    yield from numbered([*blocks, *_conclusion(result)])
