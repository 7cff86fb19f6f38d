"""The files, read back by other readers: ezdxf's, pypdf, ezdwg and, if it is installed, LibreCAD."""

import io
import os
import shutil
import subprocess
from collections import Counter
from dataclasses import replace

import ezdxf
import pypdf
import pytest
import typst
from ezdxf.fonts import fonts
from ezdxf.fonts.font_manager import FontManager
from matplotlib.image import imread

import cadroll
from cadroll.drafting import dwg
from cadroll.drafting.issue import issue_sheet
from cadroll.drafting.layout import lay_out
from cadroll.drafting.marks import Group, Text
from cadroll.drafting.parts.roll_drawings import part_drawing
from cadroll.drafting.pdf import page_of, pdf_file
from cadroll.i18n import speaking
from cadroll.inputs.drawing import DrawingSettings
from tests.drafting.plates import plate
from tests.drafting.rolls import DRILLED, variant


def read_dxf(content):
    return ezdxf.read(io.StringIO(content.decode("utf-8")))


def pdf_page(content):
    (page,) = pypdf.PdfReader(io.BytesIO(content), strict=True).pages
    return page


@pytest.fixture(scope="module")
def files():
    with speaking("ru"):
        drawing = part_drawing("original", variant(DRILLED))
        return issue_sheet(drawing, "Валок Ё", DrawingSettings(size="A2"), {"dxf", "pdf"})[0]


def test_dxf_is_sound_and_in_millimetres(files):
    document = read_dxf(files["dxf"])
    audit = document.audit()
    assert not audit.errors and not audit.fixes
    assert (document.dxfversion, document.units) == ("AC1027", 4)
    assert b"\nnan\n" not in files["dxf"]
    assert document.header["$EXTMAX"] == (5940, 4200, 0)  # A2 at 1:10
    weights = {
        entity.dxf.layer: document.layers.get(entity.dxf.layer).dxf.lineweight for entity in document.modelspace()
    }
    assert {"OUTLINE": 50, "DIMENSION": 25, "CENTRE": 18, "HATCH": 18}.items() <= weights.items()
    assert "0" not in weights


def test_dimensions_measure_the_model(files):
    document = read_dxf(files["dxf"])
    measured = set()
    for size in document.modelspace().query("DIMENSION"):
        value = round(size.get_measurement() * size.override().get("dimlfac"), 2)
        (text,) = size.get_geometry_block().query("MTEXT")
        assert f"{value:g}".replace(".", ",") in text.text
        measured.add(value)
    assert {660, 2130, 250, 430, 400, 150, 360, 445, 3820, 28, 580, 80, 25} <= measured


def test_a_layout_does_not_scale_the_dashes_again(files):
    document = read_dxf(files["dxf"])
    assert (document.header["$LTSCALE"], document.header["$PSLTSCALE"]) == (10, 0)
    assert not document.layout("Layout1").dxf_layout.dxf.layout_flags & 1


def test_a_dimension_stores_where_its_number_stands(files):
    def shifts(content):
        sizes = read_dxf(content).modelspace().query("DIMENSION")
        return [
            size.dxf.text_midpoint.distance(size.get_geometry_block().query("MTEXT")[0].dxf.insert) for size in sizes
        ]

    assert max(shifts(files["dxf"])) < 1e-6
    narrow = plate(views=[replace(plate().views[1], least_scale=0.5)])
    for librecad in (False, True):
        content = issue_sheet(narrow, "design", DrawingSettings(scale="1:5", librecad=librecad), {"dxf"})[0]["dxf"]
        assert (max(shifts(content)) > 1) == librecad


def test_a_deviation_is_raised_and_belongs_to_its_dimension(files):
    texts = [size.dxf.text for size in read_dxf(files["dxf"]).modelspace().query("DIMENSION")]
    assert any(text.endswith(r"\S+0,2^ ;}") for text in texts)


def test_pdf_is_true_size_with_real_text_and_no_outside_font(files):
    page = pdf_page(files["pdf"])
    assert [float(side) * 25.4 / 72 for side in page.mediabox[2:]] == pytest.approx([594, 420], abs=0.01)
    assert all(text in page.extract_text() for text in ("Валок Ё", "⌀660h8", "Масштаб"))
    assert {font.get_object()["/Subtype"] for font in page["/Resources"]["/Font"].values()} == {"/Type3"}


