"""The frame's casting, and each tie as a body of its own, in the axes of `parts.frame.outline`."""

import math
from itertools import groupby

import cadquery as cq

from cadroll.i18n import tr
from cadroll.inputs.errors import refusal
from cadroll.parts.frame.layers import CastPiece
from cadroll.parts.frame.result import FrameVariant
from cadroll.solids.blends import both_halves
from cadroll.solids.body import DARK_STEEL, IRON, Body


def piece_shape(piece: CastPiece) -> cq.Shape:
    steps = [(step.cut, solid) for step in piece.steps() for solid in both_halves(step.tool)]
    shape = steps[0][1]
    for cut, group in groupby(steps[1:], key=lambda step: step[0]):
        tools = [solid for _, solid in group]
        shape = (shape.cut(*tools, tol=1e-6) if cut else shape.fuse(*tools, tol=1e-6)).clean()
    # The kernel can fail without saying so, and the outline's own volume shows it.
    if len(shape.Solids()) != 1 or not math.isclose(shape.Volume(), piece.volume, rel_tol=2e-3):
        message = tr("its solid came out wrong; change a size slightly, or leave step and html out of --formats")
        raise refusal("frame", message)
    return shape.Solids()[0]


def bodies(variant: FrameVariant) -> tuple[Body, ...]:
    """The frame first, and then the ties. None if the frame has no casting."""
    if variant.outline is None:
        return ()
    castings = [piece for piece in variant.outline.pieces if not piece.member]
    found = [
        Body(tr("Frame") + f" {number}" * (len(castings) > 1), piece_shape(piece), IRON)
        for number, piece in enumerate(castings, 1)
    ]
    tie = tr("Housing cap") if variant.outline.seat else tr("Cross tie")
    for piece in variant.outline.pieces[len(castings) :]:
        found.append(Body(piece.member if variant.scheme.custom else tie, piece_shape(piece), DARK_STEEL))
    return tuple(found)
