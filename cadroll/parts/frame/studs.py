"""The studs that hold a mill's tie down. They are tightened beyond their load, so they hardly feel its pulses."""

import math
from collections.abc import Iterator

from cadroll.formulas import frame as formulas
from cadroll.i18n import tr
from cadroll.parts.frame.model import Frame
from cadroll.parts.frame.seat import THREAD, Seat
from cadroll.parts.frame.threads import stress_area
from cadroll.parts.strength import overload_safety, static_strength
from cadroll.results import Finding, Measure, Note

STUD_CLASS, STUD_YIELD = "10.9", 900.0  # MPa: nine tenths of 1000, as the class's name says
# Our own rules.
TIGHTENING = 1.3  # times the greatest force that lifts the tie
_STUD_SHARE = 0.7  # of the yield strength, which leaves room for the twist of tightening
_THREAD_SHARE = 0.75  # of the engaged length, that the casting's thread shears over


def preload(frame: Frame, lift: float) -> float:
    """`lift` is the force in a stud at work."""
    return TIGHTENING * (frame.overload_factor or 1) * lift


def stud_findings(frame: Frame, seat: Seat, lift: float) -> Iterator[Finding]:
    force, area, size = preload(frame, lift), stress_area(seat.stud), float(seat.stud)
    values = {"k": TIGHTENING, "ko": frame.overload_factor or 1.0, "F": lift}
    working = formulas.STUD(tr("Tightened beyond the force at overload, so the seat stays shut"), **values, As=area)
    yield Measure("stud", tr("Stress in the cap's studs"), force / area, "MPa", working).at_most(
        _STUD_SHARE * STUD_YIELD
    )
    material, wall = frame.material, min(seat.end - seat.face, seat.width)
    if strength := static_strength(material, wall, wall):
        # Grey iron is no weaker in shear than in tension.
        limit = (
            strength
            / (1 if material.brittle else math.sqrt(3))
            / overload_safety(material, frame.limits.overload_safety)[0]
        )
        source = tr("Shear of the casting's thread, under the stud's preload")
        working = formulas.STUD_THREAD(source, **values, c=_THREAD_SHARE, d=size, l=THREAD * size)
        shear = force / (_THREAD_SHARE * math.pi * size * THREAD * size)
        yield Measure("stud.thread", tr("Shear in the studs' threaded holes"), shear, "MPa", working).at_most(limit)
    text = tr(
        "The cap's studs are M{size}, class {grade}, tightened to at least {force} kN",
        size=seat.stud,
        grade=STUD_CLASS,
        force=float(math.ceil(force / 1e3)),
    )
    yield Note("assumed", "studs", text)
