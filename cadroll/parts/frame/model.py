"""The `[frame]` table, of three kinds."""

import math
from collections.abc import Collection, Iterator, Mapping
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, ConfigDict, Field

from cadroll.i18n import tr
from cadroll.inputs.bounds import BoundedSize, Share, SizeBounds
from cadroll.inputs.errors import Problem, suggestion
from cadroll.inputs.material import Material, MaterialChoice
from cadroll.inputs.quantities import Force, Length, LineLoad, Number, Size, SizeOrZero, Strength, Torque
from cadroll.inputs.table import Name, Sizes, Table
from cadroll.parts.frame.section import Section
from cadroll.sizing.variables import Variable

MOST_MEMBERS = 120
MOST_LOADS = 500
SHORTEST = 0.01  # mm; our own rule: two places that are nearer are one
SIZE_PREFIXES = ("", "widths.", "walls.")  # of the keys of bounds, by the row of `Section.sizes`

Coordinate = Annotated[Length, Field(ge=-1e6, le=1e6)]
Movement = Annotated[Length, Field(ge=1e-9)]
Push = Annotated[Force, Field(ge=0)]
Factor = Annotated[Number, Field(ge=1, le=1000)]


class Limits(Table):
    stress: Strength | None = Field(None, description="Allowable stress; the material's if left out")
    tension: Strength | None = Field(None, description="Allowable stress on a stretched face, if it differs")
    compression: Strength | None = Field(None, description="Allowable stress on a compressed face, if it differs")
    tie_stress: Strength | None = Field(None, description="Allowable stress in a tie")
    opening: Movement | None = Field(None, description="Allowable opening under load")
    displacement: Movement | None = Field(None, description="Allowable displacement of any point")
    min_wall: Size | None = Field(None, description="Minimum wall thickness")
    buckling_safety: Factor | None = Field(
        None, description="Minimum safety factor against buckling; 3, or 5 for grey iron, if left out"
    )
    overload_safety: Factor | None = Field(
        None, description="Minimum safety factor at overload; 1.25, or 1.5 for grey iron, if left out"
    )
    fatigue_safety: Factor | None = Field(
        None, description="Minimum fatigue safety factor at a hot spot; 1.5 if left out"
    )
    pouring_wall: Size | None = Field(
        None, description="Minimum wall thickness that can be poured; by the frame's size if left out"
    )
    fitting_width: Size | None = Field(
        None,
        description="Maximum width that a boss or a cap's seat may grow to; what a head's carrier leaves if left out",
    )
    wall_ratio: Factor | None = Field(
        None, description="Maximum ratio of the thickest wall to the thinnest; 4 if left out"
    )


