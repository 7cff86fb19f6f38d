"""Checks and sources that the four-high stack and the covered roll share."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from cadroll.formulas.strength import NOMINAL_STRESS, loaded_section
from cadroll.i18n import tr
from cadroll.parts.stack.bending import BentRoll
from cadroll.parts.strength import limit_warnings, static_strength, strength_checks
from cadroll.results import Finding, Measure, Note, Working, no_limit
from cadroll.standards.sources import shigley


def markin(formula: str) -> str:
    return tr(
        "Markin, A Method for Calculating the Deflections of Four-High Roll Systems, formula {formula}", formula=formula
    )


def marinin() -> str:
    return tr("Marinin et al., The Dependence of a Roll's Deflection on the Parameters of the Contact Zone")


@dataclass(frozen=True)
class StressedRoll:
    """A bent roll with its key in the file and its title. An assumed neck is not checked."""

    key: str
    title: str
    bent: BentRoll
    neck_given: bool
    torque: float = 0.0

    def _sections(self) -> Iterator[tuple[str, float, float]]:
        shape = self.bent.shape
        yield "barrel", self.bent.barrel_moment, shape.section_modulus()
        yield "neck", self.bent.neck_moment, shape.section_modulus(neck=True)

    def section(self, moment: float, *, neck: bool = False) -> Working:
        shape = self.bent.shape
        sizes = (shape.neck, shape.neck_bore) if neck else (shape.core, shape.bore)
        return loaded_section(moment, self.torque, shape.section_modulus(neck=neck), *sizes)

    @property
    def stresses(self) -> dict[str, float]:
        return {
            f"{self.key}_{place}": math.hypot(moment, self.torque) / modulus
            for place, moment, modulus in self._sections()
        }

    def findings(self, limit: float | None, table: str) -> Iterator[Finding]:
        shape, key = self.bent.shape, f"{table}.limits.stress"
        yield from limit_warnings(key, limit, shape.material.allowable_stress)
        limit, strength = limit or shape.material.allowable_stress, static_strength(shape.material, shape.diameter)
        if limit is None:
            yield no_limit(key, tr("Stress in the rolls"))
        for (name, stress), (place, moment, _) in zip(self.stresses.items(), self._sections(), strict=True):
            if place == "barrel":
                title = tr("{roll}: nominal stress in the barrel", roll=self.title)
            else:
                title = tr("{roll}: nominal stress in the neck", roll=self.title)
            if place == "barrel" or self.neck_given:
                source = shigley(tr("stresses in shafts"))
                working = self.section(moment, neck=place == "neck").then(NOMINAL_STRESS(source))
                measure = Measure(f"stress.{name}", title, stress, "MPa", working)
                yield from (measure.at_most(limit),) if limit else ()
                yield from strength_checks(measure, limit, strength)
            elif limit and stress > 1e-6 * limit:
                text = tr("{title}: give {key}.neck_diameter", title=title, key=self.key)
                yield Note("not_checked", f"stress.{name}", text)
