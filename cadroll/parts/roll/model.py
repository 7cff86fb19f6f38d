"""The `[roll]` table: a shaft, its limits and its bounds, and the faults that involve several keys."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import pairwise
from typing import Annotated, Self

from pydantic import ConfigDict, Field, PrivateAttr

from cadroll.i18n import tr
from cadroll.inputs.bounds import BoundedSize, SizeBounds
from cadroll.inputs.errors import Problem, metres_question, suggestion
from cadroll.inputs.quantities import (
    Angle,
    Length,
    Number,
    Safety,
    Size,
    SizeOrZero,
    Slope,
    Strength,
)
from cadroll.inputs.table import Sizes, Table
from cadroll.parts.roll.keyways import keyway_of
from cadroll.parts.roll.making import Boring, Casting, Chill, Coolant, Joint, Make
from cadroll.parts.roll.seats import necks_of, seats_of
from cadroll.parts.roll.shaft import EDGE_ROOM, LEAST_SPAN, MOST_END_WALL, SHORTEST_SHARE, Shaft, widest_bore
from cadroll.results import Finding, Note
from cadroll.sizing.variables import Variable
from cadroll.standards.tables import library_entry

_SLACK = 1e-6  # mm; sizes in inches do not add up exactly
_THINNEST_SEAT = 1 / 25  # a tube's wall over its diameter, with 1.5 mm more: room for its chamfer. Our own rule


class Limits(Table):
    stress: Strength | None = Field(None, description="Allowable stress; the material's if left out")
    deflection: Annotated[Length, Field(gt=0)] | None = Field(
        None, description="Allowable deflection, at mid-span and along the barrel"
    )
    slope: Annotated[Slope, Field(gt=0)] | None = Field(None, description="Allowable slope at a bearing")
    fatigue_safety: Safety | None = Field(None, description="Minimum fatigue safety factor; 1.5 in refined if left out")
    overload_safety: Safety | None = Field(
        None, description="Minimum safety factor at overload; 1.25, or 1.5 for grey iron, if left out"
    )
    min_wall: Size | None = Field(None, description="Minimum wall thickness")
    key_pressure: Strength | None = Field(None, description="Allowable pressure on a key")
    bearing_pressure: Strength | None = Field(None, description="Allowable mean pressure in a plain bearing")
    twist: Annotated[Angle, Field(gt=0)] | None = Field(None, description="Allowable twist from end to end")
    critical_speed_ratio: Safety | None = Field(
        None, description="Minimum ratio of the first critical speed to the speed; 1.5 in refined if left out"
    )
    thickness_tolerance: Annotated[Length, Field(gt=0)] | None = Field(
        None, description="Allowable spread of the sheet's thickness across its width"
    )


class Crown(Table):
    sheet_width: Size | None = Field(None, description="Sheet width; the barrel's length if left out")
    grind: bool = Field(False, description="Grind the crown that cancels the deflection at the design load")
    height: Annotated[Length, Field(ge=-5, le=5)] | None = Field(
        None, description="Crown ground on each roll's diameter, if you set it yourself"
    )
    load_variation: Annotated[Number, Field(ge=0, le=1)] = Field(
        0.0, description="Share by which the load may differ from the design load"
    )


class Optimise(Table):
    """Any other key is a section's name, with the least and the most bore."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, SizeBounds]

    sizes: Sizes = Field("mm", description="Sizes to round to")
    end_wall: SizeBounds | None = Field(None, description="Minimum and maximum end wall, in refined")
    cavity_fillet: SizeBounds | None = Field(None, description="Minimum and maximum cavity fillet, in refined")
    diameters: dict[str, SizeBounds] = Field(
        {}, description="Minimum and maximum outer diameter by section, in refined"
    )

    @property
    def bores(self) -> dict[str, SizeBounds]:
        return self.__pydantic_extra__


@cache
def _is_chilled_iron(library: str) -> bool:
    return library_entry("materials", library) == library_entry("materials", "chilled-iron")


