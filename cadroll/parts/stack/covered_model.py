"""The `[covered_roll]` table."""

from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from cadroll.i18n import tr
from cadroll.inputs.errors import Problem
from cadroll.inputs.material import MaterialChoice
from cadroll.inputs.quantities import Force, Length, Number, Safety, Size, SizeOrZero, Strength
from cadroll.inputs.table import Table
from cadroll.parts.stack.cover import Cover
from cadroll.parts.stack.cover_laws import BondedLayer, SpringBed
from cadroll.parts.stack.rolls import PlainRoll, RollShape

MOST_READINGS = 1000
LEAST_READINGS = 3


class NipRoll(PlainRoll):
    bearing_offset: SizeOrZero = Field(description="From the barrel's end to the middle of the bearing")


class NipReading(Table):
    at: SizeOrZero = Field(description="Place, from the barrel's left end")
    width: SizeOrZero = Field(description="Width of the nip impression; 0 where there is none")


def _from_pair(given: Any) -> Any:
    is_pair = isinstance(given, list | tuple) and len(given) == 2
    return {"at": given[0], "width": given[1]} if is_pair else given


class CoveredLimits(Table):
    load_variation: Annotated[Number, Field(gt=0)] | None = Field(
        None, description="Allowable spread of the line load, as a share of its mean"
    )
    skew: Annotated[Length, Field(gt=0)] | None = Field(None, description="Allowable skew over the barrel's length")
    cover_strain: Annotated[Number, Field(gt=0, le=1)] | None = Field(
        None, description="Allowable compression of the cover, as a share of its thickness"
    )
    bond_shear: Strength | None = Field(None, description="Allowable shear stress at the cover's bond")
    least_load: Annotated[Number, Field(ge=0, lt=1)] | None = Field(
        None, description="Minimum allowable line load, as a share of its mean; 0 allows lift-off"
    )
    nip_pressure: Strength | None = Field(None, description="Allowable pressure in the nip")
    deflection: Annotated[Length, Field(gt=0)] | None = Field(None, description="Allowable bow of the covered roll")
    stress: Strength | None = Field(None, description="Allowable stress; the material's if left out")
    fatigue_safety: Safety | None = Field(None, description="Minimum fatigue safety factor; 1.5 in refined if left out")


class CoveredRoll(Table):
    material: MaterialChoice = Field(description="Material of the rolls")
    barrel_length: Annotated[Size, Field(ge=1)] = Field(description="Barrel length")
    roll: NipRoll = Field(description="Covered roll; its diameter is over the cover")
    cover: Cover = Field(description="Cover of the roll")
    mate: NipRoll = Field(description="Mate roll")
    force: Annotated[Force, Field(ge=1)] | None = Field(None, description="Force in the nip")
    skew: Length | None = Field(None, description="Skew over the barrel's length; positive is tighter on the right")
    nip_widths: tuple[Annotated[NipReading, BeforeValidator(_from_pair)], ...] = Field(
        (), max_length=MOST_READINGS, description="Nip widths measured along the roll"
    )
    limits: CoveredLimits = Field(default_factory=CoveredLimits, description="Limits")

    @property
    def shapes(self) -> tuple[RollShape, RollShape]:
        """The covered roll and its mate."""
        material, length = self.material, self.barrel_length
        return (
            self.roll.shape(material, length, self.roll.bearing_offset, cover=self.cover.thickness),
            self.mate.shape(material, length, self.mate.bearing_offset),
        )

    @property
    def radii(self) -> tuple[float, float]:
        return self.roll.diameter / 2, self.mate.diameter / 2

    @property
    def layer(self) -> BondedLayer:
        return BondedLayer(self.radii, self.cover.thickness, self.cover.youngs_modulus, self.cover.poissons_ratio)

    @property
    def springs(self) -> SpringBed:
        return SpringBed(self.radii, self.cover.thickness, self.cover.youngs_modulus)

    def problems(self) -> Iterator[Problem]:
        thickness = self.cover.thickness
        if thickness > 0.4 * self.roll.diameter:
            message = tr(
                "{found} mm leaves too little core in a roll of {diameter} mm; give at most {most} mm",
                found=thickness,
                diameter=self.roll.diameter,
                most=0.4 * self.roll.diameter,
            )
            yield Problem("cover.thickness", message)
            return
        for key, roll, cover in (("roll", self.roll, thickness), ("mate", self.mate, 0.0)):
            yield from roll.fit_problems(key, self.barrel_length, roll.bearing_offset, cover)
        if -self.roll.crown >= thickness:
            message = tr(
                "{found} mm grinds away half of the cover or more; give a shallower hollow", found=self.roll.crown
            )
            yield Problem("roll.crown", message)
        if self.skew and abs(self.skew) > self.barrel_length / 20:
            message = tr(
                "{found} mm is too much for this barrel; give at most ±{most} mm",
                found=self.skew,
                most=self.barrel_length / 20,
            )
            yield Problem("skew", message)
        if self.nip_widths:
            yield from self._reading_problems()
        elif self.force is None:
            yield Problem("force", tr("missing; give the force, or the measured nip_widths"))

    def _reading_problems(self) -> Iterator[Problem]:
        if self.skew is not None:
            yield Problem("skew", tr("is found from nip_widths; leave one of the two out"))
        smaller = min(self.roll.diameter, self.mate.diameter)
        seen: set[float] = set()
        for index, reading in enumerate(self.nip_widths):
            key = f"nip_widths.{index}"
            if reading.at > self.barrel_length:
                message = tr(
                    "{found} mm is off the barrel; give 0 to {most} mm", found=reading.at, most=self.barrel_length
                )
                yield Problem(f"{key}.at", message)
            elif round(reading.at, 3) in seen:
                yield Problem(f"{key}.at", tr("{found} mm is given twice; keep one reading", found=reading.at))
            seen.add(round(reading.at, 3))
            if reading.width >= smaller:
                message = tr(
                    "a nip of {found} mm is wider than its rolls, the smaller of which is {diameter} mm; "
                    "check the reading and its unit",
                    found=reading.width,
                    diameter=smaller,
                )
                yield Problem(f"{key}.width", message)
        if (count := sum(reading.width >= 0.001 for reading in self.nip_widths)) < LEAST_READINGS:
            message = tr(
                "readings with an impression: {found}; give at least {least}", found=count, least=LEAST_READINGS
            )
            yield Problem("nip_widths", message)