@pytest.mark.parametrize("name", ["<b>", "#x", r"\P", "%%c", "../a", r"{\fArial;x}", "a^Jb", r"\U+0041", "(x) %%%d"])
def test_a_name_stays_text(name):
    files, faults = issue_sheet(plate(), name, DrawingSettings(), {"dxf", "pdf"})
    assert faults == []
    assert name in "".join(text.plain_text().rstrip() for text in read_dxf(files["dxf"]).modelspace().query("TEXT"))
    assert name in pdf_page(files["pdf"]).extract_text()


def test_a_line_break_in_a_name_cannot_break_the_dxf():
    files, _ = issue_sheet(plate(), "a\n0\r\nEOF\x00", DrawingSettings(), {"dxf"})
    assert "a 0 EOF" in [text.dxf.text for text in read_dxf(files["dxf"]).modelspace().query("TEXT")]


def test_dwg_is_read_back_by_another_reader(files, tmp_path):
    pytest.importorskip("acadsharp")
    ezdwg = pytest.importorskip("ezdwg")
    (path := tmp_path / "roll.dwg").write_bytes(dwg.dwg_file(files["dxf"]))
    entities = list(ezdwg.read(str(path)).modelspace().query())
    assert Counter(e.dxftype for e in entities) == Counter(e.dxftype() for e in read_dxf(files["dxf"]).modelspace())
    assert "Валок Ё" in [entity.dxf["text"] for entity in entities if entity.dxftype == "TEXT"]
    sizes = {round(entity.dxf["actual_measurement"], 2) for entity in entities if entity.dxftype == "DIMENSION"}
    assert {660, 430, 445, 580} <= sizes


def test_a_missing_dwg_converter_gets_a_clear_message(monkeypatch):
    def absent():
        raise ImportError("No module named 'acadsharp'")

    monkeypatch.setattr(dwg, "_converter", absent)
    with pytest.raises(cadroll.InputError, match=r"\[dwg\]"):
        issue_sheet(plate(), "design", DrawingSettings(), {"dwg"})


@pytest.mark.skipif(not shutil.which("librecad"), reason="LibreCAD is not installed")
def test_librecad_draws_the_sheet(files, tmp_path):
    (tmp_path / "roll.dxf").write_bytes(files["dxf"])
    subprocess.run(
        ["librecad", "dxf2pdf", "-a", "-p", "594x420", "roll.dxf"],
        cwd=tmp_path,
        check=True,
        timeout=120,
        env=os.environ | {"QT_QPA_PLATFORM": "offscreen"},
        capture_output=True,
    )
    assert pdf_page((tmp_path / "roll.pdf").read_bytes()).get_contents().get_data().count(b" l\n") > 3000


def test_typst_pictures_a_cyrillic_em_as_it_does_a_latin_one(tmp_path):
    """The workbench shows its SVG, in which «м» came out as a box. The bottom of a box is ink that no M has."""

    def inked_across_the_foot(sign):
        sheet = replace(lay_out(plate(), "design", DrawingSettings()), paper=30 + 30j, form=[])
        page = page_of(replace(sheet, content=[Group(texts=[Text(sign, 15 + 5j, 20)])]))
        (tmp_path / "sheet.pdf").write_bytes(pdf_file("", [page]))
        for name, kind in (("sheet.pdf", "svg"), ("sheet.svg", "png")):
            (source := tmp_path / "page.typ").write_text(
                f'#set page(width: 30mm, height: 30mm, margin: 0pt)\n#image("{name}")', encoding="utf-8"
            )
            (tmp_path / f"sheet.{kind}").write_bytes(
                typst.compile(source, format=kind, ppi=25.4, ignore_system_fonts=True)
            )
        return imread(tmp_path / "sheet.png")[24:26, 15, 0].min() < 0.6

    assert [inked_across_the_foot(sign) for sign in "мMш"] == [False, False, True]


def test_no_installed_font_is_needed(monkeypatch):
    monkeypatch.setattr(fonts, "font_manager", FontManager())
    files, faults = issue_sheet(plate(), "Валок", DrawingSettings(), {"dxf", "pdf"})
    assert faults == []
    assert "Валок".encode() in files["dxf"]
