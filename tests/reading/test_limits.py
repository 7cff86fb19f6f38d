"""Input beyond a limit is refused with that limit, and the limits are those that the manual states."""

import json
import re
import struct
import tomllib
from pathlib import Path

import pytest

import cadroll
from cadroll.cli.app import run
from cadroll.inputs import limits
from cadroll.inputs.workbooks import open_workbook
from cadroll.parts.frame.model import MOST_MEMBERS
from cadroll.parts.process.readings import MOST_READINGS
from cadroll.parts.roll import solid_limits
from cadroll.parts.roll.shaft import MOST_LOADS, MOST_RISING, MOST_SEGMENTS
from cadroll.web.saving import opened
from tests.reading.samples import (
    BASE,
    CURVE,
    ROLL,
    WORKBOOKS,
    fit_of,
    ods,
    refusal_of,
    rows_of,
    unzipped,
    xls,
    xlsx,
    zipped,
)
from tests.roll.rolls import shaft

TABLE = [["name", "roll.barrel.length"], ["a", 400], ["b", 410], ["c", 420]]
BEYOND = {
    "nested JSON": ('{"roll":' + "[" * 500 + "]" * 500 + "}", "deeper than the limit of 20"),
    "JSON too deep to parse": ('{"roll":' + "[" * 20_000, "deeper than the limit of 20"),
    "nested TOML": ("roll = " + "{ a = " * 2000, "deeper than the limit of 20"),
    "a dotted key": ("a" + ".a" * 100_000 + " = 1", "line 1: has lists or tables nested deeper"),
    "an integer": (ROLL.replace("450", "9" * 5000), "line 4: has a number of more than 100 digits"),
    "in JSON": (json.dumps(BASE).replace("450", "9" * 5000), "more than 100 digits"),
    "in hexadecimal": (ROLL.replace("450", "0x" + "f" * 5000), "roll.barrel.length: has a number of more than"),
    "values": ("a = [" + "1," * 60_000 + "]", "limit of 50000 values"),
    "keys": ("".join(f"a{index} = 1\n" for index in range(1001)), "has 1001 keys; the limit is 1000"),
    "bytes": ("#" * 2_000_001, "limit of 2 MB"),
    "half a character": ('{"name": "\\ud800"}', "name: “?” is not in a known encoding"),
}


@pytest.mark.parametrize(("text", "says"), BEYOND.values(), ids=BEYOND)
def test_a_design_file_beyond_a_limit_is_bad_input(text, says, tmp_path, capsys):
    (path := tmp_path / "a.toml").write_text(text, encoding="utf-8")
    assert run(["check", str(path)]) == 2
    assert says in " ".join(capsys.readouterr().err.split())
    assert says in refusal_of(opened, text.encode(), "a.toml")


def test_nesting_is_limited_in_python_and_in_a_cell(tmp_path):
    endless = {}
    endless["roll"] = endless
    assert "deeper" in refusal_of(cadroll.load, endless)
    assert "deeper" in refusal_of(cadroll.run_batch, [{"name": "a", "roll.load": endless}], BASE)
    assert "column B (roll.load): has lists" in refusal_of(
        rows_of, "name;roll.load\na;" + "[" * 99 + "]" * 99, tmp_path
    )


def test_too_many_members_are_counted():
    data = tomllib.loads(cadroll.template("custom-frame"))
    data["frame"]["members"] = data["frame"]["members"][:1] * 150
    assert refusal_of(cadroll.load, data) == "frame.members: has 150 members; the limit is 120"
    assert refusal_of(cadroll.load, data, language="ru").endswith("элементов: 150; допустимо не более 120")


def test_uneven_line_loads_have_a_limit_of_their_own():
    lines = [{"from": 0, "to": 50, "vertical": ["1 kN/m", "2 kN/m"]}] * (MOST_RISING + 1)
    message = refusal_of(cadroll.load, shaft([("a", 50, 100, 0)], load={"line_loads": lines}))
    assert message == "roll.load.line_loads: has 101 that are not even; the limit is 100"


def test_a_long_roll_allows_fewer_rows():
    rows = [{"name": index} for index in range(25_001)]
    assert "the limit is 25000" in refusal_of(cadroll.run_batch, rows, stepped(200, "classical"))


