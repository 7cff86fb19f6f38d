"""Tables as people save them."""

import datetime
import io

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from cadroll.batch.values import column_numbers
from cadroll.inputs import units
from cadroll.inputs.errors import InputError
from cadroll.inputs.spreadsheet import parse_spreadsheet

PLAIN = "name,length,force [kN]\nВалок 1,320,200\nВалок 2,360.5,120.5\n"
RUSSIAN = (
    "Семейство, валки;;\r\n;;\r\nName;Length [м]; force [Н] \r\nВалок 1;0,32;200\xa0000\r\n"
    ";;\r\nВалок 2;0,3605;120 500\r\n"
)
IN_CELLS = "name\tlength\tforce\r\nВалок 1\t320 mm\t200 kN\r\nВалок 2\t36,05 см\t120.5 kN\r\n"
ROLLS = [("Валок 1", 320, 200e3), ("Валок 2", 360.5, 120.5e3)]


def workbook(*sheets, edit=lambda sheet: None):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for index, rows in enumerate(sheets):
        sheet = book.create_sheet(f"s{index}")
        for row in rows:
            sheet.append(row)
        edit(sheet)
    book.save(content)
    return content.getvalue()


def read(content, sheet=None):
    content = content.encode() if isinstance(content, str) else content
    table = parse_spreadsheet(content, "t.csv", lambda key: key.casefold() in ("name", "length", "force"), sheet)
    name, length, force = table.columns
    return [
        (row.cells[name.position], table.measure(row, length, units.LENGTH), table.measure(row, force, units.FORCE))
        for row in table.rows
    ]


CELLS = [["name", "length", "force [kN]"], ["Валок 1", 320, 200], ["Валок 2", "360,5", 120.5]]
SAVED = {
    "plain": PLAIN.encode(),
    "with a mark": PLAIN.encode("utf-8-sig"),
    "Russian Excel": RUSSIAN.encode("cp1251"),
    "Unicode text": IN_CELLS.encode("utf-16"),
    "UTF-16 with no mark": IN_CELLS.encode("utf-16-be"),
    "in capitals": PLAIN.replace("name,length,force [kN]", "NAME,LENGTH [MM],FORCE [KN]"),
    "old Mac": PLAIN.replace("\n", "\r"),
    "stated separator": "sep=;\n" + PLAIN.replace(",", ";"),
    "quoted": 'name,length,"force, kN"\n"Валок 1","320",200\nВалок 2, "360,5","120,5"',
    "units after commas": "name;length, мм;force, кН\nВалок 1;320;200\nВалок 2;360,5;120,5",
    "units in brackets": PLAIN.replace("length", "length (mm)").replace("[kN]", "(kN)"),
    "a row of units": "name;length;force\n;м;[кН]\nВалок 1;0,32;200\nВалок 2;0,3605;120,5",
    "empty columns": ",name,length,,force [kN],\n,Валок 1,320,,200,\n,Валок 2,360.5,,120.5",
    "repeated header": PLAIN.replace("Валок 2", "name,length,force [kN]\nВалок 2"),
    "workbook": workbook([["Notes"], ["name", "of the author"]], [["Title"], [], *CELLS, []]),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_one_table_saved_many_ways(content):
    assert read(content) == ROLLS


REFUSED = {
    "thousands or decimal": ('name,length,force [kN]\na,"1,200",5', "row 2, column B (length): “1,200” can be read"),
    "a point among commas": ("name;length;force [kN]\na;1.200;5,5", "row 2, column B (length): “1.200” can be read"),
    "split by its comma": ("name,length,force [kN]\n\na,360,5,120", "row 3, column D: “120” has no heading"),
    "repeated column": ("name,length,LENGTH [m]\na,1,2", "row 1, column C (LENGTH): repeats column B"),
    "Russian date": ("name;length;force [kN]\na;12.май;5", "row 2, column B (length): found the date"),
    "English date": ("name,length,force [kN]\na,5,4-Jul", "row 2, column C (force): found the date"),
    "full date": ("name;length;force [kN]\na;04.07.2024;5", "found the date"),
    "date cell": (
        workbook([CELLS[0], ["a", datetime.date(2024, 5, 12), 5]]),
        "row 2, column B (length): found the date",
    ),
    "uncalculated": (workbook([CELLS[0], ["a", "=1+2", 5]]), "row 2, column B (length): the formula =1+2 has no value"),
    "no unit": ("name,length,force\na,320,200", "row 2, column C (force): 200.0 has no unit"),
    "open quote": ('name,length,force\n"a,1,2\nb,3,4', "row 2: a quotation mark"),
    "two tables": (workbook(CELLS, CELLS), "s0, s1"),
    "only a header": ("name,length,force\n", "has no rows"),
    "empty": ("", "has no rows"),
    "cut short": (workbook(CELLS)[:900], "damaged"),
    "old workbook": (b"\xd0\xcf\x11\xe0" + bytes(600), "save it again"),
}


@pytest.mark.parametrize(("content", "words"), REFUSED.values(), ids=REFUSED)
def test_what_is_ambiguous_is_refused_with_its_place(content, words):
    with pytest.raises(InputError) as caught:
        read(content)
    assert words in str(caught.value)


def test_a_workbook_reads_as_it_looks():
    def edit(sheet):
        sheet["B2"].number_format = '0.00 "m"'
        sheet.merge_cells("C2:C3")

    content = workbook(CELLS, [CELLS[0], ["a", 0.32, 200], ["b", None, None]], edit=edit)
    assert read(content, "s1") == [("a", 320, 200e3), ("b", None, 200e3)]


@given(
    st.lists(st.text("0123456789.,- ", max_size=7).map(str.strip) | st.floats(-1e20, 1e20), min_size=1, max_size=3),
    st.sampled_from(["", "m", "in"]),
    st.booleans(),
)
def test_a_column_at_once_reads_as_its_cells_do(cells, unit, decimal_commas):
    whole = column_numbers(cells, units.LENGTH, unit, decimal_commas)
    # A cell with its own unit makes the rest be read one by one.
    singly = column_numbers([*cells, "1 m"], units.LENGTH, unit, decimal_commas)[:-1]
    assert whole == approx(singly, rel=1e-14, abs=0, nan_ok=True)
