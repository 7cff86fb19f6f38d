"""Stress in a round section, and the safety of a metal."""

import math

from cadroll.formulas.formula import Formula
from cadroll.i18n import mark
from cadroll.results import Working

DIAMETER = "mm", mark("outside diameter")
BORE = "mm", mark("diameter of the bore")
MOMENT = "N*mm", mark("bending moment in the section")
TORQUE = "N*mm", mark("torque in the section")
MODULUS = "mm^3", mark("section modulus in bending")
YIELD = "MPa", mark("yield strength")
TENSILE = "MPa", mark("tensile strength")
MOHR_RATIO = "", mark("tensile strength over compressive strength")
OWN_FACTOR = "", mark("factor, by cadroll's own rule")
FRICTION = "", mark("coefficient of friction")
POISSON = "", mark("Poisson's ratio of the metal")
AMPLITUDE = "MPa", mark("stress amplitude")
MEAN = "MPa", mark("mean stress")
PEAK = "MPa", mark("highest equivalent stress")
PLACE = "mm", mark("distance from the roll's left end")
SAFETY = "", mark("safety factor")
HOOP = "MPa", mark("hoop stress")
ALLOWANCE = "", mark("allowance for what the model leaves out: a thinned wall, a channel's mouth, fretting or a pin")

SECTION = Formula("W = π·(D⁴ − d⁴)/(32·D)", W=MODULUS, D=DIAMETER, d=BORE, M=MOMENT, T=TORQUE, z=PLACE)
CUT_SECTION = Formula(
    "W = π·(D⁴ − d⁴)/(32·D) − 2·ΔI/D",
    **SECTION.symbols,
    ΔI=("mm^4", mark("second moment of area that keyways and channels take away")),
)
NOMINAL_STRESS = Formula("σ = √(M² + T²)/W")

_SURFACE = {
    "σz": ("MPa", mark("axial stress at the worst point")),
    "σθ": ("MPa", mark("hoop stress at the worst point")),
    "τ": ("MPa", mark("shear stress at the worst point")),
    "kw": ALLOWANCE,
}
PRINCIPAL = {"σ1": ("MPa", mark("largest principal stress")), "σ3": ("MPa", mark("smallest principal stress"))}
VON_MISES = Formula("σ = √(σz² − σz·σθ + σθ² + 3·τ²)", **_SURFACE)
MOHR = Formula(
    "σ1 = (σz + σθ)/2 + √((σz − σθ)²/4 + τ²)",
    "σ3 = (σz + σθ)/2 − √((σz − σθ)²/4 + τ²)",
    "σ = max(σ1; 0) − χ·min(σ3; 0)",
    **_SURFACE,
    **PRINCIPAL,
    χ=MOHR_RATIO,
)
ALLOWED_FOR = Formula("σw = kw·σ", σ=("MPa", mark("equivalent stress in the model")))

_FATIGUE = {
    "n": SAFETY,
    "σa": AMPLITUDE,
    "σm": MEAN,
    "ka": ("", mark("surface factor")),
    "kb": ("", mark("size factor")),
    "Se": ("MPa", mark("endurance limit of a polished test bar")),
    "Su": TENSILE,
}
GOODMAN = Formula("n = 1/(σa/(ka·kb·Se) + σm/Su)", **_FATIGUE)
SMITH_DOLAN = Formula(
    "a = σa/(ka·kb·Se)",
    "m = σm/Su",
    "n = 2/(a + m + √((a + m)² + 4·a·m))",
    **_FATIGUE,
    a=("", mark("share of the endurance that the amplitude takes")),
    m=("", mark("share of the strength that the mean stress takes")),
)
BREAKING = Formula("n = Su/σmax", Su=TENSILE, σmax=PEAK, n=SAFETY)
YIELDING = Formula("n = Sy/σmax", Sy=YIELD, σmax=PEAK, n=SAFETY)
SHAKEDOWN = Formula("n = Sy/max(σa; σmax/2)", Sy=YIELD, σmax=PEAK, n=SAFETY, σa=AMPLITUDE)


def loaded_section(moment: float, torque: float, modulus: float, diameter: float, bore: float, **at: float) -> Working:
    """Gives M, T and W. What `modulus` lacks of a plain ring's is put down to cuts. `at` may have the place, z."""
    values = {"D": diameter, "d": bore, "M": moment, "T": abs(torque), **at}
    plain = math.pi * (diameter**4 - bore**4) / (32 * diameter)
    if math.isclose(plain, modulus):
        return SECTION(**values)
    return CUT_SECTION(**values, ΔI=(plain - modulus) * diameter / 2)


def surface_stress(source: str, stress: list[float], mohr_ratio: float | None, allowance: float = 1.0) -> Working:
    """The equivalent of an axial, a hoop and a shear stress, which have the `allowance` in them."""
    values = {name: round(part / allowance, 6) for name, part in zip(("σz", "σθ", "τ"), stress, strict=True)}
    working = VON_MISES(source, **values) if mohr_ratio is None else MOHR(source, **values, χ=mohr_ratio)
    return working if allowance == 1 else working.then(ALLOWED_FOR(kw=allowance))
