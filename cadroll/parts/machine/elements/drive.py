"""The bought drive: motor, reducer and brake."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from cadroll.formulas import drive as formulas
from cadroll.i18n import number, quantity, tr
from cadroll.mechanics.ratings import braking_torque, stopping_angle
from cadroll.parts.machine.elements.choice import assumed, measure
from cadroll.parts.machine.model import Drive
from cadroll.parts.process.scales import RPM
from cadroll.results import Check, Note
from cadroll.standards.elements import reducer_ratio, torque_rating

# 29 CFR 1910.216: empty rolls stop within this share of a minute's travel.
_MILL_STOP, _CALENDER_STOP = 0.015, 0.0175
# An induction motor stalls at about this times its rated torque; our own round figure.
STALL_TORQUE = 2.5
# The rest are our own rules.
_SIX_POLES_FROM, _FAST, _SLOW = 30e6, 1450 / RPM, 980 / RPM
_SPEED_TOLERANCE = 0.06  # half a step between the reducers' ratios
_REDUCER_PEAK = 2.0  # times its rating, for a moment
_QUICKEST_BRAKE = 0.05  # s
_DELAY, _BRAKE_MARGIN = 0.2, 1.25
_ON_THE_SHAFT = 1.3  # the inertia of rotor, coupling, drum and the reducer's first stage, over the rotor's


def motor_speed(table: Drive, rating: float) -> float:
    return float(table.motor_speed or (_SLOW if rating >= _SIX_POLES_FROM else _FAST))


def speed_error(table: Drive, rating: float, output_speed: float) -> float:
    """What is left with the best reducer."""
    wanted = motor_speed(table, rating) / output_speed
    return abs(wanted / (table.reducer_ratio or reducer_ratio(wanted)) - 1)


@dataclass(frozen=True)
class Train:
    """`output_speed` is the one that the reducer should give, and `roll_speed` that of the fastest roll.

    `roll_energy` is the kinetic energy of the rolls and their gears. A calender's gearbox is built to its ratio.
    `pinion_peak` is the pinion's torque at overload, if there is one.
    """

    table: Drive
    rating: float
    output_speed: float
    roll_speed: float
    roll_energy: float
    calender: bool
    pinion_peak: float | None = None

    @property
    def speed(self) -> float:
        return motor_speed(self.table, self.rating)

    @property
    def ratio(self) -> float:
        wanted = self.speed / self.output_speed
        return float(self.table.reducer_ratio or (round(wanted, 2) if self.calender else reducer_ratio(wanted)))

    @property
    def output_torque(self) -> float:
        """At the motor's rated power."""
        return self.rating / self.speed * self.ratio

    @property
    def peak_torque(self) -> float:
        """At the reducer's output: at overload, or else as the motor stalls."""
        return self.pinion_peak or STALL_TORQUE * self.output_torque

    @property
    def reducer_torque(self) -> float:
        return float(
            self.table.reducer_torque or torque_rating(max(self.output_torque, self.peak_torque / _REDUCER_PEAK))
        )

    @property
    def inertia(self) -> float:
        """At the motor's shaft. By our own rough law, a rotor for N kW at 1450 rpm has 0.0035·N^1.35 kg·m²."""
        rotor = 1e3 * 0.0035 * (self.rating / 1e6 * _FAST / self.speed) ** 1.35
        return float(_ON_THE_SHAFT * rotor + 2 * self.roll_energy / self.speed**2)

    @property
    def delay(self) -> float:
        return _DELAY if self.table.brake_delay is None else float(self.table.brake_delay)

    @property
    def ruled_angle(self) -> float:
        return 60 * (_CALENDER_STOP if self.calender else _MILL_STOP) * self.roll_speed

    @property
    def stop_angle(self) -> float:
        """Of the fastest roll."""
        return self.table.stop_angle or self.ruled_angle

    @property
    def brake_torque(self) -> float:
        needed = braking_torque(self.inertia, self.speed, self.stop_angle * self.speed / self.roll_speed, self.delay)
        # No brake makes up for a delay that uses the whole angle; the check then fails with a strong one.
        return self.table.brake_torque or torque_rating(min(_BRAKE_MARGIN * needed, 10 * self.rating / self.speed))

    def checks(self) -> Iterator[Check]:
        given = self.speed / self.ratio
        working = (
            formulas.SPEED_ERROR,
            tr("The drive must give the speed that the nip is worked out for"),
        )
        numbers = {"n": self.speed * RPM, "i": self.ratio, "n0": self.output_speed * RPM}
        error = measure(
            "motor.speed",
            tr("Error in the rolls' speed"),
            100 * abs(given / self.output_speed - 1),
            "%",
            working,
            **numbers,
        )
        yield error.at_most(100 * _SPEED_TOLERANCE)
        working = formulas.REDUCER, tr("The reducer must carry the motor's rated power")
        numbers = {"N": self.rating / 1e6, "i": self.ratio, "ω": self.speed}
        torque = measure(
            "motor.reducer", tr("Output torque of the reducer"), self.output_torque / 1e6, "kN*m", working, **numbers
        )
        yield torque.at_most(self.reducer_torque / 1e6)
        source = tr("cadroll's own rule: a reducer bears twice its rating for a moment. Ask its maker")
        peak, title = self.peak_torque / 1e6, tr("Output torque of the reducer at overload")
        torque = measure(
            "motor.reducer_overload",
            title,
            peak,
            "kN*m",
            (formulas.REDUCER_PEAK, source),
            k=_REDUCER_PEAK,
            T0=self.reducer_torque / 1e6,
        )
        yield torque.at_most(_REDUCER_PEAK * self.reducer_torque / 1e6)
        gearing = self.speed / self.roll_speed
        angle = stopping_angle(self.inertia, self.speed, self.brake_torque, self.delay) / gearing
        source = tr("The file's angle, or that of 29 CFR 1910.216. Meeting it is no certificate of safety")
        working = formulas.STOPPING, source
        numbers = {
            "ω": self.speed,
            "t": self.delay,
            "J": self.inertia * 1e-3,
            "Tb": self.brake_torque / 1e3,
            "i": gearing,
        }
        stop = measure(
            "brake", tr("Angle in which the empty rolls stop"), math.degrees(angle), "deg", working, **numbers
        )
        yield stop.at_most(math.degrees(self.stop_angle))

    def braking_check(self, driven_speed: float, overload_torque: float) -> Check:
        """The brake is on the motor's shaft, so only the part of its torque that slows the rolls passes the gears."""
        share, gearing = 2 * self.roll_energy / self.speed**2 / self.inertia, self.speed / driven_speed
        source = tr("It must be within the torque at overload, for which gears and keys are checked")
        working, title = (formulas.BRAKING, source), tr("Torque on the driven roll in braking")
        inertia = self.inertia * 1e-3
        numbers = {"Tb": self.brake_torque / 1e3, "i": gearing, "Jr": share * inertia, "J": inertia}
        torque = measure("brake.torque", title, self.brake_torque / 1e6 * gearing * share, "kN*m", working, **numbers)
        return torque.at_most(overload_torque / 1e6)

    def notes(self, *, motor_given: bool) -> Iterator[Note]:
        if self.stop_angle > self.ruled_angle:
            angle = math.degrees(self.ruled_angle)
            text = tr("machine.drive.stop_angle is more than the {angle}° of 29 CFR 1910.216", angle=angle)
            yield Note("warning", "stop_angle", text)
        if self.delay < _QUICKEST_BRAKE:
            text = tr("machine.drive.brake_delay is under {delay} s, which few brakes reach", delay=_QUICKEST_BRAKE)
            yield Note("warning", "brake_delay", text)
        taken = {} if motor_given else {"motor_power": quantity(self.rating / 1e6, "kW")}
        taken |= {
            "motor_speed": quantity(self.speed * RPM, "rpm"),
            "reducer_ratio": number(self.ratio),
            "reducer_torque": quantity(self.reducer_torque / 1e6, "kN*m"),
            "brake_torque": quantity(self.brake_torque / 1e3, "N*m"),
            "brake_delay": quantity(self.delay, "s"),
        }
        yield from assumed("drive", tr("Motor, reducer and brake"), self.table, **taken)
        text = tr(
            "The inertia at the motor's shaft is estimated as {inertia} kg·m²; compare the maker's figure",
            inertia=self.inertia / 1e3,
        )
        yield Note("assumed", "inertia", text)
