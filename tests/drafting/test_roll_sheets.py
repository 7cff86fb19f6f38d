"""What a roll's sheets must say. The sizes expected are those of the input, or follow from it by hand."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cadroll.drafting.check import faults_of
from cadroll.drafting.layout import lay_out
from cadroll.drafting.parts.roll import drawings
from cadroll.drafting.parts.roll_drawings import part_drawing
from cadroll.drafting.parts.roll_views import axial_section
from cadroll.drafting.shapes import Projection, region_marks
from cadroll.i18n import speaking
from cadroll.inputs.drawing import DrawingSettings
from tests.drafting.faults import layout_faults
from tests.drafting.rolls import DRILLED, PUBLISHED, compared, roll_pairs, variant

# The paper's optimum.
LIGHTER = PUBLISHED | {
    name: PUBLISHED[name] | {"bore": bore} for name, bore in (("barrel", 120), ("journal", 69), ("tail", 46))
}


def sheet_of(table, **chosen):
    return lay_out(part_drawing("original", variant(table)), "design", DrawingSettings.model_validate(chosen))


def texts(groups):
    return [text.text for group in groups for text in group.texts]


def dimensions(sheet):
    return [group.texts[0].text for group in sheet.content if group.measure]


@settings(max_examples=20)
@given(roll_pairs(), st.sampled_from(["en", "ru"]), st.sampled_from(["eskd", "iso"]))
def test_random_rolls_have_no_faults(tables, language, style):
    with speaking(language):
        for drawing in drawings(compared(*tables)).values():
            assert faults_of(lay_out(drawing, "design", DrawingSettings(style=style)), drawing) == []


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("table", [LIGHTER, DRILLED], ids=["published", "drilled"])
def test_known_rolls_have_no_faults_in_either_style(table, language):
    with speaking(language):
        assert layout_faults(part_drawing("original", variant(table))) == []


def test_every_size_of_the_published_optimum_is_a_dimension():
    outside = ["⌀80k6", "⌀95f7", "⌀160h8", "⌀95f7", "⌀80k6", "115", "110", "320", "115", "770"]
    # The end wall is 1.5 walls of 20 mm, from 225; the journal's bore stops 1.5 walls of 17 mm short of 115.
    bore = ["⌀46", "⌀69", "⌀120", "⌀69", "⌀46", "255", "255", "140.5", "140.5"]
    keyways = ["22N9", "9", "80", "80", "11", "11"]
    corners = ["R4", "R5", "R8", "R10", "1×45°", "1.6×45°", "2×45°"]
    assert sorted(dimensions(sheet_of(LIGHTER))) == sorted(outside + bore + keyways + corners)


def test_the_hatched_area_is_the_outline_less_its_keyways():
    outline = variant(LIGHTER).outline
    _, area = region_marks(axial_section(outline)[0], Projection(1))
    assert area.area == pytest.approx(2 * outline.profile.area - 2 * 80 * 9, rel=1e-3)


def test_fits_runout_roughness_and_notes_follow_the_settings():
    chosen = {
        "fits": {"journal": "e8", "seat": "", "keyway": "P9", "keyway_depth": 0.1},
        "runout": {"barrel": 0.005},
        "roughness": {"barrel": 0.1, "other": 12.5},
        "notes": ["Harden."],
        "standard_notes": False,
    }
    shown = texts(sheet_of(LIGHTER, **chosen).content)
    assert {"⌀95e8", "⌀80", "22P9", "+0.1", "0.005", "A-B", "Ra 0.1", "Ra 12.5", "Harden."} <= set(shown)
    assert {"−0.072", "−0.126"} <= set(shown)  # 95e8
    assert not any("General tolerances" in text or "HB" in text for text in shown)


@pytest.mark.parametrize(
    ("language", "material", "title", "words"),
    [
        # The barrel is 160 across, so the library's 530 MPa holds; that over 3.4 is 156 HB.
        ("en", "steel-40X", "Steel 40X, GOST 4543", ["41Cr4", "156 HB", "530 MPa", "275 MPa", "HRC"]),
        ("ru", "steel-40X", "Сталь 40Х ГОСТ 4543", ["156 HB", "530 МПа"]),
        # Its wall is 50 thick.
        ("ru", "SCh20", "СЧ20 ГОСТ 1412", ["143…255 HB", "130 МПа"]),
        ("en", {"library": "steel-40X", "name": "Works' steel"}, "Works' steel", ["156 HB"]),
    ],
)
def test_the_metal_has_its_standard_and_the_strength_that_was_checked(language, material, title, words):
    with speaking(language):
        drawing = part_drawing("original", variant(PUBLISHED | {"material": material}))
    assert drawing.material == title
    assert [word for word in words if word not in " ".join(drawing.standard_notes)] == []


def test_a_long_barrel_is_broken_and_keeps_its_true_length():
    sheet = sheet_of(DRILLED)
    barrel = next(group.measure for group in sheet.content if group.measure and group.texts[0].text == "2130")
    assert barrel.on_paper < 0.7 * 2130 * sheet.scale
    assert {"3820", "18×⌀28", "⌀580", "80N9"} <= set(dimensions(sheet))
    assert "2 keyways" in texts(sheet.content)


def test_a_crown_is_a_grinding_table():
    plain = variant(PUBLISHED)
    (table,) = part_drawing("original", replace(plain, outline=plain.outline.crowned(0.1))).tables
    # A parabola: 4 x 0.1 x 0.2 x 0.8 at a fifth of the length.
    assert [table.rows[index] for index in (0, 2, 5, 10)] == [
        ["0", "0"],
        ["64", "+0.064"],
        ["160", "+0.1"],
        ["320", "0"],
    ]


def test_a_roll_that_fails_says_so_on_its_sheet():
    weak = PUBLISHED | {"limits": {"stress": "50 MPa"}}
    assert "Not for manufacture" in " ".join(texts(sheet_of(weak).content))
    assert "Not for manufacture" not in " ".join(texts(sheet_of(PUBLISHED).content))


def test_the_comparison_marks_what_is_removed_and_what_is_added():
    result = compared(PUBLISHED, LIGHTER)
    sheet = lay_out(drawings(result)["roll-comparison"], "design", DrawingSettings())
    assert {group.measure.scale for group in sheet.content if group.measure} == {sheet.scale}
    marked = sum(area.area for group in sheet.content for area, hatch in group.hatchings if hatch == "removed")
    removed = 2 * (result.original.outline.profile.area - result.final.outline.profile.area)
    assert (marked - 14 * 6) / sheet.scale**2 == pytest.approx(removed, rel=0.02)  # less the legend's sample
    assert texts(sheet.content).count("255") == 2  # the new cavity's ends
    before, after = result.masses
    assert any(text.startswith(f"{100 * (1 - after / before):.1f}% lighter") for text in texts(sheet.content))
    assert {"+60", "+29", "+6", "Metal removed", "Stress: drive end"} <= set(texts(sheet.content))
    assert drawings(compared(LIGHTER, PUBLISHED))["roll-comparison"].legend == [("added", "Metal added")]


@pytest.mark.parametrize("style", ["eskd", "iso"])
def test_the_title_block_has_what_is_given_and_no_more(style):
    given = {"designer": "Designer", "organisation": "Works", "number": "any", "numbers": {"roll": "AB.001"}}
    blank, filled = (set(texts(sheet_of(PUBLISHED, style=style, **fields).form)) for fields in ({}, given))
    assert filled - blank <= {"Designer", "Works", "AB.001", "design. Original design"}
    assert {"Designer", "Works", "AB.001", "Steel 40X, GOST 4543", "Roll"} <= filled
    assert {"62", "62 kg"} & filled


def test_the_user_may_set_paper_and_scale():
    sheet = sheet_of(PUBLISHED, size="A1", scale="1:2,5")
    assert (sheet.paper, sheet.scale) == (841 + 594j, 0.4)
    assert sheet_of(PUBLISHED, size="A0").scale == 1
    assert sheet_of(PUBLISHED, scale="1:1").size == "A1"


@pytest.mark.parametrize(
    "segments",
    [
        [{"name": "shaft", "diameter": 50, "length": 1000}],
        [{"name": "pin", "diameter": 2, "length": 6, "bore": 1}],
        [{"name": "barrel", "diameter": 3000, "length": 200, "bore": 500}],
        [{"name": f"s{index}", "diameter": 60 + 10 * (index % 4), "length": 70, "bore": 20} for index in range(16)],
    ],
    ids=["plain", "tiny", "disc", "many steps"],
)
def test_unusual_shafts(segments):
    table = {"material": "steel-40X", "segments": segments}
    assert layout_faults(part_drawing("original", variant(table))) == []
