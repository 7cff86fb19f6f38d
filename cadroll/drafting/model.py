"""What a part asks to have drawn. Lengths are model millimetres, angles are radians, and y is up."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

from cadroll.geometry.profile import Point, Profile
from cadroll.i18n import current_language

Side = Literal["above", "below", "left", "right"]
# Each pen is a layer with its own line weight. "phantom" is for neighbouring parts and former outlines.
Pen = Literal[
    "outline", "thin", "centre", "hidden", "phantom", "cutting", "dimension", "symbol", "text", "frame", "form",
    "hatch", "removed", "added",
]  # fmt: skip
# Metal leans "right" or "left", and neighbours should differ. "cross" is for rubber and plastics.
Hatch = Literal["none", "right", "left", "right_fine", "left_fine", "cross", "removed", "added"]


@dataclass(frozen=True)
class Line:
    """Straight pieces through the points. A "centre" line is run on a little past its ends."""

    points: Sequence[Point]
    pen: Pen = "outline"


@dataclass(frozen=True)
class Circle:
    """`crossed` adds its two centre lines."""

    centre: Point
    diameter: float
    pen: Pen = "outline"
    crossed: bool = False


@dataclass(frozen=True)
class Arc:
    """Anticlockwise from the angle `start` to `end`."""

    centre: Point
    radius: float
    start: float
    end: float
    pen: Pen = "outline"


Loop = Profile | Circle | Sequence[Point]


@dataclass(frozen=True)
class Region:
    """Metal. A hole may cross the boundary, as a keyway does; only the edges of what is left are drawn."""

    boundary: Loop
    holes: Sequence[Loop] = ()
    hatch: Hatch = "right"
    pen: Pen | None = "outline"


Shape = Line | Circle | Arc | Region


@dataclass(frozen=True, kw_only=True)
class Dimension:
    """It reads `prefix`, the number, the fit, `suffix`; `remark` goes under the line.

    `value` is the model's own figure, and `name` its key in `Drawing.required`. `letter` replaces the number, on a
    family drawing. `fit` is a designation such as "H7", or a key of `[drawing.fits]` such as "journal".
    `deviations` are the upper and the lower one. A size that ends in * is for reference, and gets that note. Sizes of
    faces that may be level with others by chance, as a bore's steps may with the shoulders, name a `chain`.
    """

    value: float
    name: str = ""
    prefix: str = ""
    suffix: str = ""
    fit: str = ""
    remark: str = ""
    letter: str = ""
    deviations: tuple[float, float] | None = None
    chain: str = ""


@dataclass(frozen=True)
class Linear(Dimension):
    """Horizontal if it goes above or below, and otherwise vertical. It clears the whole view unless it is `close`."""

    start: Point
    end: Point
    side: Side
    close: bool = False


def end_size(name: str, size: float, x: float, prefix: str = "", suffix: str = "") -> Linear:
    """Of a part that lies along the x axis: its size across that axis at `x`, shown to the right."""
    return Linear((x, -size / 2), (x, size / 2), "right", value=size, name=name, prefix=prefix, suffix=suffix)


@dataclass(frozen=True)
class Across(Dimension):
    """Straight from face to face, at any slope. It may move up to `slide` either way along the faces.

    `datum` names the axis or the middle plane of the two faces.
    """

    start: Point
    end: Point
    slide: float = 0.0
    datum: str = ""


@dataclass(frozen=True)
class Radius(Dimension):
    """Points at the arc within `spread` of the direction `angle` from its centre. The R is added."""

    centre: Point
    radius: float
    angle: float
    spread: float = 0.5
    concave: bool = False


@dataclass(frozen=True)
class Diameter(Dimension):
    """Of a circle that is seen as one. The Ø is added; for one seen from the side, give `prefix=DIAMETER`."""

    centre: Point
    diameter: float


@dataclass(frozen=True)
class Leader:
    """Text on a shelf, with an arrow to an edge."""

    at: Point
    text: str
    side: Side = "above"


@dataclass(frozen=True)
class Balloon:
    """A position number, outside the view."""

    at: Point
    position: int


@dataclass(frozen=True)
class BareText:
    """Bare text, as near to `at` as there is room."""

    at: Point
    text: str


@dataclass(frozen=True)
class OnSurface:
    """A symbol anywhere on the level or upright edge from `start` to `end`, which has air on its `side`."""

    start: Point
    end: Point
    side: Side


@dataclass(frozen=True)
class Datum(OnSurface):
    letter: str


@dataclass(frozen=True)
class Tolerance(OnSurface):
    """`value` is millimetres, or a key of `[drawing.runout]`."""

    kind: Literal["runout", "parallel", "perpendicular"]
    value: float | str
    datums: str = ""


@dataclass(frozen=True)
class Roughness(OnSurface):
    """`value` is Ra in micrometres, or a key of `[drawing.roughness]`."""

    value: float | str


@dataclass(frozen=True)
class CuttingPlane:
    """The points are where it leaves the part. It looks to the right of the way from `start` to `end`."""

    start: Point
    end: Point
    letter: str


@dataclass(frozen=True)
class DetailMark:
    """Rings what another view, with this `window`, enlarges."""

    window: Circle
    letter: str


Annotation = Dimension | Leader | Balloon | BareText | OnSurface | CuttingPlane | DetailMark


@dataclass(frozen=True)
class View:
    """The first view is the main one. Others go wherever there is room, unless `place` keeps them in projection.

    A view "below" shares the main view's x, and one to the "right" its y. A free view is enlarged to the first
    standard scale from `least_scale` up; on the main view, `least_scale` is what it needs to read well.
    `window` cuts out a detail. `omit` is a range of x, of plain lengthwise edges, that a break leaves out.
    `axes` name the solid's axes that run to the right and up, for the check on `Drawing.faces`; "-z" runs backward.
    """

    shapes: Sequence[Shape]
    annotations: Sequence[Annotation] = ()
    _: KW_ONLY
    title: str = ""
    place: Literal["free", "below", "right"] = "free"
    least_scale: float = 0.0
    window: Circle | None = None
    omit: tuple[float, float] | None = None
    turned: bool = False
    axes: tuple[str, str] = ("", "")


@dataclass(frozen=True)
class SheetTable:
    """A long one is split into several. `states` are the required sizes that it gives in place of dimensions."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    states: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class ListedPart:
    """`item` is its own sheets' stem, without a variant's name. The set fills in `number` from it."""

    position: int
    name: str
    count: int = 1
    material: str = ""
    item: str = ""
    section: Literal["assembly", "part", "standard", "bought"] = "part"
    number: str = ""


