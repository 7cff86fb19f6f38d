"""Sizes that no machine has are refused or questioned."""

import tomllib

import pytest

import cadroll
from cadroll.catalogue import PARTS
from cadroll.inputs.usual_sizes import USUAL_SIZES, size_doubts
from cadroll.keys import key_of, labelled_keys, value_at, with_value
from cadroll.starters import template_names
from tests.reading.samples import BASE, CURVE, fit_of, refusal_of
from tests.roll.rolls import shaft


def changed(data, key, value):
    return with_value(data, key_of(key, data).places[0], value)


def doubts(data):
    tables = cadroll.load(data).tables
    return [note for name, table in tables.items() for note in (*size_doubts(name, table), *table.doubts())]


@pytest.mark.parametrize(
    ("key", "metres", "cure"),
    [
        ("roll.barrel.length", 0.45, '450 or "0.45 m"'),
        ("roll.barrel.length", 2.1, '2100 or "2.1 m"'),
        ("roll.journal.length", 0.14, '140 or "0.14 m"'),
        ("roll.barrel.diameter", "0,2", '200 or "0.2 m"'),
    ],
)
def test_a_roll_in_metres_is_refused_with_the_question(key, metres, cure):
    message = refusal_of(cadroll.load, changed(BASE, key, metres))
    assert message.startswith(key)
    assert f"Were metres meant? A bare number is millimetres: write {cure}" in message


def test_of_segments_only_the_barrel_may_not_be_a_thin_collar():
    assert "Were metres" in refusal_of(cadroll.load, shaft([("a", 90, 100, 0), ("barrel", 200, 1.2, 0)]))
    assert doubts(shaft([("a", 90, 100, 0), ("collar", 200, 1.2, 0)])) == []


@pytest.mark.parametrize(
    ("template", "key"),
    [
        ("calender-frame", "frame.span"),
        ("calender-frame", "frame.post.wall"),
        ("custom-frame", "frame.nodes.top_right.0"),
        ("calender-roll", "roll.barrel.bore"),
        ("nip", "nip.width"),
        ("covered-roll", "covered_roll.roll.bore"),
        ("four-high-stack", "stack.backup.chock_offset"),
    ],
)
def test_any_parts_size_in_metres_is_questioned_until_it_has_its_unit(template, key):
    data = tomllib.loads(cadroll.template(template))
    metres = value_at(data, key_of(key, data).places[0]) / 1000
    (note,) = doubts(changed(data, key, metres))
    assert note.text.startswith(f"{key} = {metres:g}: ")
    assert "Were metres meant?" in note.text
    assert doubts(changed(data, key, f"{metres} mm")) == []


def test_no_template_is_questioned():
    templates = (tomllib.loads(cadroll.template(name)) for name in template_names())
    assert [note for data in templates if "barrel" not in data.get("machine", ()) for note in doubts(data)] == []


def test_each_usual_size_is_that_of_a_key():
    keys = {step.key for part in PARTS for path in labelled_keys(part) for step in path} | {"at", "from", "to"}
    assert {name for names in USUAL_SIZES.values() for name in names} <= keys


DOUBTFUL = {
    "roll.journal.diameter": (120, 210, "wider than the barrel's 200 mm"),
    "roll.load.drive_gear": (500, 90, "no larger than the gear's seat of 100 mm"),
    "roll.limits.deflection": (0.3, 300, "Were micrometres meant?"),
    "roll.barrel.bore": (70, 0.12, "Were metres meant?"),
    "roll.tail.length": (130, 1.3, "too short"),
}


@pytest.mark.parametrize("key", DOUBTFUL)
def test_a_doubtful_row_is_remarked_on_among_sound_ones(key):
    sound, doubtful, says = DOUBTFUL[key]
    rows = [{"name": str(index), key: value} for index, value in enumerate([sound] * 4 + [doubtful])]
    batch = cadroll.run_batch(rows, BASE, formats="csv", jobs=1)
    remarks = [row.message + row.to_dict().get("warnings", "") for row in batch.rows]
    assert [says in remark for remark in remarks] == [False] * 4 + [True]


def test_a_friction_gear_smaller_than_its_seat_is_in_the_result():
    result = cadroll.check(changed(BASE, "roll.load.friction_gears", [95, 300]))
    assert [note["name"] for note in result["roll.notes"] if note["kind"] == "warning"] == ["small_friction_gears"]


@pytest.mark.parametrize("kelvins", [80, 190])
def test_kelvins_that_were_meant_as_celsius(kelvins):
    heated = changed(BASE, "roll.load.outside_temperature", "20 °C")
    message = refusal_of(cadroll.load, changed(heated, "roll.load.inside_temperature", f"{kelvins} K"))
    assert "were degrees Celsius meant?" in message
    assert "were degrees Celsius meant?" in refusal_of(fit_of, CURVE, temperature=f"{kelvins} K")
    assert "wanted a value ≥ -100 °C" in refusal_of(
        cadroll.load, changed(heated, "roll.load.inside_temperature", "-193 C")
    )
