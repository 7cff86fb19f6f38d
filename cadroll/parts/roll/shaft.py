"""A roll as a stepped shaft under load."""

import math
from collections.abc import Iterator
from functools import cache
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import BeforeValidator, Field, TypeAdapter, WrapValidator

from cadroll.i18n import tr
from cadroll.inputs.errors import Problem
from cadroll.inputs.material import MaterialChoice
from cadroll.inputs.quantities import (
    Angle,
    Count,
    Force,
    Length,
    LineLoad,
    Number,
    Rotation,
    Size,
    SizeOrZero,
    Stress,
    Temperature,
    Torque,
)
from cadroll.inputs.table import AnyTable, Name, Table

MOST_SEGMENTS = 200
MOST_LOADS = 500
MOST_RISING = 100  # line loads; each adds many stations, and the critical speed's memory goes as their square
# Our own rules for what is still a roll.
THINNEST_WALL, THINNEST_SHARE = 0.1, 1 / 200  # mm; of the diameter
LEAST_SPAN = 0.01  # between the bearings, over the length
SHORTEST_SHARE = 1 / 50  # a barrel's, journal's or tail's length, over its diameter
MOST_END_WALL = 0.48  # of the barrel's length
EDGE_ROOM = 0.45  # the most of a step's length that a fillet or a chamfer may take


class Keyways(Table):
    count: Annotated[Count, Field(ge=0, le=2)] = Field(1, description="Number of keyways; two lie opposite")
    width: Size | None = Field(None, description="Keyway width; standard if left out")
    depth: Size | None = Field(None, description="Keyway depth in the shaft; standard if left out")
    length: Size | None = Field(None, description="Keyway length")


def _count_alone(given: Any) -> Any:
    return {"count": given} if isinstance(given, int | float | str) else given


class Channels(Table):
    count: Annotated[Count, Field(ge=3, le=120)] = Field(description="Number of drilled channels")
    diameter: Size = Field(description="Channel diameter")
    pitch_diameter: Size = Field(description="Diameter of the circle through the channels")


class Section(Table):
    diameter: Annotated[Length, Field(ge=1, le=1e5)] = Field(description="Outer diameter")
    length: Annotated[Length, Field(ge=0.001, le=1e5)] = Field(description="Length")
    bore: SizeOrZero = Field(0.0, description="Bore; 0 for solid")
    keyways: Annotated[Keyways, BeforeValidator(_count_alone, json_schema_input_type=int | Keyways)] | None = Field(
        None, description="Keyways, or just their number; by default one under each gear"
    )
    channels: Channels | None = Field(None, description="Ring of drilled channels")

    @property
    def wall(self) -> float | None:
        """None if it is solid."""
        return (self.diameter - self.bore) / 2 if self.bore else None

    def problems(self) -> Iterator[Problem]:
        return section_problems(self)


def thinnest_wall(diameter: float) -> float:
    """Below this a tube is a shell that buckles, which nothing here checks."""
    return max(THINNEST_WALL, THINNEST_SHARE * diameter)


def widest_bore(section: Section) -> float:
    """The widest bore that leaves a wall, to the outside or to the channels."""
    outside = section.channels.pitch_diameter - section.channels.diameter if section.channels else section.diameter
    return outside - 2 * thinnest_wall(section.diameter)


def section_problems(section: Section) -> Iterator[Problem]:
    if section.bore > widest_bore(section):
        message = tr(
            "a bore of {bore} mm leaves no wall; make it at most {most} mm, or enlarge the section",
            bore=section.bore,
            most=widest_bore(section),
        )
        yield Problem("bore", message)
    if 0 < section.bore < 0.1:
        yield Problem("bore", tr("{bore} mm is too small to drill; a bare number is millimetres", bore=section.bore))
    if channels := section.channels:
        wall = thinnest_wall(section.diameter)
        if channels.pitch_diameter + channels.diameter + 2 * wall > section.diameter:
            yield Problem("channels.pitch_diameter", tr("the channels break through the surface; move them inward"))
        if channels.pitch_diameter * math.sin(math.pi / channels.count) < channels.diameter + wall:
            yield Problem("channels.count", tr("the channels run into each other; use fewer or smaller ones"))
        if section.keyways and section.keyways.count:
            yield Problem("keyways", tr("a section may have keyways or channels; keep one of them"))


