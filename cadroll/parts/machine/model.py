"""The `[machine]` table."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from cadroll.catalogue import Context
from cadroll.i18n import tr
from cadroll.inputs.errors import Problem, suggestion
from cadroll.inputs.quantities import (
    Angle,
    Count,
    Force,
    LineLoad,
    MassFlow,
    Number,
    Power,
    Rotation,
    Size,
    Strength,
    Time,
    Torque,
)
from cadroll.inputs.table import Name, Table
from cadroll.standards.elements import roller_bearings

Service = Literal["granulating", "mixing", "calendering", "warming", "cracking"]
Steel = Literal["tempered", "surface-hardened", "carburised"]
Teeth = Annotated[Count, Field(ge=10, le=300)]
Rating = Annotated[Force, Field(ge=1)]
TorqueRating = Annotated[Torque, Field(ge=1)]
_FINEST_PITCH, _FINEST_SHARE = 1.0, 40  # mm; and pitches in a diameter. Our own rule
_BUSH_KEYS, _ROLLER_KEYS = ("bronze", "length", "clearance"), ("designation", "outside", "life")


def _together(table: Table, *keys: str) -> Iterator[Problem]:
    missing = [key for key in keys if getattr(table, key) is None]
    if len(missing) < len(keys):
        yield from (Problem(key, tr("missing; give {keys} together", keys=", ".join(keys))) for key in missing)


class Bearings(Table):
    kind: Literal["bush", "roller"] | None = Field(
        None, description="Kind of bearing; a bronze bush, if one will do, if left out"
    )
    bronze: Literal["C93200", "C95400"] | None = Field(None, description="Bronze of a bush")
    length: Size | None = Field(None, description="Length of a bush")
    clearance: Size | None = Field(None, description="Clearance of a cold bush, on the diameter")
    designation: Name | None = Field(None, description="Spherical roller bearing from the built-in table")
    outside: Size | None = Field(None, description="Outside diameter of another roller bearing")
    width: Size | None = Field(None, description="Width of that bearing")
    dynamic_rating: Rating | None = Field(None, description="Dynamic rating of that bearing")
    static_rating: Rating | None = Field(None, description="Static rating of that bearing")
    life: Annotated[Time, Field(ge=3600)] | None = Field(
        None, description="Minimum life of a roller bearing; 30 000 h if left out"
    )

    def _given(self, keys: tuple[str, ...]) -> list[str]:
        return [key for key in keys if getattr(self, key)]

    @property
    def asked(self) -> Literal["bush", "roller"] | None:
        """The kind that the file names, or that its keys belong to."""
        return self.kind or ("roller" if self._given(_ROLLER_KEYS) else "bush" if self._given(_BUSH_KEYS) else None)

    def problems(self) -> Iterator[Problem]:
        yield from _together(self, "outside", "width", "dynamic_rating", "static_rating")
        for key in self._given(_BUSH_KEYS if self.asked == "roller" else _ROLLER_KEYS):
            yield Problem(key, tr("belongs to the other kind of bearing; remove it"))
        names = [bearing.name for bearing in roller_bearings()]
        if self.designation and self.outside:
            yield Problem("designation", tr("sets the same thing as {other}; keep one of them", other="outside"))
        elif self.designation and self.designation not in names:
            cure = suggestion(self.designation, names)
            yield Problem("designation", tr("found “{found}”; {cure}", found=self.designation, cure=cure))


class Screws(Table):
    diameter: Annotated[Size, Field(ge=6)] | None = Field(None, description="Diameter of the trapezoidal thread")
    pitch: Size | None = Field(None, description="Pitch of the thread; the standard one if left out")
    nut_length: Size | None = Field(None, description="Length of the nut")
    nut_pressure: Strength | None = Field(None, description="Allowable pressure on the thread; 18 MPa if left out")
    torque: TorqueRating | None = Field(None, description="Torque that the handwheel or the gap drive gives")

    def problems(self) -> Iterator[Problem]:
        if self.pitch:
            yield from _together(self, "diameter", "pitch")
        if self.pitch and self.diameter and self.pitch > self.diameter / 2:
            yield Problem("pitch", tr("is more than half the diameter; make it smaller"))
        if self.pitch and self.diameter and self.pitch < (least := max(_FINEST_PITCH, self.diameter / _FINEST_SHARE)):
            yield Problem("pitch", tr("is finer than such threads are cut; make it {least} mm or more", least=least))


class Breaker(Table):
    diameter: Size | None = Field(None, description="Diameter that is punched out of the plate")
    thickness: Size | None = Field(None, description="Thickness of the plate")
    tensile_strength: Annotated[Strength, Field(ge=50, le=500)] | None = Field(
        None, description="Tensile strength of the plate's grey iron; 300 MPa if left out, or less for a light load"
    )

    def problems(self) -> Iterator[Problem]:
        if self.thickness:
            yield from _together(self, "diameter", "thickness")


class Gears(Table):
    module: Annotated[Size, Field(ge=0.2, le=100)] | None = Field(None, description="Module")
    teeth: tuple[Teeth, Teeth] | None = Field(None, description="Teeth of the smaller gear and of the larger")
    width: Size | None = Field(None, description="Face width")
    steel: Steel | None = Field(None, description="Heat treatment of the teeth")


class Drive(Table):
    motor_power: Annotated[Power, Field(ge=1e3)] | None = Field(None, description="Rated power of the motor")
    motor_speed: Annotated[Rotation, Field(ge=1, le=1e3)] | None = Field(None, description="Speed of the motor")
    reducer_ratio: Annotated[Number, Field(ge=1, le=1e5)] | None = Field(None, description="Ratio of the reducer")
    reducer_torque: TorqueRating | None = Field(None, description="Rated output torque of the reducer")
    pinion_shaft: Annotated[Size, Field(ge=3)] | None = Field(None, description="Diameter of the pinion's shaft")
    casting_wall: Annotated[Size, Field(ge=1)] | None = Field(
        None, description="Thickness of the walls and feet of the pedestal and of the drive's base"
    )
    brake_torque: TorqueRating | None = Field(None, description="Torque of the brake, on the motor's shaft")
    brake_delay: Annotated[Time, Field(ge=0, le=10)] | None = Field(
        None, description="Time until the brake grips; 0.2 s if left out"
    )
    stop_angle: Annotated[Angle, Field(ge=0.01)] | None = Field(
        None, description="Angle within which the fastest roll must stop; by 29 CFR 1910.216 if left out"
    )


class Bed(Table):
    thickness: Annotated[Size, Field(ge=1)] | None = Field(
        None, description="Thickness of the bed's top and of its flanges"
    )


class Guides(Table):
    leaf: Annotated[Size, Field(ge=0.5)] | None = Field(None, description="Thickness of a leaf")
    hanger: Annotated[Size, Field(ge=0.5)] | None = Field(None, description="Thickness of a hanger")
    bar: Annotated[Size, Field(ge=2)] | None = Field(None, description="Side of the square bar")


class Barrel(Table):
    diameter: Annotated[Size, Field(ge=40, le=1200)] | None = Field(None, description="Diameter of the barrel")
    length: Annotated[Size, Field(ge=40, le=6000)] | None = Field(None, description="Length of the barrel")


class Machine(Table):
    """With `kind`, `barrel`, `head` or `output`, the file is a brief, and the rest of the machine is derived."""

    kind: Literal["mill", "calender"] | None = Field(None, description="Kind of machine, to derive it whole")
    barrel: Barrel | None = Field(None, description="Barrel of each roll, to derive the machine from")
    output: Annotated[MassFlow, Field(ge=1e-12, le=1)] | None = Field(
        None, description="Output; with no barrel, the usual size that gives it is taken"
    )
    head: Literal["side", "bottom"] | None = Field(None, description="Granulating head to derive")
    duty: Service | None = Field(None, description="Duty of the machine; from its process and its frame if left out")
    service_factor: Annotated[Number, Field(ge=1, le=10)] | None = Field(
        None, description="Working load over the melt's steady load; the duty's if left out"
    )
    overload_line_load: Annotated[LineLoad, Field(gt=0)] | None = Field(
        None, description="Line load of a cold lump; as built machines have it if left out"
    )
    driven: Literal["rear", "front"] | None = Field(None, description="Driven roll of a mill; the rear one if left out")
    widest_gap: Size | None = Field(None, description="Widest gap; as far as the gears and the frame allow if left out")
    bearings: Bearings = Field(default_factory=Bearings, description="Bearings")
    screws: Screws = Field(default_factory=Screws, description="Gap screws")
    breaker: Breaker = Field(default_factory=Breaker, description="Breaker plates")
    friction_gears: Gears = Field(default_factory=Gears, description="Friction gears")
    drive_gears: Gears = Field(default_factory=Gears, description="Pinion and drive gear")
    drive: Drive = Field(default_factory=Drive, description="Motor, reducer and brake")
    bed: Bed = Field(default_factory=Bed, description="Bed")
    guides: Guides = Field(default_factory=Guides, description="Stock guides")

    @property
    def sets_loads(self) -> bool:
        return bool(self.duty or self.service_factor or self.overload_line_load)


def machine_of(context: Context) -> Machine:
    return context.table(Machine) or Machine()
