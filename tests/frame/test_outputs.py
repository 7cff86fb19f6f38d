"""Solids, sheets and the report's figures."""

import math

import cadquery as cq
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from cadroll.drafting.general_notes import general_notes
from cadroll.drafting.model import Arc, CuttingPlane, Linear
from cadroll.drafting.parts.frame import drawings
from cadroll.i18n import speaking
from cadroll.inputs.drawing import DrawingSettings
from cadroll.report.document import Bars, Figure
from cadroll.report.parts.frame import details, preview
from cadroll.solids.parts.frame import bodies
from cadroll.solids.step import step_file
from tests.drafting.faults import layout_faults
from tests.frame.frames import (
    INDUSTRIAL,
    LABORATORY,
    calender_frames,
    checked,
    custom,
    custom_frames,
    member,
    mill_frames,
    rectangle,
    solved,
    template,
)

KINDS = [mill_frames, calender_frames, custom_frames]


@pytest.mark.parametrize("frames", KINDS)
@settings(max_examples=4)
@given(data=st.data())
def test_bodies_are_sound_and_weigh_what_is_reported(frames, data):
    variant = checked(data.draw(frames()))
    assume(variant.has_solid or not variant.scheme.custom)  # a gable's joint may be one that cannot be cast
    frame, *ties = shapes = [body.shape for body in bodies(variant)]
    # One shell each: a core that no hole reaches could not be cast.
    assert all(shape.isValid() and len(shape.Solids()) == len(shape.Shells()) == 1 for shape in shapes)
    # The outline only estimates a fillet that a guide runs into.
    assert sum(shape.Volume() for shape in shapes) == pytest.approx(variant.volume_mm3, rel=1e-3)
    assert all(frame.intersect(tie).Volume() < 1e-3 and frame.distance(tie) < 1e-5 for tie in ties)


def test_the_step_file_has_the_reported_mass_and_room_for_the_blocks(tmp_path):
    variant = solved(template("industrial-frame"), optimise=True).final
    (tmp_path / "frame.step").write_bytes(step_file("frame", bodies(variant)))
    read = cq.importers.importStep(str(tmp_path / "frame.step")).val()
    assert len(read.Solids()) == 2
    assert read.Volume() * 7850e-9 == pytest.approx(variant.mass_kg, rel=1e-4)
    window, (screw,) = variant.outline.window, variant.outline.screws
    (low, top), rear = window.guides, window.roll_axes[0][0] - window.block_width / 2
    swept = cq.Solid.makeBox(550 + 460 + 40, top - low, 1000, (rear, low, -500))
    rod = cq.Solid.makeCylinder(screw.diameter / 2, 2000, (0, 330, 0), (1, 0, 0))
    assert top - low >= 380
    assert all(solid.intersect(tool).Volume() < 1e-3 for solid in read.Solids() for tool in (swept, rod))


def test_the_mass_of_a_plain_knee_by_hand():
    """Two bars to a square corner, an inner fillet of R50 and an outer one of R25."""
    nodes = {"a": [0, 700], "k": [0, 0], "b": [900, 0]}
    variant = checked(custom(nodes, [member("a", "k"), member("k", "b")], {"a": "fixed"}, corner_radius=50))
    assert variant.volume_mm3 == pytest.approx(100 * (200 * 1600 + (1 - math.pi / 4) * (50**2 - 25**2)), rel=1e-5)


CROSSED = custom(
    {"a": [0, 0], "b": [2000, 2000], "c": [2000, 0], "d": [0, 2000]},
    [member("a", "b"), member("c", "d"), member("b", "d")],
    {"a": "fixed", "c": "fixed"},
)


