"""The machine's sheets: its arrangement, foundation and data, its made fittings, and the whole before and after."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import shapely

from cadroll.catalogue import PARTS
from cadroll.drafting.comparison import failure_warning
from cadroll.drafting.context import figure
from cadroll.drafting.model import (
    DIAMETER,
    Annotation,
    Balloon,
    Circle,
    CuttingPlane,
    Drawing,
    Hatch,
    Line,
    Linear,
    Region,
    Shape,
    SheetTable,
    View,
    letter,
    section_title,
)
from cadroll.drafting.parts import gears, machine_bodies, machine_turned
from cadroll.drafting.parts.machine_comparison import machine_comparison
from cadroll.drafting.parts.machine_front import front_faces
from cadroll.drafting.parts.machine_items import Position, positions_of
from cadroll.drafting.parts.machine_plan import quarter_turned
from cadroll.drafting.shapes import regions
from cadroll.geometry.figures import Disc, Loop, pair
from cadroll.geometry.prisms import Cylinder, Prism
from cadroll.geometry.profile import Point, Profile
from cadroll.geometry.regions import extreme, region
from cadroll.i18n import number, tr
from cadroll.parts.machine.data_sheet import data_tables, general_rows, load_table, mass_table
from cadroll.parts.machine.fittings import Fitting, along_z, area_of
from cadroll.parts.machine.layout import Layout
from cadroll.parts.machine.result import MachineResult
from cadroll.parts.machine.rolls import Rolls
from cadroll.parts.machine.views import Face, bounds_of, cutting_level, heights_of, in_sight, plan_faces, section_faces
from cadroll.results import final_variant

_PAPER, _BY_A_BALLOON = 135.0, 4.5  # mm that the longer side of the plan should reach: at least, and for each part
# What draws each kind of made fitting.
_SHEETS = {
    **machine_turned.SHEETS,
    **machine_bodies.SHEETS,
    **dict.fromkeys(("fast_gear", "friction_gear", "drive_gear"), gears.gear_sheet),
    "pinion": gears.pinion_sheet,
}


def _loop(loop: Loop) -> Profile | Circle:
    return Circle(loop.centre, loop.diameter) if isinstance(loop, Disc) else loop


def _drawn(faces: list[Face]) -> tuple[list[Shape], dict[str, shapely.Geometry]]:
    """What is seen of the faces, and the largest patch of each part."""
    shapes: list[Shape] = []
    largest: dict[str, shapely.Geometry] = {}
    for face, patches, whole in in_sight(faces):
        hatch: Hatch = "none" if not face.cut else "right" if face.part == "roll" else "left"
        if whole:
            shapes.append(Region(_loop(face.loop), [_loop(hole) for hole in face.holes], hatch))
        else:
            shapes += regions(patches, hatch)
        largest[face.part] = max([*patches, largest.get(face.part, patches[0])], key=lambda patch: patch.area)
    return shapes, largest


def _without_teeth(faces: list[Face], layout: Layout) -> list[Face]:
    """A drawing shows a gear by its tip circle."""
    tips = {
        id(item.pieces[0].loop): Disc(pair(item.teeth.centre), 2 * item.teeth.wheel.tip_radius)
        for item in layout.fittings
        if item.teeth and isinstance(item.pieces[0], Prism)
    }
    return [replace(face, loop=tips.get(id(face.loop), face.loop)) for face in faces]


def _furthest(faces: list[Face], x: int = 0, y: int = 0) -> tuple[Point, Point]:
    """The first and the last point in that direction."""
    areas = [region(face.loop) for face in faces]
    return extreme(areas, (-x, -y)), extreme(areas, (x, y))


def _overall(ends: tuple[Point, Point], value: float, name: str, *, level: bool) -> Linear:
    """To the whole millimetre."""
    start, end = ends
    end = (start[0] + value, end[1]) if level else (end[0], start[1] + value)
    return Linear(start, end, "below" if level else "right", value=value, name=name, suffix="*")


def _section_sizes(machine: MachineResult, rolls: Rolls, faces: list[Face]) -> Iterator[Annotation]:
    layout, (low, _) = machine.layout, heights_of(machine.layout, rolls)
    rear, front = layout.axes[:2]
    bottom, top = _furthest(faces, y=1)
    yield Linear(rear, front, "above", value=rolls.centres, name="centres")
    yield _overall(((bottom[0], low), top), machine.height_mm or 0.0, "height", level=False)
    if housing := layout.housing:
        foot = max(housing.outline.feet, key=lambda foot: foot.x)
        floor = foot.x + foot.length / 2, low
        yield Linear(floor, layout.axes[-1], "right", value=layout.axes[-1][1] - low, name="axis height")


def _plan_sizes(machine: MachineResult, rolls: Rolls, faces: list[Face]) -> Iterator[Annotation]:
    layout, half = machine.layout, (rolls.barrel[1] - rolls.barrel[0]) / 2
    x, radius = layout.axes[0][0], rolls.diameter / 2
    yield _overall(_furthest(faces, x=1), machine.width_mm or 0.0, "width", level=True)
    yield _overall(_furthest(faces, y=1), machine.length_mm or 0.0, "length", level=False)
    yield Linear((x - radius, -half), (x - radius, half), "left", value=2 * half, name="barrel")
    yield Linear(
        (x - radius, -half), (x + radius, -half), "below", value=rolls.diameter, name="diameter", prefix=DIAMETER
    )
    left, _, right, _ = bounds_of(faces)
    yield CuttingPlane((right, -cutting_level(layout)), (left, -cutting_level(layout)), letter(0))
    if housing := layout.housing:
        near, far = ((housing.outline.bounds.left, -rolls.z(side.middle)) for side in housing.sides)
        yield Linear(near, far, "left", value=far[1] - near[1], name="frames")


def _plan_of(fitting: Fitting) -> shapely.Geometry:
    spans = ((area_of(piece).bounds, along_z(piece)) for piece in fitting.pieces)
    plan = shapely.union_all([shapely.box(xy[0], -z[1], xy[2], -z[0]) for xy, z in spans])
    return plan.buffer(0.001, join_style="mitre").simplify(0.1)


def _bed_sizes(bolts: list[Point]) -> Iterator[Linear]:
    xs, ys = sorted({x for x, _ in bolts}), sorted({y for x, y in bolts if x == bolts[0][0]})
    inner = sorted({y for x, y in bolts if x == xs[-2]})
    yield from (Linear((xs[0], ys[0]), (x, ys[0]), "below", value=x - xs[0]) for x in xs[1:])
    yield from (Linear((xs[0], ys[0]), (xs[0], y), "left", value=y - ys[0]) for y in ys[1:])
    yield from (Linear((xs[-1], ys[0]), (xs[-2], y), "right", value=y - ys[0]) for y in inner)


def _base_sizes(plan: shapely.Geometry, bolts: list[Point], datum: Point) -> Iterator[Linear]:
    """Its bolts in two chains from `datum`, a bolt of the bed, and its outline."""
    across, along = (
        {x: (x, y) for x, y in sorted([datum, *bolts])},
        {y: (x, y) for x, y in sorted([datum, *bolts])[::-1]},
    )
    yield from (Linear(a, b, "above", value=b[0] - a[0]) for a, b in pairwise(across.values()))
    yield from (Linear(along[a], along[b], "left", value=b - a) for a, b in pairwise(sorted(along)))
    (left, right), (near, far) = ((extreme([plan], (-x, -y)), extreme([plan], (x, y))) for x, y in ((1, 0), (0, 1)))
    length = float(round(right[0] - left[0]))
    yield Linear(left, (left[0] + length, right[1]), "above", value=length, suffix="*")
    yield _overall((near, far), float(round(far[1] - near[1])), "", level=False)


def _foundation(layout: Layout) -> View:
    """The outlines of the bed and of the drive's base, and their bolts."""
    anchors = [item for item in layout.fittings if item.kind == "anchor"]
    shanks = (item.pieces[-1] for item in anchors)
    bolts = {(shank.start[0], -shank.z): shank.diameter for shank in shanks if isinstance(shank, Cylinder)}
    plans = {item.kind: _plan_of(item) for item in layout.fittings if item.kind in ("bed", "drive_base")}
    shapes: list[Shape] = [Circle(bolt, size, crossed=True) for bolt, size in bolts.items()]
    shapes += regions(list(plans.values()), "none")
    base = plans.get("drive_base", shapely.Polygon())
    on_base = [bolt for bolt in bolts if base.contains(shapely.Point(bolt))]
    on_bed = sorted(bolts.keys() - on_base)
    sizes = list(_bed_sizes(on_bed))
    if on_base:
        sizes += _base_sizes(base, on_base, max(bolt for bolt in on_bed if bolt[0] == on_bed[0][0]))
    counts = "; ".join(f"{count} × {size}" for size, count in Counter(item.label for item in anchors).items())
    return View(shapes, sizes, title=tr("Foundation bolts: {bolts}", bolts=counts))


