"""Conversion at the edge. Inside, everything is in N, mm, s, tonne, °C and rad.

So stress is MPa, density t/mm³, power N·mm/s and rotational speed rad/s.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import product
from pathlib import Path
from typing import Any

from cadroll.i18n import quantity, tr
from cadroll.inputs.errors import as_found
from cadroll.inputs.numbers import split_number, tidy
from cadroll.inputs.unit_spelling import SLIPS, respelt

GRAVITY = 9806.65  # mm/s²
LARGEST = 1e18  # far above any machine, and far enough below overflow

_PER_TEN_MINUTES = "g/10 min"
_LONGEST_UNIT = 40
# In a stress, a line load or a torque, a mass can only stand for its weight.
_WEIGHED, _WEIGHTS = ("MPa", "N/mm", "N*mm"), {"kg": "kgf", "kgs": "kgf", "t": "tf", "lb": "lbf", "lbs": "lbf"}
# pint puts any prefix on any unit, and would read "ct" as a hundredth of a tonne.
_METRIC = {
    "meter", "gram", "second", "radian", "liter", "newton", "Nm", "Nmm", "pascal", "poise", "bar", "joule", "cal",
    "watt",
}  # fmt: skip
_PREFIXED = {"kpsi", "Mpsi", "klbf", "klb"}
_COLDEST_KELVINS = 250  # our own rule: no coolant is colder, while many a roll is at that many degrees Celsius
# pint takes most of a second to load when scipy or Dask is installed, so the everyday units skip it.
# A test holds each factor to pint's.
EVERYDAY = {
    ("m", "mm"): 1e3, ("kN", "N"): 1e3, ("MN", "N"): 1e6, ("kN/m", "N/mm"): 1.0,
    ("N*m", "N*mm"): 1e3, ("kN*m", "N*mm"): 1e6, ("kPa", "MPa"): 1e-3, ("GPa", "MPa"): 1e3,
    ("kg", "t"): 1e-3, ("kg/m^3", "t/mm^3"): 1e-12, ("kg/h", "t/s"): 1 / 3.6e6, ("min", "s"): 60.0,
    ("rpm", "rad/s"): math.tau / 60, ("deg", "rad"): math.pi / 180,
    ("m/min", "mm/s"): 1e3 / 60, ("kW", "N*mm/s"): 1e6, ("W/(m*K)", "N/(s*K)"): 1.0,
}  # fmt: skip


@dataclass(frozen=True)
class Dimension:
    """A kind of quantity: its unit inside, the unit it is usually shown in, and the unit of a bare number, if any.

    A value may also be written in one of `others`, which its table converts before it is read.
    """

    inside: str
    usual: str
    bare: str | None = None
    others: tuple["Dimension", ...] = ()

    def takes_other(self, unit: str) -> bool:
        return not _conversion(unit, self) and any(_conversion(unit, other) for other in self.others)

    def read(self, given: object) -> float:
        """A value from a file, in the inside unit. Raises ValueError, with the cure."""
        if isinstance(given, str):
            value, unit = split_number(given)
        elif isinstance(given, int | float) and not isinstance(given, bool):
            value, unit = given, ""
        else:
            raise ValueError(tr("found “{found}”; wanted a number", found=as_found(given)))
        if not abs(value) < LARGEST:
            raise ValueError(tr("found “{found}”; wanted a finite number of a real size", found=as_found(given)))
        if unit:
            return self.convert(value, unit)
        if self.bare is None and not (value == 0 and self.inside == "rad"):
            raise ValueError(
                tr(
                    '{found} has no unit; write it as, for example, "{example}"',
                    found=as_found(given),
                    example=f"{value:.10g} {self.usual}",
                )
            )
        return float(value)

    def convert(self, value: float, unit: str) -> float:
        """`value` in `unit`, in the inside unit."""
        conversion = _conversion(unit, self)
        if conversion is None:
            if not self.usual:
                raise ValueError(tr("found the unit “{unit}”; wanted a plain number", unit=unit[:80]))
            raise ValueError(
                tr("“{unit}” is not a unit of this quantity; use one such as {usual}", unit=unit[:80], usual=self.usual)
            )
        # Fifteen figures, so that "0,32 m" is exactly 320.
        return float(f"{value * conversion[0] + conversion[1]:.15g}")

    def to_usual(self, value: float) -> float:
        return (value - self.convert(0, self.usual)) / (self.convert(1, self.usual) - self.convert(0, self.usual))

    def show(self, value: float) -> str:
        """An inside value for people, in the usual unit."""
        return quantity(self.to_usual(value), self.usual, ".7g")


class Ratio(Dimension):
    """The larger of two figures over the smaller. Catalogues write it as 1:1.2, or as 1.2:1."""

    def read(self, given: object) -> float:
        if not isinstance(given, str) or ":" not in given:
            return super().read(given)
        terms = given.split(":")
        if len(terms) == 2:
            smaller, larger = sorted(map(NUMBER.read, terms))
            if smaller >= 1:
                return larger / smaller
        raise ValueError(
            tr("found “{found}”; wanted a ratio such as 1:1.2, with neither figure below 1", found=given[:80])
        )


class _Temperature(Dimension):
    def read(self, given: object) -> float:
        celsius = super().read(given)
        value, unit = split_number(str(given))
        if respelt(unit) in ("K", "kelvin") and value < _COLDEST_KELVINS:
            message = tr(
                "{value} K is {celsius} °C, which no machine works at; were degrees Celsius meant?",
                value=value,
                celsius=celsius,
            )
            raise ValueError(message)
        return celsius


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry(Path(__file__).with_name("units.txt"))


def _for_pint(unit: str, dimension: Dimension) -> str:
    if dimension.inside == "MPa*s":
        # Milli, in any case but MPa itself: no melt's viscosity is given in mega.
        unit = re.sub(r"^(?!MPa|МПа)(?i:[mм](pa|па)\W?[sс])$", "cP", tidy(unit))
        unit = re.sub(r"(Pa|Па) ?([sс])$", r"\1*\2", unit)
    unit = respelt(unit)
    if dimension.usual.endswith("s^n"):
        unit = re.sub(r"[* ]+s(\^([nN]|[01][.,]\d+))?$", "", unit)
    if dimension.inside == "degC":
        return {"C": "degC", "С": "degC", "F": "degF"}.get(unit, unit)
    if dimension.inside in _WEIGHED:
        unit = re.sub(r"[A-Za-z]+", lambda word: _WEIGHTS.get(word[0], word[0]), unit)
    return "rpm" if dimension.inside == "rad/s" and unit in ("min^-1", "1/min", "r/min") else unit.replace("degC", "K")


def _groupings(text: str) -> Iterator[str]:
    """People write W/m·K for W/(m·K). The two differ in dimension, so at most one suits a key."""
    yield text
    above, _, below = text.partition("/")
    if below and "/" not in below:
        yield f"{above}/({below})"


def _is_sound(word: str) -> bool:
    prefix, name, _ = next(iter(_registry().parse_unit_name(word)), ("", "", ""))
    return not prefix or name in _METRIC or word in _PREFIXED


@lru_cache(maxsize=1024)
def _conversion(unit: str, dimension: Dimension) -> tuple[float, float] | None:
    """Factor and offset from `unit` to the inside unit; None if it is no unit of this dimension."""
    if not 0 < len(unit) <= _LONGEST_UNIT:
        return None if unit or dimension.inside else (1.0, 0.0)
    is_slope = dimension.bare == "rad"
    if unit == "%" and (is_slope or not dimension.inside):
        return 0.01, 0.0
    if is_slope and (run := re.fullmatch(r"[/:] ?([1-9]\d*(?: \d{3})*)", unit)):
        return 1 / int(run[1].replace(" ", "")), 0.0
    text = _for_pint(unit, dimension)
    if dimension.inside == _PER_TEN_MINUTES:
        return (1.0, 0.0) if text in ("g/tenmin", "dg/min") else None
    if text == dimension.inside:
        return 1.0, 0.0
    if factor := EVERYDAY.get((text, dimension.inside)):
        return factor, 0.0
    # pint evaluates arithmetic, so nothing but names and small powers may reach it.
    names = re.sub(r"\^-?\d(?![\d^])|^1(?=/)", " ", text)
    if SLIPS.search(text) or not re.fullmatch(r"[A-Za-zµμ*/() ]+", names):
        return None
    if not all(map(_is_sound, re.findall(r"\w+", names))):
        return None
    # A slope may be a rise over a run.
    for grouped, inside in product(_groupings(text), (dimension.inside, *[""] * is_slope)):
        try:
            zero, one = (float(_registry().Quantity(value, grouped).m_as(inside)) for value in (0.0, 1.0))
        except Exception:  # pint's parser raises many kinds
            continue
        return float(f"{one - zero:.12g}") if zero else one, zero
    return None


NUMBER = Dimension("", "", bare="")
LENGTH = Dimension("mm", "mm", bare="mm")
AREA = Dimension("mm^2", "mm^2")
VOLUME = Dimension("mm^3", "mm^3")
INERTIA = Dimension("mm^4", "mm^4")
FORCE = Dimension("N", "kN")
LINE_LOAD = Dimension("N/mm", "kN/m")
TORQUE = Dimension("N*mm", "kN*m")
STRESS = Dimension("MPa", "MPa")
MODULUS = Dimension("MPa", "GPa")
CONSISTENCY = Dimension("MPa", "kPa*s^n")
MASS = Dimension("t", "kg")
DENSITY = Dimension("t/mm^3", "kg/m^3")
MASS_FLOW = Dimension("t/s", "kg/h")
TIME = Dimension("s", "s")
ROTATION = Dimension("rad/s", "rpm")
SPEED = Dimension("mm/s", "m/min")
ROLL_SPEED = Dimension("rad/s", "rpm", others=(SPEED,))
RATIO = Ratio("", "", bare="")
MELT_FLOW_INDEX = Dimension(_PER_TEN_MINUTES, _PER_TEN_MINUTES, bare=_PER_TEN_MINUTES)
ANGLE = Dimension("rad", "deg")
SLOPE = Dimension("rad", "rad", bare="rad")
POWER = Dimension("N*mm/s", "kW")
TEMPERATURE = _Temperature("degC", "degC")
PER_KELVIN = Dimension("1/K", "1/K")
CONDUCTIVITY = Dimension("N/(s*K)", "W/(m*K)")