class Roll(Shaft):
    make: Make | None = Field(
        None, description="How the roll is made; cast for a cast metal, or else bored, if left out"
    )
    regrind: SizeOrZero | None = Field(None, description="Depth that may be ground off the barrel in its life")
    retain_gears: bool = Field(True, description="Tap each keyed end for a plate that retains its gear")
    boring: Boring = Field(default_factory=Boring, description="Rules for boring")
    casting: Casting = Field(default_factory=Casting, description="Rules for casting")
    chill: Chill | None = Field(None, description="Chilled layer; a chilled iron has one without this table")
    joint: Joint = Field(default_factory=Joint, description="Joints of a built-up roll")
    coolant: Coolant | None = Field(None, description="Way of the coolant in and out")
    limits: Limits = Field(default_factory=Limits, description="Limits")
    crown: Crown | None = Field(None, description="Sheet profile and crown")
    optimise: Optimise = Field(default_factory=Optimise, description="Minimum and maximum bore, by section name")
    # What the machine round the roll asks of it. No file sets this.
    _duties: "Callable[[Roll], Iterable[Finding]] | None" = PrivateAttr(None)

    @property
    def way(self) -> Make:
        return self.make or ("cast" if self.material.cast else "bored")

    @property
    def chilled(self) -> Chill | None:
        library = self.material.library
        return self.chill or (Chill() if library and _is_chilled_iron(library) else None)

    def detailed(self, method: str) -> bool:
        """Whether it is drawn and checked as it would be made. Classical does so only if the file speaks of that."""
        return method == "refined" or bool(self.make or self.coolant or self.chill or self.regrind)

    @property
    def bounded(self) -> dict[str, BoundedSize]:
        """The sizes that the file bounds, by their key under `optimise`. Shares are of this roll's sizes."""
        optimise, sections = self.optimise, {piece.name: piece.section for piece in reversed(self.pieces)}
        diameter = sections["barrel"].diameter if "barrel" in sections else None
        found = [(name, bounds, sections[name].bore) for name, bounds in optimise.bores.items() if name in sections]
        found += [
            (f"diameters.{name}", bounds, sections[name].diameter)
            for name, bounds in optimise.diameters.items()
            if name in sections
        ]
        found += [
            (key, bounds, getattr(self, key))
            for key in ("end_wall", "cavity_fillet")
            if (bounds := getattr(optimise, key))
        ]
        return {key: BoundedSize(f"optimise.{key}", bounds, given, diameter) for key, bounds, given in found}

    def with_duties(self, duties: "Callable[[Roll], Iterable[Finding]]") -> Self:
        """The same roll with further checks, which every resized copy keeps, so that a search obeys them."""
        roll = self.model_copy()
        roll._duties = duties
        return roll

    def duty_findings(self) -> Iterable[Finding]:
        return self._duties(self) if self._duties else ()

    def shape_problems(self) -> Iterator[Problem]:
        """Of a roll whose sections are all given."""
        if faults := list(_built_up_problems(self)):
            return iter(faults)
        return geometry_problems(self)

    @property
    def stress_limit(self) -> float | None:
        return self.limits.stress or self.material.allowable_stress

    def problems(self) -> Iterator[Problem]:
        if self.segments and (self.barrel or self.journal or self.tail):
            yield Problem("segments", tr("give either segments, or barrel, journal and tail; not both"))
        elif not self.segments and not (self.barrel and self.journal):
            yield Problem(
                "journal" if self.barrel else "barrel", tr("missing; give barrel, journal and tail, or segments")
            )
        elif discs := list(_discs(self)):
            yield from discs
        else:
            found = (
                *self.shape_problems(),
                *_making_problems(self),
                *_places(self),
                *_barrel_problems(self),
                *_bounds(self),
            )
            yield from dict.fromkeys(found)

    def doubts(self) -> Iterator[Note]:
        pieces, load = self.pieces, self.load
        barrel = max((piece.section.diameter for piece in self.named("barrel")), default=math.inf)
        for piece in [p for p in pieces if p.name in ("journal", "tail") and p.section.diameter > barrel][:1]:
            text = tr(
                "roll.{key}.diameter is {size} mm, wider than the barrel's {barrel} mm, so two such rolls cannot meet; "
                "check both",
                key=piece.key,
                size=piece.section.diameter,
                barrel=barrel,
            )
            yield Note("warning", "wide_journal", text)
        own_gear = load.friction_gears[0] if load.friction_gears else None
        for key, gear, seat in (("drive_gear", load.drive_gear, pieces[-1]), ("friction_gears", own_gear, pieces[0])):
            if gear and gear <= seat.section.diameter:
                text = tr(
                    "roll.load.{key} is {size} mm, no larger than the gear's seat of {seat} mm; check both",
                    key=key,
                    size=gear,
                    seat=seat.section.diameter,
                )
                yield Note("warning", f"small_{key}", text)