def _centre_lines(layout: Layout, rolls: Rolls) -> tuple[list[Line], list[Line], list[Line]]:
    """Of the section, the plan and the front."""
    radius = rolls.diameter / 2
    section = [Line([(x - radius, y), (x + radius, y)], "centre") for x, y in layout.axes]
    section += [Line([(x, y - radius), (x, y + radius)], "centre") for x, y in layout.axes]
    ends = {axis[0]: layout.roll_end(index) for index, axis in enumerate(layout.axes)}
    plan = [Line([(x, -rolls.z(0)), (x, -rolls.z(end))], "centre") for x, end in ends.items()]
    levels = dict.fromkeys(y for _, y in layout.axes)
    return section, plan, [Line([(-rolls.z(0), y), (-rolls.z(rolls.outline.length), y)], "centre") for y in levels]


def _notes(machine: MachineResult, unseen: Sequence[int]) -> list[str]:
    layout, notes = machine.layout, list[str]()
    if layout.fittings:
        notes.append(tr("Bought items are envelopes. Guards, lubrication and electrics are not shown."))
    if unseen:
        notes.append(tr("Items that are not shown: {positions}.", positions=", ".join(map(str, unseen))))
    if layout.mate_end:
        text = tr(
            "Cut the undriven roll's right end off, to a whole length of {length} mm.", length=figure(layout.mate_end)
        )
        notes.append(text)
    if any(item.kind == "dowel" for item in layout.fittings):
        notes.append(tr("Drill and ream for the dowels at assembly, with the middle roll level."))
    return notes + [tr("Not shown: {part}.", part=tr(PARTS[name].title).lower()) for name in layout.apart]


