"""The formulas of the checks on a machine's motor, reducer, brake and gears."""

from cadroll.formulas.formula import Formula
from cadroll.formulas.strength import MOMENT, OWN_FACTOR, TORQUE
from cadroll.i18n import mark

_RATIO = "", mark("ratio of the reducer")
_SPEED = "rad/s", mark("angular speed of the motor")
_TO_ROLL = "", mark("speed of the motor over that of the roll")
_INERTIA = "kg*m^2", mark("moment of inertia of all that turns, at the motor's shaft")
_BRAKE = "N*m", mark("torque of the brake")
_MODULE = "mm", mark("module")
_SHAFT = "mm", mark("diameter of the shaft")
_POWERS = {
    "k": ("", mark("service factor")),
    "N0": ("kW", mark("steady power of the nips and the bearings, at the motor")),
    "N1": ("kW", mark("power of the heads' drag and push, at the motor")),
    "N2": ("kW", mark("power that the roll's given load adds")),
}
_TEETH = {
    "K": ("", mark("load factor, for the speed and the face width")),
    "F": ("N", mark("tangential force on the gear")),
    "b": ("mm", mark("face width of the gear")),
}

MOTOR = Formula("N = k·N0 + N1", **_POWERS)
MOTOR_WITH_GIVEN_LOAD = Formula("N = k·N0 + N1 + N2", **_POWERS)
MOTOR_WITH_HEAD = Formula("N = N0 + N1", **_POWERS)
SPEED_ERROR = Formula(
    "e = 100·|n/(i·n0) − 1|",
    n=("rpm", mark("speed of the motor")),
    i=_RATIO,
    n0=("rpm", mark("speed wanted of the reducer's output")),
)
REDUCER = Formula("T = N·i/ω", N=("kW", mark("rated power of the motor")), i=_RATIO, ω=_SPEED)
REDUCER_PEAK = Formula("Tmax = k·T0", "T ≤ Tmax", k=OWN_FACTOR, T0=("kN*m", mark("rated torque of the reducer")))
STOPPING = Formula(
    "θ = 180/(π·i)·(ω·t + J·ω²/(2·Tb))",
    i=_TO_ROLL,
    ω=_SPEED,
    t=("s", mark("delay before the brake grips")),
    J=_INERTIA,
    Tb=_BRAKE,
)
BRAKING = Formula(
    "T = Tb·i·Jr/(J·10³)",
    Tb=_BRAKE,
    i=_TO_ROLL,
    Jr=("kg*m^2", mark("moment of inertia of the rolls, at the motor's shaft")),
    J=_INERTIA,
)

TOOTH_BENDING = Formula(
    "σ = K·Kf·F/(b·m·Y)", **_TEETH, Kf=("", mark("fatigue notch factor")), m=_MODULE, Y=("", mark("Lewis form factor"))
)
TOOTH_CONTACT = Formula(
    "σ = ZE·√(K·F/(b·d1·I))",
    **_TEETH,
    ZE=("", mark("elastic coefficient of steel on steel, in √MPa")),
    d1=("mm", mark("working pitch diameter of the smaller gear")),
    I=("", mark("geometry factor for pitting")),
)
CONTACT_RATIO = Formula(
    "g = √(ra1² − rb1²) + √(ra2² − rb2²)",
    "ε = (g − √(a² − (rb1 + rb2)²))/(π·m·cos(α))",
    g=("mm", mark("reach of both tips along the line of action")),
    ra1=("mm", mark("tip radius of the smaller gear")),
    rb1=("mm", mark("base radius of the smaller gear")),
    ra2=("mm", mark("tip radius of the larger gear")),
    rb2=("mm", mark("base radius of the larger gear")),
    a=("mm", mark("distance between the gears' axes")),
    m=_MODULE,
    α=("deg", mark("pressure angle")),
)
RIM = Formula(
    "s = rf − d/2 − t2",
    rf=("mm", mark("root radius of the gear")),
    d=_SHAFT,
    t2=("mm", mark("depth of the keyway in the hub")),
)
UNDERCUT = Formula(
    "zmin = floor(2·(1 − x)/sin(α)²)",
    "z ≥ zmin",
    x=("", mark("profile shift coefficient")),
    α=("deg", mark("pressure angle")),
)
PINION_STRESS = Formula("σ = 32·√(M² + 0.75·T²)/(π·d³)", M=MOMENT, T=TORQUE, d=_SHAFT)
PINION_SLOPE = Formula(
    "I = π·d⁴/64",
    "θ = F·a·(2·l + 3·a)/(6·E·I)",
    I=("mm^4", mark("second moment of area")),
    d=_SHAFT,
    F=("N", mark("force on the pinion")),
    a=("mm", mark("overhang of the pinion")),
    l=("mm", mark("distance between the bearings")),
    E=("MPa", mark("modulus of elasticity")),
)