@dataclass(frozen=True, kw_only=True)
class Drawing:
    """One sheet. Only a "part" gets the general tolerances and roughness; it and an "assembly" get the user's notes."""

    stem: str
    title: str
    subtitle: str = ""
    kind: Literal["part", "assembly", "arrangement", "installation", "comparison", "data", "specification"] = "part"
    minor: bool = False  # a fitting, to which the paper, the scale and the notes that the user sets do not apply
    number: str = ""  # the set gives it
    page: tuple[int, int] = (1, 1)
    headline: str = ""  # shown large above the views
    views: Sequence[View] = ()
    tables: Sequence[SheetTable] = ()
    parts: Sequence[ListedPart] = ()
    legend: Sequence[tuple[Hatch, str]] = ()
    standard_notes: Sequence[str] = ()  # of the metal and its treatment; the user may turn them off
    notes: Sequence[str] = ()
    warning: str = ""  # shown large above the notes
    material: str = ""
    mass_kg: float | None = None
    as_cast: bool = False  # surfaces with no roughness symbol are not machined
    casting_size: float = 0.0  # the largest size of a casting, which sets its machining allowance
    required: Mapping[str, float] = field(default_factory=dict)
    faces: Mapping[str, Sequence[float]] = field(default_factory=dict)  # by axis: where the solid has one square to it


DIAMETER = "⌀"


def letter(index: int) -> str:
    """The letters for datums, sections and details, without those that look like figures."""
    letters = "АБВГДЕЖИКЛМНПРСТУФШЭЮЯ" if current_language() == "ru" else "ABCDEFGHJKLMNPRSTUVWYZ"
    lap, place = divmod(index, len(letters))
    return letters[place] + (str(lap) if lap else "")


def section_title(name: str) -> str:
    return f"{name}–{name}"
