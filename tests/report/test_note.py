"""The note's order, its numbering, its inputs and its figures; and the Word file."""

import io
import re
import zipfile
from collections import defaultdict
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import docx
import pytest

import cadroll
from cadroll.inputs.table import listed
from cadroll.report.checks import governing_checks
from cadroll.report.document import (
    Bullets,
    Chart,
    Contents,
    Equation,
    Figure,
    Folded,
    Heading,
    Paragraph,
    Report,
    Table,
    TitlePage,
)
from cadroll.report.equations import plain_lines
from cadroll.report.inputs import bounds_of, entries_of
from cadroll.report.parts import frame as frame_report
from cadroll.report.word import docx_report
from cadroll.results import final_notes, final_variant
from tests.report.designs import NAMES, data_of, note_for, note_of, result_of
from tests.roll.rolls import paper


def blocks_of(note, kind):
    return [block for block in note.blocks if isinstance(block, kind)]


def captioned(note, caption):
    return next(block for block in blocks_of(note, Figure | Table) if block.number and block.caption == caption)


def test_a_rolls_note_is_in_the_order_of_its_calculation():
    note = note_of("mill-roll-published")
    assert [heading.text for heading in note.contents if heading.level == 1] == [
        "1 Task",
        "2 Inputs",
        "3 Loads and reactions",
        "4 Diagrams",
        "5 Checks",
        "6 Optimisation",
        "7 Conclusion",
    ]
    before = note.blocks[: note.blocks.index(blocks_of(note, TitlePage)[0]) + 2]
    assert isinstance(before[-1], Contents)
    assert not [block for block in before if isinstance(block, Heading)]


def test_the_saving_is_the_headline_only_of_a_lighter_design_that_passes():
    before, after = result_of("mill-roll-published").parts["roll"].masses
    first = note_of("mill-roll-published").blocks[0]
    assert (first.tone, float(first.text.split()[0])) == ("headline", pytest.approx(before - after, rel=1e-3))
    data = data_of("mill-roll-published")
    data["roll"]["limits"]["stress"] = "5 MPa"
    for note in (note_of("mill-roll"), note_for(replace(cadroll.optimise(data), seeks_values=False))):
        assert "headline" not in [block.tone for block in blocks_of(note, Paragraph)]


@pytest.mark.parametrize("name", NAMES)
def test_figures_tables_and_formulas_are_numbered_in_turn_and_referred_to(name):
    blocks = note_of(name).blocks
    note = Report("", "", blocks[[type(block) for block in blocks].index(TitlePage) :])
    text = " ".join(block.text for block in blocks_of(note, Paragraph))
    for kind, word in ((Figure, "figure"), (Table, "table")):
        numbers = [block.number for block in blocks_of(note, kind)]
        spans = re.findall(rf"{word}s? (\d+)(?:–(\d+))?", text)
        assert numbers == [each for first, last in spans for each in range(int(first), int(last or first) + 1)]
        assert numbers == list(range(1, len(numbers) + 1))
    numbers = [block.number for block in blocks_of(note, Equation) if block.symbols]
    assert numbers == list(range(1, len(numbers) + 1))


@pytest.mark.parametrize("name", NAMES)
def test_every_input_and_assumption_is_given_and_no_table_has_a_key(name):
    result, note = result_of(name), note_of(name)
    for key, table in result.design.tables.items():
        shown = {entry.key for entry in entries_of(table, key)}
        shown |= {f"{key}.optimise{entry.key}" for entry in bounds_of(table)}
        assert shown == {path for path, _, _ in listed(table, key) if not path.endswith(".library")}
    cells = [cell for table in blocks_of(note, Table) for row in table.rows for cell in row]
    assert not [cell for cell in cells if re.match(rf"({'|'.join(result.design.tables)})\.\w", cell)]
    items = "\n".join(item for block in blocks_of(note, Bullets) for item in block.items)
    assert not [own for part in result.parts.values() for own in final_notes(part) if own.text not in items]


def figures_by_label(blocks):
    """The final design's, from every table of quantities. The two pairs of gears are told apart by their captions."""
    found = defaultdict(set)
    for table in (block for block in blocks if isinstance(block, Table) and block.header[0] == "Quantity"):
        if table.header[-1] in ("Value", "Optimised", "Original") and table.caption != "Friction gears":
            for label, *rest in table.rows:
                found[f"{label}, {rest[0]}" if table.header[1] == "Unit" else label].add(rest[-1])
    return found


@pytest.mark.parametrize("name", NAMES)
def test_one_name_has_one_value(name):
    note = note_of(name)
    found = figures_by_label(note.blocks)
    for part in result_of(name).parts.values():
        for check in final_variant(part).checks:
            if (label := f"{check.title}, {check.unit}") in found:
                found[label].add(cadroll.i18n.number(check.value))
    # Each part has its own mass.
    assert {label: values for label, values in found.items() if len(values) > 1 and label != "Mass, kg"} == {}


def test_the_reaction_in_a_check_is_the_one_that_statics_gave_before_it():
    note = note_of("mill-roll")
    reactions = [row[-1] for row in captioned(note, "Reactions of the bearings").rows if "Resultant" in row[0]]
    worked = [plain_lines(block)[-1] for block in blocks_of(note, Equation)]
    assert [line.split()[-2] for line in worked if line.startswith("R = ")] == reactions
    checks = {check.name: check for check in result_of("mill-roll").parts["roll"].final.checks}
    assert checks["bearing_pressure"].working.values["R"] == pytest.approx(max(map(float, reactions)), abs=0.5)


