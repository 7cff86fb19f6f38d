"""Checks a drawing's sizes as chains: each face of the solid must hang on one, and none may close on itself."""

from collections.abc import Iterator
from typing import NamedTuple

from cadroll.drafting.context import figure
from cadroll.drafting.model import DIAMETER, Across, Circle, Drawing, Line, Linear, View
from cadroll.i18n import tr

_SAME = 0.011  # mm: sizes are shown to a hundredth


class Chains:
    """Places along one axis, and which of them are tied together by sizes."""

    def __init__(self) -> None:
        self._groups: list[list[float]] = []

    def _group(self, place: float) -> list[float]:
        for group in self._groups:
            if any(abs(place - other) < _SAME for other in group):
                return group
        self._groups.append([place])
        return self._groups[-1]

    def tied(self, first: float, second: float) -> bool:
        return self._group(first) is self._group(second)

    def tie(self, first: float, second: float) -> None:
        kept, other = self._group(first), self._group(second)
        if kept is not other:
            self._groups.remove(other)
            kept += other


class _Link(NamedTuple):
    start: float
    end: float
    size: Linear | Across
    centred: bool  # on a centre line of its view, which then places both ends


def _centre_lines(view: View, index: int) -> Iterator[float]:
    for shape in view.shapes:
        if isinstance(shape, Circle) and shape.crossed:
            yield shape.centre[index]
        elif isinstance(shape, Line) and shape.pen == "centre":
            yield from [shape.points[0][index]] * (abs(shape.points[0][index] - shape.points[-1][index]) < _SAME)


def _links(view: View, axis: str) -> Iterator[_Link]:
    for index, name in enumerate(view.axes):
        if name.removeprefix("-") != axis:
            continue
        way, centres = -1 if name != axis else 1, list(_centre_lines(view, index))
        for size in (item for item in view.annotations if isinstance(item, Linear | Across)):
            start, end = size.start[index], size.end[index]
            along = abs(end - start) > _SAME
            if isinstance(size, Linear):
                along = (size.side in ("left", "right")) == bool(index)
            # A diameter is of one face, and a size for reference places nothing.
            if along and DIAMETER not in size.prefix and not size.suffix.endswith("*"):
                yield _Link(way * start, way * end, size, any(abs((start + end) / 2 - at) < _SAME for at in centres))


def _twice(links: list[_Link]) -> Iterator[str]:
    chains: dict[str, Chains] = {}
    for start, end, size, _ in links:
        chain = chains.setdefault(size.chain, Chains())
        if chain.tied(start, end):
            yield tr("the size {value} is given twice: it follows from the others", value=figure(size.value))
        chain.tie(start, end)


def chain_faults(drawing: Drawing) -> Iterator[str]:
    for axis, faces in drawing.faces.items():
        links, chains = [link for view in drawing.views for link in _links(view, axis)], Chains()
        yield from _twice(links)
        for start, end, _, centred in links:
            chains.tie(start, end)
            chains.tie(start, (start + end) / 2 if centred else end)
        datum = max(faces, key=lambda face: sum(chains.tied(face, other) for other in faces), default=0.0)
        for face in faces:
            if not chains.tied(datum, face):
                yield tr("no size places the face at {axis} = {place}", axis=axis, place=figure(face))
