"""The mill's cooling, as a duty of the roll: the bore that a search chooses must shed the heat, and bear it."""

import math
from collections.abc import Iterator
from functools import partial

from cadroll.formulas.process import NO_COOLING
from cadroll.i18n import tr
from cadroll.parts.process.mill_checks import cooling_checks
from cadroll.parts.process.mill_result import HeatBalance, MillResult
from cadroll.parts.process.plant import heat_balance, plant_of
from cadroll.parts.process.scales import WATT
from cadroll.parts.roll.beam_checks import heated_stress, section_strength
from cadroll.parts.roll.bending import bending_of
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.outline import outline_of
from cadroll.parts.strength import strength_checks
from cadroll.results import Check, Finding, Measure, Note


def _cooling(run: MillResult, given: Check, roll: Roll) -> Iterator[Check]:
    plant, _ = plant_of(run.mill, run.setting, run.melt, roll)
    if plant.waterway is None:
        yield Measure(given.name, given.title, 0.0, given.unit, NO_COOLING(given.working.source)).at_least(given.limit)
        return
    found = cooling_checks(run, heat_balance(run, plant, run.melt), plant, run.mill, run.melt)
    yield from (check for check in found if isinstance(check, Check))


def _thermal(run: MillResult, heat: HeatBalance, roll: Roll) -> Iterator[Finding]:
    """Each roll passes half of what the water takes, so its cavity is colder than its surface, and in tension."""
    waterway = plant_of(run.mill, run.setting, run.melt, roll)[0].waterway
    if waterway is None or not all(piece.section.bore or piece.section.channels for piece in roll.named("barrel")):
        return
    if roll.material.expansion is None:
        yield Note("not_checked", "heated_stress", tr("Thermal stress: the material has no expansion"))
        return
    per_length = heat.cooling_w / WATT / 2 / run.width_mm
    drop = per_length * math.log(run.roll_diameter_mm / waterway.bore) / (math.tau * waterway.wall_conductivity)
    load = roll.load.model_copy(update={"inside_temperature": 0.0, "outside_temperature": drop})
    warm = roll.model_copy(update={"load": load})
    outline = outline_of(warm)
    _, stress = heated_stress(warm, outline, bending_of(warm, outline, "refined"))
    yield stress.at_most(roll.stress_limit, "roll.limits.stress")
    yield from strength_checks(stress, roll.stress_limit, section_strength(roll, "barrel"))
    text = tr(
        "The mill's heat drops by {drop} K across the roll's wall. Give the roll's own two temperatures to count that "
        "in fatigue too",
        drop=drop,
    )
    yield Note("info", "heated_stress", text)


def _duties(run: MillResult, roll: Roll) -> Iterator[Finding]:
    # Only if the mill checked its cooling, and took the waterway from the roll.
    if (given := next((check for check in run.checks if check.name == "cooling"), None)) and not run.mill.cooling.bore:
        yield from _cooling(run, given, roll)
    if run.heat and run.heat.cooling_w and roll.load.inside_temperature is None:
        yield from _thermal(run, run.heat, roll)


def cooled(roll: Roll, mill: MillResult | None) -> Roll:
    return roll.with_duties(partial(_duties, mill)) if mill else roll
