"""The tables of `[roll]` that say how it is made. Their defaults are our own rules."""

from typing import Annotated, Literal

from pydantic import Field

from cadroll.inputs.quantities import Angle, Number, Size, SizeOrZero, Strength, Stress
from cadroll.inputs.table import Bounds, Table

Make = Literal["bored", "cast", "built-up"]
JointKind = Literal["shrunk", "welded", "shrunk-welded"]
Ratio = Annotated[Number, Field(ge=1, le=100)]
Vickers = Annotated[Number, Field(ge=100, le=1200)]


class Boring(Table):
    recess_ratio: Ratio = Field(1.5, description="Widest recess over its opening")
    reach: Ratio = Field(10.0, description="Reach of the boring bar over its opening")


class Casting(Table):
    core_ratio: Ratio = Field(3.0, description="Widest core over its opening")
    core_shift: SizeOrZero | None = Field(None, description="Greatest shift of the core; by the length if left out")
    least_wall: Size | None = Field(
        None, description="Minimum wall thickness that can be cast; by the diameter if left out"
    )


class Chill(Table):
    depth: Size | None = Field(None, description="Depth of the chilled layer; by the diameter if left out")
    # The usual range of a white layer, from suppliers' tables.
    hardness: tuple[Vickers, Vickers] = Field(
        (460.0, 650.0), description="Minimum and maximum hardness of the layer, HV"
    )
    residual_stress: Annotated[Stress, Field(ge=0)] | None = Field(
        None, description="Residual tension at the cavity; 15% of the core's strength if left out"
    )


class Joint(Table):
    kind: JointKind = Field("shrunk", description="How the journals are held in the tube")
    diameter: Size | None = Field(None, description="Minimum diameter of the seats; clear of the fillet if left out")
    interference: Bounds | None = Field(
        None, description="Minimum and maximum interference on the diameter; what the tube bears if left out"
    )
    friction: Annotated[Number, Field(ge=0.01, le=0.5)] | None = Field(
        None, description="Coefficient of friction in the fit; 0.2 for steel and 0.16 for iron if left out"
    )
    weld_depth: Size | None = Field(None, description="Depth of the weld that locks a shrink fit")
    weld_class: Strength | None = Field(None, description="Fatigue class of the weld, FAT; 71 MPa if left out")

    @property
    def shrunk(self) -> bool:
        return self.kind != "welded"

    @property
    def welded(self) -> bool:
        return self.kind != "shrunk"


class Coolant(Table):
    union: Literal["left", "right", "none"] = Field("left", description="End that takes the rotary union")
    feed_hole: Size | None = Field(None, description="Diameter of the channels' feed holes")
    feed_angle: Annotated[Angle, Field(ge=0.25, le=1.05)] | None = Field(
        None, description="Angle of the feed holes to the axis; 30° if left out"
    )
