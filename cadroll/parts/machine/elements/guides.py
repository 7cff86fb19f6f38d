"""The strength of the stock guides. The bank presses on each from the side, with its pressure in the nip."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cadroll.arrays import Array
from cadroll.formulas import machine as formulas
from cadroll.i18n import quantity, tr
from cadroll.parts.machine.elements.choice import assumed, measure
from cadroll.parts.machine.model import Guides
from cadroll.results import Check, Note

# Our own rules.
_STEEL = 160.0  # MPa at work: under half the yield strength of a welding steel such as S355
_LEAF = 40  # its thickness goes at most this many times into the roll's diameter
_WIDEST_HANGER = 0.37  # of the roll's diameter, to reach down between the rolls
_MOST_OF_BARREL = 0.4  # that the two guides may cover


class BankPush(NamedTuple):
    """Forces along the rolls, each at its height above the line of centres."""

    heights: Array
    forces: Array

    @property
    def force(self) -> float:
        return float(self.forces.sum())

    def moment(self, height: float) -> float:
        """Of what lies below that height."""
        return float(self.forces @ np.maximum(height - self.heights, 0))


def bank_push(profile: Mapping[str, Sequence[float]], radius: float, gap: float, factor: float) -> BankPush:
    """The nip's pressure times `factor`, on the whole of the wedge between the rolls, above their centres."""
    heights, pressures = profile["height_mm"][::-1], profile["pressure_mpa"][::-1]
    edges = np.linspace(0, heights[-1], 201)
    middles = (edges[1:] + edges[:-1]) / 2
    widths = gap + 2 * (radius - np.sqrt(np.maximum(radius**2 - middles**2, 0)))
    return BankPush(middles, factor * np.maximum(np.interp(middles, heights, pressures), 0) * widths * np.diff(edges))


def _thickness(moment: float, width: float) -> float:
    return math.sqrt(6 * moment / (width * _STEEL))


def bar_stress(moment: float, force: float, side: float) -> float:
    """The guides are pushed apart, so the bar is bent evenly, and pulled. `moment` is at its underside."""
    return 6 * (moment + force * side / 2) / side**3 + force / side**2


def bar_is_sound(push: BankPush, level: float, side: float) -> bool:
    return bar_stress(push.moment(level), push.force, side) <= _STEEL


@dataclass(frozen=True)
class StockGuides:
    """A hanger backs the leaves down to the height `root`, where they are `breadth` across. The bar is at `level`."""

    table: Guides
    push: BankPush
    diameter: float
    barrel: float
    root: float
    breadth: float
    level: float
    bar: float

    @property
    def _usual(self) -> float:
        return self.diameter / _LEAF

    @property
    def leaf(self) -> float:
        needed = _thickness(self.push.moment(self.root), self.breadth)
        return float(self.table.leaf or math.ceil(max(self._usual, needed)))

    @property
    def hanger_width(self) -> float:
        return min(self.bar, float(math.floor(_WIDEST_HANGER * self.diameter)))

    @property
    def hanger(self) -> float:
        needed = _thickness(self.push.moment(self.level), self.hanger_width)
        return float(self.table.hanger or math.ceil(max(self._usual, needed)))

    @property
    def thickness(self) -> float:
        """Of one guide, along the roll."""
        return 2 * self.leaf + self.hanger

    def room_check(self) -> Check:
        source = tr("cadroll's own rule: a share of the barrel's length")
        working, title = (
            (formulas.GUIDE_COVER, source),
            tr("Length of barrel that the stock guides cover"),
        )
        covered = measure("guides.cover", title, 2 * self.thickness, "mm", working, t=self.leaf, h=self.hanger)
        return covered.at_most(_MOST_OF_BARREL * self.barrel)

    def checks(self) -> Iterator[Check]:
        source = tr("Statics: the nip's working pressure, on the wedge of stock between the rolls")
        for name, title, height, width, thickness in (
            ("guides.leaf", tr("Stress in a stock guide's leaves"), self.root, self.breadth, self.leaf),
            ("guides.hanger", tr("Stress in a stock guide's hanger"), self.level, self.hanger_width, self.hanger),
        ):
            moment, working = self.push.moment(height), (formulas.GUIDE_PLATE, source)
            stress = 6 * moment / (width * thickness**2)
            found = measure(name, title, stress, "MPa", working, M=moment, b=width, t=thickness)
            yield found.at_most(_STEEL)
        moment, force = self.push.moment(self.level), self.push.force
        working = formulas.GUIDE_BAR, source
        stress, title = bar_stress(moment, force, self.bar), tr("Stress in the stock guides' bar")
        yield measure("guides.bar", title, stress, "MPa", working, M=moment, F=force, a=self.bar).at_most(_STEEL)

    def notes(self) -> Iterator[Note]:
        sizes = {name: quantity(getattr(self, name), "mm") for name in ("leaf", "hanger", "bar")}
        return assumed("guides", tr("Stock guides"), self.table, **sizes)
