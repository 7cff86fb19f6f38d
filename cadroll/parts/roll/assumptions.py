"""What was assumed about a roll, and what is doubtful in its shape."""

from collections.abc import Iterator

from cadroll.i18n import tr
from cadroll.inputs.table import Method
from cadroll.parts.roll.keyways import keyed_pieces
from cadroll.parts.roll.loads import Loads
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.names import end_wall_title, section_title
from cadroll.parts.roll.outline import Outline
from cadroll.results import Note


def shape_notes(roll: Roll, outline: Outline) -> Iterator[Note]:
    if roll.bearings is None:
        left, right = roll.supports
        yield Note(
            "assumed", "bearings", tr("Bearings at {left} and {right} mm from the left end", left=left, right=right)
        )
    sizes = (
        ("end_wall", end_wall_title(roll), outline.end_wall),
        ("shoulder_fillet", tr("Shoulder fillet"), outline.radius_of("shoulder")),
        ("cavity_fillet", tr("Cavity fillet"), outline.radius_of("cavity_corner")),
    )
    for key, title, size in sizes:
        given = getattr(roll, key)
        if size is not None and given is None:
            yield Note("assumed", key, tr("{title}: {size} mm", title=title, size=size))
        elif size is not None and size < given - 1e-9:
            text = tr("{title}: {size} mm, since {given} mm does not fit", title=title, size=size, given=given)
            yield Note("assumed", key, text)
    cut = {keyway.piece.start: keyway for keyway in outline.keyways}
    for piece in keyed_pieces(roll):
        section = section_title(piece.name)
        if (keyway := cut.get(piece.start)) is None:
            text = tr("No standard keyway fits the section “{section}”, so none is drawn or checked", section=section)
            yield Note("warning", "keyways", text)
        elif not (piece.section.keyways and piece.section.keyways.width and piece.section.keyways.length):
            text = tr(
                "Keyway in the section “{section}”: {width} × {depth} × {length} mm",
                section=section,
                width=keyway.width,
                depth=keyway.depth,
                length=keyway.end - keyway.start,
            )
            yield Note("assumed", "keyways", text)
    if outline.closed_cavity and not outline.seats:
        yield Note("warning", "closed_cavity", tr("The cavity is closed at both ends and cannot be cored or bored"))


def load_notes(roll: Roll, outline: Outline, loads: Loads, method: Method) -> Iterator[Note]:
    load = roll.load
    geared = load.drive_gear or load.friction_gears
    if (geared or load.torque_passed_on) and load.torque is None:
        yield Note("warning", "torque", tr("No torque is given (roll.load.torque), so the gears carry nothing"))
    if not (loads.forces or loads.line_loads or loads.torque):
        yield Note("warning", "load", tr("The roll has no working load (roll.load)"))
    if loads.torque and not loads.barrels:
        yield Note("assumed", "torque", tr("With no section named “barrel”, the whole torque runs from end to end"))
    if loads.free_force:
        text = tr(
            "No pinion_angle is given: each check takes its own worst angle, and the horizontal "
            "reactions take the angle that loads a bearing most along the separating force"
        )
        yield Note("assumed", "pinion_angle", text)
    if method == "classical":
        if geared:
            text = tr("Gear forces: tangential along the separating force, radial down, as in the published method")
            yield Note("assumed", "gears", text)
        if any(not keyway.piece.section.keyways for keyway in outline.keyways):
            yield Note("assumed", "plain_tubes", tr("Keyways that the file does not ask for are drawn but not counted"))
        if load.coolant_pressure:
            yield Note("warning", "coolant_pressure", tr("The classical method does not use coolant_pressure"))
        if load.pinion_angle is not None:
            yield Note("warning", "pinion_angle", tr("The classical method does not use pinion_angle"))
    if roll.limits.stress is None and roll.stress_limit:
        yield Note("assumed", "stress", tr("Allowable stress: {limit} MPa, the material's", limit=roll.stress_limit))
