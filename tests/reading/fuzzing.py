"""Seeded Hypothesis properties of our own readers: any input is read, or refused with a message that can be shown.

`test_fuzz.py` runs them briefly, and `benchmarks/fuzz.py` at length.
"""

import json
import math
import tempfile
import tomllib
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from hypothesis import strategies as st

import cadroll
from cadroll.batch.plan import plan_of
from cadroll.brief.draft import is_brief
from cadroll.designfile import from_data
from cadroll.i18n import speaking
from cadroll.inputs import units
from cadroll.inputs.encodings import decode
from cadroll.keys import labelled_keys, with_value
from cadroll.starters import template_names
from cadroll.web.saving import opened, saved
from tests.reading.samples import BASE, ROLL, WORKBOOKS, Styled, design_of, fit_of, rolls_of, unzipped, zipped

PIECES = [
    *"0159.,;:/-+^*·()[]{}\"'=#%°½Ø \t\n\r\\\0\xa0\ufeff",
    *(
        "e9",
        "e308",
        "e-320",
        "10",
        "000",
        "9" * 120,
        "nan",
        "inf",
        "true",
        "null",
        "..",
        '"""',
        "\\ud800",
        "0x",
        "sep=",
    ),
    *("mm", "м", "in", "kN", "кг", "K", "С", "min", "s^n", "rpm", "MPa", "D", "name", "roll", "barrel", "бочка", "辊"),
]
texts = st.lists(st.sampled_from(PIECES), max_size=8).map("".join)
numbers = st.sampled_from([0, 1, -1, 0.3, 40, 1e-320, 1e-9, 1e17, 1e308, 10**400]) | st.floats() | st.integers()
measures = st.tuples(numbers, st.sampled_from(["mm", "kN", "MPa", "rpm", "m/min", "K", "%", "D", "kg/h", "1/s"]))
scalars = numbers | texts | measures.map(lambda pair: "{} {}".format(*pair)) | st.booleans() | st.none()
names = st.sampled_from(["library", "kind", "name", "count", "from", "to", "step", "barrel", "speed", "roll.tail"])
values = st.recursive(scalars, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(names, inner), max_leaves=5)
languages = st.sampled_from(["en", "ru"])
DIMENSIONS = [value for value in vars(units).values() if isinstance(value, units.Dimension)]
BATCH = [
    ["name", "roll.barrel.length [m]", "Диаметр бочки, мм", "roll.optimise.tail", "roll.load.self_weight", "note"],
    ["a", 0.4, 210, "40..50", "yes", "old"],
    ["b", Styled(0.5, '0.0 "m"', "0,5 m"), 220, "[40, 50]", "нет", None],
]
READINGS = [
    ["length", "diameter", "load [kg]", "time [s]", "temperature [°C]"],
    *([length, 2, load, length**2 * 2000 / load**2, 150] for length in (20, 30) for load in (50, 100)),
]


@contextmanager
def read_or_refused(language="en"):
    try:
        with speaking(language):
            yield
    except cadroll.InputError as error:
        assert error.problems
        assert all(0 < len(problem.message.encode()) < 5000 for problem in error.problems)
        str(error).encode()


@st.composite
def damaged(draw, content):
    """With some bytes cut out, doubled or put in."""
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(content)))
        end = start + draw(st.integers(0, 12))
        added = draw(texts.map(str.encode) | st.binary(max_size=4) | st.just(content[start:end] * 2))
        content = content[:start] + added + content[end:]
    return content


@st.composite
def overwritten(draw, content):
    """A binary file is no longer one at all if its length changes."""
    changed = bytearray(content)
    for start, byte in draw(st.lists(st.tuples(st.integers(4, len(content) - 1), st.integers(0, 255)), max_size=4)):
        changed[start] = byte
    return bytes(changed)


@cache
def templates():
    """But for the briefs, which take seconds to derive."""
    designs = (tomllib.loads(cadroll.template(name)) for name in template_names())
    return [data for data in designs if not is_brief(data)]


def places(value, place=()):
    yield place
    if isinstance(value, dict | list):
        for step, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from places(item, (*place, step))


def table_text(rows, separator):
    cells = ([cell.text if isinstance(cell, Styled) else "" if cell is None else cell for cell in row] for row in rows)
    return "\n".join(separator.join(f'"{cell}"' if "," in str(cell) else str(cell) for cell in row) for row in cells)


@cache
def workbook(save, is_batch):
    return save(BATCH if is_batch else READINGS, [(1, 2, 4, 4)])