def _warning(machine: MachineResult) -> str:
    return next(
        filter(None, (failure_warning(part) for part in (machine, *map(final_variant, machine.parts.values())))), ""
    )


def _balloons(
    positions: Sequence[Position], drawn: Sequence[dict[str, shapely.Geometry]], plan: list[Face]
) -> list[list[Annotation]]:
    """For each view. A position goes where most of it is seen, unless that view has many more than another."""
    found: list[list[Annotation]] = [[] for _ in drawn]
    for position in positions:
        seen = [(patches[position.key], index) for index, patches in enumerate(drawn) if position.key in patches]
        if not seen and (hidden := next((face for face in plan if face.part == position.key), None)):
            # It lies inside another part, so its balloon points to its place.
            seen = [(region(hidden.loop), 1)]
        if seen:
            patch, index = max(seen, key=lambda item: item[0].area / (3 + len(found[item[1]])) ** 2)
            found[index].append(Balloon(patch.representative_point().coords[0], position.part.position))
    return found


def _arrangement(machine: MachineResult, rolls: Rolls, positions: Sequence[Position]) -> Drawing:
    layout = machine.layout
    # The views name a face by its fitting's kind, so each position is made a kind of its own.
    named = replace(
        layout, fittings=tuple(replace(item, kind=each.key) for each in positions for item in each.fittings)
    )
    section, plan = _without_teeth(section_faces(named, rolls), layout), plan_faces(named, rolls)
    drawn = [_drawn(section), _drawn(plan), _drawn(front_faces(named, rolls))]
    annotations = _balloons(positions, [patches for _, patches in drawn], plan)
    marked = {item.position for own in annotations for item in own if isinstance(item, Balloon)}
    annotations[0] += _section_sizes(machine, rolls, section)
    annotations[1] += _plan_sizes(machine, rolls, plan)
    lines = _centre_lines(layout, rolls)
    longest = max(machine.length_mm or 1.0, machine.width_mm or 1.0, machine.height_mm or 1.0)
    scale = max(_PAPER, _BY_A_BALLOON * len(positions)) / longest
    # The plan is turned to lie along the front view.
    views = [
        View([*drawn[2][0], *lines[2]], annotations[2], least_scale=scale),
        View([*drawn[0][0], *lines[0]], annotations[0], title=section_title(letter(0)), place="right"),
        quarter_turned(View([*drawn[1][0], *lines[1]], annotations[1], place="below")),
    ]
    required = {"centres": rolls.centres, "diameter": rolls.diameter, "barrel": rolls.barrel[1] - rolls.barrel[0]}
    required |= {
        "length": machine.length_mm or 0.0,
        "width": machine.width_mm or 0.0,
        "height": machine.height_mm or 0.0,
    }
    if machine.frame_centres_mm:
        required["frames"] = machine.frame_centres_mm
    return Drawing(
        stem="machine",
        title=_title(machine),
        kind="arrangement",
        views=views,
        tables=[SheetTable(tr("Technical data"), ["", "", ""], general_rows(machine))],
        parts=[position.part for position in positions],
        notes=_notes(machine, [each.part.position for each in positions if each.part.position not in marked]),
        warning=_warning(machine),
        mass_kg=machine.mass_kg,
        required=required,
    )


