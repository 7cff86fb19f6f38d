"""The summary of plain classical rolls, thousands at a time. Any row that this cannot vouch for is left as it is."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

import numpy as np

from cadroll.arrays import Array, Indices, Mask
from cadroll.batch.outcome import TIED, RowJob, failure_text, summary_values, titled_checks
from cadroll.batch.plan import Plan
from cadroll.catalogue import PARTS, Progress, no_progress
from cadroll.designfile import from_data
from cadroll.inputs.errors import InputError
from cadroll.inputs.usual_sizes import usual_size
from cadroll.keys import DesignKey, value_at
from cadroll.output.tables import Value, Values
from cadroll.parts.roll.arrays.figures import variants_of
from cadroll.parts.roll.arrays.rolls import RollArrays, covers
from cadroll.parts.roll.arrays.search import structured_search
from cadroll.parts.roll.model import Roll
from cadroll.results import ROUND_OFF
from cadroll.solve import Result

_FEWEST = 4  # rows in a group, below which arrays gain nothing
_AT_ONCE = 100_000  # the square of a roll's pieces and loads, times the rolls: arrays then stay in the cache
_TRIES = 20  # rows that may be invalid before a group's first valid one


class Solved(NamedTuple):
    """`rolls` are those of the job's that were settled. Rolls of one `kind` get the same warnings."""

    rolls: Indices
    values: dict[str, Values]
    checks: dict[str, Array]
    kinds: Indices


def _passing(utilisations: Mapping[str, Array], count: int) -> Mask:
    return np.asarray(np.max([np.zeros(count), *utilisations.values()], 0) <= 1 + ROUND_OFF)


@dataclass(frozen=True)
class ArrayJob:
    template: Roll
    varied: Mapping[str, Array]
    count: int

    def __call__(self, progress: Progress) -> Solved | None:
        with np.errstate(all="ignore"):  # a roll that overflows is left to the single-roll path
            sound = np.flatnonzero(RollArrays(self.template, self.varied, self.count).sound())
            if not len(sound):
                return None
            rolls = RollArrays(self.template, {key: values[sound] for key, values in self.varied.items()}, len(sound))
            answers = structured_search(rolls.influences, *rolls.bounds(), self.template.optimise.sizes)
            before, after = variants_of(rolls, rolls.bores), variants_of(rolls, answers.bores)
            passed = _passing(after.utilisations, rolls.count)
            masses = before.figures["mass_kg"], np.where(passed, after.figures["mass_kg"], math.nan)
        values = {
            "original_mass_kg": masses[0],
            "mass_kg": masses[1],
            "saving_percent": 100 * (1 - masses[1] / masses[0]),
            "roll.original.passed": (given_passed := _passing(before.utilisations, rolls.count)),
            **{f"roll.original.{key}": figure for key, figure in before.figures.items()},
            "roll.optimised.passed": passed,
            **{f"roll.optimised.{key}": figure for key, figure in after.figures.items()},
        }
        finite = np.isfinite([*after.utilisations.values(), after.figures["peak_deflection_mm"], masses[0]]).all(0)
        # An original that passes where the answer fails is kept, which the single-roll path sees to.
        kept = np.flatnonzero(
            (passed | ~given_passed) & answers.settled & (answers.passed == passed) & finite & rolls.all_read
        )
        flags = np.vstack((after.doubts, *rolls.outside_bounds, passed))[:, kept]
        return Solved(
            sound[kept],
            {key: column[kept] for key, column in values.items()},
            {f"roll.{name}": utilisation[kept] for name, utilisation in after.utilisations.items()},
            (1 << np.arange(len(flags))) @ flags,
        )


def _filled(plan: Plan, key: DesignKey) -> Array:
    """A column's numbers, with the base's in its empty cells if the base has one there and no other column hides it."""
    numbers, given = plan.numbers[key.text], [value_at(plan.base, place) for place in key.places]
    wider = (place for _, other in plan.overrides if other is not key for place in other.places)
    hidden = any(own[: len(place)] == place for place in wider for own in key.places)
    if key.dimension and not hidden and given.count(given[0]) == len(given):
        with suppress(ValueError):
            return np.where(np.isnan(numbers), key.dimension.read(given[0]), numbers)
    return numbers


def plain_rolls(plan: Plan) -> bool:
    """Whether every row is a classical roll and nothing else, and so takes milliseconds."""
    tables = {name for name in PARTS if name in plan.base} | {key.places[0][0] for _, key in plan.overrides}
    return plan.base.get("method") == "classical" and tables <= {"roll", "drawing"}