@pytest.mark.parametrize(
    ("frame", "reason"),
    [
        (INDUSTRIAL, "bare properties"),
        (LABORATORY | {"base": rectangle(230, 50)}, "no room in the window"),
        (LABORATORY | {"legs": 30}, "too short"),
        (LABORATORY | {"screw_diameter": 140}, "boss"),
        (CROSSED, "overlap"),
        (CROSSED | {"members": [member("a", "d", pinned="to"), member("c", "b"), member("b", "d")]}, "hinge at “d”"),
    ],
)
def test_a_frame_with_no_casting_says_why_and_still_has_its_sheets(frame, reason):
    result = solved(frame | {"optimise": {}})
    assert bodies(result.original) == ()
    assert any(reason in note.text for note in result.original.notes if note.name == "no_solid")
    (sheet,) = drawings(result).values()
    assert "Not for manufacture" in sheet.warning
    assert layout_faults(sheet) == []


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("frames", KINDS)
@settings(max_examples=2)
@given(data=st.data())
def test_random_frames_lay_out_without_faults(frames, language, data):
    with speaking(language):
        sheets = drawings(solved(data.draw(frames()), optimise=True))
        for stem, sheet in sheets.items():
            if "original" not in stem:
                assert layout_faults(sheet) == []


def test_a_mill_frames_sheets():
    result = solved(template("industrial-frame"), optimise=True)
    sheets = drawings(result)
    assert set(sheets) == {
        "frame-original",
        "frame-optimised",
        "frame-tie-original",
        "frame-tie-optimised",
        "frame-comparison",
    }
    sheet = sheets["frame-original"]
    assert {340, 280, 70, 60, 240, 200, 32, 40, 50} <= set(sheet.required.values())
    assert sum(isinstance(item, CuttingPlane) for item in sheet.views[0].annotations) == 3
    tie = sheets["frame-tie-original"]
    assert {180, 36} <= set(tie.required.values())
    assert sheet.mass_kg + tie.mass_kg == pytest.approx(result.original.mass_kg)
    # Every height is measured from the sole, but for the room between the guides.
    sole = result.original.outline.feet[0].bottom
    heights = [item for item in sheet.views[0].annotations if isinstance(item, Linear) and item.side == "right"]
    assert [item.name for item in heights if item.start[1] != pytest.approx(sole)] == ["block length"]
    # The widest tenon, as far out as it may be, still goes into a slot that is as far in as it may be.
    sizes = {
        item.name: item for view in (*sheet.views, *tie.views) for item in view.annotations if isinstance(item, Linear)
    }
    assert (sizes["slots"].value, sizes["slot"].value) == (sizes["tenons"].value, sizes["tenon"].value)
    assert (sizes["tenons"].deviations[0] - sizes["slots"].deviations[1]) / 2 + sizes["tenon"].deviations[0] <= 0
    assert sizes["slots"].deviations[0] <= sizes["tenons"].deviations[1]
    notes = " ".join(general_notes(sheet, DrawingSettings()))
    assert "ISO 8062-3" in notes and "allowance 9 mm" in notes
    changed = [{item.value for item in view.annotations} for view in sheets["frame-comparison"].views[:2]]
    for shown, variant in zip(changed, (result.original, result.final), strict=True):
        assert any(height == pytest.approx(variant.heights_mm["post"]) for height in shown)
    assert sum(isinstance(shape, Arc) and shape.radius == 50 for shape in sheet.views[0].shapes) == 4


def test_the_report_marks_each_size_and_compares_each_member():
    result = solved(template("industrial-frame"), optimise=True)
    marks = {mark.key: math.dist(mark.start, mark.end) for mark in preview(result)[0].panels[0].sizes}
    given = {
        "span": 1520,
        "height": 660,
        "legs": 505,
        "tie_offset": 87.5,
        "post.height": 340,
        "corner_radius": 50,
        "roll_centres": 550,
        "block_width": 460,
        "block_height": 380,
        "travel": 40,
    }
    assert {key: marks[f"frame.{key}"] for key in given} == pytest.approx(given)
    (bars,) = (
        block.panels[0] for block in details(result) if isinstance(block, Figure) and isinstance(block.panels[0], Bars)
    )
    assert bars.names == ["housing post", "base", "housing cap"]
    assert all(before < after <= 1 for before, after in zip(bars.original, bars.optimised, strict=True))
