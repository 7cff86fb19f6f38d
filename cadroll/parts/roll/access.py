"""Whether a tool or a core can get to each bore. The rule works on many rolls at once, so a batch shares it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cadroll.arrays import Array, Mask
from cadroll.formulas import roll as formulas
from cadroll.formulas import sizes
from cadroll.i18n import tr
from cadroll.inputs.table import Method
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.names import section_title
from cadroll.parts.roll.shaft import Piece
from cadroll.results import ROUND_OFF, Check, Finding, Measure, Note, worst_by_name

# Our own rules: sand comes out of no smaller hole, and a longer core sags or floats, for all its arbor.
LEAST_CORE_OPENING = 25.0  # mm
LONGEST_CORE = 30.0  # over its opening
_CORED = 3  # the routes are from the left, from the right, from both ends, and then with a core


class Given(NamedTuple):
    """A cavity that was out of reach as the file gave it: by what factor, and how wide it was."""

    excess: float
    widest: float

    def eased(self, limit: float) -> float:
        """The most that a bore may be in a search, where the rule itself allows `limit`."""
        return max(limit, min(self.excess * limit, self.widest)) or self.widest


def _routes(roll: Roll, bores: Array, edges: Array) -> tuple[Array, Array]:
    """For each route and piece: the narrowest opening on the way, and how many times wider the piece may be.

    `edges` are the pieces' ends, from zero. Beyond the bar's reach a bore can only run straight through.
    """
    left, right = np.minimum.accumulate(bores), np.minimum.accumulate(bores[::-1])[::-1]
    both, length, reach = np.minimum(left, right), edges[-1], roll.boring.reach
    reached = (edges[1:] <= reach * left, length - edges[:-1] <= reach * right, length <= reach * (left + right))
    openings, ratios = [left, right, both], [np.where(near, roll.boring.recess_ratio, 1.0) for near in reached]
    if roll.way == "cast":
        held = (both >= LEAST_CORE_OPENING) & (length <= LONGEST_CORE * both)
        # Only the barrel's cavity is left as cast. The journals are bored.
        held &= np.array([piece.name == "barrel" for piece in roll.pieces]).reshape(-1, *[1] * (bores.ndim - 1))
        openings.append(both)
        ratios.append(np.where(held, roll.casting.core_ratio, 1.0))
    return np.array(openings), np.array(ratios)


def widest_bores(roll: Roll, bores: Array, edges: Array) -> Array:
    """The most that each piece's bore may be, behind the others as they are."""
    openings, ratios = _routes(roll, bores, edges)
    return np.asarray((openings * ratios).max(0))


def out_of_reach(roll: Roll, bores: Array, edges: Array) -> Mask:
    return np.asarray((bores > widest_bores(roll, bores, edges) * (1 + ROUND_OFF)).any(0))


def sizes_of(pieces: Sequence[Piece]) -> tuple[Array, Array]:
    """Bores and edges, as the rule takes them."""
    edges = np.array([pieces[0].start, *(piece.end for piece in pieces)]) - pieces[0].start
    return np.array([piece.section.bore for piece in pieces], float), edges


def _rule(roll: Roll, piece: Piece, route: int, ratio: float) -> str:
    if route == _CORED and ratio > 1:
        return tr("cadroll's own rule: the core is held, and its sand emptied, through both ends")
    if ratio > 1:
        return tr("cadroll's own rule for a recess that a boring bar cuts through its opening")
    if roll.way == "cast" and piece.name == "barrel":
        return tr(
            "No core can be held here: both ends need openings of {least} mm, and of 1/{longest} of the length",
            least=LEAST_CORE_OPENING,
            longest=LONGEST_CORE,
        )
    return tr("A boring bar reaches {reach} times its opening; deeper in, no recess is cut", reach=roll.boring.reach)


def _opening_checks(roll: Roll, pieces: Sequence[Piece], given: Given | None) -> Iterator[Check]:
    """One for each opening on the way to each bore, so that a search sees what widening any of them buys."""
    openings, ratios = _routes(roll, *sizes_of(pieces))
    for index, piece in enumerate(pieces):
        before, after = pieces[:index], pieces[index + 1 :]
        ways_in = before, after, (*before, *after), (*before, *after)
        # Of equal routes the shortest is taken.
        route = max(range(len(ratios)), key=lambda k: (openings[k, index] * ratios[k, index], -len(ways_in[k])))
        way_in, ratio = ways_in[route], float(ratios[route, index])
        for opening in way_in if piece.section.bore else ():
            limit, source = ratio * opening.section.bore, _rule(roll, piece, route, ratio)
            working = formulas.RECESS(source, k=ratio, d0=opening.section.bore)
            if given:
                limit = given.eased(limit)
                source = tr("The given cavity is out of reach, and may become no worse")
                working = sizes.DIAMETER(source)
            title = tr("Bore behind the opening: {section}", section=section_title(opening.name))
            if opening.name != piece.name:
                yield Measure(f"cavity_access.{opening.name}", title, piece.section.bore, "mm", working).at_most(limit)


def access_checks(roll: Roll, given: Given | None = None) -> list[Check]:
    """The worst for each section's name. The journals of a built-up roll are each bored by themselves."""
    pieces = roll.pieces
    groups = [pieces]
    if roll.way == "built-up":
        tube = pieces.index(roll.named("barrel")[0])
        groups = [pieces[:tube], pieces[tube + 1 :]]
    return worst_by_name(check for group in groups for check in _opening_checks(roll, group, given))


def as_given(roll: Roll) -> Given:
    """What a search may keep of a roll that does not say how it is made."""
    excess = max((check.utilisation for check in access_checks(roll)), default=0.0)
    return Given(max(excess, 1.0), max(piece.section.bore for piece in roll.pieces))


def _warning(roll: Roll) -> Note:
    fault = tr("No core can form the cavity") if roll.way == "cast" else tr("No boring bar can cut the cavity")
    text = tr(
        "{fault}: it is too wide or too deep for its openings. Change the bores, or say how the roll is made: make = "
        '"bored", "cast" or "built-up"',
        fault=fault,
    )
    return Note("warning", "cavity_access", text)


def access_findings(roll: Roll, method: Method, given: Given | None) -> Iterator[Finding]:
    """`given` comes from a search. Without `make`, a cavity that the file itself gives is only warned of."""
    if roll.make or (method == "refined" and roll.way == "cast"):
        yield from access_checks(roll)
        return
    if unreachable := bool(out_of_reach(roll, *sizes_of(roll.pieces))):
        yield _warning(roll)
    if method == "refined" and (given or not unreachable):
        yield from access_checks(roll, given if given and given.excess > 1 + ROUND_OFF else None)
