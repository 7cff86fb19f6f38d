"""The one model of a report. It is plain data: text is never markup, and figures are described, not drawn."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from cadroll.arrays import Array
from cadroll.geometry.profile import Point
from cadroll.i18n import tr

Values = Array | Sequence[float]
Points = Array | Sequence[Point]

_LONGEST_LINE = 72  # letters, of an equation


@dataclass(frozen=True)
class Curve:
    """`role` fixes the colour, so that a variant looks the same in every figure. Others take colours in turn."""

    label: str
    x: Values
    y: Values
    role: Literal["original", "optimised", "other"] = "other"
    style: Literal["solid", "dashed", "points"] = "solid"


@dataclass(frozen=True)
class Chart:
    x_label: str
    y_label: str
    curves: Sequence[Curve]
    limits: Sequence[tuple[str, float]] = ()  # labelled horizontal lines
    logarithmic: bool = False  # both axes
    peaks: Sequence["Label"] = ()  # marked points, with their figures


@dataclass(frozen=True)
class Shape:
    """The first four styles are filled polygons; the rest are open lines."""

    points: Points
    style: Literal["metal", "removed", "void", "diagram", "line", "thin", "centre", "original", "optimised"] = "metal"


@dataclass(frozen=True)
class Label:
    at: Point
    text: str


@dataclass(frozen=True)
class Arrow:
    """A load or a reaction. Its text stands at the tail."""

    tail: Point
    head: Point
    text: str = ""


@dataclass(frozen=True)
class SizeMark:
    """Where the input with this dotted key is measured. The workbench shows it while that input is edited."""

    key: str
    start: Point
    end: Point


@dataclass(frozen=True)
class Dimension:
    """A line with an arrow at each end, and its text."""

    start: Point
    end: Point
    text: str


@dataclass(frozen=True)
class Sketch:
    """A picture to scale, y up. Sketches in one figure share their scale."""

    title: str
    shapes: Sequence[Shape]
    labels: Sequence[Label] = ()
    arrows: Sequence[Arrow] = ()
    sizes: Sequence[SizeMark] = ()
    dimensions: Sequence[Dimension] = ()


@dataclass(frozen=True)
class FieldMap:
    """Values at the nodes of triangles, to scale. Maps in one figure share their colour scale."""

    title: str
    points: Array
    triangles: NDArray[np.int64]
    values: Array
    value_label: str


@dataclass(frozen=True)
class SurfaceMap:
    """A solid's surface as flat triangles, [triangle, corner, x | y], from the furthest to the nearest.

    Each has a value, or NaN, and a share of the `light`. Maps in one figure share their colour scale.
    """

    title: str
    triangles: Array
    values: Array
    light: Array
    value_label: str
    labels: Sequence[Label] = ()


@dataclass(frozen=True)
class Bars:
    """Utilisations by name, against a line at 1."""

    names: Sequence[str]
    original: Values
    optimised: Values | None = None


Panel = Chart | Sketch | FieldMap | SurfaceMap | Bars


@dataclass(frozen=True)
class Figure:
    caption: str
    panels: Sequence[Panel]
    columns: int = 1
    number: int = 0  # in the note

    @property
    def title(self) -> str:
        return (
            tr("Figure {number} — {caption}", number=self.number, caption=self.caption) if self.number else self.caption
        )


@dataclass(frozen=True)
class Heading:
    """Level 1 is a part; a part's own headings are level 2."""

    text: str
    level: Literal[1, 2, 3] = 2


