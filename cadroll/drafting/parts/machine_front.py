"""The machine from its front, as flat faces with the nearest first. -z runs to the right, and y up."""

from collections.abc import Iterator

import shapely

from cadroll.geometry.figures import Disc, polygon, rectangle
from cadroll.geometry.prisms import Cylinder
from cadroll.geometry.regions import polygons, region, rings
from cadroll.parts.frame.layers import CastPiece
from cadroll.parts.machine.carrier import Stand
from cadroll.parts.machine.fittings import Fitting, along_z, area_of
from cadroll.parts.machine.layout import Layout
from cadroll.parts.machine.rolls import Rolls
from cadroll.parts.machine.views import Face

# Each with the x of its nearest point.
_Faces = Iterator[tuple[float, Face]]


def _swept(part: str, area: shapely.Geometry, low: float, high: float) -> tuple[float, Face]:
    """Of a prism along z."""
    _, bottom, right, top = area.bounds
    return right, Face(part, rectangle((-high, -low), (bottom, top)))


def _fitting(fitting: Fitting) -> _Faces:
    for piece in fitting.pieces:
        if isinstance(piece, Cylinder) and piece.start[1] == piece.end[1]:
            yield (
                max(piece.start[0], piece.end[0]),
                Face(fitting.kind, Disc((-piece.z, piece.start[1]), piece.diameter)),
            )
        else:
            yield _swept(fitting.kind, area_of(piece), *along_z(piece))


def _frame(casting: CastPiece, middle: float) -> _Faces:
    """Its outline, and on it the bosses that face the front."""
    part, near = "tie" if casting.member else "frame", casting.silhouette.bounds[2]
    boxes = [
        shapely.box(-middle - layer.outer, patch.bounds[1], layer.outer - middle, patch.bounds[3])
        for layer in (*casting.layers, *casting.boss_layers)
        for patch in polygons(layer.region, 1)
    ]
    bosses = [boss for boss in casting.bosses if boss.end[0] > boss.start[0] + 1e-6]
    yield from ((boss.end[0], Face(part, Disc((-middle, boss.start[1]), boss.diameter))) for boss in bosses)
    # The feet stand out further than the post that hides what is in the window.
    near = min([near, *(boss.start[0] for boss in bosses)])
    for patch in polygons(shapely.union_all(boxes).simplify(0.02)):
        yield near, Face(part, polygon(rings(patch)[0]))


def _heads(stand: Stand) -> _Faces:
    outline = stand.head.outline
    shoe, (x, y) = region(stand.place.profile(outline.shoe.profile)), stand.axis
    for z in stand.places:
        yield _swept("head", shoe, z - outline.shoe.width / 2, z + outline.shoe.width / 2)
        if holder := outline.holder:
            rounds = (
                (holder.tail, holder.guide),
                (holder.rear + 1, holder.cover.across_flats),
                (holder.rear, holder.outer),
            )
            yield from ((x + end, Face("head", Disc((-z, y), diameter))) for end, diameter in rounds)
            for side in (-1, 1):
                bracket = polygon((side * c.x - z, y + c.y) for c in holder.bracket_profile.corners)
                yield x + holder.rear, Face("head", bracket)


def front_faces(layout: Layout, rolls: Rolls) -> list[Face]:
    faces = [face for fitting in layout.fittings for face in _fitting(fitting)]
    for index, axis in enumerate(layout.axes):
        for step in rolls.outline.outside:
            if (end := min(step.end, layout.roll_end(index))) > step.start:
                faces.append(_swept("roll", region(Disc(axis, step.diameter)), rolls.z(end), rolls.z(step.start)))
    if layout.stand:
        faces += _heads(layout.stand)
    if housing := layout.housing:
        faces += [
            face
            for side in housing.sides
            for piece in housing.outline.pieces
            for face in _frame(piece, rolls.z(side.middle))
        ]
    return [face for _, face in sorted(faces, key=lambda item: -item[0])]
