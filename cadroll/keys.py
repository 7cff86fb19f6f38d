"""A dotted key as a place in the design file: what kind of value goes there, and how to put it in."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NamedTuple, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from cadroll.designfile import file_model
from cadroll.i18n import tr
from cadroll.inputs.errors import suggestion
from cadroll.inputs.lookalikes import unmixed
from cadroll.inputs.quantities import Measured
from cadroll.inputs.units import NUMBER, Dimension

Place = tuple[str | int, ...]

_WHOLE_BATCH = ("format", "language", "family")


@dataclass(frozen=True)
class DesignKey:
    """A segment's name stands for each segment that has it, so a key may have several `places`.

    `dimension` is that of the number, or of a list's numbers. A number is allowed from `least` to `most`.
    """

    text: str
    places: tuple[Place, ...]
    kind: Literal["number", "count", "flag", "list", "text"]
    dimension: Dimension | None = None
    least: float = -math.inf
    most: float = math.inf
    choices: tuple[str, ...] = ()


class Labelled(NamedTuple):
    """A step of a dotted key, with its labels in the form: one for each kind of table that has it."""

    key: str
    labels: frozenset[str]


class _Type(NamedTuple):
    bare: Any
    metadata: tuple[object, ...]


def _types(annotation: Any, metadata: Sequence[object] = ()) -> Iterator[_Type]:
    """What an annotation allows, without its unions and wrappers."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        more = [rule for item in arguments[1:] for rule in (item.metadata if isinstance(item, FieldInfo) else [item])]
        yield from _types(arguments[0], (*metadata, *more))
    elif origin in (Union, UnionType):
        for argument in arguments:
            yield from _types(argument, metadata)
    elif annotation is not NoneType:
        yield _Type(annotation, tuple(metadata))


def _inside(types: Sequence[_Type]) -> tuple[dict[str, list[_Type]], list[_Type]]:
    """The types of the named keys inside, and of any key that the user names."""
    named: dict[str, list[_Type]] = {}
    free: list[_Type] = []
    for bare, _ in types:
        if isinstance(bare, type) and issubclass(bare, BaseModel):
            for name, field in bare.model_fields.items():
                named.setdefault(field.alias or name, []).extend(_types(field.annotation, field.metadata))
            if bare.model_config.get("extra") == "allow":
                bare = next(filter(None, (base.__annotations__.get("__pydantic_extra__") for base in bare.__mro__)))
        if get_origin(bare) is dict:
            free += _types(get_args(bare)[1])
    return named, free


def _item_types(types: Sequence[_Type], index: int) -> list[_Type]:
    lists = (get_args(bare) for bare, _ in types if get_origin(bare) is tuple)
    items = (items[0] if ... in items else items[index] for items in lists if ... in items or index < len(items))
    return [found for item in items for found in _types(item)]


def value_at(data: object, place: Place) -> Any:
    for step in place:
        if isinstance(data, list | tuple) and isinstance(step, int):
            data = data[step] if step < len(data) else None
        else:
            data = data.get(step) if isinstance(data, Mapping) else None
    return data


def _step_into_list(word: str, types: Sequence[_Type], given: object) -> tuple[str, list[str | int], list[_Type]]:
    items = given if isinstance(given, list | tuple) else []
    names = [str(item.get("name", "")) if isinstance(item, Mapping) else "" for item in items]
    if word.isascii() and word.isdigit() and len(word) < 4 and (found := _item_types(types, int(word))):
        return str(int(word)), [int(word)], found
    named = [name for name in names if name == word] or [name for name in names if name.casefold() == word.casefold()]
    if not named:
        choices = [*dict.fromkeys(filter(None, names)), *map(str, range(max(len(items), 2)))]
        raise ValueError(tr("“{word}” is not in the list; {cure}", word=word, cure=suggestion(word, choices)))
    return named[0], [index for index, name in enumerate(names) if name == named[0]], _item_types(types, 0)