@dataclass(frozen=True)
class Paragraph:
    text: str
    tone: Literal["plain", "passed", "failed", "warning", "headline"] = "plain"
    leads: bool = False  # into the next block, on whose page it stays


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]
    notes: bool = False  # to the table above, which bring their own marks


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""
    number: int = 0  # in the note

    @property
    def title(self) -> str:
        return (
            tr("Table {number} — {caption}", number=self.number, caption=self.caption) if self.number else self.caption
        )

    @property
    def numeric_columns(self) -> list[bool]:
        """Which columns hold figures, and so are set to the right."""
        return [
            all(re.match(r"[-+≤≥—\d]|$", row[column]) and len(row[column]) < 25 for row in self.rows)
            for column in range(len(self.header))
        ]

    @property
    def widths(self) -> list[float]:
        """Each column's share of a page of some 115 letters. Figures never wrap; longer text shares what is left."""
        least, wanted = [], []
        for header, numeric, *cells in zip(self.header, self.numeric_columns, *self.rows, strict=True):
            line = max((len(line) for cell in cells for line in cell.split("\n")), default=0)
            word = max((len(word) for text in (header, *cells) for word in text.split()), default=1)
            least.append(1.1 * max(min(word, 30), line * numeric) + 2)
            wanted.append(max(line - least[-1], 0.0) ** 0.8 + 0.5)
        spare = max(115 - sum(least), 10)
        needs = [room + spare * more / sum(wanted) for room, more in zip(least, wanted, strict=True)]
        return [need / sum(needs) for need in needs]


@dataclass(frozen=True)
class SolidView:
    """Meshes for a 3D view: for each variant a "title", and "bodies" as `solids.meshes` packs them."""

    caption: str
    variants: Sequence[Mapping[str, object]]
    moves: bool = False  # an assembly, which starts uncut


@dataclass(frozen=True)
class Math:
    """A piece of a formula. The first five kinds have only `text`.

    A root's `text` is its degree, if that is not 2, and a fence's is its two brackets. The last four kinds are their
    `parts` side by side, and differ only in where they need brackets.
    """

    kind: Literal[
        "letter", "number", "word", "unit", "sign", "subscript", "power", "fraction", "root", "fence",
        "row", "sum", "product", "call",
    ]  # fmt: skip
    text: str = ""
    parts: Sequence["Math"] = ()

    @property
    def length(self) -> int:
        """About as many letters as it is wide."""
        lengths = [part.length for part in self.parts]
        own = len(self.text) + (self.kind in ("sign", "root"))
        return own + (max(lengths) if self.kind == "fraction" else sum(lengths))


@dataclass(frozen=True)
class Equation:
    """A formula, and the same in numbers: each a row that starts with the symbol which it gives."""

    symbols: Math | None
    numbers: Math | None = None
    number: int = 0  # in the note

    @property
    def lines(self) -> list[Math]:
        """One, if that is short enough for a page."""
        if self.symbols and self.numbers:
            joined = Math("row", parts=(*self.symbols.parts, *self.numbers.parts[1:]))
            if joined.length <= _LONGEST_LINE:
                return [joined]
        return [line for line in (self.symbols, self.numbers) if line]


@dataclass(frozen=True)
class Legend:
    """The symbols of the equations above it, each with its meaning."""

    lead: str
    entries: Sequence[tuple[Math, str]]

    @property
    def punctuated(self) -> list[tuple[Math, str, str]]:
        return [(*entry, "." if entry is self.entries[-1] else ";") for entry in self.entries]


@dataclass(frozen=True)
class Folded:
    """Blocks that a screen shows on a click, and that paper leaves out."""

    title: str
    blocks: Sequence["Block"]


@dataclass(frozen=True)
class TitlePage:
    """It starts the note, and its `Contents` follow. `signers` are roles and names. `framed` pages are ESKD's."""

    document: str
    product: str
    designation: str
    organisation: str
    date: str
    stage: str
    signers: Sequence[tuple[str, str]]
    framed: bool

    @property
    def signatures(self) -> Table:
        header = [tr("Role"), tr("Surname"), tr("Signature"), tr("Date")]
        return Table(header, [[role, name, "", ""] for role, name in self.signers])


@dataclass(frozen=True)
class Contents:
    title: str


Block = Heading | Paragraph | Bullets | Table | Figure | SolidView | Equation | Legend | Folded | TitlePage | Contents


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    blocks: Sequence[Block]

    @property
    def contents(self) -> list[Heading]:
        return [block for block in self.blocks if isinstance(block, Heading) and block.level < 3]


def printable(text: str) -> str:
    """Without control codes, by which a name could drive a terminal or break an XML file."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", " ", text)
