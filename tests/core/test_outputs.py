import io
import json
import re
from pathlib import Path

import docx
import pypdf
import pytest

import cadroll
from cadroll.inputs.names import file_name
from cadroll.output.folder import write_files
from cadroll.output.manifest import MANIFEST
from tests.roll.rolls import PAPER_BOUNDS, paper, shaft

AWKWARD = r"<b>#x \P %%c $a$ ../a"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.name != MANIFEST}


def test_a_later_run_removes_stale_files_and_nothing_else(tmp_path):
    write_files(tmp_path, {"a.dxf": b"1", "b.dxf": b"1"})
    (tmp_path / "mine.dxf").write_bytes(b"mine")
    write_files(tmp_path, {"a.dxf": b"2"})
    assert contents(tmp_path) == {"a.dxf": b"2", "mine.dxf": b"mine"}


@pytest.mark.parametrize("fault", [PermissionError(13, "Permission denied", "b.dxf"), KeyboardInterrupt()])
@pytest.mark.parametrize("locked", ["b.dxf", "c.dxf"])
def test_a_locked_file_or_an_interrupt_leaves_the_earlier_outputs(fault, locked, tmp_path, monkeypatch):
    write_files(tmp_path, {"a.dxf": b"1", "b.dxf": b"1"})
    replace = Path.replace

    def refusing(source, target):
        if source.name == locked:
            raise fault
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", refusing)
    expected = (
        (KeyboardInterrupt, None) if isinstance(fault, KeyboardInterrupt) else (cadroll.InputError, "b.dxf.*close it")
    )
    with pytest.raises(expected[0], match=expected[1]):
        write_files(tmp_path, {"a.dxf": b"2", "b.dxf": b"2", "c.dxf": b"2"})
    assert contents(tmp_path) == {"a.dxf": b"1", "b.dxf": b"1"}


def test_an_input_is_never_overwritten(tmp_path):
    path = tmp_path / "result.json"
    path.write_text(json.dumps(paper()), encoding="utf-8")
    with pytest.raises(cadroll.InputError, match="overwritten"):
        cadroll.design(path, tmp_path, formats="json")
    assert json.loads(path.read_text(encoding="utf-8")) == paper()


@pytest.mark.parametrize("name", ["../a", "..", "C:\\x", "con", "NUL.txt", "a/b", " ", "x" * 300])
def test_a_name_cannot_leave_its_folder(name):
    safe = file_name(name)
    assert re.fullmatch(r"[^/\\:]{1,61}", safe)
    assert safe.strip(". ") == safe
    assert safe.lower().split(".")[0] not in ("con", "nul")


def test_an_unknown_format_is_refused_before_any_work(tmp_path):
    with pytest.raises(cadroll.InputError, match="step"):
        cadroll.design(paper(), tmp_path / "out", formats="stp")
    assert not (tmp_path / "out").exists()


def test_a_drawing_number_for_no_sheet_is_pointed_out(tmp_path):
    data = paper() | {"drawing": {"numbers": {"roll": "A-1", "roll-optimized": "A-2"}}}
    (note,) = cadroll.design(data, tmp_path, formats="dxf").result["notes"]
    assert "did you mean “roll-optimised”" in note["text"]


def test_a_classical_answer_is_reviewed_without_changing_the_verdict(tmp_path):
    result = cadroll.design(paper(optimise=PAPER_BOUNDS, material="steel-40X"), tmp_path, formats="json").result
    assert result.passed
    assert not result["roll.refined_review.passed"]
    assert "fails the refined checks" in result["verdict"]
    masses = result["roll.trade_off.masses_kg"]
    assert masses == sorted(masses, reverse=True)
    assert masses[0] > masses[-1]


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    rows = [(AWKWARD, 60, 100, 10), ("barrel", 100, 300, 30), ("цапфа", 60, 100, 10)]
    data = shaft(rows, material="steel-40X", load={"separating_force": "40 kN"}) | {"name": AWKWARD, "language": "ru"}
    folder = tmp_path_factory.mktemp("reports")
    cadroll.design(data, folder, formats="html,pdf,docx,txt")
    return folder


def test_every_report_has_the_calculation_note_and_keeps_a_name_as_text(reports):
    word = docx.Document(io.BytesIO((reports / "report.docx").read_bytes()))
    pages = [page.extract_text() for page in pypdf.PdfReader(reports / "report.pdf").pages]
    cells = [cell.text for table in word.tables for row in table.rows for cell in row.cells]
    texts = {
        "txt": (reports / "report.txt").read_text(encoding="utf-8-sig"),
        "pdf": "\n".join(pages),
        "docx": "\n".join([paragraph.text for paragraph in word.paragraphs] + cells),
    }
    for text in texts.values():
        assert AWKWARD in text
        assert "изгибающий момент в сечении" in text
        assert "Клинков" in text
    assert "σ = √(M² + T²)/W" in texts["txt"]
    assert "Расчётная записка" in pages[1]
    assert "1 Задача расчёта" in [p.text for p in word.paragraphs if p.style.name == "Heading 1"]
    assert len(word.inline_shapes) >= 5


def test_the_html_works_offline_in_chromium(reports, browser):
    page = browser.new_context(offline=True).new_page()
    faults, requests = [], []
    page.on("pageerror", faults.append)
    page.on("request", lambda request: requests.append(request.url))
    page.goto((reports / "report.html").as_uri())
    page.wait_for_selector(".solids[data-state=drawn]")
    canvas = page.locator(".solids canvas")
    cut = canvas.screenshot()
    page.locator(".solids input").fill("100")
    assert canvas.screenshot() != cut
    assert page.inner_text("h1") == AWKWARD
    assert page.locator("b").count() == 0
    above, below = (page.locator(".equation mfrac").first.locator("> *").nth(at).bounding_box() for at in (0, 1))
    assert above["y"] + above["height"] <= below["y"]
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert not faults
    assert [url for url in requests if not url.startswith(("file:", "data:"))] == []