def _foundation_sheet(machine: MachineResult) -> Drawing:
    return Drawing(
        stem="machine-foundation",
        title=_title(machine),
        kind="installation",
        minor=True,
        views=[quarter_turned(_foundation(machine.layout))],
        notes=[
            tr("The length of the bolts, and the foundation itself, are not designed here."),
        ],
        warning=_warning(machine),
        mass_kg=machine.mass_kg,
    )


def _title(machine: MachineResult) -> str:
    rolls = machine.layout.rolls
    if rolls is None:
        return tr("Machine")
    sizes = {"diameter": rolls.diameter, "length": rolls.barrel[1] - rolls.barrel[0]}
    if len(machine.layout.axes) > 2:
        return tr("Calender {diameter} × {length}", **sizes)
    return tr("Two-roll mill {diameter} × {length}", **sizes)


def _verdicts(machine: MachineResult) -> Iterator[list[str]]:
    for name, part in {**machine.parts, "machine": machine}.items():
        variant = final_variant(part)
        if check := variant.governing:
            use = number(100 * check.utilisation, ".0f")
            yield [tr(PARTS[name].title), check.title, use, tr("passes") if variant.passed else tr("fails")]


def _data_sheet(machine: MachineResult) -> Drawing:
    header = [tr("Quantity"), tr("Unit"), tr("Value")]
    tables = [SheetTable(title, header, rows) for title, rows in data_tables(machine).items()]
    tables += [
        SheetTable(tr("Loads passed between the parts"), *load_table(machine)),
        SheetTable(tr("Masses"), *mass_table(machine)),
        SheetTable(tr("The nearest limit of each part"), ["", tr("Check"), "%", ""], list(_verdicts(machine))),
    ]
    return Drawing(
        stem="machine-data",
        title=_title(machine),
        kind="data",
        warning=_warning(machine),
        tables=[table for table in tables if table.rows],
        mass_kg=machine.mass_kg,
    )


def _fitting_sheet(machine: MachineResult, position: Position) -> Drawing:
    fitting = position.fittings[0]
    return Drawing(
        stem=position.part.item,
        title=position.part.name,
        minor=True,
        warning=_warning(machine),
        mass_kg=fitting.mass_kg,
        **_SHEETS[fitting.kind](fitting, machine.layout),
    )


def drawings(machine: MachineResult) -> dict[str, Drawing]:
    sheets = [_data_sheet(machine)]
    if rolls := machine.layout.rolls:
        positions = positions_of(machine)
        made = {each.key: _fitting_sheet(machine, each) for each in positions if each.fittings and each.part.item}
        # A made part is listed with the material that its own sheet names.
        positions = [
            replace(each, part=replace(each.part, material=made[each.key].material)) if each.key in made else each
            for each in positions
        ]
        foundation = [_foundation_sheet(machine)] if machine.layout.housing else []
        sheets = [_arrangement(machine, rolls, positions), *foundation, *sheets, *made.values()]
        sheets += filter(None, [machine_comparison(machine, _title(machine), _warning(machine))])
    return {sheet.stem: sheet for sheet in sheets}
