"""A plan of the machine, turned a quarter clockwise so that the rolls lie along the sheet."""

from dataclasses import replace

from cadroll.drafting.model import (
    Annotation,
    Balloon,
    Circle,
    CuttingPlane,
    Line,
    Linear,
    Loop,
    Region,
    Shape,
    Side,
    View,
)
from cadroll.geometry.figures import Placement
from cadroll.geometry.profile import Point, Profile

_SIDES: dict[Side, Side] = {"above": "right", "right": "below", "below": "left", "left": "above"}


def _point(point: Point) -> Point:
    return point[1], -point[0]


def _loop(loop: Loop) -> Loop:
    if isinstance(loop, Circle):
        return replace(loop, centre=_point(loop.centre))
    return Placement(-1j).profile(loop) if isinstance(loop, Profile) else [_point(point) for point in loop]


def _shape(shape: Shape) -> Shape:
    if isinstance(shape, Region):
        return replace(shape, boundary=_loop(shape.boundary), holes=[_loop(hole) for hole in shape.holes])
    if isinstance(shape, Line):
        return replace(shape, points=[_point(point) for point in shape.points])
    assert isinstance(shape, Circle)
    return replace(shape, centre=_point(shape.centre))


def _annotation(item: Annotation) -> Annotation:
    if isinstance(item, Balloon):
        return replace(item, at=_point(item.at))
    if isinstance(item, Linear):
        return replace(item, start=_point(item.start), end=_point(item.end), side=_SIDES[item.side])
    assert isinstance(item, CuttingPlane)
    return replace(item, start=_point(item.start), end=_point(item.end))


def quarter_turned(view: View) -> View:
    """It knows what a plan of the machine has: no arcs, and only lengths, balloons and cutting planes."""
    return replace(view, shapes=[*map(_shape, view.shapes)], annotations=[*map(_annotation, view.annotations)])
