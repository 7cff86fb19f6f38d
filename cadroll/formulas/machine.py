"""The formulas of the checks on a machine's screws, bearings, chocks, bed and head carrier."""

from cadroll.formulas.formula import Formula
from cadroll.formulas.process import FLOW
from cadroll.formulas.strength import FRICTION, OWN_FACTOR, TENSILE
from cadroll.i18n import mark

_THRUST = "N", mark("force on the screw")
_MEAN = "mm", mark("mean diameter of the thread")
_PITCH = "mm", mark("pitch of the thread")
_THREAD = "mm", mark("diameter of the thread")
_NUT = "mm", mark("length of the nut that bears")
_TIP = "mm", mark("diameter of the screw's tip")
_JOURNAL = "mm", mark("diameter of the journal")
_LOAD = "N", mark("load on the bearing")
_BUSH = "mm", mark("length of the bush")
_ANGLES = {
    "P": _PITCH,
    "d2": _MEAN,
    "μ": FRICTION,
    "β": ("deg", mark("half the angle between the thread's flanks")),
}

SCREW_STRESS = Formula(
    "σ = √((4·F/(π·d3²))² + 3·(16·T/(π·d3³))²)",
    F=_THRUST,
    T=("N*mm", mark("torque to close the gap")),
    d3=("mm", mark("root diameter of the thread")),
)
SCREW_THRUST = Formula("σ = 4·F/(π·d²)", F=_THRUST, d=("mm", mark("diameter of the screw's core, or of its tip")))
NUT_PRESSURE = Formula("p = 2·F/(π·d2·H)", F=_THRUST, d2=_MEAN, H=_NUT)
NUT_TURNS = Formula("z = H/P", H=_NUT, P=_PITCH)
NUT_OUTSIDE = Formula("D = ceil(k·d)", k=OWN_FACTOR, d=_THREAD)
_LEAD, _FRICTION_ANGLE = "λ = atan(P/(π·d2))", "ρ = atan(μ/cos(β))"
_RHO = "deg", mark("angle of friction")
LOCKING = Formula(_LEAD, _FRICTION_ANGLE, "λ ≤ ρ", **_ANGLES, ρ=_RHO)
SCREW_TORQUE = Formula(
    _LEAD,
    _FRICTION_ANGLE,
    "T = F/10³·(d2/2·tan(λ + ρ) + μ·d/4)",
    **_ANGLES,
    λ=("deg", mark("lead angle")),
    ρ=_RHO,
    F=_THRUST,
    d=_TIP,
)
SCREW_ROOM = Formula(
    "s = h1 + h2 + t",
    h1=("mm", mark("height of the breaker")),
    h2=("mm", mark("thickness of the nut's flange")),
    t=("mm", mark("travel, with its clearance")),
)
BREAKING_LOAD = Formula(
    "F = π·d·t·k·Su/10³",
    d=_TIP,
    t=("mm", mark("thickness of the plate")),
    k=("", mark("strength in shear over tensile strength")),
    Su=TENSILE,
)
BREAKER_PRESSURE = Formula("p = 4·F/(π·d²)", F=("N", mark("greatest load that breaks the plate")), d=_TIP)

BUSH_PRESSURE = Formula("p = R/(d·l)", R=_LOAD, d=_JOURNAL, l=_BUSH)
SLIDING_SPEED = Formula("v = ω·d/(2·10³)", ω=("rad/s", mark("angular speed of the journal")), d=_JOURNAL)
BUSH_HEATING = Formula("w = p·v", p=("MPa", mark("pressure in the bush")), v=("m/s", mark("sliding speed")))
HOT_CLEARANCE = Formula(
    "c = c0 − α·d·Δt",
    c0=("mm", mark("cold clearance")),
    α=("1/K", mark("coefficient of thermal expansion")),
    d=_JOURNAL,
    Δt=("K", mark("how much warmer the journal is than its chock")),
)
BORE_MISS = Formula("Δ = |d0 − d|", d0=("mm", mark("bore of the bearing")), d=_JOURNAL)
BEARING_LIFE = Formula(
    "L = 10⁶/(60·n)·(C/R)^(10/3)",
    n=("rpm", mark("speed of the journal")),
    C=("N", mark("dynamic load rating")),
    R=_LOAD,
)
STATIC_SAFETY = Formula("s = C0/R", C0=("N", mark("static load rating")), R=_LOAD)
CHOCK_SIZE = Formula("b = k·D", k=OWN_FACTOR, D=("mm", mark("outside diameter of the bearing")))
CHOCK_WALL = Formula(
    "τ = F/(2·t·l)", F=_THRUST, t=("mm", mark("wall thickness")), l=("mm", mark("length of the chock"))
)
CHOCK_SEAT = Formula(
    "p = F/(a·b)", F=_THRUST, a=("mm", mark("width of the loaded patch")), b=("mm", mark("length of the loaded patch"))
)
CHOCK_GUIDE = Formula(
    "p = V/(l·b)",
    V=("N", mark("force of the chock on its guide")),
    l=("mm", mark("length of the loaded patch")),
    b=("mm", mark("width of the loaded patch")),
)
DOWELS = Formula(
    "p = 2·F/(n·d·l)",
    F=("N", mark("force on the dowels")),
    n=("", mark("number of dowels")),
    d=("mm", mark("diameter of a dowel")),
    l=("mm", mark("length of a dowel")),
)

