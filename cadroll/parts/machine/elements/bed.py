"""The grey iron of the bed, of the pinion's pedestal and of the drive's base."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from cadroll.formulas import machine as formulas
from cadroll.i18n import quantity, tr
from cadroll.parts.machine.elements.anchors import Hold, anchor_check, frame_bolt_check, needs_best_class
from cadroll.parts.machine.elements.choice import assumed, measure
from cadroll.parts.machine.model import Bed
from cadroll.results import Check, Note

# Our own rules.
_IRON = 100.0  # MPa at overload, in tension or in shear: half the tensile strength that the parts list asks for
_THREAD = 0.75  # of its length, that a tapped hole shears over
_WALL, _TOP, _FLANGE = 0.7, 1.4, 1.2  # diameters of a bolt, at the least


def plate_thickness(pull: float) -> float:
    return float(math.ceil(math.sqrt(3 * pull / _IRON)))


def flange_thickness(hold: Hold, bolt: float) -> float:
    return max(math.ceil(_FLANGE * bolt), plate_thickness(hold.pull))


def tapped_thickness(hold: Hold, bolt: float) -> float:
    stripping = hold.tension / (_THREAD * math.pi * bolt * _IRON)
    return max(math.ceil(max(_TOP * bolt, stripping)), plate_thickness(hold.pull))


def plate_check(name: str, title: str, pull: float, thickness: float) -> Check:
    source = tr("A cantilever from the nearest wall, in which a bolt's pull spreads at 45°")
    working = formulas.BED_PLATE, source
    return measure(name, title, 3 * pull / thickness**2, "MPa", working, F=pull, t=thickness).at_most(_IRON)


class Wall(NamedTuple):
    """A `force` that is spread along a `length` of wall, in tension or in shear. `factor` gives the peak."""

    force: float
    length: float
    factor: float

    @property
    def needed(self) -> float:
        return float(math.ceil(self.factor * self.force / (self.length * _IRON)))

    def check(self, name: str, title: str, thickness: float) -> Check:
        working = formulas.CASTING_WALL, tr("Statics, at overload")
        stress, numbers = self.factor * self.force / (self.length * thickness), {"F": self.force, "l": self.length}
        return measure(name, title, stress, "MPa", working, c=self.factor, t=thickness, **numbers).at_most(_IRON)


@dataclass(frozen=True)
class BedPlate:
    """`on_frame` and `on_floor` are the worst bolts. `thrust` spreads a frame's feet, which are `width` wide."""

    table: Bed
    bolt: int
    on_frame: Hold
    anchor: int
    on_floor: Hold
    thrust: float
    width: float

    @property
    def top(self) -> float:
        return float(self.table.thickness or tapped_thickness(self.on_frame, self.bolt))

    @property
    def flange(self) -> float:
        return float(self.table.thickness or flange_thickness(self.on_floor, self.anchor))

    @property
    def wall(self) -> float:
        needed = max(_WALL * self.bolt, min(self.thrust / (_IRON * self.width), self.width / 4))
        return float(min(math.ceil(needed), self.table.thickness or math.inf))

    @property
    def bolt_class(self) -> str:
        return tr("Class 12.9") if needs_best_class(self.on_frame.tension, self.bolt) else tr("Class 10.9")

    @property
    def least_height(self) -> float:
        return max(self.top, self.flange) + 3 * self.wall

    def checks(self) -> Iterator[Check]:
        yield from (
            frame_bolt_check(self.on_frame.tension, self.bolt),
            anchor_check(self.on_floor.tension, self.anchor),
        )
        yield plate_check("bed.top", tr("Stress in the bed under a frame"), self.on_frame.pull, self.top)
        yield plate_check("bed.flange", tr("Stress in the bed's flange"), self.on_floor.pull, self.flange)
        tension, source = self.on_frame.tension, tr("Statics, at overload")
        working, title = (formulas.BED_THREAD, source), tr("Shear in a tapped hole of the bed")
        stress = tension / (_THREAD * math.pi * self.bolt * self.top)
        numbers = {"F": tension, "c": _THREAD, "d": self.bolt, "t": self.top}
        yield measure("bed.thread", title, stress, "MPa", working, **numbers).at_most(_IRON)
        if self.thrust >= 1:
            working, title = (
                (formulas.BED_MEMBER, source),
                tr("Stress in the bed between a frame's feet"),
            )
            stress, numbers = (
                self.thrust / (self.width * self.wall),
                {"H": self.thrust, "b": self.width, "t": self.wall},
            )
            yield measure("bed.member", title, stress, "MPa", working, **numbers).at_most(_IRON)

    def notes(self) -> Iterator[Note]:
        thickness = quantity(max(self.top, self.flange), "mm")
        return assumed("bed", tr("Bed"), self.table, thickness=thickness)
