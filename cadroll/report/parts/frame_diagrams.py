"""A frame's calculation scheme, its force diagrams and its deflected shape."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, Literal

import numpy as np
import shapely

from cadroll.arrays import Array
from cadroll.geometry.profile import Point
from cadroll.i18n import number, quantity, tr
from cadroll.mechanics.plane_frame import value_at
from cadroll.parts.frame.demands import Designs
from cadroll.parts.frame.result import FrameResult, FrameVariant
from cadroll.parts.frame.scheme import Scheme
from cadroll.report.document import Arrow, Dimension, Figure, Label, Shape, Sketch
from cadroll.report.figures import variant_role, variant_title
from cadroll.results import variants

_SHARES = np.linspace(0, 1, 21)
_MOST_LABELS = 16
_WAYS = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)])


def _extent(scheme: Scheme) -> float:
    return float(np.ptp(list(scheme.structure.nodes.values()), axis=0).max())


def bar_lines(scheme: Scheme, style: Literal["line", "centre"] = "line") -> list[Shape]:
    nodes = scheme.structure.nodes
    return [Shape([nodes[bar.start], nodes[bar.end]], style) for bar in scheme.structure.bars]


def _along(solved: Designs) -> Array:
    """[bar, share, x | y]: points on the lines between the joints."""
    solver = solved.analysis.solver
    return np.asarray(
        solver.points[solver.ends[:, 0], None]
        + np.multiply.outer(solver.lengths, _SHARES)[..., None] * solver.along[:, None]
    )


def _labels(values: Array, tips: Array, lines: Any, height: float) -> Iterator[Label]:
    """The largest figures first, each as near its point as it can be without touching a line or another figure."""
    sizes, taken, shown = np.abs(values), [lines], list[tuple[str, Array]]()
    middle, last, largest = len(_SHARES) // 2, len(_SHARES) - 1, sizes.max()
    places = [
        (bar, at)
        for bar, row in enumerate(sizes)
        for at in ([middle] if np.ptp(values[bar]) <= 1e-6 * largest else sorted({0, last, int(row.argmax())}))
        if row[at] > 0.03 * largest
    ]
    for bar, at in sorted(places, key=lambda place: -round(sizes[place] / largest, 6))[: 2 * _MOST_LABELS]:
        text, tip = number(float(f"{values[bar, at]:.3g}")).replace("-", "−"), tips[bar, at]
        if any(text == other and math.dist(tip, point) < 6 * height for other, point in shown):
            continue
        half = np.array([0.33 * len(text) + 0.15, 0.6]) * height
        centres = tip + np.vstack([_WAYS * (half + gap * height) for gap in (0.1, 0.7, 1.4)])
        boxes = shapely.box(*(centres - half).T, *(centres + half).T)
        free = np.flatnonzero(~shapely.intersects(boxes[:, None], taken).any(1))
        if free.size:
            taken.append(boxes[free[0]])
            shown.append((text, tip))
            yield Label((centres[free[0], 0], centres[free[0], 1]), text)


def _diagram(solved: Designs, kind: int, title: str, largest: float) -> Sketch:
    """`kind` is 0 for axial force, 1 for shear and 2 for the moment, which is drawn on the stretched side."""
    solver, scheme = solved.analysis.solver, solved.analysis.scheme
    values, base = _values(solved, kind), _along(solved)
    depth = min(_extent(scheme) / 8, 0.4 * float(np.median(solver.lengths))) * (1 if kind == 1 else -1)
    tips = base + values[..., None] / largest * depth * solver.left[:, None]
    areas = [np.vstack((line[:1], tip, line[-1:], line[:1])) for line, tip in zip(base, tips, strict=True)]
    figures = np.where(np.abs(values) > 1e-3 * largest, np.abs(values) / 1e6 if kind == 2 else values / 1e3, 0)
    labels = _labels(figures, tips, shapely.MultiLineString(areas), _extent(scheme) / 22)
    return Sketch(title, [*(Shape(area, "diagram") for area in areas), *bar_lines(scheme)], list(labels))


def _values(solved: Designs, kind: int) -> Array:
    """[bar, share]."""
    return value_at(solved.forces[kind, 0][:, None], np.multiply.outer(solved.analysis.solver.lengths, _SHARES))


def diagrams(named: dict[str, Designs], kind: int, caption: str) -> Figure:
    largest = max(float(np.abs(_values(solved, kind)).max()) for solved in named.values())
    # Round-off must not be blown up into a diagram.
    forces = max(float(np.abs(solved.response[0][0, :, :2]).max()) for solved in named.values())
    largest = max(largest, 1e-3 * forces) or 1.0
    return Figure(
        caption, [_diagram(solved, kind, title, largest) for title, solved in named.items()], columns=len(named)
    )


def deflected_shape(result: FrameResult) -> Figure:
    moved = {name: variant.solved.deflected(_SHARES)[0] for name, variant in variants(result).items()}
    scheme, largest = result.original.scheme, max(float(np.abs(item).max()) for item in moved.values())
    times = float(f"{_extent(scheme) / 14 / largest:.1g}") if largest else 1.0
    panels = [
        Sketch(
            tr(
                "{variant}: up to {size} mm",
                variant=variant_title(name),
                size=float(np.linalg.norm(movement, axis=2).max()),
            ),
            [
                *bar_lines(scheme, "centre"),
                *(Shape(bar, variant_role(name)) for bar in _along(result.original.solved) + times * movement),
            ],
        )
        for name, movement in moved.items()
    ]
    return Figure(
        tr("Deflected shape, with displacements drawn {times} times their size", times=times), panels, len(panels)
    )


def _support(point: Point, held: tuple[bool, bool, bool], size: float) -> Iterator[Shape]:
    """Drawn below its node, or to the left of it if it holds x alone."""
    _, holds_y, clamped = held
    turn = 1 if holds_y else -1j
    lines = (
        [[-1, 1], *([at, at - 0.4 - 0.6j] for at in (-0.6, -0.1, 0.4, 0.9))]
        if clamped
        else [[0, -0.6 - 1j, 0.6 - 1j, 0]]
    )
    for line in [*lines, *([[-0.9 - 1.4j, 0.9 - 1.4j]] * (sum(held) == 1))]:
        points = complex(*point) + np.array(line, dtype=complex) * turn * size
        yield Shape(np.column_stack((points.real, points.imag)), "thin")


def _chains(scheme: Scheme, gap: float) -> Iterator[Dimension | Shape]:
    """The distances between the nodes, in a chain below the frame and another to its right."""
    points = np.array(list(scheme.structure.nodes.values())).round(3) @ [1, 1j]
    for turn in (1, 1j):
        seen = points / turn
        places, level = np.unique(seen.real), seen.imag.min() - gap
        if len(places) > _MOST_LABELS:
            places = places[[0, -1]]
        marks = [(at.real, at.imag) for at in (places + 1j * level) * turn]
        yield from (Dimension(*ends, number(math.dist(*ends))) for ends in pairwise(marks))
        for place in places if len(places) > 1 else ():
            line = (place + 1j * (level + gap * np.array([-0.08, 0.35]))) * turn
            yield Shape(np.column_stack((line.real, line.imag)), "thin")


def load_scheme(variant: FrameVariant) -> Sketch:
    scheme, structure = variant.scheme, variant.scheme.structure
    reach, shapes, arrows, labels = _extent(scheme) / 6, bar_lines(scheme), list[Arrow](), list[Label]()
    for name, held in structure.supports.items():
        shapes += _support(structure.nodes[name], held, reach / 5)
    for name, (*forces, moment) in structure.loads.items():
        node = np.array(structure.nodes[name])
        for way, force in zip(np.eye(2), forces, strict=True):
            if force:
                x, y = node - np.sign(force) * way * reach * (1 if scheme.custom else 0.7)
                arrows.append(Arrow((x, y), structure.nodes[name], quantity(abs(force) / 1e3, "kN")))
        if moment:
            labels.append(Label((node[0], node[1] + reach / 3), f"M = {quantity(moment / 1e6, 'kN*m')}"))
    for index, bar in enumerate(structure.bars):
        line, length = scheme.line(index)
        for pinned, place in zip(bar.pinned, (reach / 12, length - reach / 12), strict=True):
            if pinned:
                shapes.append(Shape(shapely.get_coordinates(shapely.Point(line.at(place)).buffer(reach / 12)), "void"))
        if load := float(np.hypot(*bar.load)):
            for step in range(5):
                x, y = head = line.at(length * (step + 0.5) / 5)
                tail = x - bar.load[0] / load * reach / 2, y - bar.load[1] / load * reach / 2
                arrows.append(Arrow(tail, head, quantity(load, "kN/m") * (step == 2)))
    if scheme.custom and len(structure.nodes) <= _MOST_LABELS:
        labels += [
            Label((x, y - reach / 2 if name in structure.supports else y + reach / 6), name[:24])
            for name, (x, y) in structure.nodes.items()
        ]
    chains = list(_chains(scheme, (1.6 if scheme.custom else 1.1) * reach))
    shapes += [item for item in chains if isinstance(item, Shape)]
    dimensions = [item for item in chains if isinstance(item, Dimension)]
    return Sketch(tr("Loads and supports; sizes in mm"), shapes, labels, arrows, dimensions=dimensions)
