"""The check must find each kind of fault when it is planted, and none before."""

from dataclasses import replace

import pytest

from cadroll.drafting import model
from cadroll.drafting.check import faults_of
from cadroll.drafting.issue import issue_sheet
from cadroll.drafting.layout import lay_out
from cadroll.drafting.marks import Group, Stroke, Text
from cadroll.inputs.drawing import DrawingSettings
from tests.drafting.faults import layout_faults
from tests.drafting.plates import plate


@pytest.fixture(scope="module")
def sheet():
    return lay_out(plate(), "design", DrawingSettings())


def test_every_annotation_finds_a_place():
    assert layout_faults(plate()) == []


def _length(sheet):
    return next(group for group in sheet.content if group.measure and group.measure.name == "length")


@pytest.mark.parametrize(
    ("planted", "fault"),
    [
        (lambda sheet, at: Group(texts=[Text("x", at)]), "overlaps"),
        (lambda sheet, at: Group([Stroke((at + 1j - 9, at + 1j + 9), "thin")]), "a line crosses the text “300”"),
        (lambda sheet, at: Group([Stroke((at, -5 + 0j), "thin")]), "outside the frame"),
        (lambda sheet, at: Group([Stroke((at, sheet.title_block.centre), "thin")]), "over the title block"),
        (lambda sheet, at: Group(texts=[Text("x", sheet.frame.low + 2 + 2j, 2.4)]), "under 2.5 mm"),
        (lambda sheet, at: replace(_length(sheet), texts=[Text("301", at)]), "“301” differs from the model's 300"),
    ],
)
def test_a_planted_fault_is_found(sheet, planted, fault):
    spoilt = replace(sheet, content=[*sheet.content, planted(sheet, _length(sheet).texts[0].at)])
    assert fault in " ".join(faults_of(spoilt, plate()))


def test_a_dimension_on_the_wrong_points_is_found():
    view = replace(plate().views[0], annotations=[model.Linear((0, 0), (299, 0), "below", value=300)])
    assert "“300” differs from the model's 299" in layout_faults(plate(views=[view], required={}))[0]


@pytest.mark.parametrize("required", [{"width": 4}, {"length": 310}])
def test_a_missing_size_is_found(sheet, required):
    assert "is not on the sheet" in faults_of(sheet, plate(required=required))[0]


@pytest.mark.parametrize(
    ("chosen", "fault"),
    [
        ({"size": "A4", "scale": "1:1"}, "does not fit as set (A4, 1:1); drawn on A4 at 1:5"),
        ({"notes": ["word " * 100] * 30}, "outside the frame"),
        ({"designer": "W" * 200}, "too long for its cell"),
        ({"organisation": "工厂"}, "font has no"),
    ],
)
def test_what_cannot_be_resolved_is_a_warning_and_the_sheet_is_still_written(chosen, fault):
    files, faults = issue_sheet(plate(), "design", DrawingSettings.model_validate(chosen), {"dxf", "pdf"})
    assert files.keys() == {"dxf", "pdf"}
    assert fault in " ".join(faults)


def _stepped(*spans, suffix=""):
    """A block with faces at 0, 100, 200 and 300, and its middle line."""
    sizes = [model.Linear((a, 0), (b, 0), "below", value=b - a, suffix=suffix * (a == 200)) for a, b in spans]
    shapes = [model.Region([(0, 0), (300, 0), (300, 50), (0, 50)]), model.Line([(150, 0), (150, 50)], "centre")]
    view = model.View(shapes, sizes, axes=("x", "y"))
    return plate(views=[view], required={}, faces={"x": [0, 100, 200, 300]})


@pytest.mark.parametrize(
    ("drawing", "faults"),
    [
        (_stepped((0, 300), (0, 100), (200, 300)), []),
        (_stepped((0, 300), (100, 200)), []),  # both about the middle line
        (_stepped((0, 300), (0, 100), (100, 200), (200, 300), suffix="*"), []),
        (_stepped((0, 300), (0, 100)), ["no size places the face at x = 200"]),
        (_stepped((0, 300), (0, 100), (200, 300), suffix="*"), ["no size places the face at x = 200"]),
        (
            _stepped((0, 300), (0, 100), (100, 200), (200, 300)),
            ["the size 100 is given twice: it follows from the others"],
        ),
    ],
)
def test_each_face_is_placed_and_no_size_is_given_twice(drawing, faults):
    assert faults_of(lay_out(drawing, "design", DrawingSettings()), drawing) == faults


def test_a_long_table_is_split_on_a_data_sheet():
    table = model.SheetTable("Sizes", ["Name", "Value"], [[f"size {row}", str(row)] for row in range(150)])
    drawing = model.Drawing(stem="data", title="Data", kind="data", tables=[table])
    sheet = lay_out(drawing, "design", DrawingSettings())
    assert faults_of(sheet, drawing) == []
    assert {f"size {row}" for row in range(150)} <= {text.text for group in sheet.content for text in group.texts}