def _step(
    word: str, types: Sequence[_Type], given: object, keep_case: bool
) -> tuple[str, list[str | int], list[_Type]]:
    """The word as the design file spells it, the keys or indices that it stands for, and their types."""
    if _item_types(types, 0):
        return _step_into_list(word, types, given)
    named, free = _inside(types)
    folded = unmixed(word).casefold().replace(" ", "_").replace("optimize", "optimise")
    if folded in named:
        return folded, [folded], named[folded]
    if free:
        own = [key for key in (given if isinstance(given, Mapping) else ()) if key.casefold() == word.casefold()]
        word = word if word in own else own[0] if own else word if keep_case else word.casefold()
        return word, [word], free
    if not named:
        raise ValueError(tr("holds one value, so nothing can follow it; remove “{word}”", word=word))
    raise ValueError(tr("“{word}” is not a known key; {cure}", word=word, cure=suggestion(word, named)))


def _dimension(types: Sequence[_Type]) -> Dimension | None:
    return next((rule.dimension for _, rules in types for rule in rules if isinstance(rule, Measured)), None)


def _range(rules: Sequence[object]) -> tuple[float, float]:
    least, most = [-math.inf], [math.inf]
    for rule in rules:
        least += [getattr(rule, "ge", -math.inf), math.nextafter(getattr(rule, "gt", -math.inf), math.inf)]
        most += [getattr(rule, "le", math.inf), math.nextafter(getattr(rule, "lt", math.inf), -math.inf)]
    return max(least), min(most)


def _leaf(text: str, places: tuple[Place, ...], types: Sequence[_Type]) -> DesignKey:
    kinds = [bare for bare, _ in types]
    choices = tuple(str(choice) for bare in kinds if get_origin(bare) is Literal for choice in get_args(bare))
    if dimension := _dimension(types):
        return DesignKey(text, places, "number", dimension, *_range(types[0].metadata), choices)
    if items := _item_types(types, 0):
        return DesignKey(text, places, "list", _dimension(items))
    if int in kinds:
        return DesignKey(text, places, "count", NUMBER)
    return DesignKey(text, places, "flag" if bool in kinds else "text", choices=choices)


def key_of(heading: str, base: Mapping[str, Any]) -> DesignKey:
    """Raises ValueError, with the cure, for a heading that is no key of a design file."""
    words = [word.strip() for word in heading.split(".")]
    first = unmixed(words[0]).casefold()
    if first in _WHOLE_BATCH:
        raise ValueError(tr("is the same for the whole batch; set it in the base file"))
    types = list(_types(file_model(frozenset([first]))))
    spelt: list[str] = []
    places: list[Place] = [()]
    for word in words:
        word, steps, types = _step(word, types, value_at(base, places[0]), keep_case=words[0] == first)
        spelt.append(word)
        places = [(*place, step) for place in places for step in steps]
    return _leaf(".".join(spelt), tuple(places), types)


def _labelled(types: Sequence[_Type], above: tuple[Labelled, ...]) -> Iterator[tuple[Labelled, ...]]:
    labels: dict[str, set[str]] = {}
    for bare, _ in types:
        if isinstance(bare, type) and issubclass(bare, BaseModel):
            for name, field in bare.model_fields.items():
                labels.setdefault(field.alias or name, set()).add(field.description or name)
    # A material may be just its name, and keyways just their number.
    if above and (not labels or "library" in labels or above[-1].key == "keyways"):
        yield above
    named = _inside(types)[0]
    for key, own in labels.items():
        yield from _labelled(named[key], (*above, Labelled(key, frozenset(own))))


def labelled_keys(table: str) -> list[tuple[Labelled, ...]]:
    """The steps to each value in a top-level table, but for the items of its lists."""
    return [path for path in _labelled(list(_types(file_model(frozenset([table])))), ()) if path[0].key == table]


def with_value(data: Any, place: Place, value: object) -> Any:
    """A copy of `data` with `value` at `place`."""
    if not place:
        return value
    step = place[0]
    if isinstance(step, int):
        items = list(data) if isinstance(data, list | tuple) else []
        items += [None] * (step + 1 - len(items))
        items[step] = with_value(items[step], place[1:], value)
        return items
    # A material may be just its name, and keyways just their number.
    if not isinstance(data, Mapping):
        data = {} if data is None else {"library" if isinstance(data, str) and not data.isdigit() else "count": data}
    return {**data, step: with_value(data.get(step), place[1:], value)}
