"""The report as DOCX, with real headings, tables, figures and equations."""

import io
from collections.abc import Callable, Sequence
from datetime import UTC, datetime

import docx
import docx.table
import docx.text.paragraph
from docx.document import Document
from docx.enum.table import WD_ALIGN_VERTICAL
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from cadroll.i18n import current_language
from cadroll.report.document import (
    Block,
    Bullets,
    Contents,
    Equation,
    Figure,
    Heading,
    Legend,
    Paragraph,
    Report,
    Table,
    TitlePage,
    printable,
)
from cadroll.report.plots import png
from cadroll.report.word_math import office_math

_TEXT_WIDTH = 175  # mm
_TONES = {"passed": "1E7B3C", "warning": "8A5D00", "failed": "B3261E", "headline": "1F5FA8"}
_FONT = "Times New Roman"
_SIZES = {"Normal": 11, "Title": 18, "Subtitle": 11, "Heading 1": 14, "Heading 2": 12, "Heading 3": 11, "Caption": 11}
_CURRENT_WORD = "15"  # any earlier version opens in compatibility mode
_CENTRE, _LEFT, _RIGHT = WD_ALIGN_PARAGRAPH.CENTER, WD_ALIGN_PARAGRAPH.LEFT, WD_ALIGN_PARAGRAPH.RIGHT


def _set_styles(document: Document) -> None:
    for name, size in _SIZES.items():
        style = document.styles[name]
        # The template's theme fonts would win over a named one.
        for fonts in list(style.element.iter(qn("w:rFonts"))):
            fonts.getparent().remove(fonts)
        style.font.name, style.font.size, style.font.color.rgb = _FONT, Pt(size), RGBColor(0, 0, 0)
    document.styles["Caption"].font.bold = False
    normal = document.styles["Normal"].paragraph_format
    normal.space_after, normal.line_spacing = Pt(4), 1.0
    for language in document.styles.element.iter(qn("w:lang")):
        language.set(qn("w:val"), {"en": "en-GB", "ru": "ru-RU"}[current_language()])


def _set_version(document: Document) -> None:
    (compatibility,) = document.settings.element.iter(qn("w:compat"))
    for setting in compatibility.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), _CURRENT_WORD)


def _blank(title: str) -> Document:
    document = docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin, page.right_margin, page.top_margin, page.bottom_margin = Mm(20), Mm(15), Mm(15), Mm(20)
    _set_styles(document)
    _set_version(document)
    properties = document.core_properties
    properties.title, properties.author, properties.comments = title, "", ""
    properties.created = properties.modified = datetime.now(UTC)
    return document


def _field_mark(paragraph: docx.text.paragraph.Paragraph, kind: str) -> None:
    paragraph.add_run()._r.append(OxmlElement("w:fldChar", {qn("w:fldCharType"): kind}))


def _begin_field(paragraph: docx.text.paragraph.Paragraph, code: str) -> None:
    _field_mark(paragraph, "begin")
    paragraph.add_run()._r.append(parse_xml(f'<w:instrText {nsdecls("w")} xml:space="preserve">{code}</w:instrText>'))
    _field_mark(paragraph, "separate")


def _grid(document: Document, shares: Sequence[float], style: str | None = None) -> docx.table.Table:
    table: docx.table.Table = document.add_table(0, len(shares), style)
    table.autofit = False
    margins = "".join(f'<w:{side} w:w="45" w:type="dxa"/>' for side in ("left", "right"))
    table._tbl.tblPr.insert_element_before(
        parse_xml(f"<w:tblCellMar {nsdecls('w')}>{margins}</w:tblCellMar>"), "w:tblLook"
    )
    for column, share in zip(table.columns, shares, strict=True):
        column.width = Mm(share * _TEXT_WIDTH)
    return table


def _new_row(table: docx.table.Table) -> docx.table._Row:
    row: docx.table._Row = table.add_row()  # type: ignore[no-untyped-call]
    return row


def _add_table(document: Document, block: Table, shares: Sequence[float] = (), size: float = 9) -> None:
    if block.title:
        document.add_paragraph(printable(block.title), "Caption").paragraph_format.keep_with_next = True
    table, numeric = _grid(document, shares or block.widths, "Table Grid"), block.numeric_columns
    for index, texts in enumerate((block.header, *block.rows)):
        row = _new_row(table)
        row._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit" if index else "w:tblHeader"))
        for cell, text, figure in zip(row.cells, texts, numeric, strict=True):
            paragraph = cell.paragraphs[0]
            paragraph.alignment = _CENTRE if not index else _RIGHT if figure else _LEFT
            paragraph.paragraph_format.space_after = Pt(0)
            paragraph.add_run(printable(text)).font.size = Pt(size)
    document.add_paragraph().paragraph_format.space_after = Pt(0)