def _discs(roll: Roll) -> Iterator[Problem]:
    """Of a roll of segments only the barrel is judged, since any other may be a thin collar."""
    for name in ("barrel",) if roll.segments else ("barrel", "journal", "tail"):
        if pieces := roll.named(name):
            first = pieces[0]
            length = sum(piece.section.length for piece in pieces) if roll.segments else first.section.length
            if length < SHORTEST_SHARE * first.section.diameter:
                message = tr(
                    "{length} mm is too short for a diameter of {diameter} mm. {question}",
                    length=length,
                    diameter=first.section.diameter,
                    question=metres_question(first.section.length),
                )
                yield Problem(f"{first.key}.length", message)


def _built_up_problems(roll: Roll) -> Iterator[Problem]:
    if roll.make != "built-up":
        return
    barrels = roll.named("barrel")
    if len(barrels) != 1 or len(necks_of(roll, barrels[0])) != 2:
        yield Problem("make", tr("a built-up roll needs one segment named “barrel”, with a journal on each side"))
    elif any(piece.section.channels for piece in roll.pieces) or barrels[0].section.keyways:
        yield Problem("make", tr("a built-up roll can have no channels, and no keyway in its tube; remove them"))
    if roll.joint.welded and roll.material.behaviour != "steel":
        yield Problem("joint.kind", tr('an iron cannot be welded for this duty; use "shrunk"'))


def _making_problems(roll: Roll) -> Iterator[Problem]:
    joint, given = roll.joint, roll.model_fields_set
    for key, make in (("joint", "built-up"), ("casting", "cast")):
        if key in given and getattr(roll, key).model_fields_set and roll.way != make:
            yield Problem(key, tr('needs make = "{make}"; add that, or leave this out', make=make))
    for key, used in (
        ("interference", joint.shrunk),
        ("friction", joint.shrunk),
        ("weld_depth", joint.shrunk and joint.welded),
        ("weld_class", joint.welded),
    ):
        if getattr(joint, key) is not None and not used:
            yield Problem(
                f"joint.{key}", tr("does not apply to this kind of joint; change the kind, or leave this out")
            )
    if roll.chill and roll.material.behaviour == "steel":
        yield Problem("chill", tr("only an iron can be chilled; change the material, or leave this out"))
    if roll.chill and roll.chill.hardness[0] > roll.chill.hardness[1]:
        least, most = roll.chill.hardness
        yield Problem("chill.hardness", tr("{least} is above {most}; write [least, most]", least=least, most=most))
    for piece in roll.named("barrel")[:1]:
        for key, depth in (("regrind", roll.regrind), ("chill.depth", roll.chill and roll.chill.depth)):
            if depth and depth > (most := piece.section.diameter / 4):
                yield Problem(key, tr("is too deep for this barrel; make it at most {most} mm", most=most))
    hole = (roll.coolant.feed_hole if roll.coolant else None) or 0.0
    if any(piece.section.channels and piece.section.channels.diameter < hole for piece in roll.pieces):
        yield Problem("coolant.feed_hole", tr("is wider than the channels; make it smaller"))


def geometry_problems(roll: Roll) -> Iterator[Problem]:
    """What would keep the roll from being one sound body."""
    pieces = roll.pieces
    bores: dict[str, float] = {}
    if roll.make == "built-up":
        seats = seats_of(roll, roll.joint)
        if seats.wall < _THINNEST_SEAT * seats.tube.section.diameter + 1.5:
            message = tr(
                "seats of {diameter} mm leave no tube; make the bore, the journals or their fillets smaller",
                diameter=seats.diameter,
            )
            yield Problem("make", message)
    for piece in pieces:
        section = piece.section
        if bores.setdefault(piece.name, section.bore) != section.bore:
            yield Problem(f"{piece.key}.bore", tr("segments of one name share their bore; rename this one"))
        if section.keyways and section.keyways.count:
            keyway = keyway_of(piece, pieces[-1].end)
            if keyway is None:
                message = tr("no standard keyway fits; give its width and depth, and a length within the section")
                yield Problem(f"{piece.key}.keyways", message)
            elif section.bore > keyway.widest_bore or not keyway.width / 4 <= keyway.depth <= section.diameter / 4:
                message = tr("the keyway is too deep for the wall, or too shallow for its width; change it or the bore")
                yield Problem(f"{piece.key}.keyways", message)
            elif keyway.width > section.diameter / 2:
                yield Problem(f"{piece.key}.keyways.width", tr("is more than half the diameter; make it narrower"))
        if piece.name == "barrel" and roll.end_wall and roll.end_wall > (most := MOST_END_WALL * section.length):
            yield Problem("end_wall", tr("leaves no cavity; make it at most {most} mm", most=most))
    for pair in pairwise(pieces):
        small, large = sorted(pair, key=lambda piece: piece.section.diameter)
        step = (large.section.diameter - small.section.diameter) / 2
        given = (roll.shoulder_fillet or 0.0) if large.name == "barrel" else 0.0
        if step > 0 and given > (room := min(step, EDGE_ROOM * small.section.length)) + _SLACK:
            yield Problem("shoulder_fillet", tr("does not fit its shoulder; make it at most {most} mm", most=room))
        for piece, other in (pair, pair[::-1]):
            channels = piece.section.channels
            if channels and channels.pitch_diameter - channels.diameter < other.section.diameter + 2 * given + 2:
                message = tr("the channels must come out clear of the next section and its fillet; move them outward")
                yield Problem(f"{piece.key}.channels.pitch_diameter", message)


