"""Whether the coolant gets in and out, and the gears are held, with metal left round every thread and hole."""

import math
from collections.abc import Iterator

from cadroll.formulas import roll as formulas
from cadroll.formulas import sizes
from cadroll.formulas.formula import Formula
from cadroll.i18n import tr
from cadroll.parts.roll.beam_checks import KEYWAY_FLOOR
from cadroll.parts.roll.ends import LEAST_OPENING, SCREW_LAND, FeedPipe, RollEnd
from cadroll.parts.roll.feeds import Feeds
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.names import end_title, section_title, thread_title
from cadroll.parts.roll.outline import Outline
from cadroll.parts.roll.shaft import Piece
from cadroll.parts.roll.walls import allowances_of
from cadroll.results import Check, Finding, Measure, Note

# Our own rules.
_THREAD_WALL = 2.0  # the least metal outside a thread, in pitches
_THREAD_TURNS = 5  # the fewest that hold and seal
_SCREW_GRIP = 1.0  # the least depth of a screw's thread, over its diameter
_LIGAMENT = 0.5  # the least metal between feed holes, over their diameter
_SEAL_LAND = 0.15  # the plain length that a seal needs, over its diameter


def _at_least(name: str, title: str, value: float, least: float, formula: Formula, **values: float) -> Check:
    working = formula(tr("cadroll's own rule"), **values)
    return Measure(name, title, max(value, 0.0), "mm", working).at_least(least)


def _end_findings(end: RollEnd) -> Iterator[Finding]:
    side, called = "left" if end.side == 1 else "right", end_title(end.side)
    if thread := end.thread:
        under_keyway = end.keyway and end.wall < (end.piece.section.diameter - thread.diameter) / 2 - 1e-9
        keyway = end.keyway.depth if end.keyway and under_keyway else 0.0
        least = max(_THREAD_WALL * thread.pitch, KEYWAY_FLOOR * keyway)
        values = {"k": _THREAD_WALL, "P": thread.pitch, "k1": KEYWAY_FLOOR, "t": keyway}
        title = tr("Metal outside the thread: {end}", end=called)
        yield _at_least(f"coolant.thread.{side}", title, end.wall, least, formulas.THREAD_WALL, **values)
        title, least = tr("Depth of the thread: {end}", end=called), _THREAD_TURNS * thread.pitch
        yield _at_least(
            f"coolant.thread_depth.{side}",
            title,
            end.depth,
            least,
            formulas.THREAD_DEPTH,
            k=_THREAD_TURNS,
            P=thread.pitch,
        )
        text = tr(
            "Thread in the {end}: {thread}, {depth} mm deep", end=called, thread=thread_title(thread), depth=end.depth
        )
        yield Note("assumed", "coolant", text)
    if end.screws:
        # A smaller screw is taken while there is one, so only the smallest sets a limit.
        title, least = tr("Room for screws: {end}", end=called), SCREW_LAND * end.smallest_screw
        yield _at_least(
            f"end_screws.{side}", title, end.land, least, formulas.SCREW_ROOM, k=SCREW_LAND, d=end.smallest_screw
        )
        title, least = tr("Depth of the screws: {end}", end=called), _SCREW_GRIP * end.smallest_screw
        yield _at_least(
            f"end_screws.depth.{side}",
            title,
            end.screws.depth,
            least,
            formulas.SCREW_ROOM,
            k=_SCREW_GRIP,
            d=end.smallest_screw,
        )


def _pipe_findings(pipe: FeedPipe) -> Iterator[Finding]:
    title = tr("Bore on the way from the rotary union")
    yield _at_least("coolant.passage", title, pipe.opening, LEAST_OPENING, sizes.DIAMETER)


def _feed_findings(roll: Roll, feeds: list[Feeds]) -> Iterator[Finding]:
    first, allowances = feeds[0], allowances_of(roll)
    name, section = first.piece.name, section_title(first.piece.name)
    worn = max(allowances.regrind_mm or 0.0, allowances.chill_depth_mm or 0.0) * (name == "barrel")
    title, least = tr("Metal round the channels' plugs: {section}", section=section), _THREAD_WALL * first.plug.pitch
    wall, values = min(each.plug_wall for each in feeds), {"k": _THREAD_WALL, "P": first.plug.pitch, "h": worn}
    yield _at_least(f"coolant.plugs.{name}", title, wall, least + worn, formulas.PLUG_WALL, **values)
    title = tr("Metal between the feed holes at the bore: {section}", section=section)
    nearest, least = min(feeds, key=lambda each: each.ligament), _LIGAMENT * first.diameter
    values = {"d": nearest.bore, "n": nearest.channels.count, "dc": nearest.diameter, "k": _LIGAMENT}
    yield _at_least(f"coolant.feed_holes.{name}", title, nearest.ligament, least, formulas.FEED_LIGAMENT, **values)
    if not all(each.bore for each in feeds):
        text = tr("The feed holes do not reach the bore: give the roll a bore, or a steeper coolant.feed_angle")
        yield Note("warning", "coolant", text)


