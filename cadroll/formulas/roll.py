"""The formulas of a roll's checks, and of its loads."""

from cadroll.formulas.cycles import MODEL_PEAK
from cadroll.formulas.formula import Formula
from cadroll.formulas.strength import BORE, DIAMETER, FRICTION, HOOP, OWN_FACTOR, PLACE, SAFETY, TORQUE
from cadroll.i18n import mark

_KEYWAY = "mm", mark("depth of the keyway")
_PITCH = "mm", mark("pitch diameter of the channels")
_CHANNEL = "mm", mark("diameter of a channel")
_REACTION = "N", mark("resultant reaction of the bearing")
_SUPPORTED = "mm", mark("length of the journal that bears")
_OPENING = "mm", mark("diameter of the opening on the way in")
_THREAD_PITCH = "mm", mark("pitch of the thread")
_SCREW = "mm", mark("diameter of the smallest screw")
_WALL = "mm", mark("minimum sound wall")
_SHIFT = "mm", mark("shift of the core")
_LAYER = "mm", mark("depth of the chill, or of what is ground off")
_SEAT = "mm", mark("diameter of the seat")
_WELD = "mm", mark("depth of the weld")
_LEAST_PRESSURE = "MPa", mark("pressure of the fit at the minimum interference")

_DEFLECTIONS = {
    "fx": ("mm", mark("deflection in the horizontal plane")),
    "fy": ("mm", mark("deflection in the vertical plane")),
    "f1": ("mm", mark("deflection from the drive gear's force, in its worst direction")),
}
_SLOPES = {
    "θx": ("rad", mark("slope in the horizontal plane")),
    "θy": ("rad", mark("slope in the vertical plane")),
    "θ1": ("rad", mark("slope from the drive gear's force, in its worst direction")),
}
DEFLECTION = Formula("f = √(fx² + fy²)", **_DEFLECTIONS)
FREE_DEFLECTION = Formula("f = √(fx² + fy²) + f1", **_DEFLECTIONS)
SLOPE = Formula("θ = √(θx² + θy²)", **_SLOPES)
FREE_SLOPE = Formula("θ = √(θx² + θy²) + θ1", **_SLOPES)
BARREL_DEFLECTION = Formula("f", z=PLACE)

WALL = Formula("s = (D − d)/2", D=DIAMETER, d=BORE)
KEYED_WALL = Formula("s = (D − d)/2 − t", D=DIAMETER, d=BORE, t=_KEYWAY)
WALL_OUTSIDE_CHANNELS = Formula("s = (D − Dc − dc)/2", D=DIAMETER, Dc=_PITCH, dc=_CHANNEL)
WALL_INSIDE_CHANNELS = Formula("s = (Dc − d − dc)/2", d=BORE, Dc=_PITCH, dc=_CHANNEL)
KEYWAY_FLOOR = Formula("s = (D − d)/2 − t", "smin = k·t", "s ≥ smin", **KEYED_WALL.symbols, k=OWN_FACTOR)
KEY_SEAT = Formula("lmin = k·b", "l ≥ lmin", k=OWN_FACTOR, b=("mm", mark("width of the key")))
KEY_PRESSURE = Formula(
    "p = 2·T/(D·(h − t)·l·n)",
    T=TORQUE,
    D=DIAMETER,
    h=("mm", mark("height of the key")),
    t=_KEYWAY,
    l=("mm", mark("straight length of the key in the hub")),
    n=("", mark("number of keys that bear; two count as 1.5")),
)
BEARING_PRESSURE = Formula("p = R/(D·l)", R=_REACTION, D=DIAMETER, l=_SUPPORTED)
CRUSHING = Formula(
    "s = (D − d)/2",
    "r = (D + d)/4",
    "σθ = 6·c·R·r/(l·s²)·(1 + s/(3·r))",
    D=DIAMETER,
    d=BORE,
    σθ=HOOP,
    s=("mm", mark("wall thickness")),
    r=("mm", mark("mean radius of the wall")),
    c=("", mark("a ring's moment over its load times its radius")),
    R=_REACTION,
    l=_SUPPORTED,
)
TWIST = Formula(
    "φ = 180·S/(π·G)",
    S=("MPa", mark("sum over the steps of torque times length over polar moment of area")),
    G=("MPa", mark("shear modulus")),
)
CRITICAL_SPEED = Formula("n = 30·ω1/π", ω1=("rad/s", mark("lowest natural frequency in bending, from the beam model")))
HEATED_STRESS = Formula(
    "σ = √((σt + k·M/W)² + (k·T/W)²)",
    σt=("MPa", mark("thermal stress at the worse surface")),
    k=("", mark("diameter of that surface over the outside diameter")),
)
NOTCH_STRESS = Formula("σ", σ=("MPa", mark("highest elastic stress at the notch in a turn")))
THICKNESS_SPREAD = Formula(
    "Δh",
    Δh=("mm", mark("maximum less minimum of the gap across the sheet, with the crown, at the worse load")),
    Δh0=("mm", mark("the same without a crown, at the design load")),
    c=("mm", mark("crown on the diameter")),
    v=("%", mark("variation of the load")),
)

