"""The base of every input table: frozen, closed to unknown keys, with errors in plain words."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache
from typing import Annotated, Any, Literal, Self, TypeVar, get_args, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    ModelWrapValidatorHandler,
    ValidationError,
    model_validator,
)
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails, InitErrorDetails, PydanticCustomError

from cadroll.i18n import current_language, number, tr
from cadroll.inputs.errors import InputError, Problem, as_found, metres_question, suggestion
from cadroll.inputs.lookalikes import in_latin
from cadroll.inputs.numbers import tidy
from cadroll.inputs.quantities import Measured, Reading, SizeOrZero
from cadroll.inputs.units import LENGTH, NUMBER, Dimension
from cadroll.results import Note

Method = Literal["refined", "classical"]
Sizes = Literal["continuous", "mm", "Ra40", "Ra20"]
_MOST_UNKNOWN = 20  # keys of one table that are each given a cure


@cache
def _fields(model: type[BaseModel]) -> dict[str, FieldInfo]:
    return {field.alias or name: field for name, field in model.model_fields.items()}


def _parts(annotation: object) -> Iterator[object]:
    """An annotation, and all that it is made of."""
    yield annotation
    for argument in get_args(annotation):
        yield from _parts(argument)


def _choice(given: object, field: FieldInfo | None) -> object:
    """A designation among a field's choices, such as A3, if it was typed in look-alike letters or another case.

    A word such as "mill" is not folded, since a brief acts on it before it is validated.
    """
    if field is None or not isinstance(given, str):
        return given
    return _choices(field).get(in_latin(tidy(given[:80])).casefold(), given)


@cache
def _choices(field: FieldInfo) -> dict[str, str]:
    literals = (part for part in _parts(field.annotation) if get_origin(part) is Literal)
    choices = (str(choice) for literal in literals for choice in get_args(literal))
    return {choice.casefold(): choice for choice in choices if choice[-1].isdigit()}


class Table(BaseModel):
    """Give each field a `description`: it is the field's label in forms, reports and the input reference."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    def problems(self) -> Iterator[Problem]:
        """Faults that involve several keys, with keys relative to this table. Runs once each key is good."""
        return iter(())

    def doubts(self) -> Iterator[Note]:
        """Warnings about values that can be calculated, but that no machine is likely to have."""
        return iter(())

    @model_validator(mode="wrap")
    @classmethod
    def _explained(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        found: list[Problem] = []
        fields = _fields(cls)
        if isinstance(data, Mapping) and cls.model_config.get("extra") == "forbid":
            unknown = [str(key)[:200] for key in data if key not in fields][:_MOST_UNKNOWN]
            found += [Problem(key, tr("unknown key; {cure}", cure=suggestion(key, fields))) for key in unknown]
            # JSON's null means the same as leaving the key out.
            data = {key: value for key, value in data.items() if key in fields and value is not None}
        if isinstance(data, Mapping):
            data = {key: _choice(value, fields.get(key)) for key, value in data.items()}
        try:
            table = handler(data)
        except ValidationError as error:
            found += [Problem(_key(detail, data), _message(detail, fields)) for detail in _causes(error)]
        else:
            found += table.problems()
        if found:
            raise ValidationError.from_exception_data(cls.__name__, [_detail(problem) for problem in found])
        return table


AnyTable = TypeVar("AnyTable", bound=Table)


def validated(model: type[AnyTable], data: object, file: str = "") -> AnyTable:
    try:
        return model.model_validate(data)
    except ValidationError as error:
        problems = [Problem(".".join(map(str, item["loc"])), item["msg"]) for item in error.errors()]
        raise InputError(problems, file) from None


def listed(value: object, key: str = "", label: str = "") -> Iterator[tuple[str, str, str]]:
    """Every value of a table as (dotted key, label, text for people)."""
    if isinstance(value, Table):
        for name, field in type(value).model_fields.items():
            yield from listed(getattr(value, name), f"{key}.{field.alias or name}", tr(field.description or ""))
        value = value.model_extra or {}
    if isinstance(value, tuple | list) and any(isinstance(item, Table) for item in value):
        value = dict(enumerate(value))
    if isinstance(value, Mapping):
        for name, item in value.items():
            yield from listed(item, f"{key}.{name}", label)
    elif value is not None and value != ():
        yield key.lstrip("."), label, _shown(value)


def _shown(value: object) -> str:
    if isinstance(value, Reading):
        return value.dimension.show(value)
    if isinstance(value, tuple | list):
        return "; ".join(map(_shown, value))
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    return number(value) if isinstance(value, float) else str(value)


def _detail(problem: Problem) -> InitErrorDetails:
    return {
        "type": PydanticCustomError("explained", "{message}", {"message": problem.message}),
        "loc": tuple(problem.key.split(".")) if problem.key else (),
        "input": None,
    }


def _causes(error: ValidationError) -> Iterator[ErrorDetails]:
    """pydantic also calls a list too short when it has dropped a bad item from it."""
    details = error.errors()
    parents = {detail["loc"][:depth] for detail in details for depth in range(len(detail["loc"]))}
    return (detail for detail in details if not (detail["type"] == "too_short" and detail["loc"] in parents))


def _key(detail: ErrorDetails, data: Any) -> str:
    """The error's place, without the tags that pydantic adds for a union."""
    path = []
    for step in detail["loc"]:
        if isinstance(data, Mapping) and step not in data and step in list(data.values()):
            continue
        path.append(str(step))
        with suppress(LookupError, TypeError):
            data = data[step]
    if detail["type"].startswith("union_tag"):
        path.append(detail["ctx"]["discriminator"].strip("'"))
    return ".".join(path)


def _message(detail: ErrorDetails, fields: Mapping[str, FieldInfo]) -> str:
    kind, context, given = detail["type"], detail.get("ctx", {}), detail["input"]
    if kind == "explained":
        return detail["msg"]
    if kind == "value_error":
        return str(context["error"])
    if kind in ("missing", "union_tag_not_found"):
        return tr("missing; add it")
    if kind in ("literal_error", "union_tag_invalid"):
        choices = str(context.get("expected") or context["expected_tags"]).replace(" or ", ", ").replace("'", "")
        word = as_found(context.get("tag", given))
        return tr("found “{found}”; {cure}", found=word, cure=suggestion(word, choices.split(", ")))
    key = str(detail["loc"][0]) if detail["loc"] else ""
    if kind == "too_long" and isinstance(given, list | tuple):
        # The key names its items, but only in English.
        named = current_language() == "en" and len(detail["loc"]) == 1 and key.endswith("s")
        items = key.replace("_", " ") if named else tr("items")
        return tr("has {count} {items}; the limit is {most}", count=len(given), items=items, most=context["max_length"])
    for name, relation in (("gt", ">"), ("ge", "≥"), ("lt", "<"), ("le", "≤")):
        if name in context:
            return _out_of_range(given, relation, float(context[name]), _dimension(fields.get(key)))
    return tr("found “{found}”; wanted {wanted}", found=as_found(given), wanted=_wanted(kind, context))


def _dimension(field: FieldInfo | None) -> Dimension | None:
    parts = (*field.metadata, *_parts(field.annotation)) if field else ()
    return next((part.dimension for part in parts if isinstance(part, Measured)), None)


def _out_of_range(given: object, relation: str, bound: float, dimension: Dimension | None) -> str:
    shown = dimension.show(bound) if dimension else number(bound)
    wanted = tr("a value {relation} {bound}", relation=relation, bound=shown)
    message = tr("found “{found}”; wanted {wanted}", found=as_found(given), wanted=wanted)
    if dimension is LENGTH and relation in ">≥":
        with suppress(ValueError):
            if 1000 * (size := NUMBER.read(given)) >= bound > 0:
                return f"{message}. {metres_question(size)}"
    return message


def _wanted(kind: str, context: Mapping[str, Any]) -> str:
    if "min_length" in context:
        return tr("a length of at least {count}", count=context["min_length"])
    if "max_length" in context:
        return tr("a length of at most {count}", count=context["max_length"])
    return {
        "bool": tr("true or false"),
        "string": tr("text in quotes"),
        "int": tr("a whole number"),
        "tuple": tr("a list in square brackets"),
        "list": tr("a list in square brackets"),
    }.get(kind.split("_")[0], tr("a table of keys and values"))


def _ordered(bounds: tuple[float, float]) -> tuple[float, float]:
    if bounds[0] > bounds[1]:
        raise ValueError(
            tr("{least} is above {most}; write [least, most]", least=_shown(bounds[0]), most=_shown(bounds[1]))
        )
    return bounds


Quantity = TypeVar("Quantity")
Range = Annotated[tuple[Quantity, Quantity], AfterValidator(_ordered)]
Bounds = Range[SizeOrZero]
Name = Annotated[str, Field(min_length=1, max_length=200)]