@st.composite
def tables(draw, rows):
    if draw(st.booleans()):
        edited = [list(row) for row in rows]
        for _ in range(draw(st.integers(0, 2))):
            edited[draw(st.integers(0, len(rows) - 1))][draw(st.integers(0, len(rows[0]) - 1))] = draw(scalars)
        text = table_text(edited, draw(st.sampled_from(",;\t")))
        content = text.encode(draw(st.sampled_from(["utf-8", "cp1251", "utf-16", "gbk"])), "replace")
        return draw(st.just(content) | damaged(content))
    content = workbook(draw(st.sampled_from(WORKBOOKS)), rows is BATCH)
    if content.startswith(b"PK") and draw(st.integers(0, 3)):
        parts = unzipped(content)
        name = draw(st.sampled_from([name for name in parts if name.endswith(("sheet2.xml", "content.xml", "s.xml"))]))
        return zipped(parts | {name: draw(damaged(parts[name]) | overwritten(parts[name]))})
    return draw(overwritten(content))


def a_quantity(data):
    dimension = data.draw(st.sampled_from(DIMENSIONS))
    text = data.draw(st.tuples(st.sampled_from(["", "1", "2,5 ", "1/"]), texts).map("".join))
    with suppress(ValueError):
        assert math.isfinite(dimension.read(text))


def an_encoding(data):
    with read_or_refused():
        decode(data.draw(st.binary(max_size=30))).encode()


def a_design_file(data):
    content = data.draw(st.sampled_from([ROLL, json.dumps(BASE, indent=1)]).map(str.encode).flatmap(damaged))
    with read_or_refused(data.draw(languages)):
        draft = opened(content, "a.toml")
        assert tomllib.loads(saved(draft["source"], draft["data"])) == draft["data"]
        design_of(content)


def a_designs_value(data):
    design = data.draw(st.sampled_from(templates()))
    part = data.draw(st.sampled_from(sorted(design)))
    known = [tuple(step.key for step in path) for path in labelled_keys(part)]
    place = data.draw(st.sampled_from([*places(design[part], (part,)), *known]))
    with read_or_refused(data.draw(languages)):
        from_data(with_value(design, place, data.draw(values)))


def each_row(plan):
    assert all(len(column) == len(plan.names) for column in plan.numbers.values())
    for index in range(min(len(plan.names), 3)):
        with read_or_refused():
            from_data(plan.data(index))


def a_batchs_table(data):
    with tempfile.TemporaryDirectory() as folder, read_or_refused():
        (path := Path(folder, "rows")).write_bytes(data.draw(tables(BATCH)))
        each_row(plan_of(path, BASE, None, data.draw(languages)))


def a_family(data):
    headings = st.sampled_from(["roll.barrel.length", "roll.material", "roll.bearings", "Barrel bore", "own"]) | texts
    ranges = st.dictionaries(st.sampled_from(["from", "to", "count"]), st.integers(-2, 9) | texts, min_size=2)
    given = data.draw(st.dictionaries(headings, values | ranges, min_size=1, max_size=2))
    table, base = data.draw(st.sampled_from([(BASE | {"family": given}, None), ([{"name": "a"} | given], BASE)]))
    with read_or_refused():
        each_row(plan_of(table, base, None, None))


def melt_readings(data):
    with read_or_refused(data.draw(languages)):
        json.loads(fit_of(data.draw(tables(READINGS))).to_json())


def a_number_in_a_table(data):
    """However it is written, it is read as it was meant or not at all."""
    tenths, separator = data.draw(st.integers(1000, 99_999)), data.draw(st.sampled_from(",;\t"))
    thousands, decimal = data.draw(st.sampled_from([("", "."), ("", ","), (" ", ","), (".", ","), (",", ".")]))
    number = f"{tenths / 10:,.1f}".removesuffix(".0").translate({ord(","): thousands, ord("."): decimal})
    rows = [["name", "roll.barrel.length", "roll.tail.length", "note"], ["a", number, "130", ""]]
    with tempfile.TemporaryDirectory() as folder, read_or_refused():
        (roll,) = rolls_of("\n".join(map(separator.join, rows)), Path(folder))
        # With nothing to show otherwise, a point among commas or tabs is a decimal one.
        if not (thousands == "." and separator != ";" and decimal not in number):
            assert (roll.barrel.length, roll.tail.length) == (tenths / 10, 130)


PROPERTIES = (
    a_quantity, an_encoding, a_design_file, a_designs_value, a_batchs_table, a_family, melt_readings,
    a_number_in_a_table,
)  # fmt: skip