def _plug_room_checks(outline: Outline) -> Iterator[Check]:
    """A plug's thread is wider than its channel, and the tap must still pass the next section and its fillet."""
    worst: dict[str, tuple[float, float, dict[str, float]]] = {}
    for feeds in outline.feeds:
        for notch in outline.notches:
            if notch.kind == "shoulder" and notch.z == feeds.z:
                pitch, plug = feeds.channels.pitch_diameter, feeds.plug.diameter
                values = {"Dc": pitch, "dc": plug, "d": notch.diameter, "r": notch.radius}
                found = pitch - plug, notch.diameter + 2 * notch.radius, values
                worst[feeds.piece.name] = max(worst.get(feeds.piece.name, found), found, key=lambda f: f[1] - f[0])
    for name, (ring, neck, values) in worst.items():
        title = tr("Room for the plugs beside the shoulder: {section}", section=section_title(name))
        yield _at_least(f"coolant.plug_room.{name}", title, ring, neck, formulas.PLUG_ROOM, **values)


def _seal_checks(outline: Outline, pipe: FeedPipe, feeds: Feeds) -> list[Check]:
    """A seal on the pipe must part the two rings of feed holes, or the coolant bypasses the channels.

    It goes in from the union's end, so it sits in a barrel's bore that is no recess, or else in the end wall's.
    """
    barrel, source = feeds.piece, tr("The seal on the feed pipe must pass every opening on its way in")
    way = [p for p in outline.pieces if p.end <= barrel.start] if pipe.side == "left" else []
    way = way or [p for p in reversed(outline.pieces) if p.start >= barrel.end]

    def passing(seal: float, openings: list[Piece]) -> list[Check]:
        return [
            Measure(
                f"coolant.seal.{name}",
                tr("Seal of the feed pipe through the opening: {section}", section=section_title(name)),
                seal,
                "mm",
                sizes.DIAMETER(source),
            ).at_most(bore)
            for name, bore in {piece.name: piece.section.bore for piece in openings}.items()
        ]

    options = [passing(barrel.section.bore, way)]
    if way and outline.end_wall:
        neck = way[-1].section.bore
        run = (feeds.channels.pitch_diameter - neck) / 2 / math.tan(feeds.angle)
        needed = math.ceil(feeds.plug_depth + run + feeds.diameter / 2 / math.sin(feeds.angle) + _SEAL_LAND * neck)
        title = tr("End wall, with room for the feed holes and the seal")
        land = _at_least("coolant.seal_land", title, outline.end_wall, needed, sizes.THICKNESS)
        options.append([land, *passing(neck, way[:-1])])
    return min(options, key=lambda checks: max((check.utilisation for check in checks), default=0.0))


def fitting_findings(roll: Roll, outline: Outline) -> Iterator[Finding]:
    for end in outline.ends:
        yield from _end_findings(end)
    if outline.pipe:
        yield from _pipe_findings(outline.pipe)
        if roll.load.coolant_pressure is None:
            yield Note("assumed", "coolant_pressure", tr("The coolant has no pressure (roll.load.coolant_pressure)"))
    elif any(piece.section.channels for piece in outline.pieces):
        text = tr("The channels are open at both ends and lead nowhere: no feed holes or plugs are designed")
        yield Note("warning", "coolant", text)
    yield from _plug_room_checks(outline)
    for name in dict.fromkeys(feeds.piece.name for feeds in outline.feeds):
        yield from _feed_findings(roll, [feeds for feeds in outline.feeds if feeds.piece.name == name])
    if outline.pipe and (
        feeds := next((each for each in outline.feeds if each.piece.name == "barrel" and each.bore), None)
    ):
        yield from _seal_checks(outline, outline.pipe, feeds)