RECESS = Formula("dmax = k·d0", "d ≤ dmax", k=("", mark("how many times its opening a recess may be")), d0=_OPENING)
MADE_WALL = Formula(
    "s = (D − d)/2",
    "smin = s0 + e + h",
    "s ≥ smin",
    D=DIAMETER,
    d=("mm", mark("diameter of the cavity, or over the channels")),
    s0=_WALL,
    e=_SHIFT,
    h=_LAYER,
)
WALL_BEHIND_CHANNELS = Formula(
    "s = (Dc − d − dc)/2", "smin = dc/2 + e", "s ≥ smin", **WALL_INSIDE_CHANNELS.symbols, e=_SHIFT
)
REGRIND = Formula("gmax = (D − d)/2", "g ≤ gmax", D=DIAMETER, d=("mm", mark("diameter beside the barrel")))
CHILL = Formula("gmax = k·h", "g ≤ gmax", k=OWN_FACTOR, h=("mm", mark("depth of the chill")))
END_WALL = Formula("amin = s0 + e", "a ≥ amin", s0=_WALL, e=_SHIFT)
TUBE_BORE = Formula("dmax = D − 2·s0", "d ≤ dmax", D=DIAMETER, s0=_WALL)

THREAD_WALL = Formula("smin = max(k·P; k1·t)", "s ≥ smin", k=OWN_FACTOR, k1=OWN_FACTOR, P=_THREAD_PITCH, t=_KEYWAY)
THREAD_DEPTH = Formula("lmin = k·P", "l ≥ lmin", k=OWN_FACTOR, P=_THREAD_PITCH)
SCREW_ROOM = Formula("lmin = k·d", "l ≥ lmin", k=OWN_FACTOR, d=_SCREW)
PLUG_WALL = Formula("smin = k·P + h", "s ≥ smin", k=OWN_FACTOR, P=_THREAD_PITCH, h=_LAYER)
FEED_LIGAMENT = Formula(
    "s = d·sin(360/(2·n)) − dc",
    "smin = k·dc",
    "s ≥ smin",
    d=BORE,
    n=("", mark("number of channels")),
    dc=("mm", mark("diameter of a feed hole")),
    k=OWN_FACTOR,
)
PLUG_ROOM = Formula(
    "D2 = Dc − dc",
    "Dmin = d + 2·r",
    "D2 ≥ Dmin",
    Dc=_PITCH,
    dc=("mm", mark("diameter of a plug's thread")),
    d=("mm", mark("diameter beside the barrel")),
    r=("mm", mark("radius of the fillet")),
)

