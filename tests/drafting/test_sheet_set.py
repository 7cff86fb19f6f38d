"""The numbers, the order and the specifications of a set, on a made-up machine of plates."""

import io

import pypdf
import pytest

from cadroll.catalogue import no_progress
from cadroll.drafting.issue import issue_set
from cadroll.drafting.model import Drawing, ListedPart
from cadroll.drafting.sheet_set import SheetSet
from cadroll.i18n import speaking
from cadroll.inputs.drawing import DrawingSettings
from tests.drafting.plates import plate


def sheets(bolts=1):
    def sheet(stem, kind="part", parts=(), **more):
        return Drawing(stem=stem, title=stem, kind=kind, parts=parts, **more)

    shoe = [ListedPart(1, "Shoe", item="head-shoe")]
    whole = [
        ListedPart(1, "Head", item="head", section="assembly"),
        ListedPart(2, "Roll", 2, item="roll"),
        ListedPart(3, "Nut", 2, item="machine-nut"),
        *(ListedPart(4 + index, f"Bolt M{index}", 4, "Class 8.8", section="standard") for index in range(bolts)),
        ListedPart(4 + bolts, "Motor", section="bought"),
    ]
    found = [
        *(sheet(f"roll-{key}") for key in ("original", "optimised")),
        sheet("roll-comparison", "comparison"),
        sheet("head-original", "assembly", shoe),
        sheet("head-shoe"),
        sheet("machine", "arrangement", whole),
        sheet("machine-data", "data"),
        sheet("machine-nut", minor=True),
    ]
    return {each.stem: each for each in found}


def numbers(drawings, **settings):
    whole = SheetSet(drawings, "name", DrawingSettings.model_validate(settings))
    return {sheet.stem: sheet.number for sheet in whole.drawings}


@pytest.mark.parametrize("base", ["MR", "MR.00.000", "MR.00.000 СБ"])
def test_each_sheet_has_its_own_number_in_the_order_of_the_set(base):
    assert list(numbers(sheets(), number=base, style="eskd").items()) == [
        ("machine", "MR.00.000 ВО"),
        ("machine-data", "MR.00.000 ТБ"),
        ("head-original", "MR.01.000 СБ"),
        ("head-shoe", "MR.01.001"),
        ("roll-optimised", "MR.00.002"),
        ("machine-nut", "MR.00.003"),
        ("roll-original", "MR.00.002-01"),
        ("roll-comparison", "MR.00.002 Д1"),
    ]


def test_a_lone_part_has_the_number_as_given_and_parts_of_no_assembly_are_counted():
    rolls = {stem: sheet for stem, sheet in sheets().items() if stem.startswith("roll")}
    assert list(numbers(rolls, number="MR 7").values()) == ["MR 7", "MR 7-01", "MR 7-CM"]
    assert numbers({"plate": plate(parts=()), **rolls})["roll-optimised"] == "name.00.002"


def test_the_users_own_numbers_hold_and_reach_the_parts_list():
    settings = DrawingSettings(numbers={"roll": "R 1", "roll-comparison": "C", "head": "H.000"})
    whole = {sheet.stem: sheet for sheet in SheetSet(sheets(), "name", settings).drawings}
    shown = [whole[stem].number for stem in ("roll-optimised", "roll-original", "roll-comparison", "head-shoe")]
    assert shown == ["R 1", "R 1-01", "C", "H.001"]
    assert [part.number for part in whole["machine"].parts] == ["H.000", "R 1", "name.00.003", "", ""]


def test_a_number_that_two_sheets_share_is_a_warning():
    settings = DrawingSettings(numbers={"roll": "X", "machine-nut": "X"})
    _, faults = issue_set(sheets(), "name", settings, {"pdf"}, no_progress)
    assert [stem for stem, found in faults.items() if found] == ["machine-nut"]


@pytest.mark.parametrize(
    ("language", "first", "heading"),
    [("ru", "MR.00.000", "Стандартные изделия"), ("en", "MR.00.000-PL", "Standard items")],
)
def test_one_pdf_holds_the_set_with_a_specification_of_several_sheets(language, first, heading):
    with speaking(language):
        files, faults = issue_set(
            sheets(bolts=40), "name", DrawingSettings(number="MR", size="A3"), {"pdf"}, no_progress
        )
    assert not any(faults.values())
    stems = list(faults)
    assert stems[:2] == ["machine-specification", "machine-specification-2"]
    assert ("head-specification" in stems) == (language == "ru")
    book = pypdf.PdfReader(io.BytesIO(files["drawings.pdf"]), strict=True)
    pages = dict(zip(stems, (page.extract_text() for page in book.pages), strict=True))
    assert pages == {stem: pypdf.PdfReader(io.BytesIO(files[f"{stem}.pdf"])).pages[0].extract_text() for stem in stems}
    assert [book.get_destination_page_number(mark) for mark in book.outline] == list(range(len(stems)))
    assert book.outline[0].title.startswith(f"{first}: ")
    listed = " ".join(text for stem, text in pages.items() if stem.startswith("machine-specification"))
    wanted = [heading, "MR.01.000", "MR.00.002", "Motor", *(f"Bolt M{index}" for index in range(40))]
    assert [words for words in wanted if words not in listed] == []
    assert "-01" not in listed
    # The paper that the user set is for the main parts.
    assert [round(book.pages[stems.index(stem)].mediabox.width / 72 * 25.4) for stem in ("machine", "machine-nut")] == [
        420,
        210,
    ]
