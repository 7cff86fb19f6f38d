"""The formulas of the flow in a nip, and of a milling process's checks."""

from cadroll.formulas.formula import Formula
from cadroll.formulas.strength import OWN_FACTOR
from cadroll.i18n import mark

_SPEED = "rad/s", mark("angular speed of the slow roll")
_RADIUS = "mm", mark("radius of a roll")
_GAP = "mm", mark("gap between the rolls")
_WIDTH = "mm", mark("width of the melt on the rolls")
_FRICTION_RATIO = "", mark("friction ratio")
FLOW = "mm^3/s", mark("volume flow")

FORCE = Formula(
    "u = ω·R",
    "τ0 = K·(2·u/H)^n",
    "F = τ0·2·R·B·J/10³",
    u=("mm/s", mark("surface speed of the slow roll")),
    ω=_SPEED,
    R=_RADIUS,
    τ0=("MPa", mark("scale of stress in the nip")),
    K=("MPa*s^n", mark("consistency at the working temperature")),
    H=_GAP,
    n=("", mark("flow index")),
    B=_WIDTH,
    J=("", mark("integral of the dimensionless pressure, from the nip's flow solution")),
)
POWER = Formula(
    "N = ω·(T1 + f·T2)/10³",
    ω=_SPEED,
    T1=("N*m", mark("torque on the slow roll, from the nip's flow solution")),
    T2=("N*m", mark("torque on the fast roll, from the nip's flow solution")),
    f=_FRICTION_RATIO,
)
SHEET = Formula("h = H·(1 + X1²)", H=_GAP, X1=("", mark("dimensionless exit, from the nip's flow solution")))
TEMPERATURE = Formula(
    "t = t0 + Δt",
    t0=("degC", mark("temperature of the feed")),
    Δt=("K", mark("highest rise of temperature, from the nip's heat solution")),
)

BANK = Formula("x = X·√(R·H)", X=("", mark("dimensionless entry at the feed")), R=_RADIUS, H=_GAP)
CHARGE = Formula("mmax = k·m0", "m ≤ mmax", k=OWN_FACTOR, m0=("kg", mark("usual charge")))
MOTOR = Formula(
    "N = (N0 + μ·F·d·ω·(1 + f)/(2·10⁶))/η",
    N0=("kW", mark("power in the mill's nip")),
    μ=("", mark("coefficient of friction in the bearings")),
    F=("N", mark("separating force of the mill")),
    d=("mm", mark("diameter of the journal")),
    ω=_SPEED,
    f=_FRICTION_RATIO,
    η=("", mark("efficiency of the drive")),
)
RESIDENCE = Formula("t = V/Q", V=("mm^3", mark("volume of melt on the rolls")), Q=FLOW)
TOTAL_SHEAR = Formula(
    "γ = S/Q", S=("mm^3/s", mark("shear rate summed over the melt's volume, from the flow solution")), Q=FLOW
)
COOLING = Formula(
    "Q = 2·k·B·(t1 − t2)/10⁶",
    k=("W/(m*K)", mark("heat transfer through one roll")),
    B=_WIDTH,
    t1=("degC", mark("temperature of the rolls' surface")),
    t2=("degC", mark("mean temperature of the water")),
)
NO_COOLING = Formula("Q")
