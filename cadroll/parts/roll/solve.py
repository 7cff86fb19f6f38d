"""Checks a roll and, if asked, finds the lightest that passes."""

from dataclasses import replace

from cadroll.catalogue import Context
from cadroll.i18n import tr
from cadroll.inputs.errors import InputError
from cadroll.parts.roll.check import Depth, check_roll
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.optimise import optimise_roll, trade_off
from cadroll.parts.roll.result import RollResult, RollVariant
from cadroll.parts.roll.ways import ways_of
from cadroll.results import Note
from cadroll.sizing.variables import outside_notes


def _review(roll: Roll) -> RollVariant:
    """A classical roll may be too large for the solid model. Its review then says that this was not run."""
    try:
        return check_roll(roll, "refined")
    except InputError:
        return check_roll(roll, "refined", "beam")


def _review_note(review: RollVariant) -> Note:
    failed = sorted((check for check in review.checks if not check.passed), key=lambda check: -check.utilisation)
    if failed:
        names = "; ".join(tr("{title} ({use:.0%})", title=check.title, use=check.utilisation) for check in failed[:3])
        names += "; …" * (len(failed) > 3)
        text = tr(
            'This classical answer fails the refined checks: {names}. Use method = "refined" before you build',
            names=names,
        )
        verdict = tr(
            "Passes the classical checks, but the roll fails the refined checks; see the report before making it."
        )
        return Note("warning", "refined_review", text, overrules=verdict)
    return Note("info", "refined_review", tr("This classical answer also passes the refined checks that could be made"))


def solve(roll: Roll, context: Context) -> RollResult:
    depth: Depth = "beam" if context.quick else "full"
    original = check_roll(roll, context.method, depth)
    outside = outside_notes("roll", roll.bounded.values())
    if not context.optimise:
        return RollResult(original=original, notes=outside)
    result, search = optimise_roll(original, depth, context.progress)
    result = replace(result, notes=(*outside, *result.notes))
    if not context.studies:
        return result
    result = replace(result, trade_off=trade_off(result, search, context.progress))
    if context.method == "refined" and not context.quick:
        result = replace(result, ways=ways_of(result, context.progress))
    if context.method == "classical" and not context.quick:
        review = _review(result.final.roll)
        unmade = (note for note in review.notes if note.caveat)
        notes = (*result.notes, _review_note(review), *(replace(note, kind="warning") for note in unmade))
        result = replace(result, refined_review=review, notes=notes)
    return result