def test_each_moment_in_a_check_at_work_is_in_the_table_before_it():
    rows = captioned(note_of("mill-roll"), "Bending moments and torque in the checked sections, N·m").rows
    moments = {}
    for z, level, upright, free, moment, _ in (map(float, row) for row in rows):
        assert moment == pytest.approx(abs(complex(level, upright)) + abs(free), rel=1e-3)
        moments[z] = moment
    checks = {check.name: check for check in result_of("mill-roll").parts["roll"].final.checks}
    for name in ("stress.barrel", "fatigue.keyway_1", "fatigue.bearing.left"):
        values = checks[name].working.values
        assert 1e3 * moments[round(values["z"], 1)] == pytest.approx(values["M"], rel=1e-3)


def test_the_sketch_names_the_sizes_that_the_inputs_give():
    note = note_of("mill-roll")
    sizes = captioned(note, "Sketch, with the symbols of the sizes").panels[0].dimensions
    drawn = {size.text: abs(complex(*size.end) - complex(*size.start)) for size in sizes}
    given = {row[2]: float(row[3].split()[0]) for row in captioned(note, "Inputs: roll").rows if row[2]}
    assert drawn.keys() == given.keys() >= {"D₁", "d₁", "l₁", "D₃", "d₃", "l₃"}
    assert {name: size for name, size in drawn.items() if name != "r"} == {k: v for k, v in given.items() if k != "r"}


def test_the_load_scheme_is_dimensioned_and_the_diagrams_mark_their_peaks():
    note, roll = note_of("mill-roll"), result_of("mill-roll").parts["roll"].final
    for scheme in captioned(note, "Load scheme; sizes in mm").panels:
        assert [size.text for size in scheme.dimensions] == ["170", "55", "320", "55", "170"]
    charts = {chart.y_label: chart for chart in captioned(note, "Resultants of both planes along the roll").panels}
    assert all(isinstance(chart, Chart) and chart.peaks for chart in charts.values())
    assert charts["Nominal stress, MPa"].peaks[0].at[1] == pytest.approx(max(roll.stress_mpa.values()))
    frame = captioned(note_of("mill-frame"), "Calculation scheme; a ring is a pin").panels[0]
    assert str(data_of("mill-frame")["frame"]["span"]) in [size.text for size in frame.dimensions]


def test_the_governing_checks_are_worked_in_full_and_all_are_in_a_table():
    note, part = note_of("mill-roll"), result_of("mill-roll").parts["roll"]
    checks, governing = part.final.checks, [check.title for check in governing_checks(part)]
    headings = [heading.text.partition(" ")[2] for heading in note.contents]
    assert [title for title in headings if title in governing] == governing
    assert part.final.governing.title in governing
    assert 4 <= len(governing) < len(checks) / 3
    assert [row[0] for row in captioned(note, "Results of the checks").rows] == [check.title for check in checks]
    assert len(blocks_of(note, Folded)) == len(checks) - len(governing)


def test_a_check_that_fails_is_worked_in_full():
    part = cadroll.check(paper(limits={"stress": "5 MPa"})).parts["roll"]
    failed = [check for check in part.final.checks if not check.passed]
    assert len(failed) == 3
    assert set(failed) <= set(governing_checks(part))


def test_bounds_are_listed_under_the_names_that_people_use():
    rows = captioned(note_of("mill-roll-published"), "Bounds of the search").rows
    assert {"barrel", "journal", "drive end"} <= {row[1] for row in rows}


def test_a_frames_summary_has_the_whole_section_if_more_than_its_height_changed():
    part = cadroll.optimise(data_of("mill-frame") | {"method": "classical"}).parts["frame"]
    height, width, *_ = part.final.sections["base"].sizes
    assert width != part.original.sections["base"].width
    rows = {label: final for label, _, final in frame_report.summary(part).rows}
    assert rows["Section: base, mm"].startswith(f"{height:.4g}×{width:.4g}")


def test_the_russian_note_has_its_title_page_and_captions():
    drawing = {"number": "ВМ.01", "inspector": "Нормоконтролёр"}
    note = note_for(cadroll.check(paper() | {"language": "ru", "drawing": drawing}))
    (page,) = blocks_of(note, TitlePage)
    assert (page.designation, page.framed, page.signers[2][1]) == ("ВМ.01 РР", True, "Нормоконтролёр")
    assert not blocks_of(note_of("mill-roll"), TitlePage)[0].framed
    with cadroll.i18n.speaking("ru"):
        assert blocks_of(note, Figure)[1].title == "Рисунок 1 — Эскиз с обозначениями размеров"


def test_the_word_file_is_of_today_and_has_real_equations():
    blocks = [block for block in note_of("mill-roll-published").blocks if not isinstance(block, Figure)]
    content = docx_report(Report("a", "b", blocks))
    word, files = docx.Document(io.BytesIO(content)), zipfile.ZipFile(io.BytesIO(content))
    assert datetime.now(UTC) - word.core_properties.created < timedelta(days=1)
    assert re.findall(r'"compatibilityMode"[^>]*w:val="(\d+)"', files.read("word/settings.xml").decode()) == ["15"]
    lines = [line for block in blocks if isinstance(block, Equation) for line in block.lines]
    assert len(word.element.xpath("//m:oMathPara/m:oMath")) == len(lines)
    assert word.element.xpath("//m:f[m:num/m:rad//m:sSup/m:e//m:t='M'][m:den//m:t='W']")
    assert word.element.xpath("//w:instrText[starts-with(., 'TOC')]")
