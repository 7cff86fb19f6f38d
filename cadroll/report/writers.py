"""One report, in each format that is asked for."""

from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING

from cadroll.report.compose import compose
from cadroll.report.document import Figure
from cadroll.solve import Result

if TYPE_CHECKING:
    from cadroll.solids.body import Body


def report_files(
    result: Result, solids: Mapping[str, Mapping[str, Sequence["Body"]]], formats: Collection[str]
) -> dict[str, bytes]:
    report = compose(result, solids if "html" in formats else {})
    drawn: dict[tuple[int, str], bytes] = {}

    def draw(figure: Figure, kind: str = "svg") -> bytes:
        """A figure that is shown twice, under two numbers, is drawn once."""
        from cadroll.report.plots import png, svg

        if (key := (id(figure.panels), kind)) not in drawn:
            drawn[key] = svg(figure) if kind == "svg" else png(figure)
        return drawn[key]

    files = {}
    if "html" in formats:
        from cadroll.report.html import html_report

        files["report.html"] = html_report(report, draw)
    if "pdf" in formats:
        from cadroll.report.pdf import pdf_report

        files["report.pdf"] = pdf_report(report, draw)
    if "docx" in formats:
        from cadroll.report.word import docx_report

        files["report.docx"] = docx_report(report, lambda figure: draw(figure, "png"))
    if "txt" in formats:
        from cadroll.report.text import text_report

        files["report.txt"] = text_report(report)
    return files
