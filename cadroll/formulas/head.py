"""The formulas of a granulating head's checks."""

from cadroll.formulas.formula import Formula
from cadroll.formulas.strength import BORE, DIAMETER, MOMENT, POISSON
from cadroll.i18n import mark

_PRESSURE = "MPa", mark("design pressure")
_SLIT_DEPTH = "mm", mark("depth of the slit")
_SLIT_WIDTH = "mm", mark("width of the slit")
_WALL = "mm", mark("wall behind the slit")
_CLOSED = "N", mark("force of the closed spring")
_THROUGHPUT = "kg/h", mark("throughput")
_LARGEST = "kg/h", mark("throughput at which a full slit gives just the pressure required")

PRESSURE = Formula(
    "P = g·l",
    "Δp = 2·τ1·(L1/R1 + e) + 2·τ2·(L2/R2 + e)",
    "k = P/Δp",
    P=("MPa", mark("pressure available")),
    g=("MPa/mm", mark("rise of pressure along the slit, from its flow solution")),
    l=("mm", mark("length of the shoe")),
    Δp=("MPa", mark("pressure required")),
    τ1=("MPa", mark("shear stress at the channel's wall")),
    L1=("mm", mark("length of the channel")),
    R1=("mm", mark("radius of the channel")),
    τ2=("MPa", mark("shear stress at the die's wall")),
    L2=("mm", mark("length of a die hole")),
    R2=("mm", mark("radius of a die hole")),
    e=("", mark("end correction")),
)
THROUGHPUT = Formula("Gmin = (1 + m)·G", "G1 ≥ Gmin", G=_THROUGHPUT, G1=_LARGEST, m=("", mark("margin required")))
SIDE_WALLS = Formula(
    "k = (1 − min(c·h/b; 0.5))·G1/G",
    c=("", mark("loss to the side walls for each unit of depth over width")),
    h=_SLIT_DEPTH,
    b=_SLIT_WIDTH,
    G=_THROUGHPUT,
    G1=_LARGEST,
)
SPRING_HOLD = Formula(
    "k = F/(p·A)",
    F=("N", mark("force of the fitted spring")),
    p=("MPa", mark("pressure at the largest throughput")),
    A=("mm^2", mark("area that the pressure acts on")),
)

TUBE = Formula("σ = √3·p/(1 − (d/D)²)", p=_PRESSURE, d=BORE, D=DIAMETER)
DIE_PLATE = Formula(
    "σ = 3·(3 + ν)/8·p/η·(a/L)²",
    ν=POISSON,
    p=_PRESSURE,
    η=("", mark("share of metal left between the holes")),
    a=("mm", mark("radius of the loaded plate")),
    L=("mm", mark("length of a die hole")),
)
SIDE_WALL = Formula(
    "σ = p·(2·r² + 3·h²)/s²",
    p=_PRESSURE,
    r=("mm", mark("radius of the collector")),
    h=_SLIT_DEPTH,
    s=("mm", mark("thickness of the side wall")),
)
SLIT_WALL = Formula("σ = 3/4·p·(b/t)²", p=_PRESSURE, b=_SLIT_WIDTH, t=_WALL)
SHOE_BEAM = Formula("σ = 6·M/(B·t²)", M=MOMENT, B=("mm", mark("width of the shoe")), t=_WALL)
STEM = Formula(
    "σ = 4·F/(π·d²) + 32·S·l/(π·d³)",
    F=_CLOSED,
    d=("mm", mark("diameter of the stem")),
    S=("N", mark("side force on the shoe")),
    l=("mm", mark("overhang of the stem")),
)
SPRING = Formula(
    "C = D/d",
    "τ = (4·C + 2)/(4·C − 3)·(8·F·D/(π·d³))",
    C=("", mark("spring index")),
    D=("mm", mark("mean diameter of the coils")),
    d=("mm", mark("diameter of the wire")),
    F=_CLOSED,
)