_HOLD = "N", mark("tension that holds the joint shut, and keeps it from sliding")
_CORE = "mm^2", mark("area of a bolt's core")
_PLATE = "mm", mark("thickness of the plate")
BOLT = Formula("σ = F/A", F=_HOLD, A=_CORE)
BED_PLATE = Formula("σ = 3·F/t²", F=("N", mark("pull of a bolt")), t=_PLATE)
BED_THREAD = Formula(
    "τ = F/(c·π·d·t)", F=_HOLD, c=("", mark("share of the engaged length that shears")), d=_THREAD, t=_PLATE
)
BED_MEMBER = Formula(
    "σ = H/(b·t)",
    H=("N", mark("thrust that spreads the frame's feet")),
    b=("mm", mark("width of the feet")),
    t=("mm", mark("wall thickness")),
)
CASTING_WALL = Formula(
    "σ = c·F/(l·t)",
    c=("", mark("peak stress over the mean")),
    F=("N", mark("force on the wall")),
    l=("mm", mark("length of wall that carries it")),
    t=("mm", mark("wall thickness")),
)

_BANK_MOMENT = "N*mm", mark("moment of the bank's push about the section")
GUIDE_PLATE = Formula("σ = 6·M/(b·t²)", M=_BANK_MOMENT, b=("mm", mark("width of the section")), t=_PLATE)
GUIDE_BAR = Formula(
    "σ = 6·(M + F·a/2)/a³ + F/a²",
    M=_BANK_MOMENT,
    F=("N", mark("push of the bank on a stock guide")),
    a=("mm", mark("side of the square bar")),
)
GUIDE_COVER = Formula("l = 2·(2·t + h)", t=("mm", mark("thickness of a leaf")), h=("mm", mark("thickness of a hanger")))

_SPRING = "N", mark("force of the closed spring")
_FOOT = "mm", mark("height of the spring's axis over the holder's foot")
_PIN = {"F": ("N", mark("force on the harder loaded pin")), "d": ("mm", mark("diameter of the pin"))}
BAR = Formula(
    "σb = 6/(b·h)·(Mx/h + My/b)",
    "τ = T·(3 + 1.8·min(b; h)/max(b; h))/(b·h·min(b; h))",
    "σ = √(σb² + 3·τ²)",
    σb=("MPa", mark("bending stress")),
    τ=("MPa", mark("shear stress from torsion")),
    b=("mm", mark("width of the section")),
    h=("mm", mark("height of the section")),
    Mx=("N*mm", mark("bending moment from the vertical forces")),
    My=("N*mm", mark("bending moment from the horizontal forces")),
    T=("N*mm", mark("torque in the section")),
)
CHEEK = Formula(
    "σ = F/(t·h)·(1 + 6·e/h)",
    F=("N", mark("force on the cheek")),
    t=_PLATE,
    h=("mm", mark("height of the section")),
    e=("mm", mark("from the section's middle to the force's line")),
)
BOLT_SHEAR = Formula("τ = 4·F/(π·d²)", F=("N", mark("force on the worst bolt")), d=_THREAD)
PIN_SHEAR = Formula("τ = 2·F/(π·d²)", **_PIN)
PIN_BEARING = Formula("p = F/(2·d·t)", **_PIN, t=("mm", mark("thickness of a lug")))
BRACKET = Formula("σ = 3·F·h/(t·l²) + F/(t·l)", F=_SPRING, h=_FOOT, t=_PLATE, l=("mm", mark("length of the bracket")))
HOLDER_BOLTS = Formula(
    "σ = F/A·√((h/(2·s))² + 3/16)", F=_SPRING, A=_CORE, h=_FOOT, s=("mm", mark("distance between the bolts"))
)
STRIP = Formula(
    "b = Q/(u·δ)",
    Q=FLOW,
    u=("mm/s", mark("surface speed of the roll")),
    δ=("mm", mark("thickness of the band on the roll")),
)

SPAN = Formula(
    "l = z2 − z1",
    z1=("mm", mark("from the roll's left end to the left frame")),
    z2=("mm", mark("from the roll's left end to the right frame")),
)
JOURNAL_LENGTH = Formula(
    "l = a + g",
    a=("mm", mark("from the journal's inner end to the frame's middle")),
    g=("mm", mark("length of guide that must lie beyond the frame's middle")),
)
