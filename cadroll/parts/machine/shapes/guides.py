"""The stock guides, which keep the melt on the barrel. Every proportion here is our own rule.

Each is two leaves that overlap, one for each roll, so that it stays tight as the gap opens. They hang from a bar
that lies on the frames.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, pairwise

import shapely

from cadroll.geometry.figures import Disc, rectangle
from cadroll.geometry.prisms import Prism
from cadroll.geometry.profile import Profile
from cadroll.geometry.regions import region
from cadroll.parts.frame.layers import half_width
from cadroll.parts.machine.carrier import Stand, largest_patch
from cadroll.parts.machine.elements.guides import BankPush, StockGuides, bar_is_sound
from cadroll.parts.machine.fittings import CLEARANCE, Fitting, swept
from cadroll.parts.machine.housing import Housing
from cadroll.parts.machine.model import Guides
from cadroll.parts.machine.rolls import Rolls

_PLAY = 1.0  # mm from a roll; the textbook allows 2
_REACH, _BOTTOM, _ROOT, _HEIGHT, _BAR = 0.9, 0.1, 0.8, 1.25, 0.25  # radii of a roll


@dataclass(frozen=True)
class GuidePlace:
    """Over the nip between the first two rolls, which open by their `moves`."""

    rolls: Rolls
    housing: Housing
    moves: Sequence[complex]
    stand: Stand | None

    @property
    def nip(self) -> complex:
        (left, y), (right, _) = self.housing.window.roll_axes[:2]
        return complex((left + right) / 2, y)

    def _y(self, share: float) -> float:
        return self.nip.imag + share * self.rolls.diameter / 2

    @cached_property
    def leaves(self) -> list[Profile]:
        rolls, nip, axes = self.rolls, self.nip.real, self.housing.window.roll_axes[:2]
        taken = [region(Disc(axis, rolls.diameter + rolls.outline.crown + 2 * _PLAY)) for axis in axes]
        taken += [swept(self.stand.silhouette, self.moves[1]).buffer(CLEARANCE, quad_segs=2)] if self.stand else []
        reach, overlap = _REACH * rolls.diameter / 2, max(*map(abs, self.moves), 1.0)
        return [
            largest_patch(shapely.box(left, self._y(_BOTTOM), right, self._y(_HEIGHT)) - shapely.union_all(taken))
            for left, right in ((nip - reach, nip + overlap), (nip - overlap, nip + reach))
        ]

    def _xs(self, bar: float) -> tuple[float, float]:
        return self.nip.real - bar / 2, self.nip.real + bar / 2

    def _frames_top(self, bar: float) -> float:
        (left, right), pieces = self._xs(bar), self.housing.outline.pieces
        cuts = (piece.silhouette & shapely.box(left, -1e7, right, 1e7) for piece in pieces)
        return float(max(cut.bounds[3] for cut in cuts if not cut.is_empty))

    def _level(self, bar: float) -> float:
        """The y of the bar's underside: on the frames, or higher if the leaves must pass under it."""
        least = math.ceil(self._y(_HEIGHT) + max(move.imag for move in self.moves) + CLEARANCE)
        return max(self._frames_top(bar), least)

    def sized(self, table: Guides, push: BankPush) -> StockGuides:
        rolls, y, root = self.rolls, self.nip.imag, self._y(_ROOT)
        sides = count(2 * math.ceil(_BAR * rolls.diameter / 4), 2)
        bar = float(table.bar or next(side for side in sides if bar_is_sound(push, self._level(side) - y, side)))
        across = shapely.union_all([region(leaf) for leaf in self.leaves]) & shapely.LineString(
            [(-1e7, root), (1e7, root)]
        )
        sizes = root - y, max(across.length, 1.0), self._level(bar) - y, bar
        return StockGuides(table, push, rolls.diameter, rolls.barrel_length, *sizes)

    def _bar(self, bar: float) -> Iterator[Prism]:
        """With a pad on each frame, if it must lie higher than they are."""
        xs, top, level = self._xs(bar), self._frames_top(bar), self._level(bar)
        middles = sorted(self.rolls.z(side.middle) for side in self.housing.sides)
        half = half_width(self.housing.outline.pieces, shapely.box(xs[0], top - 1, xs[1], top)) or bar
        yield Prism(rectangle(xs, (level, level + bar)), middles[0] - half, middles[1] + half)
        if level > top + 1e-6:
            yield from (Prism(rectangle(xs, (top, level)), z - half, z + half) for z in middles)

    def fittings(self, guides: StockGuides, width: float) -> Iterator[Fitting]:
        """They stand the melt's `width` apart, or as far as the barrel allows."""
        inner = min(width / 2, self.rolls.barrel_length / 2 - guides.thickness - 1)
        faces = inner, inner + guides.leaf, inner + 2 * guides.leaf, inner + guides.thickness
        hanger, hangers = rectangle(self._xs(guides.hanger_width), (self._y(_ROOT), self._level(guides.bar))), []
        for way in (-1, 1):
            layers = [sorted((way * near, way * far)) for near, far in pairwise(faces)]
            for leaf, move, (low, high) in zip(self.leaves, self.moves, layers, strict=False):
                yield Fitting("stock_guide", (Prism(leaf, low, high),), moves=move)
            hangers.append(Prism(hanger, layers[2][0], layers[2][1]))
        yield Fitting("guide_bar", (*self._bar(guides.bar), *hangers))
