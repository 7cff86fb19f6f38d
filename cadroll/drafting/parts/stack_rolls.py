"""A barrel between two necks: its shapes, its grinding table, and a sheet of its own. x runs from mid-barrel."""

import math
from collections.abc import Iterator
from dataclasses import replace

from cadroll.drafting.context import figure, signed
from cadroll.drafting.metals import metal_of
from cadroll.drafting.model import (
    DIAMETER,
    Annotation,
    Circle,
    DetailMark,
    Dimension,
    Drawing,
    Hatch,
    Line,
    Linear,
    Radius,
    Region,
    Roughness,
    Shape,
    SheetTable,
    Side,
    Tolerance,
    View,
    end_size,
    letter,
)
from cadroll.drafting.parts.roll_making import grinding_note
from cadroll.drafting.parts.roll_views import diameter_dimension
from cadroll.geometry.figures import Placement
from cadroll.geometry.profile import Profile, symmetric
from cadroll.i18n import tr
from cadroll.parts.stack.model import StandRoll
from cadroll.parts.stack.rolls import PlainRoll, RollShape

# A barrel longer than this many diameters is drawn broken, with about half of that left.
_LONG_BARREL = 4.5


def _whole(profile: Profile, height: float, inner: float) -> Profile:
    """Both halves of an outline as one, without the corners at the radius `inner`."""
    return Placement(shift=1j * height).profile(symmetric([corner for corner in profile.corners if corner.y > inner]))


def _upright(x: float, diameter: float, height: float = 0.0) -> Line:
    return Line([(x, height - diameter / 2), (x, height + diameter / 2)])


def outside_view(shape: RollShape, height: float = 0.0) -> list[Shape]:
    """A roll of one piece, uncut."""
    half, bore = shape.length / 2, shape.bore / 2
    shapes: list[Shape] = [
        Region(_whole(shape.profiles[0], height, bore), hatch="none"),
        Line([(-shape.end, height), (shape.end, height)], "centre"),
    ]
    for side in (-1, 1):
        shapes.append(_upright(side * half, shape.neck + 2 * shape.fillet, height))
        if bore:
            shapes.append(Line([(-shape.end, height + side * bore), (shape.end, height + side * bore)], "hidden"))
    return shapes


def _section(shape: RollShape) -> list[Shape]:
    """Solid metal is left uncut, as is usual for shafts, unless it is inside something that is cut."""
    body, *journals = shape.profiles
    if not (shape.bore or shape.cover):
        return outside_view(shape)
    rings: list[tuple[Profile, Hatch]] = [(body, "right")] if shape.bore else []
    rings += [(shape.cover_profile, "cross")] if shape.cover else []
    shapes: list[Shape] = [Region(ring.mirrored(y=side), hatch=hatch) for ring, hatch in rings for side in (1, -1)]
    if not shape.bore:
        return [*shapes, *outside_view(shape)]
    shapes.append(Line([(-shape.end, 0), (shape.end, 0)], "centre"))
    if journals:
        return [*shapes, *(Region(_whole(journal, 0, 0), hatch="left") for journal in journals)]
    return [*shapes, *(_upright(side * shape.end, shape.bore) for side in (-1, 1))]


def grinding_tables(rolls: dict[str, RollShape]) -> Iterator[SheetTable]:
    """One table for those of the rolls that have a crown. Each is given by the heading of its column."""
    if crowned := {heading: shape for heading, shape in rolls.items() if round(shape.crown, 3)}:
        tables = [shape.grinding_table() for shape in crowned.values()]
        columns = [[signed(addition, 3) for addition in additions] for _, additions in tables]
        rows = list(zip((figure(place, 1) for place in tables[0][0]), *columns, strict=True))
        yield SheetTable(tr("Grinding table of the crown, mm"), [tr("From the barrel's end"), *crowned], rows)


def span(name: str, start: tuple[float, float], end: tuple[float, float], side: Side = "below") -> Linear:
    along = 0 if side in ("above", "below") else 1
    return Linear(start, end, side, value=abs(end[along] - start[along]), name=name)


def neck_stretch(shape: RollShape, side: int) -> tuple[float, float]:
    low, high = sorted((side * (shape.length / 2 + shape.fillet), side * shape.end))
    return low, high


def assumed_necks(*rolls: PlainRoll) -> list[str]:
    if all(roll.neck_diameter and roll.neck_length and roll.neck_fillet for roll in rolls):
        return []
    return [tr("Neck sizes that the design file leaves out are assumed; confirm them.")]


