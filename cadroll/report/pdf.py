"""The report as PDF, set by typst."""

import json
import shutil
import tempfile
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

import typst

from cadroll.i18n import current_language, tr
from cadroll.report.document import (
    Block,
    Equation,
    Figure,
    Folded,
    Legend,
    Report,
    SolidView,
    Table,
    TitlePage,
)
from cadroll.report.plots import FONT_FOLDER


def _data(block: Block) -> dict[str, object]:
    data = {"kind": type(block).__name__, **asdict(block)}
    match block:
        case Table():
            data |= {"title": block.title, "widths": block.widths, "numeric": block.numeric_columns}
        case Equation():
            return {"kind": "Equation", "number": block.number, "lines": [*map(asdict, block.lines)]}
        case Legend():
            data["entries"] = [(asdict(term), meaning, stop) for term, meaning, stop in block.punctuated]
        case TitlePage():
            data |= {"header": block.signatures.header, "words": _title_block(block)}
    return data


def _title_block(page: TitlePage) -> dict[str, object]:
    """The words of an ESKD title block, which has a spare line among its signatures."""
    names = [name for _, name in page.signers]
    roles = tr("Drawn"), tr("Checked"), "", tr("Standards"), tr("Approved")
    return {
        "changes": [tr("Rev."), tr("Sheet"), tr("Doc. no."), tr("Sign."), tr("Date")],
        "signers": list(zip(roles, [*names[:2], "", *names[2:]], strict=False)),
        "sheets": [tr("Stage"), tr("Sheet"), tr("Sheets")],
    }


def pdf_report(report: Report, draw: Callable[[Figure], bytes]) -> bytes:
    """`draw` gives a figure as SVG."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        blocks: list[dict[str, object]] = []
        for index, block in enumerate(report.blocks):
            if isinstance(block, Figure):
                (folder / f"{index}.svg").write_bytes(draw(block))
                blocks.append(
                    {"kind": "Figure", "file": f"{index}.svg", "caption": block.caption, "title": block.title}
                )
            elif not isinstance(block, SolidView | Folded):
                blocks.append(_data(block))
        data = {"title": report.title, "subtitle": report.subtitle, "language": current_language(), "blocks": blocks}
        (folder / "report.json").write_text(json.dumps(data), encoding="utf-8")
        source = shutil.copy(Path(__file__).parent / "assets" / "report.typ", folder)
        return bytes(typst.compile(source, font_paths=[str(FONT_FOLDER)], ignore_system_fonts=True))