def _add_equation(document: Document, block: Equation) -> None:
    """Text beside an equation would shrink its fractions, so its number has a cell of its own."""
    first, *rest = block.lines
    if block.number:
        formula, number = _new_row(_grid(document, (0.92, 0.08))).cells
        number.text, number.vertical_alignment = f"({block.number})", WD_ALIGN_VERTICAL.CENTER
        number.paragraphs[0].alignment = _RIGHT
    place = formula.paragraphs[0] if block.number else document.add_paragraph()
    place._p.append(office_math(first, display=True))
    for line in rest:
        formula.add_paragraph()._p.append(office_math(line, display=True))


def _add_legend(document: Document, block: Legend) -> None:
    for index, (term, meaning, stop) in enumerate(block.punctuated):
        paragraph = document.add_paragraph(f"{'' if index else block.lead}\t")
        layout = paragraph.paragraph_format
        layout.left_indent, layout.first_line_indent, layout.space_after = Mm(13), Mm(-13), Pt(6 * (stop == "."))
        paragraph._p.append(office_math(term, display=False))
        paragraph.add_run(f" — {printable(meaning)}{stop}")


def _add_title_page(document: Document, block: TitlePage) -> None:
    """The summary before it is a loose leaf, so the pages are counted from here."""
    section = document.add_section()
    section.different_first_page_header_footer, section.footer.is_linked_to_previous = True, False
    section._sectPr.find(qn("w:pgMar")).addnext(OxmlElement("w:pgNumType", {qn("w:start"): "1"}))
    footer = section.footer.paragraphs[0]
    footer.style = document.styles["Normal"]
    footer.paragraph_format.tab_stops.add_tab_stop(Mm(_TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT)
    footer.add_run(f"{printable(block.designation or block.product)}\t")
    _begin_field(footer, "PAGE")
    _field_mark(footer, "end")
    lines = (
        (block.organisation, 12, 0),
        (block.product.upper(), 18, 60),
        (block.document, 16, 6),
        (block.designation, 14, 6),
    )
    for text, size, above in lines:
        paragraph = document.add_paragraph()
        paragraph.alignment, paragraph.paragraph_format.space_before = _CENTRE, Mm(above)
        paragraph.add_run(printable(text)).font.size = Pt(size)
    document.add_paragraph().paragraph_format.space_before = Mm(40)
    _add_table(document, block.signatures, (0.25, 0.35, 0.25, 0.15), 12)
    document.add_paragraph(printable(block.date)).alignment = _CENTRE


def _add_contents(document: Document, block: Contents, headings: Sequence[Heading]) -> None:
    """Only Word knows the pages, so it is asked to fill them in on opening."""
    title = document.add_paragraph()
    title.alignment, title.paragraph_format.page_break_before, title.add_run(block.title).bold = _CENTRE, True, True
    for index, heading in enumerate(headings):
        entry = document.add_paragraph()
        entry.paragraph_format.left_indent = Mm(5 * (heading.level - 1))
        if not index:
            _begin_field(entry, r'TOC \o "1-2" \h')
        entry.add_run(printable(heading.text))
    last = document.add_page_break()  # type: ignore[no-untyped-call]
    _field_mark(last, "end")
    (compatibility,) = document.settings.element.iter(qn("w:compat"))
    compatibility.addprevious(OxmlElement("w:updateFields", {qn("w:val"): "true"}))


def _add(document: Document, block: Block, report: Report, draw: Callable[[Figure], bytes]) -> None:
    match block:
        case Heading():
            document.add_heading(printable(block.text), block.level)
        case Paragraph():
            paragraph = document.add_paragraph()
            run, paragraph.paragraph_format.keep_with_next = paragraph.add_run(printable(block.text)), block.leads
            if block.tone in _TONES:
                run.bold, run.font.color.rgb = True, RGBColor.from_string(_TONES[block.tone])
                run.font.size = Pt(16) if block.tone == "headline" else None
        case Bullets():
            for item in block.items:
                run = document.add_paragraph(style=None if block.notes else "List Bullet").add_run(printable(item))
                run.font.size = Pt(9) if block.notes else None
        case Table():
            _add_table(document, block)
        case Equation():
            _add_equation(document, block)
        case Legend():
            _add_legend(document, block)
        case Figure():
            picture = document.add_paragraph()
            picture.add_run().add_picture(io.BytesIO(draw(block)), Mm(_TEXT_WIDTH))
            picture.paragraph_format.keep_with_next = True
            document.add_paragraph(printable(block.title), "Caption").alignment = _CENTRE
        case TitlePage():
            _add_title_page(document, block)
        case Contents():
            _add_contents(document, block, report.contents)


def docx_report(report: Report, draw: Callable[[Figure], bytes] = png) -> bytes:
    """`draw` gives a figure as PNG."""
    document = _blank(printable(report.title))
    document.add_heading(printable(report.title), 0)
    document.add_paragraph(report.subtitle, "Subtitle")
    for block in report.blocks:
        _add(document, block, report, draw)
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()
