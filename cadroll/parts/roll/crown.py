"""The sheet's thickness across its width, and the three ways to even it: crown, roll bending and axis crossing.

The mate is taken as this roll's mirror image, so the gap opens by twice what one surface yields. A wedge from side to
side is left out, since the gap screws remove it.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from cadroll.arrays import Array
from cadroll.formulas import roll as formulas
from cadroll.i18n import tr
from cadroll.parts.roll.bending import Bending
from cadroll.parts.roll.model import Crown, Roll
from cadroll.parts.roll.outline import Outline
from cadroll.parts.roll.solid_model import SolidFigures, nip_line
from cadroll.results import HIDDEN, Finding, Measure, Note

LOAD_SHARES = (0.0, 0.5, 0.75, 1.0, 1.25)


@dataclass(frozen=True, kw_only=True)
class SheetProfile:
    """A spread is the sheet's largest thickness less its smallest. A crown is on each roll's diameter."""

    spread_mm: float  # with the crown that is ground, at the worst load and pinion angle
    uncrowned_spread_mm: float
    ovalisation_mm: float  # the part of that which the axis's own bending does not explain
    ideal_crown_mm: float
    ground_mm: float
    load_shares: tuple[float, ...]
    spread_with_ideal_crown_mm: tuple[float, ...]
    # The alternatives, each alone: the force at each end of each roll, along the separating force; and how far
    # the axes stand apart at each end of the barrel.
    bending_force_n: float | None
    spread_with_bending_mm: float | None
    crossing_mm: float | None
    crossing_deg: float | None
    places: Array = field(metadata=HIDDEN)
    opening: Array = field(metadata=HIDDEN)
    parabola: Array = field(metadata=HIDDEN)


def _levelled(profile: Array) -> Array:
    return np.asarray(profile - np.linspace(profile[0], profile[-1], len(profile)))


def _cancelling(opening: Array, remedy: Array) -> float:
    """How much of `remedy` leaves the least spread. The spread is convex in it."""
    from scipy.optimize import minimize_scalar

    scale = np.ptp(opening) / np.ptp(remedy)
    best = minimize_scalar(lambda share: np.ptp(opening - share * scale * remedy), bounds=(-2, 2), method="bounded")
    return float(best.x * scale)


def _beam_opening(bending: Bending, places: Array, forces: Array, line_loads: Array) -> Array:
    beam = bending.response.beam
    spans = beam.span_at(places)
    motion = beam.respond(forces, line_loads).deflection(places - beam.stations[:-1, None])
    return _levelled(2 * motion[spans, np.arange(len(places))])


def sheet_profile(roll: Roll, outline: Outline, bending: Bending, solid: SolidFigures) -> SheetProfile:
    crown = roll.crown or Crown()
    barrel = next(piece for piece in outline.pieces if piece.name == "barrel")
    middle, length = (barrel.start + barrel.end) / 2, barrel.section.length
    z, fixed, free = nip_line(solid.solution, barrel, direction=1)
    half = min((crown.sheet_width or length) / 2, middle - z[0], z[-1] - middle)
    places = middle + half * np.linspace(-1, 1, 81)
    opening, swing = (_levelled(2 * np.interp(places, z, motion)) for motion in (fixed, free))
    # Two rolls, each with half the crown on its radius.
    parabola = _levelled(1 - (2 * (places - middle) / length) ** 2)
    ideal = round(_cancelling(opening, parabola), 3)
    ground = ideal if crown.grind else float(crown.height or 0.0)
    spread = max(
        np.ptp((1 + change * crown.load_variation) * (opening + side * swing) - ground * parabola)
        for change in (-1, 1)
        for side in (-1, 1)
    )

    ends = np.zeros(len(bending.stations))
    ends[[0, -1]] = 1
    per_newton = _beam_opening(bending, places, ends, 0 * bending.lengths)
    force = -_cancelling(opening, per_newton) if np.ptp(per_newton) > 1e-15 else None
    # Axes that cross at the middle and stand e apart at the end are √(D² + e²) apart there.
    crossing = math.sqrt(ideal * (2 * barrel.section.diameter + ideal)) if ideal >= 0 else None
    as_beam = _beam_opening(bending, places, bending.forces.real, bending.line_loads.real)
    return SheetProfile(
        spread_mm=float(spread),
        uncrowned_spread_mm=float(np.ptp(opening)),
        ovalisation_mm=float(np.ptp(opening) - np.ptp(as_beam)),
        ideal_crown_mm=ideal,
        ground_mm=ground,
        load_shares=LOAD_SHARES,
        spread_with_ideal_crown_mm=tuple(float(np.ptp(share * opening - ideal * parabola)) for share in LOAD_SHARES),
        bending_force_n=force,
        spread_with_bending_mm=None if force is None else float(np.ptp(opening + force * per_newton)),
        crossing_mm=crossing,
        crossing_deg=None if crossing is None else math.degrees(math.atan(2 * crossing / length)),
        places=places - middle,
        opening=opening,
        parabola=parabola,
    )


def profile_checks(roll: Roll, profile: SheetProfile) -> Iterator[Finding]:
    variation = 100 * roll.crown.load_variation if roll.crown else 0.0
    source = tr("The solid model's surface under the nip, on both rolls")
    working = formulas.THICKNESS_SPREAD(source, Δh0=profile.uncrowned_spread_mm, c=profile.ground_mm, v=variation)
    measure = Measure("thickness", tr("Spread of the sheet's thickness"), profile.spread_mm, "mm", working)
    yield measure.at_most(roll.limits.thickness_tolerance, "roll.limits.thickness_tolerance")
    text = tr(
        "Sheet profile: the mate is this roll's mirror image, the load does not follow the gap, and the barrel's "
        "temperature is even along it"
    )
    yield Note("assumed", "crown", text)
