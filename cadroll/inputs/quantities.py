"""Field types for input tables. Each reads a value with its unit and holds a float in the inside unit.

Add a range with pydantic's own constraints: `Annotated[Length, Field(gt=0)]`.
A part that needs another dimension declares it the same way: `Annotated[float, Measured(Dimension(...))]`.
"""

from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import CoreSchema, core_schema

from cadroll.i18n import tr
from cadroll.inputs import units
from cadroll.inputs.numbers import split_number
from cadroll.inputs.units import Dimension


class Reading(float):
    """A float that remembers its dimension, so that a report can list any input with its unit."""

    dimension: Dimension
    bare = False  # it was given with no unit


@dataclass(frozen=True)
class Measured:
    dimension: Dimension

    def reading(self, value: float) -> Reading:
        """Of a value that is in the inside unit."""
        reading = Reading(value)
        reading.dimension = self.dimension
        return reading

    def _read(self, given: object) -> Reading:
        if isinstance(given, Reading):
            return self.reading(given)
        reading = self.reading(self.dimension.read(given))
        reading.bare = not (isinstance(given, str) and split_number(given)[1])
        return reading

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self._read)

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        bare = self.dimension.bare is not None
        symbols = {"x-unit": self.dimension.usual, "x-inside": self.dimension.inside}
        return {"type": ["number", "string"] if bare else "string", **symbols}


def _whole(given: object) -> int:
    value = units.NUMBER.read(given)
    if not value.is_integer():
        raise ValueError(tr("found “{found}”; wanted a whole number", found=str(given)))
    return int(value)


def as_rotation(speed: object, diameter: object) -> object:
    """A roll's speed as a file gives it, with a surface speed made a rotation. Anything else is left to validation."""
    try:
        surface = units.SPEED.read(speed)
    except ValueError:
        return speed
    try:
        rotation = 2 * surface / units.LENGTH.read(diameter)
    except (ValueError, ZeroDivisionError):
        rotation = 1.0  # The fault is the diameter's, and is told there.
    return Measured(units.ROLL_SPEED).reading(rotation)


Count = Annotated[int, BeforeValidator(_whole)]
Number = Annotated[float, Measured(units.NUMBER)]
Length = Annotated[float, Measured(units.LENGTH)]
Area = Annotated[float, Measured(units.AREA)]
Volume = Annotated[float, Measured(units.VOLUME)]
Inertia = Annotated[float, Measured(units.INERTIA)]
Force = Annotated[float, Measured(units.FORCE)]
LineLoad = Annotated[float, Measured(units.LINE_LOAD)]
Torque = Annotated[float, Measured(units.TORQUE)]
Stress = Annotated[float, Measured(units.STRESS)]
Modulus = Annotated[float, Measured(units.MODULUS)]
Consistency = Annotated[float, Measured(units.CONSISTENCY)]
Mass = Annotated[float, Measured(units.MASS)]
Density = Annotated[float, Measured(units.DENSITY)]
MassFlow = Annotated[float, Measured(units.MASS_FLOW)]
Time = Annotated[float, Measured(units.TIME)]
Rotation = Annotated[float, Measured(units.ROTATION)]
RollSpeed = Annotated[float, Measured(units.ROLL_SPEED), Field(ge=1e-4, le=1e3)]
Angle = Annotated[float, Measured(units.ANGLE)]
Slope = Annotated[float, Measured(units.SLOPE)]
Power = Annotated[float, Measured(units.POWER)]
Temperature = Annotated[float, Measured(units.TEMPERATURE), Field(ge=-100)]
PerKelvin = Annotated[float, Measured(units.PER_KELVIN)]
Conductivity = Annotated[float, Measured(units.CONDUCTIVITY)]

Size = Annotated[Length, Field(ge=0.01, le=1e5)]
SizeOrZero = Annotated[Length, Field(ge=0, le=1e5)]
Strength = Annotated[Stress, Field(ge=1e-6)]
Safety = Annotated[Number, Field(ge=1, le=100)]
