"""A result's files, in memory. A heavy library is loaded only when its format is asked for."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any, Protocol, runtime_checkable

from cadroll.catalogue import PARTS, Progress, output_module
from cadroll.faults import library_help, missing_library
from cadroll.i18n import speaking, tr
from cadroll.inputs.errors import InputError, Problem, suggestion
from cadroll.results import Comparison, Note, PartResult, variants
from cadroll.solve import Result
from cadroll.verdict import verdict_of

if TYPE_CHECKING:
    from cadroll.drafting.model import Drawing
    from cadroll.solids.body import Body

FORMATS = ("json", "step", "dxf", "dwg", "html", "pdf", "docx", "txt", "csv", "xlsx", "inp")
DEFAULT_FORMATS = frozenset(("json", "step", "dxf", "html"))
SHEET_FORMATS = frozenset(("dxf", "dwg", "pdf"))
REPORT_FORMATS = frozenset(("html", "pdf", "docx", "txt"))
TABLE_FORMATS = frozenset(("csv", "xlsx"))

# Bodies by part, and then by variant.
Solids = dict[str, dict[str, tuple["Body", ...]]]
# Files by name, and what their layout could not resolve.
Sheets = tuple[dict[str, bytes], list[Note]]


@runtime_checkable
class PartSolids(Protocol):
    """A module in `cadroll.solids.parts`."""

    def bodies(self, variant: Any, /) -> tuple["Body", ...]: ...


@runtime_checkable
class PartSheets(Protocol):
    """A module in `cadroll.drafting.parts`. Its drawings are by their files' names."""

    def drawings(self, result: Any, /) -> dict[str, "Drawing"]: ...


def available_formats() -> list[str]:
    return [name for name in FORMATS if name != "dwg" or find_spec("acadsharp")]


def chosen_formats(formats: str | Iterable[str] | None, default: frozenset[str] = DEFAULT_FORMATS) -> frozenset[str]:
    """The formats, from a list or from text with commas. Refuses one that cannot be written, before any work."""
    if formats is None:
        return default
    names = formats.replace(",", " ").split() if isinstance(formats, str) else formats
    chosen = frozenset(name.lower() for name in names)
    problems = [
        Problem("--formats", tr("found “{found}”; {cure}", found=name, cure=suggestion(name, FORMATS)))
        for name in sorted(chosen or {""})
        if name not in FORMATS
    ]
    if "dwg" in chosen and "dwg" not in available_formats():
        problems.append(
            Problem("--formats", tr('DWG needs the dwg extra; in the cadroll folder run: pip install ".[dwg]"'))
        )
    if problems:
        raise InputError(problems)
    return chosen


def solids_of(result: Result) -> Solids:
    """The bodies of every part that has any."""
    try:
        modules: dict[str, PartSolids] = {
            name: output_module("solids", name) for name in result.parts if "solids" in PARTS[name].outputs
        }
    except (ImportError, OSError) as error:
        if reason := missing_library(error):
            raise library_help(reason) from None
        raise
    return {
        name: {key: module.bodies(variant) for key, variant in variants(result.parts[name]).items()}
        for name, module in modules.items()
    }


def _step_files(result: Result, solids: Solids) -> Iterator[tuple[str, bytes]]:
    for part, by_variant in solids.items():
        from cadroll.solids.step import step_file

        for variant, bodies in by_variant.items():
            if bodies:
                yield "-".join(filter(None, (part, variant))) + ".step", step_file(result.design.name, bodies)
            if bodies and PARTS[part].joins:
                yield f"{part}-open.step", step_file(result.design.name, [body.opened for body in bodies])


def _with_verdict(drawing: "Drawing", part: PartResult, result: Result) -> "Drawing":
    """A sheet travels without its report, so it says what is left open: of the design, or of an original by itself."""
    parts = list(result.parts.values())
    if isinstance(part, Comparison) and part.optimised and drawing.stem.endswith("-original"):
        parts = [part.original]
    verdict = verdict_of(parts, result.design.method, figures=False)
    return (
        drawing if verdict.tone == "passed" or drawing.minor else replace(drawing, notes=[*drawing.notes, verdict.text])
    )


def sheets_of(result: Result, formats: frozenset[str], progress: Progress) -> Sheets:
    drawings: dict[str, Drawing] = {}
    for name, part in result.parts.items():
        if "drafting" in PARTS[name].outputs:
            module: PartSheets = output_module("drafting", name)
            drawings |= {stem: _with_verdict(sheet, part, result) for stem, sheet in module.drawings(part).items()}
    if not drawings:
        return {}, []
    from cadroll.drafting.issue import issue_set
    from cadroll.drafting.sheet_set import item_of

    files, faults = issue_set(drawings, result.design.name, result.design.drawing, formats, progress)
    notes = [Note("warning", stem, f"{stem}: {fault}") for stem, found in faults.items() for fault in found]
    known = sorted({*drawings, *map(item_of, drawings)})
    for key in result.design.drawing.numbers:
        if key not in known:
            text = tr("unknown key; {cure}", cure=suggestion(key, known))
            notes.append(Note("warning", "drawing.numbers", f"drawing.numbers.{key}: {text}"))
    return files, notes


def _deck_files(part: PartResult, progress: Progress) -> tuple[dict[str, bytes], list[Note]]:
    """The 3D model of the frame that is handed over."""
    from cadroll.mechanics.tetrahedra.model import MeshError
    from cadroll.parts.frame.deck import deck_of
    from cadroll.parts.frame.optimise import ticking

    key, variant = variants(part).popitem()
    name = f"frame-{key}.inp"
    if (solid := getattr(variant, "solid_fe", None)) is None:
        return {}, [Note("info", "inp", tr("{file} is not written: the frame has no 3D model", file=name))]
    try:
        return {name: deck_of(solid, ticking(progress, tr("Writing the deck for CalculiX"))).encode("ascii")}, []
    except MeshError as error:
        return {}, [Note("warning", "inp", tr("{file} is not written: {reason}", file=name, reason=str(error)))]


def files_of(
    result: Result,
    formats: frozenset[str],
    progress: Progress,
    solids: Solids | None = None,
    sheets: Sheets | None = None,
) -> tuple[Result, dict[str, bytes]]:
    """The files by name, and the result with any notes that making them raised.

    `solids` and `sheets` may be made already.
    """
    with speaking(result.design.language):
        files: dict[str, bytes] = {}
        if formats & SHEET_FORMATS:
            drawn, notes = sheets or sheets_of(result, formats & SHEET_FORMATS, progress)
            files, result = files | drawn, replace(result, notes=(*result.notes, *notes))
        if "inp" in formats and "frame" in result.parts:
            decks, notes = _deck_files(result.parts["frame"], progress)
            files, result = files | decks, replace(result, notes=(*result.notes, *notes))
        if solids is None and formats & {"step", "html"}:
            progress(tr("Building solids"), 0)
            solids = solids_of(result)
        solids = solids or {}
        if "step" in formats:
            files.update(_step_files(result, solids))
        if formats & REPORT_FORMATS:
            from cadroll.report.writers import report_files

            progress(tr("Writing the report"), 0)
            files |= report_files(result, solids, formats & REPORT_FORMATS)
        if formats & TABLE_FORMATS:
            from cadroll.output.tables import result_tables

            files |= result_tables(result, formats & TABLE_FORMATS)
        if "json" in formats:
            files["result.json"] = result.to_json().encode()
        return result, files
