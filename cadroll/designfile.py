"""A design file, read and validated."""

import copy
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import AfterValidator, Field, create_model

from cadroll.brief.draft import Derived, is_brief
from cadroll.catalogue import PARTS, Context, Progress, no_progress, resolve
from cadroll.i18n import Language, current_language, speaking, tr
from cadroll.inputs.drawing import DrawingSettings
from cadroll.inputs.errors import InputError, Problem, refusal
from cadroll.inputs.files import parse_design, read_bytes
from cadroll.inputs.limits import LARGEST_DESIGN_FILE, check_extent
from cadroll.inputs.quantities import Count
from cadroll.inputs.table import Method, Name, Table, validated
from cadroll.parts.machine.sizes import share_sizes
from cadroll.results import PartResult
from cadroll.stages import run_parts

if TYPE_CHECKING:
    from cadroll.brief.completion import Brief

FORMAT = 1


def _known_format(version: int) -> int:
    if version != FORMAT:
        message = tr(
            "found {found}, but this cadroll reads format {known}; correct it or update cadroll",
            found=version,
            known=FORMAT,
        )
        raise ValueError(message)
    return version


class Header(Table):
    format: Annotated[Count, AfterValidator(_known_format)] = Field(FORMAT, description="Version of the file format")
    name: Name | None = Field(None, description="Name of the design")
    method: Method = Field("refined", description="Method: refined, or the published hand method")
    language: Language | None = Field(None, description="Language of messages, sheets and reports")
    drawing: DrawingSettings = Field(default_factory=DrawingSettings, description="Drawing sheets")
    family: dict[str, Any] | None = Field(None, description="Grid of values for a batch, by dotted key")


@cache
def file_model(tables: frozenset[str] = frozenset(PARTS)) -> type[Header]:
    """The model of a whole file. Parts outside `tables` keep their key, for suggestions, but are not loaded."""
    fields: dict[str, Any] = {
        name: (resolve(part.model) if name in tables else Any, Field(None, description=part.title))
        for name, part in PARTS.items()
    }
    return create_model("DesignFile", __base__=Header, **fields)


@dataclass(frozen=True)
class Design:
    """A validated design. Only `name`, `method` and `language` are public."""

    name: str
    method: Method
    language: Language
    drawing: DrawingSettings = field(repr=False)
    tables: Mapping[str, Any] = field(repr=False)
    data: Mapping[str, Any] = field(repr=False)  # as it was given
    file: str = ""
    # With every derived value in it, and those values. For a file that is whole, this is `data`.
    complete: Mapping[str, Any] = field(default_factory=dict, repr=False)
    derived: tuple[Derived, ...] = field(default=(), repr=False)
    # Only while the derived sizes rest on the quick checks: see `proven`.
    brief: "Brief | None" = field(default=None, repr=False)


def _validated(data: dict[str, Any]) -> tuple[Header, dict[str, Any]]:
    """The file, and its parts' tables."""
    present = frozenset(name for name in PARTS if data.get(name) is not None)
    shared, problems = share_sizes(data)
    try:
        header = validated(file_model(present), shared)
    except InputError as error:
        raise InputError([*error.problems, *problems]) from None
    solved = [name for name, part in PARTS.items() if part.solver and not part.joins]
    if present.isdisjoint(solved):
        names = ", ".join(f"[{name}]" for name in solved)
        problems.append(Problem("", tr("has nothing to calculate; add one of: {names}", names=names)))
    if problems:
        raise InputError(problems)
    return header, {name: getattr(header, name) for name in PARTS if name in present}


def _trial(data: Mapping[str, Any], quick: bool, progress: Progress = no_progress) -> Mapping[str, PartResult]:
    header, tables = _validated(dict(data))
    return run_parts(Context(header.method, quick=quick, tables=tables, progress=progress))


def _laid_out(given: dict[str, Any]) -> "Brief":
    # This loads the parts' code, which a whole file may not need.
    from cadroll.brief.completion import laid_out

    known = {key: value for key, value in given.items() if key not in PARTS or key in ("melt", "machine")}
    validated(file_model(frozenset(known.keys() & PARTS.keys())), known)
    return laid_out(given, _trial)


def _design(given: Mapping[str, Any], brief: "Brief | None", file: str, language: Language) -> Design:
    draft = brief.draft() if brief else None
    complete, derived = (draft.data, tuple(draft.derived.values())) if draft else (given, ())
    header, tables = _validated(dict(complete))
    name = header.name or Path(file).stem or "design"
    return Design(name, header.method, language, header.drawing, tables, given, file, complete, derived, brief)


@contextmanager
def about(file: str, language: Language) -> Iterator[None]:
    """Messages are in that language, and errors name that file."""
    try:
        with speaking(language):
            yield
    except InputError as error:
        raise InputError(error.problems, file) from None


def from_data(data: Mapping[str, Any], file: str = "", language: Language | None = None) -> Design:
    """Validate the tables of a design file. `language` overrides the file's own."""
    if language is None:
        language = data["language"] if data.get("language") in ("en", "ru") else current_language()
    with about(file, language):
        check_extent(data)
        given = copy.deepcopy(dict(data))
        return _design(given, _laid_out(given) if is_brief(given) else None, file, language)


def proven(design: Design, progress: Progress = no_progress) -> Design:
    """With a brief's derived sizes grown until the solid models pass too. That is too slow to do on loading."""
    if design.brief is None:
        return design
    from cadroll.brief import completion

    with about(design.file, design.language):
        brief = completion.proven(design.brief, partial(_trial, progress=progress))
        return replace(_design(design.data, brief, design.file, design.language), brief=None)


def from_file(path: str | os.PathLike[str], language: Language | None = None) -> Design:
    file = os.fspath(path)
    with speaking(language):
        data = parse_design(read_bytes(Path(file), LARGEST_DESIGN_FILE), file)
        if not data:
            raise refusal("", tr("is empty; start from a template with “cadroll new”"), file)
    return from_data(data, file, language)