class Segment(Section):
    name: Name = Field(description="Name; segments of one name share their bore")


class PointForce(Table):
    at: Length = Field(description="Place, from the left end")
    horizontal: Force = Field(0.0, description="Horizontal force, along the separating force")
    vertical: Force = Field(0.0, description="Vertical force, down")


@cache
def _line_load_reader(*, pair: bool) -> TypeAdapter[Any]:
    return TypeAdapter(tuple[LineLoad, LineLoad] if pair else LineLoad)


def _one_or_pair(given: Any, _: Any) -> Any:
    """Only the form that was given is tried, so that a fault is told once."""
    return _line_load_reader(pair=isinstance(given, list | tuple)).validate_python(given)


# Even, or rising in a straight line from the first figure to the second.
Intensity = Annotated[LineLoad | tuple[LineLoad, LineLoad], WrapValidator(_one_or_pair)]


class SpreadLoad(Table):
    start: Length = Field(alias="from", description="Start, from the left end")
    end: Length = Field(alias="to", description="End, from the left end")
    horizontal: Intensity = Field(
        0.0, description="Horizontal line load, along the separating force; or one for each end"
    )
    vertical: Intensity = Field(0.0, description="Vertical line load, down; or one for each end")

    @property
    def ends(self) -> tuple[complex, complex]:
        """The load at its start and at its end, as horizontal + i·vertical."""
        pairs = (part if isinstance(part, tuple) else (part, part) for part in (self.horizontal, self.vertical))
        first, last = map(complex, *pairs)
        return first, last


def _scaled(table: AnyTable, factor: float, *keys: str) -> AnyTable:
    def times(value: Any) -> Any:
        return tuple(factor * end for end in value) if isinstance(value, tuple) else factor * value

    return table.model_copy(update={key: times(value) for key in keys if (value := getattr(table, key))})


class Load(Table):
    separating_force: Annotated[Force, Field(ge=0)] | None = Field(None, description="Separating force")
    torque: Annotated[Torque, Field(ge=0)] | None = Field(None, description="Torque that enters at the right end")
    drive_gear: Size | None = Field(None, description="Pitch diameter of the drive gear")
    friction_gears: tuple[Size, Size] | None = Field(
        None, description="Pitch diameters of the friction gears: own, mate"
    )
    torque_passed_on: Annotated[Torque, Field(ge=0)] | None = Field(
        None, description="Torque that leaves at the left end"
    )
    pinion_angle: Angle | None = Field(
        None, description="Place of the drive pinion, from the separating force toward down; the worst if left out"
    )
    forces: tuple[PointForce, ...] = Field((), max_length=MOST_LOADS, description="Point forces")
    line_loads: tuple[SpreadLoad, ...] = Field((), max_length=MOST_LOADS, description="Line loads")
    overload_factor: Annotated[Number, Field(ge=1, le=100)] | None = Field(
        None, description="Greatest forces and torques over the working ones, in refined"
    )
    self_weight: bool = Field(True, description="Count the roll's own weight")
    speed: Annotated[Rotation, Field(gt=0)] | None = Field(None, description="Speed of rotation")
    inside_temperature: Temperature | None = Field(None, description="Temperature of the cavity or the channels")
    outside_temperature: Temperature | None = Field(None, description="Temperature of the barrel's surface")
    coolant_pressure: Annotated[Stress, Field(ge=0, le=100)] | None = Field(
        None, description="Pressure of the coolant in the bore and the channels, in refined"
    )

    @property
    def temperature_drop(self) -> float:
        """From inside to outside."""
        return (self.inside_temperature or 0.0) - (self.outside_temperature or 0.0)

    @property
    def at_overload(self) -> "Load | None":
        """Weight, heat and the coolant's pressure stay as they are."""
        if (factor := self.overload_factor) is None:
            return None
        changes = {
            "forces": tuple(_scaled(force, factor, "horizontal", "vertical") for force in self.forces),
            "line_loads": tuple(_scaled(line, factor, "horizontal", "vertical") for line in self.line_loads),
        }
        return _scaled(self, factor, "separating_force", "torque", "torque_passed_on").model_copy(update=changes)

    def problems(self) -> Iterator[Problem]:
        if self.friction_gears and self.torque_passed_on is not None:
            yield Problem("torque_passed_on", tr("friction_gears already sets it; keep one of the two"))
        if self.torque is not None and (self.torque_passed_on or 0) > self.torque:
            yield Problem("torque_passed_on", tr("is more than the torque that enters; check both"))
        if (self.inside_temperature is None) != (self.outside_temperature is None):
            missing = "inside_temperature" if self.inside_temperature is None else "outside_temperature"
            yield Problem(missing, tr("missing; give both temperatures or neither"))
        if (rising := sum(line.ends[0] != line.ends[1] for line in self.line_loads)) > MOST_RISING:
            message = tr("has {count} that are not even; the limit is {most}", count=rising, most=MOST_RISING)
            yield Problem("line_loads", message)
        for index, line in enumerate(self.line_loads):
            if line.end <= line.start:
                yield Problem(f"line_loads.{index}.to", tr("must be beyond “from”; both count from the left end"))


