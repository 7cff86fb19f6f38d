"""What casting, chilling and regrinding take from a wall, and the checks on what is left."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from cadroll.formulas import roll as formulas
from cadroll.i18n import tr
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.names import section_title
from cadroll.parts.roll.outline import Outline
from cadroll.parts.roll.seats import necks_of
from cadroll.parts.roll.shaft import Piece
from cadroll.results import Finding, Measure, Note

# A white layer is usually 12 to 20 mm deep, by suppliers' tables. All else here is our own rule.
_CHILL_DEPTHS, _CHILL_OF_DIAMETER, _DEEPEST_CHILL = (12.0, 20.0), 1 / 33, 1 / 10
_REGRIND_OF_CHILL = 0.5
_CHILL_LEFT = 0.25  # of its depth: the layer is mottled, and so softer, toward the core
_RESIDUAL_OF_STRENGTH = 0.15
_LEAST_TUBE = 1 / 16  # over the diameter: a thinner wall is not held round for grinding
_THINNEST_LEFT = 0.1  # of a wall, so that the stress in one that has failed its check stays a number


@dataclass(frozen=True)
class Allowances:
    """Radial sizes in mm. `chill_depth_mm` is from the new surface."""

    core_shift_mm: float | None
    chill_depth_mm: float | None
    regrind_mm: float | None

    @property
    def lost(self) -> float:
        """From the barrel's wall on its thin side, by the end of its life."""
        return (self.core_shift_mm or 0.0) + (self.regrind_mm or 0.0)


def allowances_of(roll: Roll) -> Allowances:
    barrels, shift, depth = roll.named("barrel"), None, None
    if not barrels:
        return Allowances(None, None, None)
    diameter = max(piece.section.diameter for piece in barrels)
    if roll.way == "cast" and any(piece.section.bore for piece in barrels):
        usual = float(math.ceil(1 + roll.pieces[-1].end / 500))
        shift = usual if roll.casting.core_shift is None else roll.casting.core_shift
    if chill := roll.chilled:
        usual = min(max(_CHILL_OF_DIAMETER * diameter, _CHILL_DEPTHS[0]), _CHILL_DEPTHS[1], _DEEPEST_CHILL * diameter)
        depth = chill.depth or float(math.ceil(usual))
    regrind = depth and _REGRIND_OF_CHILL * depth if roll.regrind is None else roll.regrind
    return Allowances(shift, depth, regrind)


def least_cast_wall(roll: Roll, diameter: float) -> float:
    return roll.casting.least_wall or float(math.ceil(4 + diameter / 25))


def thinning(roll: Roll, barrel: Piece) -> float:
    """How much higher the cavity's stress is where the wall is thinnest. A ring's bending goes as 1/t²."""
    wall = (barrel.section.diameter - barrel.section.bore) / 2
    return (wall / max(wall - allowances_of(roll).lost, _THINNEST_LEFT * wall)) ** 2


def residual_stress(roll: Roll, tensile: float) -> float:
    """The chill freezes first and is left in compression, so the core, and the cavity's surface, are in tension."""
    if (chill := roll.chilled) is None:
        return 0.0
    return _RESIDUAL_OF_STRENGTH * tensile if chill.residual_stress is None else chill.residual_stress


def _wall_check(roll: Roll, piece: Piece, allowances: Allowances) -> Iterator[Finding]:
    """From the surface to the cavity, or to the channels, which are drilled true and must lie behind a chill."""
    section, barrel = piece.section, piece.name == "barrel"
    channels, cast = section.channels, roll.way == "cast"
    hollow = channels.pitch_diameter + channels.diameter if channels else section.bore
    outer = max(allowances.chill_depth_mm or 0.0, allowances.regrind_mm or 0.0) * barrel
    shift = (allowances.core_shift_mm or 0.0) * (barrel and not channels)
    if not hollow or not (cast or outer):
        return
    least = least_cast_wall(roll, section.diameter) if cast else max(roll.limits.min_wall or 0, section.diameter / 25)
    if channels:
        least = channels.diameter / 2
    source = tr("cadroll's own rule: the least sound wall, the core's shift, and the chill or what is ground off")
    title = tr("Wall with its allowances: {section}", section=section_title(piece.name))
    working = formulas.MADE_WALL(source, D=section.diameter, d=hollow, s0=least, e=shift, h=outer)
    wall = Measure(f"made_wall.{piece.name}", title, (section.diameter - hollow) / 2, "mm", working)
    yield wall.at_least(least + shift + outer)