def _places(roll: Roll) -> Iterator[Problem]:
    length = roll.pieces[-1].end
    places = {f"bearings.{index}": place for index, place in enumerate(roll.bearings or ())}
    places |= {f"load.forces.{index}.at": force.at for index, force in enumerate(roll.load.forces)}
    for index, line in enumerate(roll.load.line_loads):
        places |= {f"load.line_loads.{index}.from": line.start, f"load.line_loads.{index}.to": line.end}
    for key, place in places.items():
        if not -_SLACK <= place <= length + _SLACK:
            yield Problem(key, tr("{place} mm is off the roll; give 0 to {length} mm", place=place, length=length))
    if roll.bearings and abs(roll.bearings[1] - roll.bearings[0]) < LEAST_SPAN * length:
        yield Problem("bearings", tr("the bearings are at one place; move them apart"))


def _barrel_problems(roll: Roll) -> Iterator[Problem]:
    barrels = roll.named("barrel")
    needs = {
        "load.separating_force": roll.load.separating_force,
        "load.inside_temperature": roll.load.temperature_drop,
        "limits.thickness_tolerance": roll.limits.thickness_tolerance,
        "crown": roll.crown,
        "regrind": roll.regrind,
        "chill": roll.chill,
        "coolant": roll.coolant and roll.coolant.union != "none",
        "end_wall": roll.end_wall,
        "shoulder_fillet": roll.shoulder_fillet,
        "cavity_fillet": roll.cavity_fillet,
    }
    if not barrels:
        message = tr("needs a segment named “barrel”; name one so, or leave this out")
        yield from (Problem(key, message) for key, value in needs.items() if value)
        return
    if roll.load.temperature_drop and not all(piece.section.bore or piece.section.channels for piece in barrels):
        yield Problem("load.inside_temperature", tr("a solid barrel has no inside; give it a bore or channels"))
    if (roll.crown or roll.limits.thickness_tolerance) and len(barrels) > 1:
        yield Problem("crown", tr("needs a barrel of one segment; join them"))
    beside = [p for p in roll.pieces if p.end == barrels[0].start or p.start == barrels[0].end]
    if roll.crown and any(piece.section.diameter > barrels[0].section.diameter - 0.1 for piece in beside):
        yield Problem("crown", tr("needs a barrel that stands above the sections beside it; make them smaller"))
    if roll.crown and (roll.crown.sheet_width or 0) > barrels[0].section.length:
        yield Problem(
            "crown.sheet_width",
            tr("is wider than the barrel; make it at most {most} mm", most=barrels[0].section.length),
        )
    if roll.crown and roll.crown.grind and roll.crown.height is not None:
        yield Problem("crown.height", tr("grind = true finds the crown; keep one of the two"))


def _bounds(roll: Roll) -> Iterator[Problem]:
    optimise = roll.optimise
    sections = {piece.name: piece.section for piece in sorted(roll.pieces, key=lambda p: -widest_bore(p.section))}
    for key, names in (("optimise", optimise.bores), ("optimise.diameters", optimise.diameters)):
        for name in names:
            if name not in sections:
                cure = suggestion(name, [*sections, *type(optimise).model_fields])
                yield Problem(f"{key}.{name}", tr("unknown key; {cure}", cure=cure))
    for name, size in roll.bounded.items():
        if problems := list(size.problems()):
            yield from problems
        elif name in optimise.bores and size.span[0] > widest_bore(sections[name]):
            yield Problem(size.key, tr("even the least bore leaves no wall; make it smaller"))
        elif name not in type(optimise).model_fields:
            yield from Variable(size.key, name, *size.span, optimise.sizes).problems()