class MachineLoad(Load):
    """A machine gives its roll an overload that is not a multiple of the working load. No file has this table."""

    overload: Load

    @property
    def at_overload(self) -> Load:
        return self.overload


class Piece(NamedTuple):
    """A section in its place. `key` is where the file gives it."""

    name: str
    key: str
    start: float
    end: float
    section: Section


class Shaft(Table):
    """The keys of `[roll]` that say what is there: its sections, its bearings and its loads."""

    material: MaterialChoice = Field(description="Material")
    barrel: Section | None = Field(None, description="Barrel")
    journal: Section | None = Field(None, description="Journal, on both sides")
    tail: Section | None = Field(None, description="Drive end, on both sides")
    segments: tuple[Segment, ...] = Field(
        (), max_length=MOST_SEGMENTS, description="Sections from left to right, in place of barrel, journal and tail"
    )
    bearings: tuple[Length, Length] | None = Field(None, description="Places of the bearings, from the left end")
    end_wall: Size | None = Field(None, description="Thickness of the barrel's end walls")
    shoulder_fillet: SizeOrZero | None = Field(None, description="Fillet from barrel to journal")
    cavity_fillet: SizeOrZero | None = Field(None, description="Fillet in the cavity's corners")
    finish: Literal["ground", "machined", "cast"] = Field("machined", description="Finish of the fillets and the bore")
    load: Load = Field(default_factory=Load, description="Loads")

    @property
    def pieces(self) -> tuple[Piece, ...]:
        """The sections from left to right."""
        named: list[tuple[str, str, Section]] = [
            (segment.name, f"segments.{index}", segment) for index, segment in enumerate(self.segments)
        ] or [
            (name, name, section)
            for name in ("tail", "journal", "barrel", "journal", "tail")
            if (section := getattr(self, name))
        ]
        pieces, start = [], 0.0
        for name, key, section in named:
            pieces.append(Piece(name, key, start, start := round(start + section.length, 9), section))
        return tuple(pieces)

    def named(self, name: str) -> list[Piece]:
        return [piece for piece in self.pieces if piece.name == name]

    @property
    def supports(self) -> tuple[float, float]:
        """The bearings' places: as given, or the journals' outer ends, or else the ends of the roll."""
        pieces = self.pieces
        if self.bearings:
            left, right = sorted(min(max(place, 0.0), pieces[-1].end) for place in self.bearings)
            return float(left), float(right)
        journals = [piece for piece in pieces if piece.name == "journal"]
        ends = journals if len(journals) > 1 else pieces
        return ends[0].start, ends[-1].end

    @property
    def seats(self) -> tuple[Piece, Piece]:
        """The section in each bearing. At a shoulder that is the one called a journal, or else the thicker one."""

        def at(place: float) -> Piece:
            touching = (piece for piece in self.pieces if piece.start - 1e-6 <= place <= piece.end + 1e-6)
            return min(touching, key=lambda p: (p.name != "journal", p.name == "barrel", -p.section.diameter))

        return at(self.supports[0]), at(self.supports[1])

    def resized(self, size: Literal["bore", "diameter"], by_name: dict[str, float]) -> Self:
        """The same roll with new bores, or new outer diameters."""

        def changed(name: str, section: Any) -> Any:
            return section.model_copy(update={size: by_name[name]}) if name in by_name else section

        if self.segments:
            return self.model_copy(update={"segments": tuple(changed(item.name, item) for item in self.segments)})
        return self.model_copy(update={name: changed(name, getattr(self, name)) for name in by_name})