def _behind_channels(piece: Piece, shift: float) -> Iterator[Finding]:
    """The channels are drilled true to the journals, so a core that has shifted comes nearer to them."""
    section = piece.section
    if (channels := section.channels) and section.bore:
        ring, least = channels.pitch_diameter - channels.diameter, channels.diameter / 2
        working = formulas.WALL_BEHIND_CHANNELS(
            tr("cadroll's own rule"), Dc=channels.pitch_diameter, dc=channels.diameter, d=section.bore, e=shift
        )
        title = tr("Wall between the cored cavity and the channels")
        yield Measure("made_wall.channels", title, (ring - section.bore) / 2, "mm", working).at_least(least + shift)


def _reground(roll: Roll, regrind: float) -> Iterator[Finding]:
    """A barrel that is ground down to the section beside it no longer closes the nip."""
    barrels = roll.named("barrel")
    diameter = max(piece.section.diameter for piece in barrels)
    beside = [p.section.diameter for barrel in barrels for p in necks_of(roll, barrel) if p.name != "barrel"]
    if neck := max((size for size in beside if size < diameter), default=None):
        working = formulas.REGRIND(tr("From the outline"), D=diameter, d=neck)
        title = tr("Regrinding above the journals")
        yield Measure("regrind", title, regrind, "mm", working).at_most((diameter - neck) / 2)


def _chill_findings(roll: Roll, depth: float, regrind: float) -> Iterator[Finding]:
    source = tr("cadroll's own rule: the last grinding must leave a hard surface")
    working = formulas.CHILL(source, k=1 - _CHILL_LEFT, h=depth)
    yield Measure("chill", tr("Regrinding within the chill"), regrind, "mm", working).at_most((1 - _CHILL_LEFT) * depth)
    text = tr(
        "Chilled layer {depth} mm deep, of which {regrind} mm may be ground off. It is stiffer than the core, which is "
        "left out, so deflection and crown are somewhat overstated. Its residual stress is counted as a steady "
        "tension at the cavity",
        depth=depth,
        regrind=regrind,
    )
    yield Note("assumed", "chill", text)


def wall_findings(roll: Roll, outline: Outline) -> Iterator[Finding]:
    allowances = allowances_of(roll)
    for piece in {p.name: p for p in sorted(outline.pieces, key=lambda p: -p.section.diameter)}.values():
        yield from _wall_check(roll, piece, allowances)
    if allowances.chill_depth_mm:
        yield from _chill_findings(roll, allowances.chill_depth_mm, allowances.regrind_mm or 0.0)
    if allowances.regrind_mm:
        yield from _reground(roll, allowances.regrind_mm)
    if (shift := allowances.core_shift_mm) is not None:
        for piece in [piece for piece in roll.named("barrel") if piece.section.channels][:1]:
            yield from _behind_channels(piece, shift)
        text = tr("The cavity is left as cast, and its core may shift by {shift} mm", shift=shift)
        yield Note("assumed", "casting", text)
    if roll.way == "cast" and outline.end_wall and outline.barrel:
        sound, shift = least_cast_wall(roll, outline.barrel.section.diameter), shift or 0.0
        working = formulas.END_WALL(tr("cadroll's own rule"), s0=sound, e=shift)
        yield Measure("made_wall.end", tr("End wall, as cast"), outline.end_wall, "mm", working).at_least(sound + shift)
    if roll.way == "cast" and not roll.material.cast:
        text = tr(
            "The material is not a cast one: a casting is weaker than its figures. Choose a cast steel or an iron"
        )
        yield Note("warning", "make", text)
    if seats := outline.seats:
        diameter, regrind = seats.tube.section.diameter, allowances.regrind_mm or 0.0
        wall = max(_LEAST_TUBE * diameter, roll.limits.min_wall or 0) + max(regrind, allowances.chill_depth_mm or 0)
        source = tr("cadroll's own rule: a tube is bored from its open ends, to the least wall that stays round")
        working = formulas.TUBE_BORE(source, D=diameter, s0=wall)
        bore = Measure("cavity_access.tube", tr("Bore of the tube at its seats"), seats.diameter, "mm", working)
        yield bore.at_most(diameter - 2 * wall)
