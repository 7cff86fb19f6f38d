"""The lightest frame that passes. The beam model steers the search; the 3D model corrects it and has the last word."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import count as counter
from typing import NamedTuple

import numpy as np

from cadroll.arrays import Array
from cadroll.catalogue import Progress
from cadroll.i18n import tr
from cadroll.parts.frame.check import check_frame, check_with_fittings
from cadroll.parts.frame.growth import curing_growth, next_growth
from cadroll.parts.frame.model import CustomFrame
from cadroll.parts.frame.result import FrameResult, FrameVariant
from cadroll.parts.frame.search import lightest_sizes
from cadroll.parts.frame.sizing import FrameSizing, variables_of
from cadroll.results import Note, Stop
from cadroll.sizing.conclusion import conclude, size_stops
from cadroll.sizing.gradient_search import Found
from cadroll.sizing.variables import Variable

# Our own rules. What each round in 3D aims its peaks at: a new mesh alone moves them by a little.
_AIMS, _MENDING_AIMS = (0.96, 0.96, 0.94, 0.91, 0.87), (0.95, 0.91, 0.86)
_WORTH_A_ROUND = 0.025  # of the mass
# A casting's mass is taken as linear this far from where it was measured, and measured again while that pays.
_TRUSTED, _WORTH_WEIGHING, _MOST_WEIGHINGS = 0.12, 0.005, 4
_USUAL_SOLVE = 5.0  # seconds, for a progress bar


class _Trial(NamedTuple):
    sizing: FrameSizing
    found: Found
    variant: FrameVariant


def ticking(progress: Progress, task: str, done: float = 0.0, share: float = 1.0) -> Progress:
    """A listener for a 3D solve, which is told the seconds so far and does not know how many there will be."""
    return lambda _, seconds: progress(task, done + share * seconds / (seconds + _USUAL_SOLVE))


def _worst(variant: FrameVariant) -> float:
    return variant.governing.utilisation if variant.governing else 0.0


def _rank(trial: _Trial) -> tuple[bool, bool, float]:
    variant = trial.variant
    return not variant.passed, not variant.solid_fe, variant.mass_kg if variant.passed else _worst(variant)


def _by_beam(sizing: FrameSizing, original: FrameVariant) -> _Trial:
    """A refined mill or calender frame is sized by its casting's mass, which is learnt where the answer lies."""
    if sizing.analysis.method == "classical" or isinstance(sizing.analysis.frame, CustomFrame):
        return _Trial(*lightest_sizes(sizing, original))
    best = _Trial(*lightest_sizes(sizing, original))
    optimise = sizing.analysis.frame.optimise
    if (optimise.widths or optimise.walls) and best.found.passed:
        # By its centre lines a frame would be tall and thin, which is a poor start for a casting.
        given = np.clip(sizing.sizes_of(original), sizing.problem.least, sizing.problem.most)
        other = _Trial(*lightest_sizes(sizing.weighed(given), original))
        best = other if other.found.passed and other.variant.mass_kg < best.variant.mass_kg else best
    for _ in range(_MOST_WEIGHINGS if best.found.passed else 0):
        bounds = zip(best.sizing.variables, best.found.sizes.tolist(), strict=True)
        near = [
            replace(own, least=max(own.least, (1 - _TRUSTED) * size), most=min(own.most, (1 + _TRUSTED) * size))
            for own, size in bounds
        ]
        trial = _Trial(*lightest_sizes(replace(sizing.weighed(best.found.sizes), variables=near), original))
        saved = (
            1 - trial.variant.mass_kg / best.variant.mass_kg if trial.found.passed and trial.variant.has_solid else 0
        )
        if saved > 0:
            best = trial._replace(sizing=replace(trial.sizing, variables=best.sizing.variables))
        if saved < _WORTH_WEIGHING:
            break
    return best


def _mended(sizing: FrameSizing, start: FrameVariant, missed: _Trial) -> _Trial:
    """By growing alone, if that will do: the beam model is a poor guide to what thinning one member does to another."""
    bounds = zip(sizing.variables, missed.found.sizes.tolist(), strict=True)
    trial = _by_beam(replace(sizing, variables=[replace(own, least=size) for own, size in bounds]), start)
    if not trial.found.passed:
        return _by_beam(sizing, start)
    return trial._replace(sizing=replace(trial.sizing, variables=missed.sizing.variables))


def _is_no_gain(sizing: FrameSizing, given: FrameVariant, answer: FrameVariant) -> bool:
    """Whether a design that has passed in 3D lies within the bounds, and is the lighter."""
    sizes = zip(sizing.variables, sizing.sizes_of(given), strict=True)
    within = all(variable.least <= size <= variable.most for variable, size in sizes)
    return bool(given.solid_fe) and given.passed and within and answer.mass_kg > given.mass_kg