FIT_STRESS = Formula(
    "σθ = p·(D² + d²)/(D² − d²)",
    "σ = max(σ1; σ2)",
    σθ=HOOP,
    p=("MPa", mark("pressure of the fit at the maximum interference")),
    D=DIAMETER,
    d=_SEAT,
    σ1=(
        "MPa",
        mark("equivalent stress in the tube: the finite-element model's, with the pressure and the hoop stress"),
    ),
    σ2=("MPa", mark("equivalent stress in the plug's bore")),
)
FIT_OPENING = Formula("σr ≤ pmin", σr=("MPa", mark("tension on the seat, from the finite-element model")))
FIT_SLIP = Formula(
    "p = τ/μ + σr",
    τ=("MPa", mark("shear on the seat, from the finite-element model")),
    μ=FRICTION,
    σr=FIT_OPENING.symbols["σr"],
)
FIT_TOLERANCE = Formula(
    "Δδ = δmax − δmin", δmax=("mm", mark("maximum interference")), δmin=("mm", mark("minimum interference"))
)
SEAT_LENGTH = Formula("lmin = k·d", "l ≥ lmin", k=OWN_FACTOR, d=_SEAT)
FIT_HEATING = Formula(
    "t = t0 + (δ/d + c)/α",
    t0=("degC", mark("temperature of the shop")),
    δ=("mm", mark("maximum interference")),
    d=_SEAT,
    c=("", mark("clearance for sliding on, over the diameter")),
    α=("1/K", mark("coefficient of thermal expansion")),
)
FIT_TORQUE = Formula(
    "T = π·d²·l·μ·pmin/(2·10⁶)", d=_SEAT, l=("mm", mark("length of the seat")), μ=FRICTION, pmin=_LEAST_PRESSURE
)
WELD_TORQUE = Formula("T = π·d²·a·σs/(2·√3·10⁶)", d=_SEAT, a=_WELD, σs=("MPa", mark("static strength of the metal")))
WELD_FATIGUE = Formula(
    "Δσmax = Δσc·kN·kt/γ",
    "Δσ ≤ Δσmax",
    Δσ=("MPa", mark("range of stress in the weld, from the finite-element model")),
    Δσc=("MPa", mark("fatigue class of the weld, FAT")),
    kN=("", mark("factor for the life")),
    kt=("", mark("factor for the thickness")),
    γ=SAFETY,
)
WELD_STRESS = Formula("σFE", σFE=MODEL_PEAK)

_GEAR = {
    "T": ("N*mm", mark("drive torque")),
    "α": ("deg", mark("pressure angle")),
    "Ft": ("N", mark("tangential force on the gear")),
    "Fr": ("N", mark("radial force on the gear")),
}
DRIVE_GEAR = Formula("Ft = 2·T/d", "Fr = Ft·tan(α)", "F = √(Ft² + Fr²)", **_GEAR, d=("mm", mark("pitch diameter")))
FRICTION_GEAR = Formula(
    "Ft = 2·T/(d1 + d2)",
    "Fr = Ft·tan(α)",
    "F = √(Ft² + Fr²)",
    **_GEAR,
    d1=("mm", mark("pitch diameter")),
    d2=("mm", mark("pitch diameter of the mating gear")),
)
_REACTIONS = {
    "Rx": ("N", mark("reaction in the horizontal plane")),
    "Ry": ("N", mark("reaction in the vertical plane")),
    "R1": ("N", mark("reaction to the drive gear's force, in its worst direction")),
    "Mx": ("N*mm", mark("moment of the horizontal loads about the other bearing")),
    "My": ("N*mm", mark("moment of the vertical loads about the other bearing")),
    "M1": ("N*mm", mark("moment of the drive gear's force about the other bearing")),
    "l": ("mm", mark("distance between the bearings")),
}
REACTION = Formula("Rx = Mx/l", "Ry = My/l", "R = √(Rx² + Ry²)", **_REACTIONS)
FREE_REACTION = Formula("Rx = Mx/l", "Ry = My/l", "R1 = M1/l", "R = √(Rx² + Ry²) + R1", **_REACTIONS)
