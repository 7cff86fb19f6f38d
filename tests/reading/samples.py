"""A small design, and one table saved as each kind of workbook."""

import datetime
import io
import tomllib
import zipfile
from typing import NamedTuple
from xml.sax.saxutils import escape

import openpyxl
import pytest
import xlwt

import cadroll
from cadroll.batch.plan import plan_of
from cadroll.designfile import from_data
from cadroll.inputs.files import parse_design
from cadroll.parts.process.melt_fit import fit_table

ROLL = """method = "classical"
[roll]
material = "steel-40X"
barrel = { diameter = 200, length = 450, bore = 70 }
journal = { diameter = 120, length = 140, bore = 45 }
tail = { diameter = 100, length = 130, bore = 45 }
load = { separating_force = "180 kN", torque = "3.5 kN*m" }
limits = { stress = "160 MPa", deflection = 0.3 }
"""
BASE = tomllib.loads(ROLL)
# K is 10 kPa and n is a half.
CURVE = "shear rate [1/s],viscosity [Pa*s]\n1,10000\n100,1000\n"


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def design_of(content):
    return from_data(parse_design(as_bytes(content), "a.toml"), "a.toml")


def rows_of(content, folder, base=BASE):
    """Each row's design."""
    (folder / "rows").write_bytes(as_bytes(content))
    plan = plan_of(folder / "rows", base, None, None)
    return [from_data(plan.data(index)) for index in range(len(plan.names))]


def rolls_of(content, folder):
    return [design.tables["roll"] for design in rows_of(content, folder)]


def fit_of(content, **options):
    return fit_table(as_bytes(content), "melt.csv", None, options)


def refusal_of(function, *arguments, **options):
    with pytest.raises(cadroll.InputError) as caught:
        function(*arguments, **options)
    return str(caught.value)


class Styled(NamedTuple):
    """A number with its format, and the text that this shows."""

    value: float
    number_format: str
    text: str


DIVISION_BY_ZERO = "#DIV/0!"


def xlsx(rows, merged=(), hidden=()):
    """A merged block is (top, bottom, left, right), from 0. `hidden` are the rows of a hidden first sheet."""
    book, content = openpyxl.Workbook(), io.BytesIO()
    for sheet, own in ((book.active, hidden), (book.create_sheet("rows"), rows)):
        for row, cells in enumerate(own, 1):
            for column, cell in enumerate(cells, 1):
                made = sheet.cell(row, column, cell.value if isinstance(cell, Styled) else cell)
                if isinstance(cell, Styled):
                    made.number_format = cell.number_format
    for top, bottom, left, right in merged:
        sheet.merge_cells(start_row=top + 1, end_row=bottom + 1, start_column=left + 1, end_column=right + 1)
    book.active, book.worksheets[0].sheet_state = 1, "hidden"
    book.save(content)
    return content.getvalue()


def xls(rows, merged=(), hidden=()):
    book, content = xlwt.Workbook(), io.BytesIO()
    for sheet, own in ((book.add_sheet("old"), hidden), (book.add_sheet("rows"), rows)):
        for row, cells in enumerate(own):
            for column, cell in enumerate(cells):
                if isinstance(cell, datetime.date):
                    cell = Styled(cell, "dd.mm.yyyy", "")
                if isinstance(cell, Styled):
                    sheet.write(row, column, cell.value, xlwt.easyxf(num_format_str=cell.number_format))
                elif cell == DIVISION_BY_ZERO:
                    sheet.row(row).set_cell_error(column, cell)
                elif cell is not None:
                    sheet.write(row, column, cell)
    sheet.merged_ranges.extend(merged)
    book.get_sheet(0).visibility = 1
    book.save(content)
    return content.getvalue()


def _ods_cell(cell, block):
    if isinstance(cell, Styled):
        kind, text = "percentage" if "%" in cell.number_format.replace('"%"', "") else "float", cell.text
        said = f'office:value-type="{kind}" office:value="{cell.value}"'
    elif isinstance(cell, datetime.date):
        said, text = f'office:value-type="date" office:date-value="{cell}"', cell.strftime("%d.%m.%Y")
    elif isinstance(cell, int | float):
        said, text = f'office:value-type="float" office:value="{cell}"', f"{cell:.1f}".replace(".", ",")
    elif cell is None:
        return "<table:table-cell/>"
    else:
        said, text = 'office:value-type="string"', cell
    if block:
        top, bottom, left, right = block
        said += f' table:number-rows-spanned="{bottom - top + 1}" table:number-columns-spanned="{right - left + 1}"'
    comment = "<office:annotation><text:p>Checked</text:p></office:annotation>"
    return f"<table:table-cell {said}>{comment}<text:p>{escape(text)}</text:p></table:table-cell>"


def _ods_rows(rows, merged=()):
    """As LibreOffice has them, with the empty rest of each row and of the sheet."""
    blocks = {(block[0], block[2]): block for block in merged}
    rest = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    lines = (
        "".join(_ods_cell(cell, blocks.get((row, column))) for column, cell in enumerate(cells))
        for row, cells in enumerate(rows)
    )
    last = f'<table:table-row table:number-rows-repeated="1048000">{rest}'
    return "".join(f"<table:table-row>{line}{rest}" for line in lines) + last


def ods(rows, merged=(), hidden=()):
    def document(root, inside):
        names = ("office", "table", "text", "style")
        spaces = " ".join(f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in names)
        return f"<office:document-{root} {spaces}>{inside}</office:document-{root}>"

    body = (
        '<office:automatic-styles><style:style style:name="ta2" style:family="table">'
        '<style:table-properties table:display="false"/></style:style></office:automatic-styles>'
        "<office:body><office:spreadsheet>"
        f'<table:table table:name="old" table:style-name="ta2">{_ods_rows(hidden)}</table:table>'
        f'<table:table table:name="rows">{_ods_rows(rows, merged)}</table:table>'
        "</office:spreadsheet></office:body>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "content.xml": document("content", body), "styles.xml": document("styles", "")})


WORKBOOKS = (xlsx, xls, ods)


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}
