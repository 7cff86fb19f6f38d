"""From a solved design to its casting."""

from typing import NamedTuple

from cadroll.i18n import tr
from cadroll.parts.frame.demands import Designs
from cadroll.parts.frame.fittings import Fittings, fittings_of
from cadroll.parts.frame.model import CustomFrame, MillFrame
from cadroll.parts.frame.mould import UnbuildableError
from cadroll.parts.frame.mounting import Mounting, holds, mounting_of, roomiest
from cadroll.parts.frame.outline import (
    Outline,
    calender_outline,
    custom_outline,
    mill_outline,
    refuse_crowded_feet,
    refuse_unshaped,
)
from cadroll.parts.frame.window import RollFrames


class Cast(NamedTuple):
    """`moved` is whether these sections have outgrown the mounting of the given ones."""

    outline: Outline
    fittings: Fittings | None = None
    moved: bool = False


def _given_mounting(frame: RollFrames, solved: Designs) -> Mounting | None:
    largest = roomiest(frame)
    return mounting_of(
        frame, frame.member_sections, largest, Designs.of(solved.analysis.grown({}), largest, solved.modes).eyes
    )


def cast(solved: Designs) -> Cast:
    """Of one design. Raises `UnbuildableError`, with the reason."""
    frame, scheme, sections = solved.analysis.frame, solved.analysis.scheme, solved.shapes
    refuse_unshaped(scheme, sections)
    if isinstance(frame, CustomFrame):
        found = Cast(custom_outline(scheme, sections, {member: float(pin[0]) for member, pin in solved.pins.items()}))
    else:
        mounting = given = _given_mounting(frame, solved)
        if not (given and holds(frame, given, sections)):
            mounting = mounting_of(frame, sections, sections, solved.eyes)
        if mounting is None:
            raise UnbuildableError(tr("the members leave no room in the window for chocks"))
        fittings = fittings_of(frame, solved, mounting.window.screw_diameter)
        if isinstance(frame, MillFrame):
            outline = mill_outline(frame, scheme, sections, mounting, fittings)
        else:
            outline = calender_outline(frame, scheme, sections, mounting, fittings)
        found = Cast(outline, fittings, given is not None and mounting != given and sections != frame.member_sections)
    refuse_crowded_feet(found.outline)
    return found


def mass_of(outline: Outline, solved: Designs) -> float:
    """In kg."""
    frame = solved.analysis.frame
    return sum(piece.volume * frame.material_of(bool(piece.member)).density * 1e3 for piece in outline.pieces)
