"""A column headed in the form's own words, such as «Диаметр бочки», as a dotted key."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import chain, combinations, product
from typing import Any

from cadroll.brief.draft import at, is_machine_brief
from cadroll.catalogue import PARTS
from cadroll.i18n import tr
from cadroll.inputs.headings import Words, label_texts, words_of
from cadroll.keys import Labelled, labelled_keys

_MOST_LISTED = 8


def _labels(step: Labelled) -> set[Words]:
    return {words_of(text) for label in step.labels for text in label_texts(label)}


def _nouns(step: Labelled) -> set[Words]:
    """A label of two words without the first, as "diameter" for "Outer diameter"."""
    pairs = (text.split() for label in step.labels for text in label_texts(label))
    return {words_of(pair[1]) for pair in pairs if len(pair) == 2}


def _headings(path: Sequence[Labelled]) -> Iterator[tuple[Words, bool]]:
    """A key's own label or name, alone or with any of those of the tables round it; and whether that is its label."""
    tables = [_labels(step) | {words_of(step.key)} for step in path[:-1]]
    labels, name, nouns = _labels(path[-1]), words_of(path[-1].key), _nouns(path[-1])
    for count in range(len(tables) + 1):
        for chosen in combinations(range(len(tables)), count):
            for own in (*labels, name, *(nouns if len(tables) - 1 in chosen else ())):
                for others in product(*(tables[index] for index in chosen)):
                    yield tuple(sorted(chain(own, *others))), own in labels


@cache
def _keys_by_heading(table: str) -> dict[Words, dict[str, bool]]:
    found: dict[Words, dict[str, bool]] = {}
    for path in labelled_keys(table):
        key = ".".join(step.key for step in path)
        for heading, is_label in _headings(path):
            keys = found.setdefault(heading, {})
            keys[key] = is_label or keys.get(key, False)
    return found


def _likeliest(found: Mapping[str, bool]) -> list[str]:
    """ "Barrel diameter" is not that of the barrel's channels, and a label goes before a key's mere name."""

    def is_inner(steps: list[str]) -> bool:
        return any(".".join(steps[:cut] + steps[cut + 1 :]) in found for cut in range(1, len(steps) - 1))

    outer = [key for key in found if not is_inner(key.split("."))]
    return [key for key in outer if found[key]] or outer


def keys_headed(heading: str, base: Mapping[str, Any]) -> list[str]:
    """The keys that a heading may stand for, in the base's own parts before those that a brief would derive."""
    words, given = words_of(heading), [part for part in PARTS if base.get(part) is not None]
    for tables in (("name", "method", *given), ("drawing",), PARTS if is_machine_brief(base) else ()):
        keys = [key for table in tables for key in _likeliest(_keys_by_heading(table).get(words, {}))]
        # The machine's barrel is the roll's, so it is changed where the base gives it.
        for size in ("diameter", "length"):
            own, rolls = f"machine.barrel.{size}", f"roll.barrel.{size}"
            if {*keys} == {own, rolls}:
                return [own if at(base, own) is not None or not base.get("roll") else rolls]
        if keys:
            return keys
    return []


def labelled_key(heading: str, base: Mapping[str, Any]) -> str | None:
    """Raises ValueError, with the cure, if the heading is the label of several keys."""
    keys = keys_headed(heading, base)
    if len(keys) > 1:
        names = ", ".join(keys[:_MOST_LISTED]) + ", …" * (len(keys) > _MOST_LISTED)
        raise ValueError(tr("is the label of several keys; name its part too, or write one of: {names}", names=names))
    if not keys:
        return None
    # A roll of segments has its barrel among them.
    part, *rest = keys[0].split(".")
    in_segments = part == "roll" and rest[0] in ("barrel", "journal", "tail") and at(base, "roll.segments")
    return ".".join((part, "segments", *rest)) if in_segments else keys[0]
