"""A table's headings: their units, and their words, which may be those of a form's label in either language."""

import re
from collections.abc import Iterator

from cadroll.i18n import russian_messages
from cadroll.inputs.lookalikes import unmixed
from cadroll.inputs.numbers import tidy
from cadroll.inputs.unit_spelling import is_unit

# A heading's words, without their order and their endings, so that "Barrel diameter" is "Diameter of the barrel".
Words = tuple[str, ...]

_BRACKETED = re.compile(r"(.+?)[ ,]*(?:\[(\D.*|1/.*|)\]|\((.*)\))")
_AFTER_COMMA = re.compile(r"(.+?) ?, ?((?:[^,]|(?<=\d),(?=\d))+)")
_FILLERS = frozenset(("the", "of", "s"))
_ENDING = re.compile(r"(?<=[а-я]{3})(?:ого|его|ами|ями|ов|ев|[аеиоуыэюяйь]{1,2})$|(?<=[a-z]{2}[a-rt-z])s$")
_FLEETING_VOWEL = re.compile(r"[ое](?=[кц]$)")  # валок, валка


def split_heading(heading: str) -> tuple[str, str]:
    """The key and the unit of `force [kN]`, `force (kN)` or `force, kN`."""
    text = tidy(heading[:300])
    match = _AFTER_COMMA.fullmatch(text)
    if match := match if match and is_unit(match[2]) else _BRACKETED.fullmatch(text) or match:
        return match[1], (match[match.lastindex or 2] or "").strip()
    key, _, last = text.rpartition(" ")
    return (key, last) if key and is_unit(last) else (text, "")


def words_of(text: str) -> Words:
    words = re.findall(r"[^\W_]+", unmixed(tidy(text)).casefold().replace("ё", "е"))
    return tuple(sorted(_FLEETING_VOWEL.sub("", _ENDING.sub("", word)) for word in words if word not in _FILLERS))


def label_texts(description: str) -> Iterator[str]:
    """A field's label as the form shows it, and cut short at its comma or colon; in English and in Russian."""
    for text in (description, russian_messages().get(description, description)):
        label = text.partition(";")[0]
        yield label
        yield re.split("[,:]", label)[0]
