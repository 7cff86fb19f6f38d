"""What every part's result is made of. The optimisers, the reports and the exit status all read these."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any, Generic, Literal, NamedTuple, TypeVar, overload

import numpy as np

from cadroll.i18n import fill, tr

# Metadata for a field that outputs need but result.json does not show: `field(metadata=HIDDEN)`.
HIDDEN = {"hidden": True}
# A design that sits on its limit must not fail by round-off.
ROUND_OFF = 1e-9
# The largest utilisation: JSON has no infinity.
HOPELESS = 1e6


# A unit, and a meaning that is marked for translation.
Symbol = tuple[str, str]


@dataclass(frozen=True)
class Working:
    """How a check's value follows, for the calculation note, and whose method it is.

    A `Formula` makes one with `values` and `symbols`, which the note typesets and works out. With no `symbols`, it
    shows `formula` and `template`, the same with the numbers in, as plain text; `values` then fill its fields.
    """

    formula: str
    template: str
    source: str
    values: Mapping[str, float] = field(default_factory=dict, hash=False)
    symbols: Mapping[str, Symbol] | None = field(default=None, compare=False)

    @property
    def numbers(self) -> str:
        return fill(self.template, **self.values) if self.values else self.template

    def then(self, rest: "Working") -> "Working":
        """These lines, and after them those of `rest`. A symbol keeps the meaning that it was first given."""
        lines, symbols = f"{self.formula}\n{rest.formula}".strip(), {**(rest.symbols or {}), **(self.symbols or {})}
        return Working(lines, "", rest.source or self.source, {**self.values, **rest.values}, symbols)


@dataclass(frozen=True, kw_only=True)
class Check:
    """One limit. `name` is fixed and `title` is translated. `value` and `limit` are in `unit`."""

    name: str
    title: str
    value: float
    limit: float
    unit: str
    at_least: bool = False
    working: Working = field(metadata=HIDDEN)
    # It follows from another check, which a search obeys in its place.
    implied: bool = field(default=False, metadata=HIDDEN)
    utilisation: float = field(init=False)
    passed: bool = field(init=False)

    def __post_init__(self) -> None:
        demand, capacity = (self.limit, self.value) if self.at_least else (self.value, self.limit)
        utilisation = float(min(demand / capacity, HOPELESS)) if capacity > 0 else HOPELESS
        object.__setattr__(self, "utilisation", utilisation)
        object.__setattr__(self, "passed", utilisation <= 1 + ROUND_OFF)


@dataclass(frozen=True)
class Note:
    """Something that must not pass silently. All but "assumed" and "info" are shown with the verdict."""

    kind: Literal["assumed", "info", "not_checked", "not_converged", "warning"]
    name: str
    text: str
    # A sentence that the verdict adds, and one that it says in place of a pass.
    caveat: str = field(default="", metadata=HIDDEN)
    overrules: str = field(default="", metadata=HIDDEN)


Finding = Check | Note


def no_limit(key: str, title: str) -> Note:
    """For a check that is not made because the file lacks this dotted key."""
    return Note("not_checked", key.rpartition(".")[2], tr("{title}: no limit is given ({key})", title=title, key=key))


class Measure(NamedTuple):
    """A figure that a limit applies to. If the limit may be absent, give its `key` in the file, to be named."""

    name: str
    title: str
    value: float
    unit: str
    working: Working

    @overload
    def at_most(self, limit: float) -> Check: ...
    @overload
    def at_most(self, limit: float | None, key: str) -> Finding: ...
    def at_most(self, limit: float | None, key: str = "") -> Finding:
        return no_limit(key, self.title) if limit is None else Check(**self._asdict(), limit=float(limit))

    def at_least(self, limit: float) -> Check:
        return Check(**self._asdict(), limit=float(limit), at_least=True)


def checks_and_notes(findings: Iterable[Finding]) -> tuple[tuple[Check, ...], tuple[Note, ...]]:
    """The checks, and each note once."""
    found = list(findings)
    checks = tuple(item for item in found if isinstance(item, Check))
    return checks, tuple(dict.fromkeys(item for item in found if isinstance(item, Note)))


@dataclass(frozen=True, kw_only=True)
class Variant:
    """One checked state of a part. Subclasses add figures whose names end in their unit, `mass_kg` among them."""

    passed: bool = field(init=False)
    checks: tuple[Check, ...]
    notes: tuple[Note, ...] = ()

    def __post_init__(self) -> None:
        converged = all(note.kind != "not_converged" for note in self.notes)
        object.__setattr__(self, "passed", converged and all(check.passed for check in self.checks))

    @property
    def governing(self) -> Check | None:
        return max(self.checks, key=lambda check: check.utilisation, default=None)


@dataclass(frozen=True)
class Stop:
    """Why the optimiser left one size where it is. `by` is a check's name, or "bound"."""

    size: str
    by: str
    text: str


AnyVariant = TypeVar("AnyVariant", bound=Variant, covariant=True)


@dataclass(frozen=True, kw_only=True)
class Comparison(Generic[AnyVariant]):
    """A part as given and, after optimising, as found. If nothing passes, `optimised` is the nearest miss."""

    original: AnyVariant
    optimised: AnyVariant | None = None
    stops: tuple[Stop, ...] = ()
    notes: tuple[Note, ...] = ()

    @property
    def final(self) -> AnyVariant:
        return self.optimised or self.original

    @property
    def masses(self) -> tuple[float, float] | None:
        """Before and after, in kg, if the part has a mass."""
        before, after = (getattr(variant, "mass_kg", None) for variant in (self.original, self.final))
        return (before, after) if before and after else None

    @property
    def passed(self) -> bool:
        return self.final.passed


# A part that cannot be optimised gives a bare Variant.
PartResult = Comparison[Variant] | Variant


def variants(part: Comparison[AnyVariant] | AnyVariant) -> dict[str, AnyVariant]:
    """A part's variants by name: "original" and "optimised", or "" for a flat result."""
    if not isinstance(part, Comparison):
        return {"": part}
    return {"original": part.original} | ({"optimised": part.optimised} if part.optimised else {})


def final_variant(part: PartResult) -> Variant:
    return part if isinstance(part, Variant) else part.final


def final_notes(part: PartResult) -> tuple[Note, ...]:
    """The notes on the design that is handed over, each once."""
    return tuple(dict.fromkeys((*part.notes, *final_variant(part).notes)))


def plain(value: Any) -> Any:
    """A result as JSON data. Absent fields are left out, and a number that is not finite becomes null."""
    if is_dataclass(value):
        shown = ((item.name, getattr(value, item.name)) for item in fields(value) if not item.metadata.get("hidden"))
        return {name: plain(item) for name, item in shown if item is not None}
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    if isinstance(value, float):
        # Twelve figures hide the last-bit differences between linear-algebra builds.
        return float(f"{value:.12g}") + 0.0 if math.isfinite(value) else None
    return value


def worst_by_name(checks: Iterable[Check]) -> list[Check]:
    worst: dict[str, Check] = {}
    for check in checks:
        worst[check.name] = max(worst.get(check.name, check), check, key=lambda item: item.utilisation)
    return list(worst.values())
