"""What a roll's sheet says of its threads, screws, feed holes and coolant."""

import cmath
import math
from collections.abc import Iterator

from cadroll.drafting.context import figure
from cadroll.drafting.model import (
    DIAMETER,
    Arc,
    Circle,
    Diameter,
    Leader,
    Linear,
    Loop,
    Region,
    Shape,
    SheetTable,
    View,
)
from cadroll.geometry.figures import pair
from cadroll.i18n import quantity, tr
from cadroll.parts.roll.ends import RollEnd
from cadroll.parts.roll.feeds import Feeds
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.names import end_title, thread_title
from cadroll.parts.roll.outline import Outline
from cadroll.standards.sizes import Thread

_TEST_PRESSURE = 1.5  # over the working one: the usual factor of a hydraulic test


def _thread_mark(centre: complex, thread: Thread) -> Arc:
    """An inside thread, seen along its axis."""
    return Arc(pair(centre), thread.diameter / 2, math.radians(100), math.radians(370), "thin")


def end_cut(end: RollEnd) -> float:
    """Where the section through an end's holes is taken: short of the keyway."""
    depths = [end.depth if end.tapped else math.inf, end.drilled.depth if end.drilled else math.inf]
    if keyway := end.keyway:
        depths.append(min(abs(keyway.start - end.z), abs(keyway.end - end.z)))
    return end.z + end.side * 0.6 * min(depths)


def end_section(end: RollEnd) -> View | None:
    """None if the table says all, as it does of a thread by itself."""
    if (screws := end.drilled) is None:
        return None
    diameter, thread = end.piece.section.diameter, end.tapped
    centres = [cmath.rect(screws.circle / 2, math.pi / 2 + angle) for angle in screws.angles]
    holes: list[Loop] = [Circle(pair(centre), screws.thread.minor) for centre in centres]
    holes += [Circle((0, 0), thread.minor if thread else end.bore)] if end.bore else []
    shapes: list[Shape] = [
        Region(Circle((0, 0), diameter, crossed=True), holes),
        Circle((0, 0), screws.circle, "centre"),
        *(_thread_mark(centre, screws.thread) for centre in centres),
        *([_thread_mark(0j, thread)] if thread else []),
    ]
    called = tr("{count}×", count=screws.number) + f"M{figure(screws.thread.diameter)}"
    sizes: list[Diameter | Leader] = [
        Diameter((0, 0), screws.circle, value=screws.circle),
        Leader(pair(centres[-1]), called),
    ]
    return View(shapes, sizes, least_scale=min(max(36 / diameter, 2.5 / screws.thread.diameter), 80 / diameter))


def _end_rows(end: RollEnd) -> Iterator[list[str]]:
    place = end_title(end.side).capitalize()
    duty = tr("Rotary union") if end.duty == "union" else tr("Plug")
    if thread := end.tapped:
        yield [place, duty, f"{thread_title(thread)}-6H", figure(end.depth)]
    elif end.duty and not end.thread:
        yield [place, tr("{part}: spigot", part=duty), f"{DIAMETER}{figure(end.bore)}H8", figure(end.depth)]
    if screws := end.drilled:
        held = tr("Flange and gear plate") if end.retains else tr("Flange")
        size = tr("{count}×", count=screws.number) + f"M{figure(screws.thread.diameter)}-6H"
        depth = tr("{depth}; drill {drilled}", depth=screws.depth, drilled=screws.drilled)
        yield [place, held if end.duty and not end.thread else tr("Gear plate"), size, depth]


def ends_table(outline: Outline) -> Iterator[SheetTable]:
    if rows := [row for end in outline.ends for row in _end_rows(end)]:
        yield SheetTable(tr("Holes in the ends"), [tr("Place"), tr("For"), tr("Size"), tr("Depth")], rows)


def thread_notes(outline: Outline) -> Iterator[str]:
    if any(end.tapped or end.drilled for end in outline.ends) or any(feeds.sound for feeds in outline.feeds):
        yield tr("Tapped holes: chamfer 45° to the thread's outer diameter. Depths are of the full thread.")


def feed_detail(feeds: Feeds) -> tuple[Circle, list[Linear]]:
    """The window on a channel's upper mouth, and its sizes."""
    r, half, z = feeds.crossing.imag, feeds.plug.diameter / 2, feeds.z
    window = Circle((z + feeds.side * 1.6 * half, r - 0.4 * half), 6.5 * half)
    thread = Linear(
        (z, r - half),
        (z, r + half),
        "left" if feeds.side == 1 else "right",
        close=True,
        value=feeds.plug.diameter,
        prefix="M",
        suffix=f"×{figure(feeds.plug.pitch)}-6H",
    )
    depth = Linear((z, r + half), (feeds.crossing.real, r + half), "above", close=True, value=feeds.plug_depth)
    return window, [thread, depth]


def feed_notes(outline: Outline) -> Iterator[str]:
    for feeds in outline.feeds:
        if feeds.sound:
            yield tr(
                "Through each mouth of each channel, drill a feed hole {size} at {angle}° to the axis, into the bore. "
                "It crosses the channel's axis {depth} mm from the face. Close the mouths with {count} plugs {thread}.",
                size=DIAMETER + figure(feeds.diameter),
                angle=round(math.degrees(feeds.angle), 1),
                depth=feeds.plug_depth,
                count=2 * feeds.channels.count,
                thread=thread_title(feeds.plug),
            )


def coolant_notes(roll: Roll, outline: Outline) -> Iterator[str]:
    if any(end.retains and end.tapped and not end.screws for end in outline.ends):
        yield tr("The collar of the rotary union, or of the plug, retains the gear.")
    if (pipe := outline.pipe) is None or pipe.diameter is None:
        return
    yield tr(
        "The rotary union carries a feed pipe {size}, {length} mm into the roll; the coolant returns round it.",
        size=DIAMETER + figure(pipe.diameter),
        length=pipe.length,
    )
    if any(feeds.sound for feeds in outline.feeds):
        yield tr("Seal the pipe in the bore between the two rings of feed holes.")
    if pressure := roll.load.coolant_pressure:
        yield tr(
            "Test with water at {pressure}; no leak is allowed.", pressure=quantity(_TEST_PRESSURE * pressure, "MPa")
        )
