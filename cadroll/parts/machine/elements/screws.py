"""The gap screws, with trapezoidal threads, and their bronze nuts."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from cadroll.formulas import machine as formulas
from cadroll.formulas.sizes import DIAMETER, LENGTH
from cadroll.i18n import number, quantity, tr
from cadroll.mechanics.power_screw import PowerScrew, thrust_torque
from cadroll.parts.machine.elements.choice import assumed, first_sound, measure
from cadroll.parts.machine.model import Screws
from cadroll.parts.strength import limit_warnings
from cadroll.results import Check, Note
from cadroll.standards.elements import torque_rating, trapezoidal_threads
from cadroll.standards.sources import shigley

_FRICTION = 0.15  # oiled steel on bronze (roton.com)
# From memory of handbooks: the pressure on a thread that is seldom moved, and a nut's length in mean diameters.
_NUT_PRESSURE, _SHORTEST_NUT, _LONGEST_NUT = 18.0, 1.2, 2.5
# The rest are our own rules.
_LEAST_FRICTION = 0.10  # under vibration
_STRESS = 360.0  # MPa: two thirds of the yield strength of a thick bar of tempered steel 40X
_TIP = 800.0  # MPa: the same share, where the tip is hardened to 45 HRC
_NUT_CRUSHING, _NUT_SHEAR = 135.0, 120.0  # MPa, at overload, in aluminium bronze
_NUT_OUTSIDE = 1.3  # diameters
_FEWEST_TURNS = 3.0
_HANDS, HANDWHEEL = 400.0, 4.0  # N from two hands; and the wheel, in diameters of the screw


@dataclass(frozen=True)
class GapScrew:
    """Its nut sits in the frame's `bore`, with a flange on the inner face. It presses with a flat `tip`."""

    table: Screws
    thread: PowerScrew
    working: float
    overload: float
    frame_bore: float | None = None
    punch: float | None = None

    @property
    def label(self) -> str:
        return f"Tr{number(self.thread.diameter)}×{number(self.thread.pitch)}"

    @property
    def tip(self) -> float:
        return float(self.punch or math.floor(self.thread.root))

    @property
    def least_bore(self) -> float:
        return float(math.ceil(_NUT_OUTSIDE * self.thread.diameter))

    @property
    def bore(self) -> float:
        return float(self.frame_bore or self.least_bore)

    @property
    def allowed_pressure(self) -> float:
        return self.table.nut_pressure or _NUT_PRESSURE

    @property
    def nut_length(self) -> float:
        thread = self.thread
        needed = thread.nut_pressure(max(self.working / self.allowed_pressure, self.overload / _NUT_CRUSHING), 1)
        usual = min(max(needed, _SHORTEST_NUT * thread.mean), _LONGEST_NUT * thread.mean)
        return float(self.table.nut_length or math.ceil(usual))

    @property
    def flange(self) -> tuple[float, float]:
        """Its diameter and its thickness, which bear the overload."""
        diameter = math.sqrt(self.bore**2 + 4 * self.overload / (math.pi * _NUT_CRUSHING))
        thickness = max(self.overload / (math.pi * self.bore * _NUT_SHEAR), 0.1 * self.bore)
        return float(math.ceil(max(diameter, 1.2 * self.bore))), float(math.ceil(thickness))

    @property
    def torque(self) -> float:
        """To close the gap under the working load."""
        return self.thread.torque(self.working, _FRICTION) + thrust_torque(self.working, _FRICTION, self.tip)

    @property
    def _hand_torque(self) -> float:
        return _HANDS * HANDWHEEL * self.thread.diameter / 2

    @property
    def rated_torque(self) -> float:
        by_hand = self.torque <= self._hand_torque
        return self.table.torque or (self._hand_torque if by_hand else torque_rating(self.torque))

    @property
    def by_hand(self) -> bool:
        return self.rated_torque <= self._hand_torque

    def _strength(self) -> Iterator[Check]:
        thread, source = self.thread, shigley(tr("power screws"))
        working = formulas.SCREW_STRESS, source
        stress, title = (
            thread.core_stress(self.working, self.torque),
            tr("Stress in a gap screw that closes under load"),
        )
        numbers = {"F": self.working, "T": self.torque, "d3": thread.root}
        yield measure("screw.stress", title, stress, "MPa", working, **numbers).at_most(_STRESS)
        working = formulas.SCREW_THRUST, source
        cores = [("screw.overload", tr("Stress in a gap screw at overload"), thread.root, _STRESS)]
        cores += [("screw.punch", tr("Stress in a gap screw's tip at overload"), self.tip, _TIP)] * bool(self.punch)
        for name, title, core, limit in cores:
            stress = 4 * self.overload / (math.pi * core**2)
            yield measure(name, title, stress, "MPa", working, F=self.overload, d=core).at_most(limit)
        working = formulas.NUT_PRESSURE, source
        # The turns beyond the longest usual nut carry next to nothing.
        length = min(self.nut_length, math.ceil(_LONGEST_NUT * thread.mean))
        for name, title, force, limit in (
            ("screw.nut", tr("Pressure on a nut's thread"), self.working, self.allowed_pressure),
            ("screw.nut_overload", tr("Pressure on a nut's thread at overload"), self.overload, _NUT_CRUSHING),
        ):
            pressure = thread.nut_pressure(force, length)
            yield measure(name, title, pressure, "MPa", working, F=force, d2=thread.mean, H=length).at_most(limit)

    def _form(self) -> Iterator[Check]:
        """Sized parts meet these by their making, so they are listed only where they fail."""
        thread, own = self.thread, tr("cadroll's own rule")
        working, title = (formulas.NUT_TURNS, own), tr("Turns of thread in a nut")
        turns = measure(
            "screw.turns", title, self.nut_length / thread.pitch, "", working, H=self.nut_length, P=thread.pitch
        )
        working, title = (LENGTH, own), tr("Length of a gap screw's nut")
        length = measure("screw.nut_length", title, self.nut_length, "mm", working)
        working = DIAMETER, tr("The tip must pass through the nut")
        tip = measure("screw.tip", tr("Diameter of a gap screw's tip"), self.tip, "mm", working)
        made = turns.at_least(_FEWEST_TURNS), length.at_most(2 * _LONGEST_NUT * thread.mean), tip.at_most(thread.root)
        yield from (check for check in made if not check.passed)

    def checks(self) -> Iterator[Check]:
        yield from self._strength()
        yield from self._form()
        thread, source = self.thread, shigley(tr("power screws"))
        lead, title = math.degrees(thread.lead_angle), tr("Lead angle of a gap screw, which must lock itself")
        working = formulas.LOCKING, source
        flanks = {"P": thread.pitch, "d2": thread.mean, "β": math.degrees(thread.flank)}
        angle = measure("screw.locking", title, lead, "deg", working, **flanks, μ=_LEAST_FRICTION)
        yield angle.at_most(math.degrees(thread.friction_angle(_LEAST_FRICTION)))
        working = formulas.SCREW_TORQUE, source
        numbers = {**flanks, "F": self.working, "μ": _FRICTION, "d": self.tip}
        torque = measure(
            "screw.torque", tr("Torque to close the gap under load"), self.torque / 1e3, "N*m", working, **numbers
        )
        yield torque.at_most(self.rated_torque / 1e3)
        if self.least_bore > self.bore:
            working = formulas.NUT_OUTSIDE, tr("The nut must fit the frame's bore (frame.screw_diameter)")
            title = tr("Outside of a gap screw's nut")
            yield measure(
                "screw.bore", title, self.least_bore, "mm", working, k=_NUT_OUTSIDE, d=thread.diameter
            ).at_most(self.bore)

    def notes(self) -> Iterator[Note]:
        sizes = {"diameter": self.thread.diameter, "pitch": self.thread.pitch, "nut_length": self.nut_length}
        taken = {key: quantity(size, "mm") for key, size in sizes.items()}
        yield from assumed(
            "screws", tr("Gap screws"), self.table, **taken, torque=quantity(self.rated_torque / 1e3, "N*m")
        )
        yield from limit_warnings("machine.screws.nut_pressure", self.table.nut_pressure, _NUT_PRESSURE)


def screw_for(
    table: Screws,
    working: float,
    overload: float,
    bore: float | None,
    punch: float | None,
    wish: tuple[float, float] = (0.0, math.inf),
) -> GapScrew:
    """The least that passes. `bore` is the frame's and `punch` the breaker's, if the file gives them.

    `wish` is a tip to reach, if that takes no more than a nut of that outside.
    """
    threads = trapezoidal_threads()
    if given := table.diameter:
        usual = min(threads, key=lambda thread: abs(thread[0] - given))[1]
        threads = [(float(given), float(table.pitch or usual))]
    options = [GapScrew(table, PowerScrew(*thread), working, overload, bore, punch) for thread in threads]
    least_tip, room = wish
    stout = next((screw for screw in options if screw.tip >= least_tip), None)
    if stout and stout.least_bore <= (bore or room):
        options = options[options.index(stout) :]
    return first_sound(options, GapScrew.checks)
