"""What a roll's sheets say of its casting, its chill and its joints."""

import math
from collections.abc import Iterator
from dataclasses import replace

from cadroll.drafting.context import figure, signed
from cadroll.drafting.metals import Metal, material_title, metal_of
from cadroll.drafting.model import DIAMETER, Across, Annotation, Balloon, Leader, Line, Linear, ListedPart, Shape
from cadroll.drafting.parts import roll_views as views
from cadroll.i18n import tr
from cadroll.parts.roll.built_up import Member
from cadroll.parts.roll.fit import SEAT_ROUGHNESS, deviations_of, fit_of
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.outline import Outline
from cadroll.parts.roll.seats import Seats
from cadroll.parts.roll.shaft import Piece
from cadroll.parts.roll.walls import allowances_of

# Our own rules.
_STOCK = 1 / 200  # over the barrel's diameter: left for finishing, since a fit bulges the tube and a weld warps it
_LOCATING_FIT = "H8", "h8"  # of a plug that is only welded
_CROWN_TOLERANCE, _FINEST_GRINDING = 0.05, 0.003  # of the crown; and mm
_HARD_FACE = 3.0  # mm, or an eighth of the wall if that is less
_EVEN_WALL = 0.05  # of a bored barrel's wall: how much it may vary round the roll


def chill_lines(roll: Roll, outline: Outline) -> Iterator[Shape]:
    if depth := allowances_of(roll).chill_depth_mm:
        for piece in roll.named("barrel"):
            for y in (way * (outline.face_of(piece).diameter / 2 - depth) for way in (1, -1)):
                yield Line([(piece.start, y), (piece.end, y)], "phantom")


def _wall(barrel: Piece) -> float:
    return (barrel.section.diameter - barrel.section.bore) / 2


def grinding_note(crown: float) -> str:
    within = figure(max(_CROWN_TOLERANCE * abs(crown), _FINEST_GRINDING), 3)
    return tr(
        "Grind the barrel to the table, within ±{within} mm; its diameter and fit are those at its ends.", within=within
    )


def roll_metal(roll: Roll, outline: Outline, *, finished: bool = True) -> Metal:
    """The section is the stoutest one. A steel barrel that is `finished` on this sheet gets a hard face."""
    sections = [piece.section for piece in outline.pieces]
    metal = metal_of(roll.material, max(roll.material.ruling_size(each.diameter, each.wall) for each in sections))
    if finished and (barrel := outline.barrel) and roll.material.behaviour == "steel" and not outline.seats:
        depth = min(_HARD_FACE, math.ceil(_wall(barrel) / 4) / 2)
        return metal.noting(tr("Harden the barrel's face {depth} mm deep, to 45…52 HRC, before grinding.", depth=depth))
    return metal


def making_notes(roll: Roll, outline: Outline) -> Iterator[str]:
    allowances, barrel = allowances_of(roll), outline.barrel
    if (chill := roll.chilled) and allowances.chill_depth_mm:
        yield tr(
            "Barrel chilled to the chain line: {depth} mm deep after grinding, {least} to {most} HV. The journals are "
            "not chilled.",
            depth=allowances.chill_depth_mm,
            least=chill.hardness[0],
            most=chill.hardness[1],
        )
    if barrel and allowances.regrind_mm:
        least = barrel.section.diameter - 2 * allowances.regrind_mm
        yield tr("The barrel may be reground down to {size}.", size=DIAMETER + figure(least))
    if barrel and (shift := allowances.core_shift_mm) is not None:
        yield tr(
            "The cavity is cored and left as cast; clean out all sand. Its axis may be off by {shift} mm; measure the "
            "wall all round, at least {wall} mm.",
            shift=shift,
            wall=(barrel.section.diameter - barrel.section.bore) / 2 - shift,
        )
        yield tr("The core is held through the ends; chaplets are not allowed. Bore the journals after casting.")
    elif barrel and barrel.section.bore and not outline.seats:
        within = figure(min(max(_EVEN_WALL * _wall(barrel), 0.1), 1.0), 1)
        yield tr("The barrel's wall may vary by {within} mm round the roll; measure it by ultrasound.", within=within)


def seat_tolerances(roll: Roll, seats: Seats) -> tuple[str, str]:
    """What follows the size of the seat, and of the plug."""
    if not roll.joint.shrunk:
        return _LOCATING_FIT
    hole, plug = deviations_of(fit_of(roll, seats), seats.diameter)
    return f" {signed(hole[0], 3)}/0", f" {signed(plug[0], 3)}/{signed(plug[1], 3)}"


def joint_marks(seats: Seats, members: tuple[Member, ...]) -> list[Annotation]:
    """The seats, the weld and the position numbers of the assembly."""
    radius, (left, _) = seats.diameter / 2, seats.inner_ends
    size: Across = views.diameter_dimension("seat", seats.diameter, (seats.tube.start, left))
    marks: list[Annotation] = [replace(size, suffix="*")]
    marks.append(Linear((seats.tube.start, -radius), (left, -radius), "below", value=seats.length, suffix="*"))
    places = [((seats.tube.start + seats.tube.end) / 2 + seats.tube.section.length / 8, radius + seats.wall / 2)]
    places += [(z + way * seats.length * 0.75, 0.85 * radius) for z, way in seats.faces]
    marks += [Balloon(place, position) for position, place in enumerate(places[: len(members)], 1)]
    if seats.weld_depth:
        marks.append(Leader((seats.tube.start, radius), tr("Weld {depth}, both ends", depth=seats.weld_depth)))
    return marks


def joint_notes(roll: Roll, seats: Seats) -> Iterator[str]:
    if roll.joint.shrunk:
        fit = fit_of(roll, seats)
        yield tr(
            "Shrink the journals in, flush with the tube's ends: interference {least} to {most} mm, seats degreased, "
            "tube heated to {heat} °C.",
            least=fit.interference_mm[0],
            most=fit.interference_mm[1],
            heat=float(-(-fit.heating_c // 10) * 10),
        )
    if seats.weld_depth:
        yield tr(
            "Weld in a U groove, {depth} mm deep, to ISO 5817 level B. Preheat; face the weld flush, and test "
            "all of it by ultrasound.",
            depth=seats.weld_depth,
        )
        yield (
            tr("Do not temper after welding: that would loosen the fit.")
            if roll.joint.shrunk
            else tr("Relieve the stress after welding.")
        )
    yield tr("Finish the barrel, the journals and the gear seats after assembly, in one setting.")


def parts_of(roll: Roll, members: tuple[Member, ...]) -> list[ListedPart]:
    material = material_title(roll.material)
    return [ListedPart(at, member.title, 1, material, f"roll-{member.name}") for at, member in enumerate(members, 1)]


def member_notes(roll: Roll, seats: Seats, member: Member) -> Iterator[str]:
    stock = max(round(_STOCK * seats.tube.section.diameter, 1), 0.3)
    yield tr(
        "Sizes are finished ones. Leave {stock} mm on each diameter that the assembly drawing finishes.", stock=stock
    )
    if roll.joint.shrunk:
        yield tr("The seats of {size}: Ra {value}.", size=DIAMETER + figure(seats.diameter), value=SEAT_ROUGHNESS)
    if seats.weld_depth:
        yield tr("Prepare the outer edge of the seat for a weld {depth} mm deep.", depth=seats.weld_depth)
    if member.name != "tube":
        yield tr("Break the plug's leading edge.")