def as_text(rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


@pytest.mark.parametrize("saved", [as_text, *WORKBOOKS])
@pytest.mark.parametrize(
    ("limit", "value", "says"),
    [
        ("MOST_ROWS", 2, "2 rows"),
        ("MOST_COLUMNS", 1, "1 columns"),
        ("MOST_CELLS", 5, "5 cells"),
        ("LARGEST_TABLE", 20, "MB"),
    ],
)
def test_a_table_beyond_a_limit(saved, limit, value, says, monkeypatch, tmp_path):
    monkeypatch.setattr(limits, limit, value)
    assert re.search(f"limit of .*{says}", refusal_of(rows_of, saved(TABLE), tmp_path))


@pytest.mark.parametrize(("saved", "limit"), [(xlsx, "LARGEST_XLSX"), (xlsx, "LARGEST_STYLES"), (ods, "LARGEST_ODS")])
def test_a_workbook_that_unpacks_too_large(saved, limit, monkeypatch):
    monkeypatch.setattr(limits, limit, 500)
    assert refusal_of(fit_of, saved(TABLE)).startswith("melt.csv: unpacks to more than the limit")


def test_readings_have_a_limit_of_their_own():
    assert "limit of 1000 rows" in refusal_of(fit_of, CURVE + "10,3000\n" * MOST_READINGS)


def test_a_cell_repeated_without_end_is_refused():
    parts = unzipped(ods(TABLE))
    repeated = b'<table:table-cell table:number-columns-repeated="2000000000" office:value-type="float"'
    parts["content.xml"] = parts["content.xml"].replace(b'<table:table-cell office:value-type="float"', repeated)
    assert "limit of 5000000 cells" in refusal_of(fit_of, zipped(parts))


def test_an_old_workbook_whose_sectors_run_in_a_circle_is_refused():
    content = bytearray(xls(TABLE))
    directory = content.index("Root Entry".encode("utf-16-le"))
    table = 512 * (1 + struct.unpack_from("<i", content, 76)[0])
    # The workbook becomes a short stream. Sector 0 lists the short sectors, and the first one leads to itself.
    struct.pack_into("<iii", content, table, -2, -2, -2)
    struct.pack_into("<ii", content, 60, 0, 1)
    struct.pack_into("<i", content, 512, 0)
    struct.pack_into("<ii", content, directory + 116, 1, 512)
    struct.pack_into("<ii", content, directory + 128 + 116, 0, 64)
    with pytest.raises(ValueError, match="circle"):
        open_workbook(bytes(content))


@pytest.mark.parametrize("footer", [b"", b'<row r="30000"><c r="D30000" t="inlineStr"><is><t>x</t></is></c></row>'])
def test_styled_empty_rows_are_not_read(footer, monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 100)
    parts, sheet = unzipped(xlsx(TABLE)), "xl/worksheets/sheet2.xml"
    empty = b"".join(b'<row r="%d"><c r="A%d" s="0"/></row>' % (row, row) for row in range(5, 20_000))
    parts[sheet] = parts[sheet].replace(b"</sheetData>", empty + footer + b"</sheetData>")
    rows = list(open_workbook(zipped(parts)).rows("rows"))
    assert [row for row in rows if row] == TABLE + [["", "", "", "x"]] * bool(footer)


def test_empty_lines_below_a_table_do_not_count(monkeypatch, tmp_path):
    monkeypatch.setattr(limits, "MOST_CELLS", 100)
    assert len(rows_of(as_text(TABLE) + "\n," * 1000, tmp_path)) == 3


def stepped(count, method):
    segments = [(f"s{index}", 100 + 10 * (index % 2), 30, 0) for index in range(count)]
    return shaft(segments, load={"self_weight": True}) | {"method": method}


def test_too_many_steps_for_the_solid_model_are_refused_before_any_mesh(monkeypatch):
    monkeypatch.setattr("cadroll.parts.roll.solid_loads.mesh_profile", None)
    message = refusal_of(cadroll.check, stepped(122, "refined"))
    assert "roll: has 121 steps of diameter; the solid model's limit is 120" in message


@pytest.mark.parametrize(("limit", "says"), [("MOST_NODES", "nodes"), ("LARGEST_MATRIX", "GB")])
def test_a_mesh_beyond_a_limit_is_not_solved(limit, says, monkeypatch):
    monkeypatch.setattr(solid_limits, limit, 100)
    assert f"{says}; the solid model's limit is" in refusal_of(cadroll.check, stepped(3, "refined"))


def test_a_classical_roll_beyond_the_limit_is_designed_and_says_what_was_not_run(monkeypatch, tmp_path):
    monkeypatch.setattr(solid_limits, "MOST_STEPS", 1)
    result = cadroll.design(stepped(3, "classical"), tmp_path, formats="json").result
    assert any("The solid model was not run" in note["text"] for note in result["roll.notes"])


def test_the_manual_states_the_limits():
    text = (Path(__file__).parents[2] / "docs" / "inputs.md").read_text("utf-8").partition("## Limits")[2]
    sizes = (value for name, value in vars(limits).items() if name.startswith("LARGEST"))
    counts = [value for name, value in vars(limits).items() if name.startswith(("MOST", "DEEPEST"))]
    counts += [solid_limits.MOST_STEPS, solid_limits.MOST_NODES, MOST_READINGS]
    counts += [MOST_SEGMENTS, MOST_LOADS, MOST_RISING, MOST_MEMBERS]
    stated = [*(f" {size // 10**6} MB" for size in sizes), *(f" {count:,} " for count in counts)]
    assert [figure for figure in stated if figure not in text] == []