def _sizes(shape: RollShape, plain: tuple[float, float]) -> Iterator[Dimension]:
    """`plain` is the stretch of the barrel that takes the diameters."""
    half, neck, radius = shape.length / 2, shape.neck / 2, shape.diameter / 2
    yield span("length", (-shape.end, -neck), (shape.end, -neck))
    yield span("barrel", (-half, -radius), (half, -radius))
    yield span("neck length", (-shape.end, -neck), (-half, -radius))
    yield diameter_dimension("diameter", shape.diameter, (-plain[1], -plain[0]), "" if shape.cover else "barrel")
    for index, side in enumerate((-1, 1)):
        yield replace(diameter_dimension("neck", shape.neck, neck_stretch(shape, side), "journal"), datum=letter(index))
    if shape.bore:
        yield diameter_dimension("bore", shape.bore, plain, "bore")
    if shape.cover:
        yield end_size("core", shape.core, half, DIAMETER)
    for side in (-1, 1) if shape.is_tube else ():
        yield span("plug", (side * half, radius), (side * (half - shape.plug_length), shape.bore / 2), "above")


def _finishes(shape: RollShape, plain: tuple[float, float]) -> Iterator[Annotation]:
    datums = f"{letter(0)}-{letter(1)}"
    surfaces = [("barrel", shape.diameter, plain), *(("journal", shape.neck, neck_stretch(shape, s)) for s in (-1, 1))]
    for duty, diameter, (start, end) in surfaces:
        edge = (start, diameter / 2), (end, diameter / 2)
        yield Tolerance(*edge, "above", "runout", duty, datums)
        # A cover's finish depends on its material, and is not that of ground metal.
        if not (shape.cover and duty == "barrel"):
            yield Roughness(*edge, "above", duty)


def roll_sheet(stem: str, title: str, roll: PlainRoll, shape: RollShape) -> Drawing:
    shapes, half = _section(shape), shape.length / 2
    reach = half - (shape.plug_length if shape.is_tube else 0)
    omit = None
    if shape.length > _LONG_BARREL * shape.diameter:
        omit = (shape.diameter - reach, reach - shape.diameter)
        omit = omit if omit[1] > shape.diameter / 4 else None
    plain = (omit[1] if omit else 0.0, reach)
    annotations, details = [*_sizes(shape, plain), *_finishes(shape, plain)], []
    required = {"length": 2 * shape.end, "barrel": shape.length, "neck length": shape.neck_length}
    required |= {"diameter": shape.diameter, "neck": shape.neck, "bore": shape.bore, "fillet": shape.fillet}
    required |= {"core": shape.core if shape.cover else 0, "plug": shape.plug_length if shape.is_tube else 0}
    if radius := shape.fillet:
        centre = (half + radius, -shape.neck / 2 - radius)
        windows = [Circle((side * (half + 0.4 * radius), centre[1] + 0.6 * radius), 2.3 * radius) for side in (-1, 1)]
        annotations += [DetailMark(window, letter(2)) for window in windows]
        size = Radius(centre, radius, 0.75 * math.pi, value=radius, name="fillet")
        least = (8.5 + 2.3 * len(figure(radius))) / radius
        details.append(View(shapes, [size], title=letter(2), least_scale=least, window=windows[1]))
    tables = list(grinding_tables({tr("On the diameter"): shape}))
    notes = [grinding_note(shape.crown)] if tables else []
    if isinstance(roll, StandRoll) and roll.hardness_hv:
        notes.append(tr("Barrel's hardness: at least {hardness} HV.", hardness=figure(roll.hardness_hv)))
    if shape.is_tube:
        notes.append(tr("The journals' fit and fixing in the tube are not designed here."))
    notes += [tr("Drive ends and bearing retainers are not shown."), *assumed_necks(roll)]
    shown = 2 * shape.end - (omit[1] - omit[0] if omit else 0)
    least = min(max(40 / shape.diameter, 22 / shape.neck), 600 / shown)
    return Drawing(
        stem=stem,
        title=title,
        views=[View(shapes, annotations, least_scale=least, omit=omit), *details],
        tables=tables,
        notes=notes,
        **metal_of(shape.material, shape.material.ruling_size(shape.core, (shape.core - shape.bore) / 2)).fields(),
        mass_kg=shape.mass,
        required={name: size for name, size in required.items() if size},
    )
