"""One variant of a roll, with all that is needed to make it: a part drawing, or an assembly and its pieces."""

from collections.abc import Iterator

import numpy as np

from cadroll.drafting.comparison import variant_fields
from cadroll.drafting.model import Drawing
from cadroll.drafting.parts import roll_fittings, roll_making
from cadroll.drafting.parts import roll_views as views
from cadroll.drafting.parts.roll_sheet import RollSheet
from cadroll.i18n import tr
from cadroll.parts.roll import access
from cadroll.parts.roll.built_up import Member, members_of
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.outline import Outline
from cadroll.parts.roll.result import RollVariant
from cadroll.parts.roll.seats import Seats
from cadroll.parts.roll.shaft import Piece


def _cavity_notes(roll: Roll, outline: Outline) -> Iterator[str]:
    bores = np.array([step.diameter for step in outline.bore])
    straight = np.maximum(np.minimum.accumulate(bores), np.minimum.accumulate(bores[::-1])[::-1])
    if outline.closed_cavity:
        yield tr("The cavity is closed: provide for its core and for venting.")
    elif access.out_of_reach(roll, *access.sizes_of(outline.pieces)):
        yield tr("The cavity is out of reach from the ends, and cannot be made as drawn.")
    elif (bores > straight).any() and roll.way == "bored":
        yield tr("Drill through first, and then bore the wider steps from the ends with a recessing bar.")
    elif (bores > straight).any() and not outline.detailed:
        yield tr("The cavity is wider than its openings: form it with a core.")


def _turned(roll: Roll, outline: Outline, journals: tuple[Piece, ...], *, finished: bool) -> RollSheet:
    sheet = RollSheet(roll, outline)
    if views.tabulated(outline):
        sheet.step_tables()
    else:
        sheet.bore()
    sheet.outside(journals, finished=finished)
    sheet.keyways()
    sheet.ends()
    for piece in outline.pieces:
        if piece.section.channels:
            sheet.channels(piece, piece.section.channels)
    sheet.feeds()
    sheet.fillets()
    sheet.chamfers()
    return sheet


def _assembled(roll: Roll, outline: Outline, seats: Seats) -> RollSheet:
    """It has what is joined and what is finished afterwards. The rest is on the pieces' sheets."""
    sheet = RollSheet(roll, outline)
    sheet.required = {"length": outline.length, "seat": seats.diameter}
    sheet.outside(roll.seats)
    sheet.annotations += roll_making.joint_marks(seats, members_of(outline))
    sheet.notes += roll_making.joint_notes(roll, seats)
    if outline.closed_cavity:
        sheet.notes.append(tr("Drill a vent through one journal before assembly."))
    return sheet


def part_drawing(key: str, variant: RollVariant) -> Drawing:
    roll, outline = variant.roll, variant.outline
    if seats := outline.seats:
        sheet = _assembled(roll, outline, seats)
    else:
        sheet = _turned(roll, outline, roll.seats, finished=True)
        sheet.notes += _cavity_notes(roll, outline)
    if round(outline.crown, 3):
        sheet.crown()
    if outline.detailed:
        sheet.shapes += roll_making.chill_lines(roll, outline)
        sheet.notes += [*roll_making.making_notes(roll, outline), *roll_fittings.coolant_notes(roll, outline)]
    return Drawing(
        **variant_fields("roll", key, variant),
        **sheet.fields(),
        title=tr("Roll"),
        kind="assembly" if seats else "part",
        parts=roll_making.parts_of(roll, members_of(outline)),
        **({} if seats else roll_making.roll_metal(roll, outline).fields()),
        casting_size=outline.length if roll.way == "cast" and outline.detailed else 0.0,
    )


def _member_drawing(key: str, variant: RollVariant, seats: Seats, member: Member) -> Drawing:
    roll, outline = variant.roll, member.outline
    sheet = _turned(roll, outline, (), finished=False)
    sheet.toleranced(seats.diameter, roll_making.seat_tolerances(roll, seats)[member.name != "tube"])
    sheet.notes += roll_making.member_notes(roll, seats, member)
    fields = variant_fields("roll", key, variant)
    fields.update(stem=f"roll-{key}-{member.name}", mass_kg=outline.volume * roll.material.density * 1e3)
    metal = roll_making.roll_metal(roll, outline, finished=False)
    return Drawing(**fields, **sheet.fields(), **metal.fields(), title=member.title)


def member_drawings(key: str, variant: RollVariant) -> list[Drawing]:
    """Those of a built-up roll's pieces."""
    seats = variant.outline.seats
    return [_member_drawing(key, variant, seats, member) for member in members_of(variant.outline) if seats]
