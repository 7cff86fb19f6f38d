"""The formulas of the checks of a four-high stack and of a covered roll."""

from cadroll.formulas.formula import Formula
from cadroll.formulas.strength import MOHR_RATIO, TENSILE, YIELD
from cadroll.i18n import mark

_MOST_LOAD = "N/mm", mark("maximum line load, from the contact solution")
_LEAST_LOAD = "N/mm", mark("minimum line load, from the contact solution")
_MEAN_LOAD = "N/mm", mark("mean line load")
_RADIUS = "mm", mark("reduced radius of the two rolls")
_COVER = "mm", mark("thickness of the cover")
_DEPTH = "mm", mark("deepest compression of the cover, from the contact solution")
_LAYER = {
    "B": ("mm", mark("greatest width of the nip, from the contact solution")),
    "R": _RADIUS,
    "E1": ("MPa", mark("modulus of the cover in plane strain")),
}
_SHEAR_STRENGTH = "MPa", mark("strength in shear")

STRIP_CROWN = Formula(
    "e = |2·(Δy − ΔR − f) − Δh0|",
    Δy=("mm", mark("bow of the work roll's axis over the strip")),
    ΔR=("mm", mark("change of the work roll's radius under load, over the strip")),
    f=("mm", mark("ground crown on the radius, over the strip")),
    Δh0=("mm", mark("target strip crown")),
)
THICKNESS = Formula(
    "Δh = hmax − hmin",
    hmax=("mm", mark("maximum change of the gap across the strip")),
    hmin=("mm", mark("minimum change of the gap across the strip")),
)
CONTACT = Formula("p = √(q/(π·η·R))", q=_MOST_LOAD, η=("1/MPa", mark("sum for both rolls of (1 − ν²)/E")), R=_RADIUS)
STIFFNESS = Formula(
    "C = P/(2·(y + δ + δ1)·10⁶)",
    P=("N", mark("rolling force")),
    y=("mm", mark("deflection of the backup roll's surface, from its chocks")),
    δ=("mm", mark("approach of the work and backup rolls")),
    δ1=("mm", mark("flattening under the strip")),
)
CLOSING = Formula("s ≤ h", h=("mm", mark("thickness of the strip")))
YIELD_FROM_HARDNESS = Formula(
    "Sy = c·(a·H − b)",
    c=("", mark("1 for a steel, and less for an iron, by cadroll's own rule")),
    a=("MPa", mark("slope of Pavlina and Van Tyne's line")),
    b=("MPa", mark("offset of Pavlina and Van Tyne's line")),
    H=("", mark("Vickers hardness")),
)
DUCTILE_SHEAR = Formula("τs = Sy/√3", Sy=YIELD, τs=_SHEAR_STRENGTH)
BRITTLE_SHEAR = Formula("τs = Su/(1 + χ)", Su=TENSILE, χ=MOHR_RATIO, τs=_SHEAR_STRENGTH)
SHAKEDOWN = Formula("pmax = k·τs", "p ≤ pmax", k=("", mark("Hertz's pressure over the shear that reverses under it")))

SPREAD = Formula("v = 100·(qmax − qmin)/qm", qmax=_MOST_LOAD, qmin=_LEAST_LOAD, qm=_MEAN_LOAD)
LEAST_LOAD = Formula("v = 100·qmin/qm", qmin=_LEAST_LOAD, qm=_MEAN_LOAD)
LAYER_STRAIN = Formula("ε = 100·k2·B²/(8·R·t)", **_LAYER, k2=("", mark("factor of the compression")), t=_COVER)
LAYER_PRESSURE = Formula("p = k3·E1·B/(4·R)", **_LAYER, k3=("", mark("factor of the peak pressure")))
BOND_SHEAR = Formula("τ = k4·E1·B/(4·R)", **_LAYER, k4=("", mark("factor of the shear at the bond")))
SPRING_STRAIN = Formula("ε = 100·δ/t", δ=_DEPTH, t=_COVER)
SPRING_PRESSURE = Formula("p = E·δ/t", E=("MPa", mark("modulus of the cover")), δ=_DEPTH, t=_COVER)
BOW = Formula(
    "f = |y − (y1 + y2)/2|",
    y=("mm", mark("deflection at mid-barrel")),
    y1=("mm", mark("deflection at the barrel's left end")),
    y2=("mm", mark("deflection at the barrel's right end")),
)
UNSEEN_FORCE = Formula(
    "v = 100·max(0; F/F1 − 1)", F=("N", mark("stated force")), F1=("N", mark("force that the nip's widths give"))
)
