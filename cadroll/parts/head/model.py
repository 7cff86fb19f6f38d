"""The `[head]` table."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any, Literal

from pydantic import Field, model_validator

from cadroll.i18n import tr
from cadroll.inputs.bounds import BoundedSize, SizeBounds
from cadroll.inputs.errors import Problem
from cadroll.inputs.material import MaterialChoice
from cadroll.inputs.quantities import Count, Force, Length, MassFlow, Number, RollSpeed, Strength, as_rotation
from cadroll.inputs.table import Sizes, Table

# The sizes that the flow depends on and the optimiser may vary, as table and key.
SIZES = (
    ("shoe", "width"), ("shoe", "gap"), ("shoe", "length"),
    ("channel", "diameter"), ("channel", "length"), ("die", "diameter"), ("die", "length"),
)  # fmt: skip
SMALLEST = {"width": 2.0, "gap": 0.05, "length": 1.0, "diameter": 0.2}
LARGEST = 5000.0
# The groove that gathers the melt from the slit, over the channel's diameter.
COLLECTOR = 1.5
MOST_WETTED = math.radians(240)

Run = Annotated[Length, Field(ge=SMALLEST["length"], le=LARGEST)]
Hole = Annotated[Length, Field(ge=SMALLEST["diameter"], le=LARGEST)]


class Shoe(Table):
    width: Annotated[Length, Field(ge=SMALLEST["width"], le=LARGEST)] = Field(description="Slit width")
    gap: Annotated[Length, Field(ge=SMALLEST["gap"], le=LARGEST)] = Field(description="Slit depth")
    length: Run = Field(description="Slit length, along the roll's surface")
    wall: Run | None = Field(None, description="Wall behind the slit; sized if left out")
    side_wall: Run | None = Field(None, description="Wall beside the slit and round the die; sized if left out")


class Channel(Table):
    diameter: Hole = Field(description="Diameter of the round channel")
    length: Run = Field(description="Length of the round channel")


class Die(Table):
    diameter: Hole = Field(description="Diameter of a die hole")
    length: Run = Field(description="Length of a die hole")
    holes: Annotated[Count, Field(ge=1, le=200)] = Field(1, description="Number of die holes")
    swell: Annotated[Number, Field(ge=0.2, le=5)] | None = Field(
        None, description="Strand diameter over hole diameter; 1 if left out"
    )


class Spring(Table):
    force: Annotated[Force, Field(ge=1, le=1e9)] | None = Field(None, description="Spring force; sized if left out")
    wire: Run | None = Field(None, description="Wire diameter; sized if left out")
    diameter: Run | None = Field(None, description="Mean coil diameter")
    coils: Annotated[Count, Field(ge=2, le=30)] = Field(4, description="Active coils")

    def problems(self) -> Iterator[Problem]:
        if (self.wire is None) != (self.diameter is None):
            message = tr("missing; give the wire and the coil diameter together, or neither")
            yield Problem("diameter" if self.wire else "wire", message)
        elif self.wire and self.diameter:
            least, most = max(3 * self.wire, self.wire + 6), 16 * self.wire
            if not least <= self.diameter <= most:
                message = tr(
                    "found {found} mm; this wire can be coiled to between {least} and {most} mm",
                    found=self.diameter,
                    least=least,
                    most=most,
                )
                yield Problem("diameter", message)


class Limits(Table):
    margin: Annotated[Number, Field(ge=0, le=10)] | None = Field(
        None, description="Share by which the largest throughput must exceed the throughput"
    )
    stress: Strength | None = Field(None, description="Allowable stress; the material's if left out")
    spring_stress: Strength | None = Field(None, description="Allowable shear stress in the closed spring")
    spring_hold: Annotated[Number, Field(ge=1, le=10)] | None = Field(
        None, description="Minimum ratio of the spring force to the melt's lift"
    )


class PassageBounds(Table):
    diameter: SizeBounds | None = Field(None, description="Minimum and maximum diameter")
    length: SizeBounds | None = Field(None, description="Minimum and maximum length")


class ShoeBounds(Table):
    width: SizeBounds | None = Field(None, description="Minimum and maximum slit width")
    gap: SizeBounds | None = Field(None, description="Minimum and maximum slit depth")
    length: SizeBounds | None = Field(None, description="Minimum and maximum slit length")


class Optimise(Table):
    shoe: ShoeBounds = Field(default_factory=ShoeBounds, description="Bounds on the shoe")
    channel: PassageBounds = Field(default_factory=PassageBounds, description="Bounds on the channel")
    die: PassageBounds = Field(default_factory=PassageBounds, description="Bounds on the die")
    sizes: Sizes = Field("mm", description="Sizes to round to")

    @property
    def bounds(self) -> list[SizeBounds | None]:
        """In the order of `SIZES`."""
        return [getattr(getattr(self, table), key) for table, key in SIZES]


class Head(Table):
    kind: Literal["side", "bottom"] = Field(description="Side head on a spring, or bottom head under the nip")
    roll_diameter: Annotated[Length, Field(ge=10, le=LARGEST)] = Field(description="Diameter of the front roll")
    speed: RollSpeed = Field(description="Speed of the front roll; rpm, or m/min at its surface")
    throughput: Annotated[MassFlow, Field(ge=1e-11, le=1)] | None = Field(
        None, description="Throughput; the mill's output if left out"
    )
    shoe: Shoe = Field(description="Shoe")
    channel: Channel = Field(description="Round channel")
    die: Die = Field(description="Die")
    end_correction: Annotated[Number, Field(ge=0, le=100)] | None = Field(
        None, description="Entry loss of a passage, in radii of added length"
    )
    material: MaterialChoice | None = Field(None, description="Material")
    spring: Spring = Field(default_factory=Spring, description="Spring of the side head")
    limits: Limits = Field(default_factory=Limits, description="Limits")
    optimise: Optimise = Field(default_factory=Optimise, description="Minimum and maximum sizes")

    @model_validator(mode="before")
    @classmethod
    def _surface_speed(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        return {**data, "speed": as_rotation(data.get("speed"), data.get("roll_diameter"))}

    @property
    def radius(self) -> float:
        return self.roll_diameter / 2

    @property
    def sizes(self) -> tuple[float, ...]:
        """In the order of `SIZES`."""
        return tuple(float(getattr(getattr(self, table), key)) for table, key in SIZES)

    @property
    def bounded(self) -> dict[tuple[str, str], BoundedSize]:
        """Those of `SIZES` that the file bounds. Shares are of this head's sizes."""
        return {
            place: BoundedSize(".".join(("optimise", *place)), bounds, size, self.roll_diameter)
            for place, bounds, size in zip(SIZES, self.optimise.bounds, self.sizes, strict=True)
            if bounds
        }

    def resized(self, sizes: Sequence[float]) -> "Head":
        changes: dict[str, dict[str, float]] = {}
        for (table, key), size in zip(SIZES, sizes, strict=True):
            changes.setdefault(table, {})[key] = float(size)
        return self.model_copy(
            update={table: getattr(self, table).model_copy(update=keys) for table, keys in changes.items()}
        )

    @property
    def collector_angle(self) -> float:
        """The arc of the roll that the collector covers."""
        return 4 * math.asin(min(1.0, COLLECTOR * self.channel.diameter / 4 / (self.radius + self.shoe.gap)))

    @property
    def wetted_angle(self) -> float:
        return self.shoe.length / self.radius + self.collector_angle

    def fits(self) -> dict[str, float]:
        """Each size that the head's shape limits, as a share of its limit."""
        return {
            "shoe.gap": self.shoe.gap / (self.radius / 4),
            "channel.diameter": self.channel.diameter / min(0.9 * self.shoe.width, self.radius),
            "shoe.length": self.wetted_angle / MOST_WETTED,
        }

    def _bound_problems(self) -> Iterator[Problem]:
        for (_, key), size in self.bounded.items():
            yield from size.problems()
            low, high = size.span
            if low < SMALLEST[key] or high > LARGEST:
                message = tr(
                    "found [{low}, {high}]; keep both between {least} and {most} mm",
                    low=low,
                    high=high,
                    least=SMALLEST[key],
                    most=LARGEST,
                )
                yield Problem(size.key, message)

    def problems(self) -> Iterator[Problem]:
        yield from self._bound_problems()
        cures = {
            "shoe.gap": tr(
                "found {found} mm; keep the slit's depth under a quarter of the roll's radius", found=self.shoe.gap
            ),
            "channel.diameter": tr(
                "found {found} mm; keep it under the roll's radius and 0.9 of the slit's width",
                found=self.channel.diameter,
            ),
            "shoe.length": tr(
                "found {found} mm; the melt would cover {angle}° of the roll, and {most}° is the most",
                found=self.shoe.length,
                angle=math.degrees(self.wetted_angle),
                most=math.degrees(MOST_WETTED),
            ),
        }
        yield from (Problem(key, cures[key]) for key, share in self.fits().items() if share > 1)
        if self.kind == "bottom" and self.spring != Spring():
            yield Problem("spring", tr('a bottom head has no spring; remove the table, or write kind = "side"'))
