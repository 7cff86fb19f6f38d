"""A formula as Office Math, which Word shows and edits as an equation."""

from xml.sax.saxutils import escape

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.oxml.xmlchemy import BaseOxmlElement

from cadroll.report.document import Math

# The element, and those that hold its parts.
_SCHEMES = {"fraction": ("f", "num", "den"), "subscript": ("sSub", "e", "sub"), "power": ("sSup", "e", "sup")}
_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'


def _run(formula: Math) -> str:
    # As plain text, a decimal comma gets no space after it.
    style = {"letter": "", "sign": '<m:rPr><m:sty m:val="p"/></m:rPr>'}.get(formula.kind, "<m:rPr><m:nor/></m:rPr>")
    text = "\u00a0" * (formula.kind == "unit") + formula.text.replace("·", "⋅" if formula.kind == "sign" else "·")
    return f'<m:r>{style}{_FONT}<m:t xml:space="preserve">{escape(text)}</m:t></m:r>'


def _markup(formula: Math) -> str:
    parts = [_markup(part) for part in formula.parts]
    if formula.kind in _SCHEMES:
        element, *holders = _SCHEMES[formula.kind]
        held = "".join(f"<m:{holder}>{part}</m:{holder}>" for holder, part in zip(holders, parts, strict=True))
        return f"<m:{element}>{held}</m:{element}>"
    if formula.kind == "root":
        degree = f"<m:deg>{_run(Math('number', formula.text))}</m:deg>"
        degree = degree if formula.text else '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>'
        return f"<m:rad>{degree}<m:e>{parts[0]}</m:e></m:rad>"
    if formula.kind == "fence":
        ends = f'<m:begChr m:val="{formula.text[0]}"/><m:endChr m:val="{formula.text[1]}"/>'
        return f"<m:d><m:dPr>{ends}</m:dPr><m:e>{parts[0]}</m:e></m:d>"
    return "".join(parts) if parts else _run(formula)


def office_math(formula: Math, *, display: bool) -> BaseOxmlElement:
    """For a paragraph. A `display` equation must be alone in it."""
    spaces, inner = nsdecls("m", "w"), _markup(formula)
    if display:
        return parse_xml(f"<m:oMathPara {spaces}><m:oMath>{inner}</m:oMath></m:oMathPara>")
    return parse_xml(f"<m:oMath {spaces}>{inner}</m:oMath>")
