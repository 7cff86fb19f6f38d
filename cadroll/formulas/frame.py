"""The formulas of a frame's checks."""

from cadroll.formulas.cycles import MODEL_PEAK
from cadroll.formulas.formula import Formula
from cadroll.formulas.strength import MODULUS, MOMENT, OWN_FACTOR, PEAK, SAFETY, TENSILE, YIELD
from cadroll.i18n import mark

_AREA = "mm^2", mark("area of the section")
_INERTIA = "mm^4", mark("second moment of area")
_HEIGHT = "mm", mark("height of the section")
_WIDTH = "mm", mark("width of the section")
_WEB = "mm", mark("thickness of a web")
_FLANGE = "mm", mark("thickness of a flange")
_OVERLOAD = "", mark("overload over the working load")
_FACE = {
    "M": MOMENT,
    "W": MODULUS,
    "N": ("N", mark("axial force, positive if it adds to the bending on this face")),
    "A": _AREA,
}
_AXIS = {"σ": ("MPa", mark("axial force over the area")), "τ": ("MPa", mark("shear stress at the axis"))}

DIRECT = Formula("σ = N/A", N=("N", mark("axial force")), A=_AREA)
FACE = Formula("σ = M/W + N/A", **_FACE)
CORNER = Formula("σ = K·M/W + N/A", **_FACE, K=("", mark("curved-beam factor of the inner corner")))
SHEAR = Formula("σe = √(σ² + 3·τ²)", **_AXIS)
BRITTLE_SHEAR = Formula("σ1 = σ/2 + √(σ²/4 + τ²)", **_AXIS)
MODEL_STRESS = Formula("σFE", σFE=MODEL_PEAK)
BREAKING = Formula("n = Su/(ko·σmax)", Su=TENSILE, ko=_OVERLOAD, σmax=PEAK, n=SAFETY)
SHAKEDOWN = Formula("n = Sy/(max(ko/2; 1)·σmax)", Sy=YIELD, ko=_OVERLOAD, σmax=PEAK, n=SAFETY)

OPENING = Formula(
    "Δ = |u1 + u2|",
    u1=("mm", mark("outward movement of one loaded point")),
    u2=("mm", mark("outward movement of the other")),
)
MODEL_OPENING = Formula("ΔFE", ΔFE=("mm", mark("parting of the loaded faces, from the finite-element model")))
DISPLACEMENT = Formula(
    "u = √(ux² + uy²)", ux=("mm", mark("horizontal displacement")), uy=("mm", mark("vertical displacement"))
)
BUCKLING = Formula("n = λ/ko", λ=("", mark("multiple of the working loads at which the frame buckles")), ko=_OVERLOAD)
INERTIA_SHARE = Formula("k = 4·I/(A·h²)", I=_INERTIA, A=_AREA, h=_HEIGHT)
MODULUS_SHARE = Formula("k = W·h/(2·I)", I=_INERTIA, W=MODULUS, h=_HEIGHT)
SOLID_WALL = Formula("s = min(h; b)", h=_HEIGHT, b=_WIDTH)
PLATE_WALL = Formula("s = min(h; b; s1; s2)", h=_HEIGHT, b=_WIDTH, s1=_WEB, s2=_FLANGE)

_PIN = {
    "F": ("N", mark("force in the tie")),
    "B": ("mm", mark("width over both lugs")),
    "t": ("mm", mark("thickness of both lugs together")),
    "σall": ("MPa", mark("allowable stress of the pin")),
    "pall": ("MPa", mark("allowable bearing pressure")),
}
PIN_BENDING = Formula("d = ∛(4·F·B/(π·σall))", **_PIN)
PIN_SHEAR = Formula("d = √(8·F/(√3·π·σall))", **_PIN)
PIN_BEARING = Formula("d = F/(t·pall)", **_PIN)

STUD = Formula(
    "σ = k·ko·F/As",
    k=("", mark("preload over the greatest force")),
    ko=_OVERLOAD,
    F=("N", mark("force in a stud at work, from the finite-element model")),
    As=("mm^2", mark("stress area of the thread")),
)
STUD_THREAD = Formula(
    "τ = k·ko·F/(c·π·d·l)",
    **STUD.symbols,
    c=("", mark("share of the engaged length that shears")),
    d=("mm", mark("diameter of the thread")),
    l=("mm", mark("engaged length of the thread")),
)

_WINDOW = {
    "l": ("mm", mark("distance between the posts' axes")),
    "a": ("mm", mark("from a post's axis to its inner face")),
    "a1": ("mm", mark("from a beam's axis to its inner face")),
    "r": ("mm", mark("radius of the inner corners")),
    "c": ("mm", mark("distance between the rolls' axes")),
    "t": ("mm", mark("travel of a chock")),
    "g": ("mm", mark("height of a guide")),
    "x": ("mm", mark("from the offset roll to the axis of the post beside it")),
}
MILL_WIDTH = Formula("b = l − 2·a − 2·r − c − t", **_WINDOW)
MILL_HEIGHT = Formula(
    "h = 2·min(y − y1; y2 − y)",
    y=("mm", mark("level of the rolls' axes")),
    y1=("mm", mark("level of the lower guide")),
    y2=("mm", mark("level of the upper guide")),
)
CALENDER_WIDTH = Formula("b = l − 2·a − 2·g", **_WINDOW)
OFFSET_WIDTH = Formula("b = 2·(x − a − r − t)", **_WINDOW)
CALENDER_HEIGHT = Formula(
    "h = 2·(y − a1 − r − t − g)", **_WINDOW, y=("mm", mark("from a roll to the axis of the nearest beam"))
)
BESIDE_TIE = Formula(
    "h = 2·s − D", s=("mm", mark("from the tie to the nearest roll")), D=("mm", mark("diameter of the tie's eye"))
)

POURING = Formula(
    "N = (2·L + H)/(3·10³)",
    "smin = ceil(a + b·N)",
    "s ≥ smin",
    N=("m", mark("size of the casting")),
    L=("mm", mark("longer side of the casting")),
    H=("mm", mark("shorter side of the casting")),
    a=("mm", OWN_FACTOR[1]),
    b=("mm/m", OWN_FACTOR[1]),
)
EVENNESS = Formula("k = smax/smin", smax=("mm", mark("thickest wall")), smin=("mm", mark("thinnest wall")))
CORE_HOLE = Formula("d = min((h − 2·s2)/2; b − 2·s1)", **PLATE_WALL.symbols)
POCKET = Formula("k = t/b", t=("mm", mark("depth of the recess")), b=("mm", mark("width of the recess")))
CORE_PRINTS = Formula(
    "p = 4·γ·V/(n·π·d²)",
    γ=("N/mm^3", mark("buoyancy of sand in molten metal")),
    V=("mm^3", mark("volume of the core")),
    n=("", mark("number of prints in one web")),
    d=("mm", mark("diameter of a print")),
)
