"""Design files as people type and save them."""

import json
import tomllib

import pytest

import cadroll
from cadroll.inputs.encodings import decode
from cadroll.web.saving import opened
from tests.reading.samples import BASE, ROLL, design_of, fit_of, refusal_of, rows_of

SLIPS = {
    "lоad = 1": "“о” is a Cyrillic letter; type “load” again",
    'a = { b = "1, с", tоrque = 2 }': "“о” is a Cyrillic letter; type “torque” again",
    "[rоll.load]": "“о” is a Cyrillic letter; type “roll.load” again",
    "шейка = [40, 60]": 'goes in quotes: "шейка"',
    "a = False": "true or false, in small letters, and not False",
    "a = { b = .25 }": ".25 needs a digit on each side",
    "a = 5.": "5. needs a digit on each side",
    "a = 0,25  # mm": "0,25 has a decimal comma",
    "a = { b = 4,7, c = 1 }": "4,7 has a decimal comma",
    "a = 200 kN": 'goes in quotes: "200 kN"',
    "a = steel-40X": 'text goes in quotes: "steel-40X"',
    "a = “200 kN”": "“ is a typographic quotation mark",
    "a = 040": "040 starts with a zero",
    "a =": "a value is missing",
    "a: 1": "put = after a",
    "// a remark": "a comment starts with #",
    'a = "C:\\Users"': "backslash",
    'a = "200 kN': "a quotation mark is not closed",
    "a = { b = 1, }": "a comma stands after the last item",
    "a = 1,": "a comma stands after the last item",
    "a = { b = 1": "a bracket is not closed",
    "method = 1": "given a second time",
    "a = [1,5, 2,5]": "the comma in 1,5 may be a decimal one; write 1.5",
    "a = [  # mm\n  2,\n  2,5,  # wide\n]": "the comma in 2,5",
    "a = [[0, 0], [10,5, 20]]": "the comma in 10,5",
}


@pytest.mark.parametrize(("line", "cause"), SLIPS.items())
def test_a_slip_is_told_by_its_real_cause_and_its_line(line, cause):
    content = f'method = "classical"\n{line}\nformat = 1\n'
    message = refusal_of(design_of, content)
    assert message.startswith("a.toml: line 2")
    assert cause in message
    assert refusal_of(opened, content.encode(), "a.toml") == message


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"a": 1,\n "b": 2,\n}', "a comma stands after the last item"),
        ('{"a": [1,\n 2,]}', "a comma stands after the last item"),
        ('{\n"a": False}', "true or false"),
        ('{\n"a": .25}', "a digit on each side"),
        ("{\n'a': 1}", "only double quotes"),
        ("{\na: 1}", 'goes in quotes: "a"'),
        ('{\n"a": 1 // mm\n}', "no comments"),
        ('{\n"a": [1,5, 2,5]}', "may be a decimal one"),
    ],
)
def test_a_slip_in_json(text, cause):
    message = refusal_of(design_of, text)
    assert message.startswith("a.toml: line 2")
    assert cause in message


@pytest.mark.parametrize("text", ["[40,120]", "[1,2,3]", "[[0,0], [0,500]]", "[1.5,2, 3]", '["1,5", "2,5"] # [1,5, 2]'])
def test_a_list_that_reads_one_way_is_read(text):
    assert opened(f"a = {text}".encode(), "a.toml")["data"] == tomllib.loads(f"a = {text}")


def test_a_cyrillic_letter_in_a_quoted_key_is_named():
    assert "roll.load.tоrque: unknown key; “о” is a Cyrillic letter" in refusal_of(
        design_of, json.dumps(BASE).replace("torque", "tоrque")
    )


def test_a_word_that_a_brief_acts_on_is_not_folded():
    assert "“е” is a Cyrillic letter; type “calender”" in refusal_of(cadroll.load, {"machine": {"kind": "calеnder"}})


