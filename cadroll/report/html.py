"""The report as one HTML file that needs no network."""

import base64
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from cadroll.i18n import current_language, tr
from cadroll.report.document import Block, Figure, Math, Report

ASSETS = Path(__file__).parent / "assets"
_MATHML = {
    "number": "mn", "word": "mtext", "unit": "mtext", "sign": "mo", "subscript": "msub", "power": "msup",
    "fraction": "mfrac", "root": "msqrt",
}  # fmt: skip


def _kind_of(block: object) -> str:
    return type(block).__name__


def _mathml(formula: Math) -> Markup:
    parts = Markup().join(map(_mathml, formula.parts))
    match formula.kind:
        case "letter":
            letters = (Markup("<mi>{}</mi>").format(letter) for letter in formula.text)
            return Markup("<mrow>{}</mrow>").format(Markup().join(letters))
        case "root" if formula.text:
            return Markup("<mroot>{}<mn>{}</mn></mroot>").format(parts, formula.text)
        case "fence":
            bracket = '<mo lspace="0" rspace="0">{}</mo>'
            return Markup(f"<mrow>{bracket}{{}}{bracket}</mrow>").format(formula.text[0], parts, formula.text[1])
    tag, text = _MATHML.get(formula.kind, "mrow"), "\u00a0" * (formula.kind == "unit") + formula.text
    return Markup(f"<{tag}>{{}}{{}}</{tag}>").format(text, parts)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(ASSETS), autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined
    )
    environment.filters["kind_of"] = environment.globals["kind_of"] = _kind_of
    environment.filters["mathml"] = _mathml
    environment.globals["asset"] = lambda name: Markup((ASSETS / name).read_text(encoding="utf-8"))
    return environment


def _context(draw: Callable[[Figure], bytes]) -> dict[str, Any]:
    return {
        "language": current_language(),
        "picture": lambda figure: "data:image/svg+xml;base64," + base64.b64encode(draw(figure)).decode(),
        "words": {
            "cut": tr("Cut"),
            "axis": tr("Across the axis"),
            "opens": tr("Open the gap"),
            "apart": tr("Explode"),
            "unavailable": tr("This browser cannot show the 3D view; open the STEP files instead."),
        },
    }


def html_report(report: Report, draw: Callable[[Figure], bytes]) -> bytes:
    """`draw` gives a figure as SVG."""
    return _environment().get_template("report.html").render(_context(draw), report=report).lstrip().encode()


def html_blocks(blocks: Sequence[Block]) -> str:
    """Blocks for a page that loads report.css and viewer.js, and draws any figures itself."""
    module: Any = _environment().get_template("blocks.html").make_module(_context(lambda figure: b""))
    return str(module.render(blocks))
