"""What people call the places on a roll."""

from cadroll.i18n import fill, tr
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.outline import Notch
from cadroll.standards.sizes import Thread


def section_title(name: str) -> str:
    """A user's own name stays as it is."""
    return {"barrel": tr("barrel"), "journal": tr("journal"), "tail": tr("drive end")}.get(name, name)


def notch_title(notch: Notch) -> str:
    kind = {"shoulder": tr("shoulder"), "cavity_corner": tr("cavity corner"), "bore_step": tr("bore step")}[notch.kind]
    return f"{kind} {section_title(notch.left)}–{section_title(notch.right)}"


def side_title(index: int) -> str:
    return (tr("left bearing"), tr("right bearing"))[index]


def end_wall_title(roll: Roll) -> str:
    return tr("Length of the seats") if roll.make == "built-up" else tr("End wall")


def end_title(side: int) -> str:
    """`side` is the way from that end into the roll."""
    return tr("left end") if side == 1 else tr("right end")


def make_title(make: str) -> str:
    return {"bored": tr("Bored"), "cast": tr("Cast with a core"), "built-up": tr("Built up")}[make]


def thread_title(thread: Thread) -> str:
    return fill("M{diameter}×{pitch}", diameter=thread.diameter, pitch=thread.pitch)