def test_look_alike_letters_in_a_choice_or_a_fit_are_folded(tmp_path):
    drawing = '[drawing]\nsize = "А3"\nfits = { barrel = "Н9", journal = "е8", seat = "м6", keyway = "Р9" }'
    table = "name,drawing.size,drаwing.fits.bаrrel,drawing.fits.journal,drawing.fits.seat,drawing.fits.keyway\n"
    for design in (design_of(ROLL + drawing), *rows_of(table + "a,А3,Н9,е8,м6,Р9", tmp_path)):
        fits = design.drawing.fits
        assert (design.drawing.size, fits.barrel, fits.journal, fits.seat, fits.keyway) == (
            "A3",
            "h9",
            "e8",
            "m6",
            "P9",
        )


@pytest.mark.parametrize("name", ["Валок передний", "Ö"])
@pytest.mark.parametrize("remark", [b"90 \xb0C", "по чертежу заказчика, вторая редакция".encode("cp1251")])
def test_stray_bytes_in_a_remark_leave_the_rest_utf8(name, remark, tmp_path):
    content = f'name = "{name}"\n# '.encode() + remark + b"\n" + ROLL.encode()
    assert design_of(content).name == opened(content, "a.toml")["data"]["name"] == name
    table = f"name,note\n{name},\nb,".encode() + remark.replace(b",", b"")
    assert [row.name for row in rows_of(table, tmp_path)] == [name, "b"]


def test_a_stray_byte_in_a_value_is_refused_with_its_key():
    content = 'name = "Валок передний'.encode() + b'\xb0"\n' + ROLL.encode()
    assert "a.toml: name: “Валок передний�” is not in a known encoding" in refusal_of(design_of, content)


FOREIGN = [
    ("前辊筒", "gbk"), ("轧辊", "gbk"), ("ローラー", "cp932"), ("前ロール", "cp932"), ("圧延機の表", "cp932"),
    ("前滾筒", "big5"), ("앞 롤러", "cp949"), ("Валок", "koi8-r"), ("Wałek", "cp1250"),
]  # fmt: skip


@pytest.mark.parametrize(("name", "encoding"), FOREIGN)
def test_another_countrys_encoding_is_named_and_not_taken_for_russian(name, encoding, tmp_path):
    assert "GBK or Japanese Shift-JIS" in refusal_of(design_of, f'name = "{name}"\n{ROLL}'.encode(encoding))
    assert "Shift-JIS" in refusal_of(rows_of, f"name,roll.barrel.length\n{name},400\n".encode(encoding), tmp_path)
    # In a remark it does no harm.
    assert design_of(f"# {name}\n{ROLL}".encode(encoding)).name == "a"
    curve = f"shear rate [1/s],viscosity [Pa*s],note\n1,10000,{name}\n100,1000,\n"
    assert fit_of(curve.encode(encoding)).flow_index == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *(
            (word, "cp1251")
            for word in ("СЧ20", "40Х", "кН·м", "Н·м", "МПа", "кВт", "°С", "Р№1;валок", "«Валок»", "Вісь")
        ),
        *((word, "cp1251") for word in ("ВалокПередний", "Bалок", "Вт/(м·К)", "ЧХНМ", "Ёж", "Подъём", "30ХГСА")),
        *((word, "cp866") for word in ("Валок передний", "кН", "Сталь 40Х")),
        *((word, "cp1252") for word in ("Walze für Größe 2", "Cylindre arrière", "Walze Ø160 kühl")),
    ],
)
def test_short_texts_in_the_known_code_pages_are_read(text, encoding):
    assert decode(f"a;{text};1".encode(encoding)) == f"a;{text};1"


def test_a_markdown_fence_is_no_part_of_the_text(tmp_path):
    assert design_of(f"```toml\n{ROLL}```\n").data == BASE
    assert [row.name for row in rows_of("```csv\nname,roll.barrel.length\na,400\n```", tmp_path)] == ["a"]


def test_a_message_shows_no_python():
    data = {"roll": BASE["roll"] | {"finish": {"a": None}, "end_wall": [1, 2], "regrind": True, "bearings": [1, 2, 3]}}
    message = refusal_of(cadroll.load, data)
    assert all(text in message for text in ("“{…}”", "“[…]”", "“true”", "has 3 bearings; the limit is 2"))
