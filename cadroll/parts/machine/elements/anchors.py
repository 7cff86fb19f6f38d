"""The bolts that hold the frames to the bed, the pedestal to its base, and both to the floor."""

from collections.abc import Sequence
from typing import NamedTuple

from cadroll.formulas import machine as formulas
from cadroll.i18n import tr
from cadroll.parts.frame.threads import CLEARANCE_HOLES
from cadroll.parts.machine.elements.bolt_group import shearing, tilting
from cadroll.parts.machine.elements.choice import first_sound, measure
from cadroll.results import Check

BOLTS = tuple(CLEARANCE_HOLES)
# Our own rules.
_GRIP = 0.3  # friction under a foot
_CORE = 0.56  # a thread's stress area over its diameter squared, at the least
_FRAME_BOLT, _ANCHOR = 675.0, 480.0  # MPa: three quarters of the yield strengths of classes 10.9 and 8.8
_BEST_BOLT = 810.0  # and of 12.9


class Hold(NamedTuple):
    """Of the worst bolt: what pulls on it, and the force along the joint that it must hold by friction."""

    pull: float
    slide: float

    @property
    def tension(self) -> float:
        return self.pull + self.slide / _GRIP


class FootLoad(NamedTuple):
    """On the nearer frame at overload. Weights are not counted.

    A drive on its own base gives a `force`, as x + iy, and a `torque`. Either may reverse. The force lies `offset` from
    the middle of the feet, which are `span` apart. The nip gives each foot a `thrust` and a `moment`.
    """

    force: complex
    torque: float
    span: float
    offset: float = 0.0
    thrust: float = 0.0
    moment: float = 0.0

    def hold(self, height: float, pitch: float, bolts: int) -> Hold:
        """For that many bolts at each foot, in two rows `pitch` apart."""
        level, upright = abs(self.force.real), abs(self.force.imag)
        tipping = level * height + upright * (self.span / 2 + abs(self.offset)) + self.torque
        pull = tilting(tipping, [self.span] * bolts) + tilting(self.moment, [pitch] * (bolts // 2))
        return Hold(pull, (level / 2 + self.thrust) / bolts)


def hold_down(places: Sequence[complex], force: complex, at: complex, height: float, torque: float = 0.0) -> Hold:
    """Places are x + iz in plan. The force, x + iy, lies beyond the bolts toward +z and may act either way."""
    xs, edge = [place.real for place in places], min(place.imag for place in places)
    lifting = tilting(force.imag * (at.imag - edge), (place.imag - edge for place in places))
    moment = abs(force.real) * height + abs(force.imag * (at.real - sum(xs) / len(xs))) + torque
    tipping = max(tilting(moment, (x - side for x in xs)) for side in (min(xs), max(xs)))
    return Hold(lifting + tipping, shearing(places, force.real, at))


def _check(name: str, title: str, tension: float, bolt: float, limit: float) -> Check:
    source = tr("Statics at overload: a bolt holds the joint shut, and keeps it from sliding by friction")
    area, working = _CORE * bolt**2, (formulas.BOLT, source)
    return measure(name, title, tension / area, "MPa", working, F=tension, A=area).at_most(limit)


def needs_best_class(tension: float, bolt: float) -> bool:
    """The frame's holes set the size of its bolts, so only their class can rise."""
    return tension > _FRAME_BOLT * _CORE * bolt**2


def frame_bolt_check(tension: float, bolt: float) -> Check:
    limit = _BEST_BOLT if needs_best_class(tension, bolt) else _FRAME_BOLT
    return _check("bolts.frame", tr("Stress in a frame's bolts"), tension, bolt, limit)


def pedestal_bolt_check(tension: float, bolt: float) -> Check:
    return _check("bolts.pedestal", tr("Stress in the pedestal's bolts"), tension, bolt, _FRAME_BOLT)


def anchor_check(tension: float, bolt: float, name: str = "bolts.foundation", title: str = "") -> Check:
    return _check(name, title or tr("Stress in a foundation bolt"), tension, bolt, _ANCHOR)


def anchor_for(tension: float, least: int) -> int:
    return first_sound((size for size in BOLTS if size >= least), lambda size: [anchor_check(tension, size)])
