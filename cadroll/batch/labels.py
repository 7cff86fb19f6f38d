"""A column headed in the form's own words, such as «Диаметр бочки», as a dotted key."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import combinations, product
from typing import Any

from cadroll.brief.draft import at, is_machine_brief
from cadroll.catalogue import PARTS
from cadroll.i18n import tr
from cadroll.inputs.headings import Words, label_texts, words_of
from cadroll.keys import Labelled, labelled_keys

_MOST_LISTED = 8


def _names(step: Labelled) -> set[Words]:
    return {words_of(text) for label in step.labels for text in label_texts(label)} | {words_of(step.key)}


def _nouns(step: Labelled) -> set[Words]:
    """A label of two words without the first, as "diameter" for "Outer diameter"."""
    pairs = (text.split() for label in step.labels for text in label_texts(label))
    return {words_of(pair[1]) for pair in pairs if len(pair) == 2}


def _headings(path: Sequence[Labelled]) -> Iterator[Words]:
    """A key's own label, alone or with any of those of the tables round it."""
    *tables, leaf = map(_names, path)
    for count in range(len(tables) + 1):
        for chosen in combinations(range(len(tables)), count):
            own = leaf | _nouns(path[-1]) if len(tables) - 1 in chosen else leaf
            for names in product(own, *(tables[index] for index in chosen)):
                yield Words().union(*names)


@cache
def _keys_by_heading(table: str) -> dict[Words, list[str]]:
    found: dict[Words, list[str]] = {}
    for path in labelled_keys(table):
        for heading in set(_headings(path)):
            found.setdefault(heading, []).append(".".join(step.key for step in path))
    return found


def keys_headed(heading: str, base: Mapping[str, Any]) -> list[str]:
    """The keys that a heading may stand for, in the base's own parts before those that a brief would derive."""
    words, given = words_of(heading), [part for part in PARTS if base.get(part) is not None]
    for tables in (("name", "method", *given), ("drawing",), PARTS if is_machine_brief(base) else ()):
        if keys := [key for table in tables for key in _keys_by_heading(table).get(words, ())]:
            # The machine's barrel is the roll's, so it is changed where the base gives it.
            if len({key.partition(".")[2] for key in keys}) == 1 and all(".barrel." in key for key in keys):
                return [key for key in keys if at(base, key) is not None] or keys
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
