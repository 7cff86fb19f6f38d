"""Lays out one view: its shapes, then each annotation in the cheapest place that is left."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple, TypeGuard

import shapely

from cadroll.drafting import dimensions, font, model, symbols
from cadroll.drafting.context import ViewContext
from cadroll.drafting.marks import LARGE_TEXT, OUTWARD, Block, Group, Hatching, Text, arc
from cadroll.drafting.shapes import Projection, geometry_of, trimmed
from cadroll.drafting.space import CLASH, Option, Space
from cadroll.geometry.figures import pair
from cadroll.geometry.regions import polygons
from cadroll.inputs.drawing import DrawingSettings

# In the order of placing: those with the least freedom first. Stacked dimensions wait until after the symbols.
_PLACERS: dict[type, Callable[..., Iterator[Option]]] = {
    model.CuttingPlane: symbols.cutting_plane,
    model.Across: dimensions.across,
    model.Radius: dimensions.radius,
    model.Diameter: dimensions.diameter,
    model.Datum: symbols.datum,
    model.Roughness: symbols.roughness,
    model.Tolerance: symbols.tolerance,
    model.Linear: dimensions.linear,
    model.DetailMark: symbols.detail_letter,
    model.BareText: symbols.label,
    model.Leader: symbols.leader,
    model.Balloon: symbols.balloon,
}
_ROUNDS = 4
_HOPELESS = 8  # clashes that no other order will mend


class _Task(NamedTuple):
    annotation: model.Annotation
    options: Callable[[], Iterator[Option]]


def _stacked(annotation: model.Annotation) -> TypeGuard[model.Linear]:
    return isinstance(annotation, model.Linear) and not annotation.close


def _rank(annotation: model.Annotation) -> tuple[float, float]:
    kinds = list(_PLACERS)
    if isinstance(annotation, model.Linear):
        span = (complex(*annotation.end) - complex(*annotation.start)) / OUTWARD[annotation.side]
        return kinds.index(model.Linear) if annotation.close else kinds.index(model.BareText) - 0.5, abs(span.imag)
    return kinds.index(type(annotation)), annotation.slide if isinstance(annotation, model.Across) else 0.0


def _stack_floors(tasks: list[_Task], chosen: list[Option], context: ViewContext) -> dict[complex, float]:
    """On each side, how far the annotations placed so far stand out under the dimensions that are stacked there."""
    near = (option for (annotation, _), option in zip(tasks, chosen, strict=False) if not _stacked(annotation))
    points = [point for option in near for group in option.groups for point in group.points()]
    floors: dict[complex, float] = {}
    for size, _ in tasks:
        if _stacked(size):
            way = OUTWARD[size.side]
            low, high = sorted((context.project(end) / way).imag for end in (size.start, size.end))
            under = (turned.real for point in points if low < (turned := point / way).imag < high)
            floors[way] = max(floors.get(way, -math.inf), max(under, default=-math.inf))
    return floors


def _tasks(view: model.View, context: ViewContext) -> Iterator[_Task]:
    for annotation in sorted(view.annotations, key=_rank):
        options = partial(_PLACERS[type(annotation)], annotation, context)
        if isinstance(annotation, model.CuttingPlane):
            yield from (_Task(annotation, partial(options, at_start)) for at_start in (True, False))
        else:
            yield _Task(annotation, options)


def _placed(tasks: list[_Task], context: ViewContext) -> list[Option]:
    space = Space(context.geometry)
    for index, (annotation, _) in enumerate(tasks):
        if isinstance(annotation, model.Linear):
            space.reserve(index, dimensions.extension_rays(annotation, context))
    context.floors.clear()
    chosen: list[Option] = []
    for index, task in enumerate(tasks):
        if _stacked(task.annotation) and not (index and _stacked(tasks[index - 1].annotation)):
            context.floors.update(_stack_floors(tasks, chosen, context))
        space.release(index)
        chosen.append(space.best(task.options()))
        space.add(chosen[-1])
    return chosen


def _annotated(view: model.View, context: ViewContext) -> tuple[list[Group], int]:
    """What finds no room goes first in the next round."""
    tasks, rounds = list(_tasks(view, context)), []
    for attempt in range(_ROUNDS):
        chosen = _placed(tasks, context)
        clashing = [option.cost >= CLASH for option in chosen]
        rounds.append(([group for option in chosen for group in option.groups], sum(clashing)))
        if not 0 < sum(clashing) < _HOPELESS:
            break
        # At first a stack moves as a whole, or the longer sizes would lie inside the shorter.
        sides = {size.side for (size, _), clash in zip(tasks, clashing, strict=True) if clash and _stacked(size)}
        first = [
            clash or (_stacked(size) and size.side in sides) for (size, _), clash in zip(tasks, clashing, strict=True)
        ]
        first = clashing if attempt else first
        tasks = [task for _, task in sorted(zip(first, tasks, strict=True), key=lambda item: not item[0])]
    return min(rounds, key=lambda outcome: outcome[1])


def _cleared(geometry: Group, texts: list[Text]) -> Group:
    """With hatching and centre lines broken round the texts."""
    holes = shapely.union_all([shapely.Polygon(map(pair, text.box.grown(0.6).corners)) for text in texts])
    strokes = [stroke for stroke in geometry.strokes if stroke.pen != "centre"]
    strokes += trimmed((stroke for stroke in geometry.strokes if stroke.pen == "centre"), holes, keep_inside=False)
    left = [(area - holes if texts else area, hatch) for area, hatch in geometry.hatchings]
    return Group(strokes, hatchings=[Hatching(part, hatch) for area, hatch in left for part in polygons(area)])


def lay_out_view(view: model.View, scale: float, title: str, settings: DrawingSettings) -> tuple[Block, int]:
    """The view about the model's origin, and the number of annotations that found no free place."""
    project = Projection(scale, view.omit)
    context = ViewContext(project, geometry_of(view, project), settings)
    for mark in view.annotations:
        if isinstance(mark, model.DetailMark):
            context.geometry.strokes.append(arc(*symbols.detail_ring(mark, context), 0, math.tau, "thin"))
    groups, clashes = _annotated(view, context)
    groups.insert(0, _cleared(context.geometry, [text for group in groups for text in group.texts]))
    if title:
        at = complex(context.box.centre.real, Block(groups).box.high.imag + 4)
        heading = Text(font.printable(title), at, LARGE_TEXT)
        groups.append(Group(texts=[heading]))
        if view.turned:
            groups.append(symbols.rotation_sign(at + complex(heading.width / 2 + 5.5, LARGE_TEXT / 2)))
    return Block(groups), clashes
