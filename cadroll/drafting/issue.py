"""From drawings to their files."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field

from cadroll.catalogue import Progress
from cadroll.drafting.check import faults_of
from cadroll.drafting.forms import scale_text
from cadroll.drafting.layout import lay_out
from cadroll.drafting.marks import DrawnSheet
from cadroll.drafting.model import Drawing
from cadroll.drafting.pdf import Page, page_of, pdf_file
from cadroll.drafting.sheet_set import SheetSet
from cadroll.drafting.specification import specification_sheets
from cadroll.i18n import tr
from cadroll.inputs.drawing import DrawingSettings

SET_FILE = "drawings.pdf"
_MOST_FAULTS = 8


@dataclass
class _Issued:
    """The files by suffix."""

    faults: list[str]
    files: dict[str, bytes] = field(default_factory=dict)
    page: Page | None = None


def _misfit(sheet: DrawnSheet, drawing: Drawing, settings: DrawingSettings) -> Iterator[str]:
    if settings.size not in (None, sheet.size) or (drawing.views and settings.ratio not in (None, sheet.scale)):
        yield tr(
            "does not fit as set ({asked}); drawn on {size} at {scale}",
            asked=", ".join(filter(None, (settings.size, settings.scale))),
            size=sheet.size,
            scale=scale_text(sheet.scale),
        )


def _issued(sheet: DrawnSheet, drawing: Drawing, settings: DrawingSettings, formats: Collection[str]) -> _Issued:
    faults = [
        *(_misfit(sheet, drawing, settings) if drawing.kind != "specification" else ()),
        *faults_of(sheet, drawing),
    ]
    if len(faults) > _MOST_FAULTS:
        faults[_MOST_FAULTS:] = [tr("and {count} more faults of layout", count=len(faults) - _MOST_FAULTS)]
    issued = _Issued(faults)
    if "pdf" in formats:
        issued.page = page_of(sheet)
        issued.files["pdf"] = pdf_file(sheet.title, [issued.page])
    if "dxf" in formats or "dwg" in formats:
        from cadroll.drafting.dxf import dxf_file

        dxf = dxf_file(sheet, librecad=settings.librecad)
        issued.files |= {"dxf": dxf} if "dxf" in formats else {}
        if "dwg" in formats:
            from cadroll.drafting.dwg import dwg_file

            issued.files["dwg"] = dwg_file(dxf)
    return issued


def issue_sheet(
    drawing: Drawing, design_name: str, settings: DrawingSettings, formats: Collection[str]
) -> tuple[dict[str, bytes], list[str]]:
    """The files by suffix, of "dxf", "dwg" and "pdf", and the faults that the layout could not resolve."""
    issued = _issued(lay_out(drawing, design_name, settings), drawing, settings, formats)
    return issued.files, issued.faults


def issue_set(
    drawings: Mapping[str, Drawing],
    design_name: str,
    settings: DrawingSettings,
    formats: Collection[str],
    progress: Progress,
) -> tuple[dict[str, bytes], dict[str, list[str]]]:
    """All of a design's sheets, numbered and with their specifications: the files by name, and the faults by stem."""
    whole = SheetSet(drawings, design_name, settings)
    issued: dict[str, _Issued] = {}
    papers: dict[str, str] = {}
    for index, drawing in enumerate(whole.drawings):
        progress(tr("Drawing: {part}", part=drawing.title), index / len(drawings))
        own = whole.settings_of(drawing)
        sheet = lay_out(drawing, design_name, own)
        issued[drawing.stem], papers[drawing.number] = _issued(sheet, drawing, own, formats), sheet.size
    # A specification names the paper of each drawing, so it is drawn after them, and stands before them.
    ordered: dict[str, _Issued] = {}
    for stem, done in issued.items():
        if specification := whole.specifications.get(stem):
            for page, sheet in specification_sheets(specification, papers, design_name, settings):
                ordered[page.stem] = _issued(sheet, page, settings, formats)
        ordered[stem] = done
        done.faults += whole.faults.get(stem, ())
    files = {f"{stem}.{suffix}": data for stem, done in ordered.items() for suffix, data in done.files.items()}
    if pages := [done.page for done in ordered.values() if done.page]:
        files[SET_FILE] = pdf_file(design_name, pages)
    return files, {stem: done.faults for stem, done in ordered.items()}
