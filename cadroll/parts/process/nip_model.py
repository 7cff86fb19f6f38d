"""The `[nip]` table."""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from pydantic import Field, model_validator

from cadroll.i18n import tr
from cadroll.inputs.errors import Problem
from cadroll.inputs.quantities import Force, Measured, Number, Power, RollSpeed, Size, as_rotation
from cadroll.inputs.table import Table
from cadroll.inputs.units import RATIO
from cadroll.parts.process.melt import ProcessTemperature

LEAST_ENTRY, MOST_ENTRY = 0.05, 1e4  # our own rule
# Our own rule. At this share of the radius the parabola that stands for the rolls is a sixth too narrow.
DEEP_BANK = 0.75
# Our own rule: a figure that a search has found is beyond another only if it is this many times as large.
BEYOND = 1.001
SAME_SPEED = 2e-3  # our own rule: speeds are written to three figures
_MOST_POINTS = 50

Friction = Annotated[float, Measured(RATIO), Field(ge=1, le=5)]
PowerLimit = Annotated[Power, Field(gt=0)]


def _with_rotations(data: Any, diameter: object) -> Any:
    """A nip's table, with each surface speed in it as a rotation."""
    if isinstance(data, list | tuple):
        return [_with_rotations(item, diameter) for item in data]
    if not isinstance(data, Mapping):
        return as_rotation(data, diameter)
    inner = data.keys() & {"speed", "next", "sweep", "speeds"}
    return {**data, **{key: _with_rotations(data[key], diameter) for key in inner}}


class Setting(Table):
    """Two rolls, and the bank between them."""

    roll_diameter: Annotated[Size, Field(ge=1)] = Field(description="Roll diameter")
    width: Size = Field(description="Width of the melt on the rolls")
    gap: Size = Field(description="Gap between the rolls")
    speed: RollSpeed = Field(description="Speed of the slow roll; rpm, or m/min at its surface")
    friction: Friction = Field(
        1.0, description="Friction ratio: the fast roll's speed over the slow one's; such as 1.2 or 1:1.2"
    )
    entry: Annotated[Number, Field(ge=LEAST_ENTRY, le=MOST_ENTRY)] | None = Field(
        None, description="Entry: the bank's height over √(radius × gap)"
    )
    bank: Size | None = Field(None, description="Height of the bank above the line of centres, in place of entry")

    @model_validator(mode="before")
    @classmethod
    def _surface_speeds(cls, data: Any) -> Any:
        return _with_rotations(data, data.get("roll_diameter")) if isinstance(data, Mapping) else data

    @property
    def radius(self) -> float:
        return self.roll_diameter / 2

    @property
    def half_gap(self) -> float:
        return self.gap / 2

    @property
    def surface_speed(self) -> float:
        """Of the slow roll."""
        return self.speed * self.radius

    @property
    def nip_length(self) -> float:
        """ℓ = √(2Rh₀), the unit of entry and exit."""
        return math.sqrt(self.radius * self.gap)

    @property
    def bank_entry(self) -> float:
        """The entry, in whichever way it was given; 0 if it is left to a batch's mass."""
        return float(self.entry or (self.bank or 0) / self.nip_length)

    def problems(self) -> Iterator[Problem]:
        if self.gap >= self.radius:
            message = tr(
                "found {gap} mm; the gap must be far below the roll's radius, {radius} mm",
                gap=self.gap,
                radius=self.radius,
            )
            yield Problem("gap", message)
        if self.entry is not None and self.bank is not None:
            yield Problem("bank", tr("says the same as entry; keep one of them"))
        elif self.bank and not LEAST_ENTRY <= self.bank_entry <= MOST_ENTRY:
            message = tr(
                "found {bank} mm; at this gap wanted {least} to {most} mm",
                bank=self.bank,
                least=LEAST_ENTRY * self.nip_length,
                most=self.radius,
            )
            yield Problem("bank", message)


class NipLimits(Table):
    separating_force: Annotated[Force, Field(gt=0)] | None = Field(None, description="Allowable separating force")
    power: PowerLimit | None = Field(None, description="Allowable power in the nip")
    temperature: Annotated[ProcessTemperature, Field(gt=0)] | None = Field(
        None, description="Highest temperature that the melt may reach"
    )


class Sweep(Table):
    """A list that is left out spans the design point."""

    speeds: tuple[RollSpeed, ...] = Field((), max_length=_MOST_POINTS, description="Speeds to tabulate")
    temperatures: tuple[ProcessTemperature, ...] = Field(
        (), max_length=_MOST_POINTS, description="Melt temperatures to tabulate"
    )
    gaps: tuple[Size, ...] = Field((), max_length=_MOST_POINTS, description="Gaps to tabulate")


class NextNip(Table):
    gap: Size | None = Field(None, description="Gap between the rolls; that of the nip before if left out")
    speed: RollSpeed | None = Field(
        None, description="Speed of the slow roll; that of the roll shared with the nip before if left out"
    )
    friction: Friction = Field(
        1.0, description="Friction ratio: the fast roll's speed over the slow one's; such as 1.2 or 1:1.2"
    )
    entry: Annotated[Number, Field(ge=LEAST_ENTRY, le=MOST_ENTRY)] | None = Field(
        None, description="Entry; that of the nip before if left out"
    )
    bank: Size | None = Field(None, description="Height of the bank above the line of centres, in place of entry")


class Nip(Setting):
    next: tuple[NextNip, ...] = Field((), max_length=2, description="Second and third nip of a calender")
    isothermal: bool = Field(True, description="Hold the melt at its working temperature")
    roll_temperature: ProcessTemperature | None = Field(
        None, description="Temperature of the rolls, if not isothermal; the melt's if left out"
    )
    fast_roll_temperature: ProcessTemperature | None = Field(
        None, description="Temperature of the fast roll, if it differs"
    )
    limits: NipLimits = Field(default_factory=NipLimits, description="Limits")
    sweep: Sweep | None = Field(None, description="Force and power against speed, temperature and gap")

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        thermal = {
            "roll_temperature": self.roll_temperature,
            "fast_roll_temperature": self.fast_roll_temperature,
            "limits.temperature": self.limits.temperature,
        }
        for key, value in thermal.items():
            if self.isothermal and value is not None:
                yield Problem(key, tr("has no effect on an isothermal nip; add isothermal = false, or remove it"))
        if self.sweep and max(self.sweep.gaps, default=0) >= self.radius:
            yield Problem(
                "sweep.gaps", tr("every gap must be below the roll's radius, {radius} mm", radius=self.radius)
            )
