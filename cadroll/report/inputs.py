"""A part's inputs in words, and the sketch that names its sizes."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from math import dist
from typing import NamedTuple

from cadroll.i18n import mark, tr
from cadroll.inputs import table as inputs
from cadroll.report.choices import CHOICES
from cadroll.report.document import Dimension, Sketch, Table
from cadroll.report.notation import SUBSCRIPTS, SUPERSCRIPTS

# A size's letter, by the end of its key. Any other is an a.
_LETTERS = {
    "diameter": "D", "bore": "d", "length": "l", "span": "L", "height": "h", "width": "b", "gap": "H", "wall": "s",
    "thickness": "t", "fillet": "r", "radius": "r", "bank": "x", "offset": "e",
}  # fmt: skip
# A library entry's key says no more than its name. The bounds belong to the optimisation.
_LEFT_OUT = ("library", "optimise")
_GENERAL = mark("General")


class Entry(NamedTuple):
    key: str
    group: str
    label: str
    text: str


def _label(description: str | None) -> str:
    """What follows a semicolon is advice on writing the file."""
    return tr(description or "").partition(";")[0]


def _text(value: object, is_choice: bool) -> str:
    text = "; ".join(text for _, _, text in inputs.listed(value))
    if is_choice or isinstance(value, str):
        return tr(CHOICES.get(text, text)) if is_choice else text
    return re.sub(r"e([-+]\d+)", lambda power: "·10" + str(int(power[1])).translate(SUPERSCRIPTS), text)


def _entries(value: object, key: str, groups: tuple[str, ...], label: str, is_choice: bool) -> Iterator[Entry]:
    """`groups` are the labels of the tables that it lies in."""
    if isinstance(value, inputs.Table):
        own = (*groups, label) if label else groups
        for name, field in type(value).model_fields.items():
            if name not in _LEFT_OUT:
                path, choice = f"{key}.{field.alias or name}", "Literal[" in repr(field.annotation)
                yield from _entries(getattr(value, name), path, own, _label(field.description), choice)
        yield from _entries(value.model_extra, key, groups, label, is_choice=False)
    elif isinstance(value, Mapping):
        for name, item in value.items():
            yield from _entries(item, f"{key}.{name}", (*groups, label) if label else groups, str(name), is_choice)
    elif isinstance(value, tuple | list) and any(isinstance(item, inputs.Table) for item in value):
        for index, item in enumerate(value):
            yield from _entries(item, f"{key}.{index}", groups, f"{label} ({index + 1})", is_choice)
    elif text := _text(value, is_choice):
        yield Entry(key, " / ".join(groups), label, text)


def entries_of(table: inputs.Table, key: str) -> list[Entry]:
    return list(_entries(table, key, (), "", is_choice=False))


def bounds_of(table: inputs.Table | None, title_of: Callable[[str], str] = str) -> list[Entry]:
    """Those of a part's `optimise` table. Its own label is that of the bounds which it has by name.

    `title_of` says what people call such a name.
    """
    if table is None or (bounds := getattr(table, "optimise", None)) is None:
        return []
    label = _label(type(table).model_fields["optimise"].description)
    return [
        entry._replace(group=label, label=title_of(entry.label))
        if entry.key[1:] in (bounds.model_extra or {})
        else entry
        for entry in entries_of(bounds, "")
    ]


def letters_for(sketch: Sketch, entries: Sequence[Entry]) -> dict[str, str]:
    """By key, for each input that the sketch can show."""
    # A crown is too small to draw, and places along one line would hide each other.
    drawn = {
        size.key for size in sketch.sizes if dist(size.start, size.end) and not size.key.endswith((".crown", ".at"))
    }
    letters = {
        entry.key: _LETTERS.get(entry.key.replace("_", ".").rpartition(".")[2], "a")
        for entry in entries
        if entry.key in drawn
    }
    totals, seen = Counter(letters.values()), Counter[str]()
    for key, letter in letters.items():
        seen[letter] += 1
        letters[key] += str(seen[letter]).translate(SUBSCRIPTS) * (totals[letter] > 1)
    return letters


def with_letters(sketch: Sketch, letters: Mapping[str, str]) -> Sketch:
    named = [Dimension(size.start, size.end, letters[size.key]) for size in sketch.sizes if size.key in letters]
    return replace(sketch, title="", labels=(), arrows=(), dimensions=[*sketch.dimensions, *named])


def _list_of(entry: Entry) -> tuple[str, str] | None:
    """The key of the list that it is a field in, and its place there."""
    *path, index, _ = ["", *entry.key.split(".")]
    return (".".join(path), index) if index.isdigit() and entry.group.endswith(f"({int(index) + 1})") else None


def _list_table(entries: Sequence[Entry], letters: Mapping[str, str]) -> Table:
    """A row for each item, and a column for each of their fields."""
    labels, rows = list(dict.fromkeys(entry.label for entry in entries)), dict[str, dict[str, str]]()
    for entry in entries:
        named = f"{letters[entry.key]} = " if entry.key in letters else ""
        rows.setdefault(entry.group, {})[entry.label] = named + entry.text
    caption = entries[0].group.rpartition(" (")[0]
    return Table(labels, [[own.get(label, "—") for label in labels] for own in rows.values()], caption)


def input_tables(entries: Sequence[Entry], letters: Mapping[str, str], caption: str) -> Iterator[Table]:
    groups, lists = dict[str, list[Entry]](), dict[str, list[Entry]]()
    for entry in entries:
        place = _list_of(entry)
        (lists.setdefault(place[0], []) if place else groups.setdefault(entry.group, [])).append(entry)
    rows = [
        ["" if index else group or tr(_GENERAL), entry.label, letters.get(entry.key, ""), entry.text]
        for group in sorted(groups, key=bool)
        for index, entry in enumerate(groups[group])
    ]
    header = [tr("Subject"), tr("Quantity"), tr("Symbol"), tr("Value")]
    kept = [column for column in range(len(header)) if any(row[column] not in ("", tr(_GENERAL)) for row in rows)]
    if rows:
        yield Table([header[column] for column in kept], [[row[column] for column in kept] for row in rows], caption)
    yield from (_list_table(own, letters) for own in lists.values())
