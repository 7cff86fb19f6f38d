"""What a foundry asks of a mill or calender frame: walls that fill and cool evenly, and cores to hold and empty.

Every figure here is our own rule.
"""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from cadroll.arrays import Array
from cadroll.formulas import frame as formulas
from cadroll.formulas.sizes import THICKNESS
from cadroll.i18n import tr
from cadroll.parts.frame.scheme import Scheme
from cadroll.parts.frame.window import RollFrames
from cadroll.results import Measure
from cadroll.sizing.criteria import Criterion

# The least wall, in mm, is a + b·N. N, in metres, is a third of twice the casting's longer side plus its shorter.
_POURING = {"grey-iron": (4.0, 5.0), "nodular-iron": (5.0, 6.0), "steel": (6.0, 9.0)}
WALL_RATIO = 4.0  # the thickest wall of a casting over its thinnest
LEAST_CORE_HOLE = 20.0  # mm, for the sand to be shaken out
DEEPEST_POCKET = 5.0  # times its width
PRINT_PRESSURE = 1.0  # MPa, on the bonded sand of a core's prints
_BUOYANCY = 6e-5  # N/mm³: molten iron or steel, less sand


def print_pressure(volume: float, hole: float, count: int) -> float:
    """The frame is poured lying flat, so the prints in its upper web hold the core down."""
    return _BUOYANCY * volume / (count * math.pi * hole**2 / 4)


def _pouring(frame: RollFrames, scheme: Scheme, member: str, walls: Array) -> Criterion:
    points, tie = np.array(list(scheme.structure.nodes.values())), scheme.is_tie(member)
    shorter, longer = (0.0, frame.span) if tie else sorted(np.ptp(points, axis=0).tolist())
    size, (least, more) = (2 * longer + shorter) / 3e3, _POURING[frame.material_of(tie).behaviour]
    name, given = f"casting.wall.{member}", frame.limits.pouring_wall

    def measure(_: int) -> Measure:
        rule = formulas.POURING(tr("cadroll's own rule"), L=longer, H=shorter, a=least, b=more)
        working = THICKNESS(tr("From the outline")) if given else rule
        title = tr("Wall to be poured: {member}", member=scheme.title(member))
        return Measure(name, title, float(walls[0]), "mm", working)

    return Criterion(lambda _: name, walls[:, None], given or math.ceil(least + more * size), measure, at_least=True)


def _evenness(name: str, title: str, walls: Array, limit: float) -> Criterion:
    """`walls` is [wall, design]. Every pair is a place, so that a search sees no kink."""

    def measure(_: int) -> Measure:
        thickest, thinnest = float(walls[:, 0].max()), float(walls[:, 0].min())
        source = tr("Our own rule, for walls to cool together; solid joints and bosses are fed by risers")
        working = formulas.EVENNESS(source, smax=thickest, smin=thinnest)
        return Measure(name, title, thickest / thinnest, "", working)

    return Criterion(lambda _: name, (walls[:, None] / walls).reshape(-1, walls.shape[1]).T, limit, measure)


def _emptying(scheme: Scheme, member: str, sizes: Array) -> Criterion:
    height, width, web, flange = sizes
    name, holes = f"casting.core_hole.{member}", np.column_stack(((height - 2 * flange) / 2, width - 2 * web))

    def measure(place: int) -> Measure:
        source = tr("Our own rule: the sand leaves through the core, and through holes of up to half its height")
        title = tr("Way out for a core's sand: {member}", member=scheme.title(member))
        working = formulas.CORE_HOLE(source, h=height[0], b=width[0], s1=web[0], s2=flange[0])
        return Measure(name, title, float(holes[0, place]), "mm", working)

    return Criterion(lambda _: name, holes, LEAST_CORE_HOLE, measure, at_least=True)


def _pocket(scheme: Scheme, member: str, sizes: Array, between_flanges: bool) -> Criterion:
    """The sand between an I's flanges, or a channel's webs, stands on the mould like a fin."""
    height, width, web, flange = sizes
    depth, mouth = ((width - web) / 2, height - 2 * flange) if between_flanges else (height - flange, width - 2 * web)
    name, ratio = f"casting.pocket.{member}", depth / np.maximum(mouth, 1e-3)

    def measure(_: int) -> Measure:
        working = formulas.POCKET(tr("Our own rule, for the sand to stand"), t=depth[0], b=mouth[0])
        title = tr("Depth of a recess over its width: {member}", member=scheme.title(member))
        return Measure(name, title, float(ratio[0]), "", working)

    return Criterion(lambda _: name, ratio[:, None], DEEPEST_POCKET, measure)


def foundry_criteria(frame: RollFrames, scheme: Scheme, sizes: Mapping[str, Array]) -> Iterator[Criterion]:
    """`sizes` are each member's [height | width | web | flange, design]."""
    sections, limit = frame.member_sections, frame.limits.wall_ratio or WALL_RATIO
    walls = {member: own[2:] if sections[member].plates.webs else own[:2].min(0)[None] for member, own in sizes.items()}
    for member, own in walls.items():
        yield _pouring(frame, scheme, member, own.min(0))
        if sections[member].shape == "box":
            yield _emptying(scheme, member, sizes[member])
        elif sections[member].shape in ("I", "channel"):
            yield _pocket(scheme, member, sizes[member], sections[member].shape == "I")
    cast = np.vstack([own for member, own in walls.items() if member != "tie"])
    yield _evenness("casting.evenness", tr("Thickest wall over the thinnest"), cast, limit)
    if len(walls.get("tie", ())) > 1:
        title = tr("Thickest wall over the thinnest: {member}", member=scheme.title("tie"))
        yield _evenness("casting.evenness.tie", title, walls["tie"], limit)


def holding(volume: float, hole: float, count: int) -> Measure:
    source = tr("Our own rule: the prints in one web hold down a core that floats")
    working = formulas.CORE_PRINTS(source, γ=_BUOYANCY, V=volume, n=count, d=hole)
    return Measure(
        "casting.core_prints", tr("Pressure on a core's prints"), print_pressure(volume, hole, count), "MPa", working
    )