def _template(plan: Plan, rows: Indices) -> Roll | None:
    for row in rows[:_TRIES].tolist():
        with suppress(InputError):
            design = from_data(plan.data(row), language=plan.language)
            plain = design.method == "classical" and design.tables.keys() == {"roll"} and covers(design.tables["roll"])
            # Derived sizes differ from row to row.
            return design.tables["roll"] if plain and not design.derived else None
    return None


def array_jobs(plan: Plan) -> Iterator[tuple[Indices, ArrayJob]]:
    """Rows that differ only in their numbers, and the job that solves them."""
    count = len(plan.names)
    usable, marks = np.ones(count, bool), list[Sequence[object]]()
    usable[list(plan.faults)] = False
    numbers: dict[str, Array] = {}
    for column, key in plan.overrides:
        if key.text in plan.numbers and key.places[0][0] == "roll":
            values = _filled(plan, key)
            empty = np.isnan(values)
            usable &= empty | ((values >= key.least) & (values <= key.most) & np.isfinite(values))
            # A size that may be questioned gets its own warning.
            if key.dimension and key.dimension.bare == "mm":
                least, most = usual_size(key.text)
                usable &= empty | (values == 0) | ((np.abs(values) >= least) & (np.abs(values) <= most))
            marks += [empty.tolist()] * bool(empty.any())
            numbers |= {".".join(map(str, place[1:])): values for place in key.places}
        else:
            marks.append([repr(row.cells[column.position]) for row in plan.sheet.rows])
    groups: dict[tuple[object, ...], list[int]] = {} if marks else {(): np.flatnonzero(usable).tolist()}
    for row, mark in compress(enumerate(zip(*marks, strict=True)), usable.tolist()):
        groups.setdefault(mark, []).append(row)
    for group in map(np.asarray, groups.values()):
        if len(group) < _FEWEST or (template := _template(plan, group)) is None:
            continue
        size = len(template.pieces) + len(template.load.forces) + 2 * len(template.load.line_loads) + 1
        for rows in np.array_split(group, min(len(group), -(-len(group) * size**2 // _AT_ONCE))):
            varied = {key: values[rows] for key, values in numbers.items() if not np.isnan(values[rows[0]])}
            yield rows, ArrayJob(template, varied, len(rows))


def _agrees(values: Mapping[str, Values], index: int, single: Mapping[str, Value]) -> bool:
    own = {key: value for key, column in values.items() if (value := column[index]) == value}
    return own.keys() == single.keys() and all(
        math.isclose(value, float(single[key]), rel_tol=1e-5, abs_tol=1e-6)
        if isinstance(value, float)
        else value == single[key]
        for key, value in own.items()
    )


class Wording:
    """Puts words to the arrays' figures.

    The first roll of each kind is also solved by itself. That gives the checks' titles and the warnings, and a job
    whose figures differ from that roll's is thrown away.
    """

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._samples: dict[tuple[int, int], tuple[Roll, Result, str]] = {}

    def _texts(self, solved: Solved, titles: list[str]) -> dict[str, Values]:
        messages = np.full(len(solved.rolls), "", object)
        if not solved.checks:
            return {"message": messages}
        uses = np.array(list(solved.checks.values()))
        worst = uses.max(0)
        failed = np.flatnonzero(worst > 1 + ROUND_OFF)
        messages[failed] = [
            failure_text((title, use) for title, use in zip(titles, row, strict=True) if use > 1 + ROUND_OFF)
            for row in uses[:, failed].T.tolist()
        ]
        governing = (uses >= worst * (1 - TIED)).argmax(0)
        return {
            "message": messages,
            "governing": np.array(list(solved.checks), object)[governing],
            "governing_title": np.array(titles, object)[governing],
            "utilisation": worst,
        }

    def values(self, rows: Indices, job: ArrayJob, solved: Solved) -> dict[str, Values] | None:
        """The summary's cells for `rows`, which are those that were solved."""
        warnings, singles = np.full(len(rows), "", object), {}
        for kind, first in zip(*(found.tolist() for found in np.unique(solved.kinds, return_index=True)), strict=True):
            if (id(job.template), kind) not in self._samples:
                try:
                    result = RowJob(self._plan.data(rows[first]), self._plan.language, frozenset()).solved(no_progress)
                except InputError:
                    return None
                singles[first] = summary_values(result)
                self._samples[id(job.template), kind] = job.template, result, str(singles[first]["warnings"])
            _, result, warnings[solved.kinds == kind] = self._samples[id(job.template), kind]
        checks = titled_checks(result)
        if list(checks) == list(solved.checks):
            titles = [title for title, _ in checks.values()]
            values = self._texts(solved, titles) | {"warnings": warnings} | solved.values
            if all(_agrees(values, index, single) for index, single in singles.items()):
                return values | {"status": np.array(["failed", "ok"], object)[values["roll.optimised.passed"] * 1]}
        self._samples.clear()
        return None
