"""The 3D model's findings as limits that the beam model can steer by.

Each peak, and each opening, is taken to change in step with a figure of the beam model at the same place.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from cadroll.arrays import Array
from cadroll.i18n import tr
from cadroll.parts.frame.check import taken_over
from cadroll.parts.frame.demands import Designs
from cadroll.parts.frame.growth import room_to_grow
from cadroll.parts.frame.proof import fatigue_name, fatigue_title, opening_measure
from cadroll.parts.frame.result import FrameVariant
from cadroll.results import Measure, Working
from cadroll.sizing.criteria import Criterion

# Our own rules.
_MEMBER_SHARE = 0.3  # of a member's highest stress, added to each bar's: an idle bar says nothing by itself
_NOTABLE = 0.2  # the least utilisation that is steered by


def _stresses(solved: Designs, corner: bool) -> Array:
    """[design, bar]: the beam model's highest. A corner's is by the fitted corner factor."""
    found, member_of = np.zeros(solved.bars.area.shape), solved.analysis.member_of
    for demand in solved.stresses:
        if corner or demand.family != "corner":
            np.maximum.at(found.T, demand.bars, np.abs(demand.stress).T)
    highest = np.column_stack([found[:, member_of == member].max(1) for member in member_of])
    return np.asarray(found + _MEMBER_SHARE * highest + 1e-9)


def _opening(solved: Designs, direction: str) -> Array:
    return np.asarray(np.abs(solved.partings[direction].sum(1)) + 1e-12)


@dataclass(frozen=True)
class Steering:
    """`peaks` has a utilisation for each MPa, by spot and bar; `openings` the 3D model's over the beam model's.

    The search is to keep both below `aim` times their limits.
    """

    proven: tuple[str, ...] = ()
    peaks: Mapping[tuple[str, int], float] = field(default_factory=dict)
    openings: Mapping[str, float] = field(default_factory=dict)
    aim: float = 1.0

    def taught(self, variant: FrameVariant, aim: float) -> "Steering":
        """A peak is taken as it would be with its fitting full-grown. That relieves it by the root of the growth."""
        solved, solid, peaks = variant.solved, variant.solid_fe, dict[tuple[str, int], float]()
        if solid is None:
            return replace(self, aim=aim)
        stresses = {corner: _stresses(solved, corner)[0] for corner in (False, True)}
        for site in solid.sites:
            spot, bar = site.place.spot, site.bar
            if (used := site.trusted / math.sqrt(room_to_grow(variant, site.place.fitting))) > _NOTABLE:
                peaks[spot, bar] = max(peaks.get((spot, bar), 0.0), used / stresses[spot == "corner"][bar])
        # A larger post takes a larger stud.
        stud = max((check.utilisation for check in variant.checks if check.name.startswith("stud")), default=0.0)
        if (stud := stud / room_to_grow(variant, "stud")) > _NOTABLE:
            peaks["stud", 0] = stud / stresses[False][0]
        openings = {name: abs(value) / float(_opening(solved, name)[0]) for name, value in solid.openings_mm.items()}
        return Steering(taken_over(solid), peaks, openings, aim)

    def criteria(self, solved: Designs) -> Iterator[Criterion]:
        if self.peaks:
            keys, stresses = list(self.peaks), {corner: _stresses(solved, corner) for corner in (False, True)}
            used = np.column_stack(
                [rate * stresses[spot == "corner"][:, bar] for (spot, bar), rate in self.peaks.items()]
            )

            def name(place: int) -> str:
                return "stud" if keys[place][0] == "stud" else fatigue_name(keys[place][0])

            def measure(place: int) -> Measure:
                title = (
                    tr("Stress in the cap's studs")
                    if keys[place][0] == "stud"
                    else fatigue_title(keys[place][0], solved)
                )
                return Measure(name(place), title, float(used[0, place]), "", Working("", "", ""))

            yield Criterion(name, used, self.aim, measure)
        if limit := solved.analysis.frame.limits.opening:
            yield from (self._opening_criterion(solved, direction, limit) for direction in self.openings)

    def _opening_criterion(self, solved: Designs, direction: str, limit: float) -> Criterion:
        values = self.openings[direction] * _opening(solved, direction)
        measure = opening_measure(direction, len(self.openings), float(values[0]))
        return Criterion(lambda _: measure.name, values[:, None], self.aim * limit, lambda _: measure)