def _rounds(sizing: FrameSizing, start: FrameVariant, missed: _Trial | None, progress: Progress) -> _Trial:
    """Each round searches with what the last solid has taught, and solves its answer. The best of them is kept.

    They are drafts, unless they are to mend an answer that passed as a draft and then `missed`.
    """
    last, trials = (missed.variant, [missed]) if missed else (start, [])
    for done, aim in enumerate(_MENDING_AIMS if missed else _AIMS):
        # Other sections would only change what the fittings need.
        if trials and last is trials[-1].variant and (growth := curing_growth(last)):
            analysis = last.solved.analysis.grown(growth)
            trial = trials[-1]._replace(variant=check_frame(analysis, last.sections, quick=True))
        else:
            analysis = sizing.analysis.grown(next_growth(last, shrink=not trials or last.passed))
            sizing = replace(sizing, analysis=analysis, steering=sizing.steering.taught(last, aim))
            trial = _mended(sizing, start, missed) if missed else _by_beam(sizing, start)
        best = min(trials, key=_rank, default=None)
        if best and best.variant.passed and trial.variant.mass_kg > (1 - _WORTH_A_ROUND) * best.variant.mass_kg:
            return best
        if not (best and best.variant.passed) and _is_no_gain(sizing, start, trial.variant):
            return trial
        if best and not (trial.found.passed or trials[-1].found.passed) and _worst(last) > 1 / aim**4:
            return best
        tick = ticking(progress, tr("Proving the frame in 3D: round {count}", count=done + 1))
        proved = check_frame(analysis, trial.variant.sections, draft=not missed, tick=tick)
        trials.append(trial._replace(variant=proved))
        if missed and proved.passed:
            break
        last = proved if proved.solid_fe else last
    return min(trials, key=_rank)


def _in_3d(sizing: FrameSizing, start: FrameVariant, progress: Progress) -> _Trial:
    draft = _rounds(sizing, start, None, progress)
    if _is_no_gain(sizing, start, draft.variant):
        return draft
    tick = ticking(progress, tr("Solving the frame in 3D"))
    proved = draft._replace(variant=check_frame(draft.variant.solved.analysis, draft.variant.sections, tick=tick))
    if draft.variant.passed and not proved.variant.passed and proved.variant.solid_fe:
        return _rounds(replace(draft.sizing, variables=sizing.variables), start, proved, progress)
    return proved


def _could_be_less(sizing: FrameSizing, sizes: Array, variable: Variable, size: float) -> bool:
    """A thinner member may pass, and yet weigh more with its taller guides and wider bosses."""
    less = variable.next_size(size, -1)
    return less is not None and all(check.passed for check in sizing.checks_with(sizes, variable, less))


def _stops(trial: _Trial, variables: Sequence[Variable]) -> Iterator[Stop]:
    """`variables` have the file's own bounds."""
    answer, sizes = trial.variant, trial.found.sizes
    sizing = replace(trial.sizing, modes=answer.solved.modes, steering=trial.sizing.steering.taught(answer, 1.0))
    named = {variable.key: size for variable, size in zip(variables, sizing.sizes_of(answer).tolist(), strict=True)}
    steered = sizing.checks_at(sizes) if answer.solid_fe else ()
    weighed = sizing.extra is not None or answer.solid_fe is not None
    stops = size_stops(sizing.variables, answer, named, partial(sizing.checks_with, sizes), steered)
    for stop, given, used in zip(stops, variables, sizing.variables, strict=False):
        if stop.by == "bound" and used.least > given.least:
            text = tr("{title}: {size} mm; with less, the frame cannot be cast", title=used.title, size=named[used.key])
            yield Stop(used.key, "casting", text)
        elif weighed and stop.by != "bound" and _could_be_less(sizing, sizes, used, named[used.key]):
            text = tr("{title}: {size} mm; less would save little or nothing", title=used.title, size=named[used.key])
            yield Stop(used.key, "mass", text)
        else:
            yield stop


def optimise_frame(original: FrameVariant, progress: Progress, *, quick: bool = False) -> FrameResult:
    analysis = original.solved.analysis
    limits, stressed = analysis.frame.limits, np.isfinite(list(analysis.allowed.values())).any()
    if not (analysis.frame.optimise.bounded or limits.opening or limits.displacement or stressed):
        text = tr("The sections are left as they are: there is no limit to size them by (frame.limits)")
        return FrameResult(original=original, optimised=original, notes=(Note("warning", "optimise", text),))
    variables, notes = variables_of(original)
    task, batches = tr("Optimising the frame"), counter(1)
    sizing = FrameSizing(analysis, variables, tick=lambda: progress(task, 1 - 0.97 ** next(batches)))
    if original.solid_fe:
        trial = _in_3d(sizing, original, progress)
    else:
        trial = _by_beam(sizing, original)
        tick = ticking(progress, tr("Solving the frame in 3D"))
        trial = trial._replace(variant=check_with_fittings(analysis, trial.variant.sections, quick=quick, tick=tick))
        if trial.variant.solid_fe:  # the given frame had no 3D model to learn from, and this one has
            again = _in_3d(sizing, trial.variant, progress)
            trial = trial if _is_no_gain(sizing, trial.variant, again.variant) else min(trial, again, key=_rank)
    answer = trial.variant
    if original.has_solid and not answer.has_solid:
        text = tr("No sizes within the bounds were found that can be cast, so the given ones are kept")
        return FrameResult(original=original, optimised=original, notes=(*notes, Note("warning", "search", text)))
    if _is_no_gain(sizing, original, answer):
        text = tr("No lighter design was found to pass, so the given one is kept")
        return FrameResult(original=original, optimised=original, notes=(*notes, Note("info", "search", text)))
    if answer.has_solid != original.has_solid:
        text = tr(
            "Only one variant has a solid; compare their centre-line masses: {before} → {after} kg",
            before=original.nominal_mass_kg,
            after=answer.nominal_mass_kg,
        )
        notes.append(Note("warning", "mass", text))
    return conclude(
        FrameResult, original, answer, settled=trial.found.settled, stops=_stops(trial, variables), notes=notes
    )