class Optimise(Table):
    """Any other key is a member's name, or a section's in a custom frame, with the least and the most height."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, SizeBounds]

    sizes: Sizes = Field("mm", description="Sizes to round to")
    widths: dict[Name, SizeBounds] = Field(default_factory=dict, description="Minimum and maximum width, by member")
    walls: dict[Name, SizeBounds] = Field(
        default_factory=dict, description="Minimum and maximum web, by member; the flanges keep their ratio to it"
    )

    @property
    def rows(self) -> tuple[Mapping[str, SizeBounds], ...]:
        """In the order of `Section.sizes`."""
        return self.__pydantic_extra__, self.widths, self.walls

    @property
    def bounded(self) -> bool:
        return any(self.rows)


class AnyFrame(Table):
    kind: str = Field(description="Kind of frame")
    material: MaterialChoice = Field(description="Material")
    tie_material: MaterialChoice | None = Field(None, description="Material of a tie, if it differs")
    solid_model: bool = Field(True, description="Prove a mill or calender frame by a 3D model; in refined")
    corner_radius: Size | None = Field(None, description="Radius of the inner corners")
    overload_factor: Factor | None = Field(None, description="Overload, as a multiple of every load; in refined")
    limits: Limits = Field(default_factory=Limits, description="Limits")
    optimise: Optimise = Field(default_factory=Optimise, description="Minimum and maximum height, by member")

    def material_of(self, tie: bool) -> Material:
        return self.tie_material if tie and self.tie_material else self.material

    @property
    def member_sections(self) -> dict[str, Section]:
        raise NotImplementedError

    @property
    def named_sections(self) -> dict[str, Section]:
        """By each name that may have bounds."""
        return self.member_sections

    @property
    def bounded(self) -> dict[str, BoundedSize]:
        """By the key under `optimise`, such as "post" or "widths.post"."""
        sections = self.named_sections
        return {
            prefix + name: BoundedSize(f"optimise.{prefix}{name}", bounds, sections[name].sizes[row], None)
            for row, (prefix, given) in enumerate(zip(SIZE_PREFIXES, self.optimise.rows, strict=True))
            for name, bounds in given.items()
            if name in sections
        }

    def most_for(self, key: str, unbounded: float = 0.0) -> float:
        return self.bounded[key].span[1] if key in self.bounded else unbounded


class RollFrame(AnyFrame):
    """A frame with a window for bearing blocks. `cadroll.parts.frame.window` has the defaults."""

    span: Size = Field(description="Span between the posts' axes")
    force: Push | None = Field(None, description="Force of one nip on this frame; the roll's reaction if left out")
    roll_centres: Size | None = Field(None, description="Distance between the rolls' centres")
    block_width: Size | None = Field(None, description="Width of a chock")
    block_height: Size | None = Field(None, description="Minimum height of a chock, centred on its roll")
    travel: SizeOrZero | None = Field(None, description="Travel of a chock, to open the gap")
    screw_diameter: Size | None = Field(None, description="Bore for a gap screw")
    post: Section = Field(description="Section of the housing posts")


def _span_problems(size: BoundedSize, sizes: Sizes) -> Iterator[Problem]:
    if any(isinstance(end, Share) and end.of_diameter for end in size.bounds):
        yield Problem(size.key, tr('a frame has no diameter; give millimetres, or a share of the size such as "80%"'))
    elif faults := list(size.problems()):
        yield from faults
    elif size.span[0] < SHORTEST:
        yield Problem(
            size.key, tr("found a least size of {least} mm; a section needs more than that", least=size.span[0])
        )
    else:
        yield from Variable(size.key, size.key, *size.span, sizes).problems()


def _bounds_problems(frame: AnyFrame) -> Iterator[Problem]:
    sections = frame.named_sections
    for prefix, given in zip(SIZE_PREFIXES, frame.optimise.rows, strict=True):
        for name in given:
            key, known = f"optimise.{prefix}{name}", [*sections, *(() if prefix else ("sizes", "widths", "walls"))]
            if name not in sections:
                yield Problem(key, tr("unknown key; {cure}", cure=suggestion(name, known)))
            elif (prefix and sections[name].bare) or (prefix == "walls." and not sections[name].plates.webs):
                yield Problem(key, tr("does not belong to the shape “{shape}”; remove it", shape=sections[name].shape))
            else:
                yield from _span_problems(frame.bounded[prefix + name], frame.optimise.sizes)


def _below(key: str, value: float, most: float, reason: str) -> Iterator[Problem]:
    if value > most - SHORTEST:
        yield Problem(
            key, tr("found {found} mm; wanted under {most} mm, {reason}", found=value, most=most, reason=reason)
        )


def _blocks_apart(frame: RollFrame, keys: tuple[str, ...]) -> Iterator[Problem]:
    for key in keys:
        if frame.roll_centres and (size := getattr(frame, key)) and size > frame.roll_centres:
            message = tr(
                "found {found} mm, so the chocks would overlap; wanted at most roll_centres, {most} mm",
                found=size,
                most=frame.roll_centres,
            )
            yield Problem(key, message)


class MillFrame(RollFrame):
    kind: Literal["mill"] = Field(description="Kind of frame")
    height: Size = Field(description="Height from the base's axis to the cap's line of pull")
    legs: SizeOrZero = Field(0.0, description="Length of the legs, from the base's axis to clamped feet")
    tie_offset: SizeOrZero = Field(0.0, description="Height of the cap's axis above its line of pull")
    upright_forces: tuple[tuple[Force, Force], ...] = Field(
        (),
        max_length=2,
        description="Upward force on the rear and on the front chock; a pair for each frame",
    )
    base: Section = Field(description="Section of the base")
    tie: Section = Field(description="Section of the housing cap, or of the cross tie")

    @property
    def member_sections(self) -> dict[str, Section]:
        return {"post": self.post, "base": self.base, "tie": self.tie}

    def problems(self) -> Iterator[Problem]:
        yield from _bounds_problems(self)
        yield from _blocks_apart(self, ("block_width",))
        if 0 < self.legs < SHORTEST:
            yield Problem("legs", tr("found {found} mm; write 0 for a frame with no legs", found=self.legs))


class CalenderFrame(RollFrame):
    kind: Literal["calender"] = Field(description="Kind of frame")
    height: Size = Field(description="Height between the axes of the bottom and the top beam")
    head_height: Size = Field(description="Height of the head that holds the two upper rolls, between axes")
    overhang: Size = Field(description="Overhang of the head, between axes")
    side_force: Push | None = Field(None, description="Force of the offset roll's nip, if it differs")
    tie_level: Size | None = Field(None, description="Height of the tie; between the two lower rolls if left out")
    beam: Section = Field(description="Section of the beams")
    tie: Section | None = Field(None, description="Section of the housing cap, or of the cross tie")

    @property
    def member_sections(self) -> dict[str, Section]:
        return {"post": self.post, "beam": self.beam} | ({"tie": self.tie} if self.tie else {})

    @property
    def centres(self) -> float:
        """By default the lowest roll is as far from its beam as the upper ones are from theirs."""
        return self.roll_centres or (self.height - self.head_height) / 2

    @property
    def upper_axis(self) -> float:
        return self.height - self.head_height / 2

    @property
    def tie_axis(self) -> float:
        return self.tie_level or self.upper_axis - 1.5 * self.centres

    def problems(self) -> Iterator[Problem]:
        yield from _bounds_problems(self)
        yield from _blocks_apart(self, ("block_width", "block_height"))
        found = list(_below("head_height", self.head_height, self.height, tr("the frame's height")))
        found = found or list(_below("roll_centres", self.centres, self.upper_axis / 2, tr("for three rolls to fit")))
        if self.tie and not found:
            found += _below("tie_level", self.tie_axis, self.height - self.head_height, tr("the head's lower beam"))
        yield from found
        if self.tie_level and not self.tie:
            yield Problem("tie_level", tr("needs a tie; add its section, or remove this key"))


def _both_or_neither(given: Any) -> Any:
    return ("both" if given else "none") if isinstance(given, bool) else given


class Member(Table):
    name: Name = Field(description="Name of the member")
    start: Name = Field(alias="from", description="Node at its start")
    end: Name = Field(alias="to", description="Node at its end")
    section: Name = Field(description="Name of its section")
    pinned: Annotated[Literal["none", "from", "to", "both"], BeforeValidator(_both_or_neither)] = Field(
        "none", description="Ends that are pinned"
    )
    offset: Coordinate = Field(0.0, description="Offset of its axis, to the left of the line between its nodes")


class NodeLoad(Table):
    node: Name = Field(description="Loaded node")
    x: Force = Field(0.0, description="Force to the right")
    y: Force = Field(0.0, description="Force upward")
    moment: Torque = Field(0.0, description="Moment, anticlockwise")


class MemberLoad(Table):
    member: Name = Field(description="Loaded member")
    x: LineLoad = Field(0.0, description="Load to the right, per length of the member")
    y: LineLoad = Field(0.0, description="Load upward, per length of the member")


class CustomFrame(AnyFrame):
    kind: Literal["custom"] = Field(description="Kind of frame")
    nodes: dict[Name, tuple[Coordinate, Coordinate]] = Field(description="Nodes by name, as [x, y]")
    sections: dict[Name, Section] = Field(description="Sections by name")
    members: tuple[Member, ...] = Field(min_length=1, max_length=MOST_MEMBERS, description="Members")
    supports: dict[Name, Literal["fixed", "pinned", "roller", "side_roller"]] = Field(
        description="Supports by node; a roller holds y, and a side roller x"
    )
    loads: tuple[NodeLoad, ...] = Field((), max_length=MOST_LOADS, description="Loads on nodes")
    line_loads: tuple[MemberLoad, ...] = Field((), max_length=MOST_LOADS, description="Line loads")
    opening_between: tuple[Name, Name] | None = Field(None, description="The two nodes whose parting is the opening")
    held_sideways: tuple[Name, ...] = Field((), description="Nodes that braces hold in the frame's plane")

    @property
    def member_sections(self) -> dict[str, Section]:
        return {member.name: self.sections[member.section] for member in self.members}

    @property
    def named_sections(self) -> dict[str, Section]:
        return {member.section: self.sections[member.section] for member in self.members} | self.member_sections

    def problems(self) -> Iterator[Problem]:
        faults = list(_member_problems(self))
        yield from faults
        members = {member.name: member for member in self.members}
        joined = {name for member in self.members for name in (member.start, member.end)}
        for name in self.nodes:
            if name not in joined and not faults:
                yield Problem(f"nodes.{name}", tr("no member reaches this node; join it or remove it"))
        for name in self.supports:
            yield from _unknown(f"supports.{name}", name, self.nodes)
        for index, load in enumerate(self.loads):
            yield from _unknown(f"loads.{index}.node", load.node, self.nodes)
        for index, line_load in enumerate(self.line_loads):
            yield from _unknown(f"line_loads.{index}.member", line_load.member, members)
        for name in self.held_sideways:
            yield from _unknown("held_sideways", name, self.nodes)
        pair = self.opening_between or ()
        for name in pair:
            yield from _unknown("opening_between", name, self.nodes)
        if pair and set(pair) <= self.nodes.keys() and math.dist(*(self.nodes[name] for name in pair)) < SHORTEST:
            yield Problem("opening_between", tr("names one place twice; name two nodes that lie apart"))
        if self.limits.opening and not pair:
            yield Problem("limits.opening", tr("needs opening_between, the two nodes that part; or limit displacement"))
        if all(member.section in self.sections for member in self.members):
            yield from _bounds_problems(self)


def _unknown(key: str, name: str, known: Collection[str]) -> Iterator[Problem]:
    if name not in known:
        yield Problem(key, tr("“{name}” is not defined; {cure}", name=name[:80], cure=suggestion(name, known)))


def _member_problems(frame: CustomFrame) -> Iterator[Problem]:
    seen = set()
    for index, member in enumerate(frame.members):
        key = f"members.{index}"
        yield from _unknown(f"{key}.from", member.start, frame.nodes)
        yield from _unknown(f"{key}.to", member.end, frame.nodes)
        yield from _unknown(f"{key}.section", member.section, frame.sections)
        if member.name in seen:
            yield Problem(f"{key}.name", tr("another member is called “{name}”; rename one", name=member.name))
        seen.add(member.name)
        ends = [frame.nodes[name] for name in (member.start, member.end) if name in frame.nodes]
        if len(ends) == 2 and math.dist(*ends) < SHORTEST:
            message = tr(
                "“{name}” has zero length: “{start}” and “{end}” are at one place; move a node",
                name=member.name,
                start=member.start,
                end=member.end,
            )
            yield Problem(key, message)


Frame = Annotated[MillFrame | CalenderFrame | CustomFrame, Field(discriminator="kind")]
