"""`fit-melt`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from cadroll.cli.statuses import PASSED
from cadroll.cli.terminal import show, show_json
from cadroll.i18n import mark, tr
from cadroll.inputs.errors import refusal
from cadroll.output.folder import write_file
from cadroll.output.lock import holding
from cadroll.parts.process.melt_fit import MeltFit, fit_melt
from cadroll.report.document import Paragraph
from cadroll.report.melt_fit import fit_report, fit_summary, flow_curve

_SUFFIXES = (".svg", ".png", ".html", ".pdf", ".docx", ".txt")
_OPTIONS = {
    "sheet": mark("the workbook's sheet that has the readings"),
    "diameter": mark("the capillaries' diameter in mm, if no column gives it"),
    "piston_diameter": mark("the piston's diameter in mm; 9.54 if left out"),
    "stroke": mark("the stroke in mm that each time is for; 10 if left out"),
    "temperature": mark('the temperature of the test, such as "130 degC"'),
    "density": mark('the density of the melt, such as "919 kg/m^3"'),
    "end_correction": mark("the end correction in capillary radii, if there is only one capillary"),
}


def arguments(parser: ArgumentParser) -> None:
    table = tr("CSV, XLSX, XLS or ODS: a capillary's readings, melt flow indices at several loads, or a flow curve")
    parser.add_argument("table", metavar="TABLE", help=table)
    parser.add_argument("--json", action="store_true", help=tr("print the result as JSON, and nothing else"))
    output = tr("write the flow curve, or a report: {suffixes}", suffixes=", ".join(_SUFFIXES))
    parser.add_argument("-o", "--output", metavar="FILE", help=output)
    for name, text in _OPTIONS.items():
        parser.add_argument(f"--{name.replace('_', '-')}", metavar="VALUE", help=tr(text))


def _content(fit: MeltFit, suffix: str, name: str) -> bytes:
    from cadroll.report import html, pdf, plots, text, word

    if suffix in (".svg", ".png"):
        return (plots.svg if suffix == ".svg" else plots.png)(flow_curve(fit))
    report = fit_report(fit, name)
    if suffix in (".html", ".pdf"):
        return (html.html_report if suffix == ".html" else pdf.pdf_report)(report, plots.svg)
    return word.docx_report(report) if suffix == ".docx" else text.text_report(report)


def _write(fit: MeltFit, path: Path, table: Path) -> None:
    if path.suffix.lower() not in _SUFFIXES:
        message = tr(
            "has no known ending; give a file name that ends in one of {suffixes}", suffixes=", ".join(_SUFFIXES)
        )
        raise refusal("", message, str(path))
    content = _content(fit, path.suffix.lower(), table.name)
    with holding(path.parent):
        write_file(path, content, [str(table)])


def run(arguments: Namespace) -> int:
    fit = fit_melt(arguments.table, **{name: getattr(arguments, name) for name in _OPTIONS})
    if arguments.output:
        _write(fit, Path(arguments.output), Path(arguments.table))
    if arguments.json:
        show_json(fit.to_json())
        return PASSED
    show([*fit_summary(fit), *([Paragraph(tr("Wrote {file}.", file=arguments.output))] if arguments.output else [])])
    print(f"\n{fit.to_toml()}", end="")
    return PASSED
