"""What a frame's metal bears at a hot spot, by the roll's rules. The working load pulses from nothing."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cadroll.formulas import frame as formulas
from cadroll.formulas.cycles import FromPulses, Notching
from cadroll.i18n import tr
from cadroll.inputs.material import Material
from cadroll.inputs.table import Method
from cadroll.mechanics.metal import Metal, metal_of
from cadroll.parts.frame.model import Frame
from cadroll.parts.strength import FATIGUE_SAFETY, HIGHEST_SAFETY, fatigue_measure, overload_safety
from cadroll.results import Check, Measure

# Our own rule: under pulses, grey iron is given at most four times as much in compression as in tension.
LEAST_MOHR_RATIO = 0.25


class Notch(NamedTuple):
    """A kind of hot spot. `factor` is the most of a peak that is put down to its shape, and so may be eased.

    The model's peak is multiplied by `allowance`, for what the model leaves out.
    """

    finish: str
    factor: float
    allowance: float = 1.0


# The factors are our own rule, and below the usual ones for such shapes, which errs on the safe side.
BORE, MACHINED_FILLET = Notch("machined", 2.0), Notch("machined", 1.5)
# Real pins bend and rub: Peterson's chart, from tests, is 7% to 22% above an eye that is pressed as a cosine.
PIN_BORE = Notch("machined", 2.0, 1.25)
CAST_HOLE, CAST_FILLET, PLAIN = Notch("cast", 2.0), Notch("cast", 1.5), Notch("cast", 1.0)


@dataclass(frozen=True)
class Peak:
    """An elastic `stress` at work: von Mises's, or Mohr's in grey iron. Its notch has this `factor` and `radius`.

    It is the model's, times `allowance`.
    """

    metal: Metal
    stress: float
    factor: float
    radius: float
    allowance: float = 1.0

    @property
    def origin(self) -> FromPulses:
        notch = Notching(self.factor, self.factor, self.metal.sensitivity(self.radius), self.radius)
        return FromPulses(notch if self.factor > 1 else None, self.allowance)

    @property
    def effective(self) -> float:
        """What fatigue responds to, and what breaks grey iron."""
        return self.stress * (1 + self.metal.sensitivity(self.radius) * (self.factor - 1)) / self.factor

    def fatigue(self, name: str, title: str, frame: Frame) -> Check:
        metal, history = self.metal, np.array([[[0.0, 0.0, 0.0]], [[self.effective, 0.0, 0.0]]])
        measure = fatigue_measure(name, title, metal, history, self.origin)._replace(name=name, title=title)
        return measure.at_least(frame.limits.fatigue_safety or FATIGUE_SAFETY)

    def static(self, name: str, title: str, frame: Frame, material: Material) -> Check | None:
        """Grey iron breaks at a peak. A ductile notch must not yield at work, and may yield once at overload."""
        if (strength := self.metal.static_strength) is None:
            return None
        overload = frame.overload_factor or 1.0
        if material.brittle:
            times, stress, limit = overload, self.effective, overload_safety(material, frame.limits.overload_safety)[0]
            rule = formulas.BREAKING(tr("Mohr's criterion"), Su=strength, ko=overload)
        else:
            times, stress, limit = max(overload / 2, 1.0), self.stress, 1.0
            rule = formulas.SHAKEDOWN(tr("No yield at work, and shakedown at overload"), Sy=strength, ko=overload)
        working = self.origin.peak(stress, None, self.metal.mohr_ratio).then(rule)
        safety = strength / max(times * stress, strength / HIGHEST_SAFETY)
        return Measure(name, title, safety, "", working).at_least(limit)

    def utilisation(self, frame: Frame, material: Material) -> float:
        checks = self.fatigue("", "", frame), self.static("", "", frame, material)
        return max(check.utilisation for check in checks if check)


def bearable_peak(frame: Frame, method: Method, material: Material, wall: float, notch: Notch) -> float:
    """The most that such a notch may have, to size a fitting by. Infinite if nothing would check it."""
    metal = metal_of(material, wall, wall, notch.finish) if method == "refined" else None
    if metal is None:
        return math.inf
    return metal.tensile / Peak(metal, notch.allowance * metal.tensile, notch.factor, wall).utilisation(frame, material)
