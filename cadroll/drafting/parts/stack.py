"""The four-high stack's sheets: each variant assembled, the two compared, and the final variant's rolls."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cadroll.drafting.comparison import failure_warning, variant_fields, variant_name
from cadroll.drafting.metals import material_title
from cadroll.drafting.model import (
    Across,
    Annotation,
    Balloon,
    Circle,
    Drawing,
    Line,
    ListedPart,
    Region,
    Shape,
    SheetTable,
    View,
)
from cadroll.drafting.parts.roll_views import diameter_dimension
from cadroll.drafting.parts.stack_rolls import (
    assumed_necks,
    grinding_tables,
    neck_stretch,
    outside_view,
    roll_sheet,
    span,
)
from cadroll.i18n import number, tr, unit_label
from cadroll.parts.stack.model import Stack
from cadroll.parts.stack.optimise import REMEDIES
from cadroll.parts.stack.result import StackResult, StackVariant
from cadroll.results import variants

_ROLL_SHEETS = "stack-work-roll", "stack-backup-roll"


def _raised(size: Across, height: float) -> Across:
    return replace(size, start=(size.start[0], size.start[1] + height), end=(size.end[0], size.end[1] + height))


def _rolls(stack: Stack) -> list[Shape]:
    placed = zip((stack.work_shape, stack.backup_shape), stack.heights, strict=True)
    return [line for shape, height in placed for side in (1, -1) for line in outside_view(shape, side * height)]


def _assembly_sizes(stack: Stack) -> Iterator[Annotation]:
    work, backup = stack.work_shape, stack.backup_shape
    low, high = stack.heights
    half = stack.barrel_length / 2
    yield span("barrel", (-half, high + backup.diameter / 2), (half, high + backup.diameter / 2), "above")
    for position, (name, shape, height) in enumerate((("work", work, low), ("backup", backup, high)), 1):
        chock = half + shape.offset
        yield _raised(diameter_dimension(name, shape.diameter, (-0.8 * half, 0.8 * half)), height)
        yield _raised(diameter_dimension(f"{name} neck", shape.neck, neck_stretch(shape, 1)), height)
        yield span(f"{name} chocks", (-chock, -height), (chock, -height))
        yield Balloon((-half - 0.6 * shape.neck_length, height + shape.neck / 4), position)
    yield span("length", (-backup.end, -high - backup.neck / 2), (backup.end, -high - backup.neck / 2))
    yield span("work centres", (work.end, -low), (work.end, low), "right")
    yield span("backup centres", (backup.end, -high), (backup.end, high), "right")


def _end_view(stack: Stack) -> View:
    placed = zip((stack.work_shape, stack.backup_shape), stack.heights, strict=True)
    circles = [
        Circle((0, side * height), size, crossed=size == shape.diameter)
        for shape, height in placed
        for side in (1, -1)
        for size in (shape.diameter, shape.neck, shape.bore)
        if size
    ]
    return View(circles, place="right")


def _figures(*shown: StackVariant) -> list[list[str]]:
    """A row for each figure, with a column for each variant."""
    stacks = [variant.loaded.stack for variant in shown]
    rows = [
        (tr("Rolling force"), "kN", [stack.force / 1e3 for stack in stacks]),
        (tr("Strip width"), "mm", [stack.strip_width for stack in stacks]),
        *(
            (tr(remedy.title), remedy.unit, [remedy.in_unit(stack) for stack in stacks])
            for remedy in REMEDIES.values()
            if any(map(remedy.value, stacks))
        ),
        (tr("Strip crown"), "mm", [round(variant.strip_crown_mm, 4) for variant in shown]),
        (tr("Spread of the strip's thickness"), "mm", [round(variant.thickness_spread_mm, 4) for variant in shown]),
        (tr("Peak contact pressure"), "MPa", [variant.contact_pressure_mpa for variant in shown]),
        (tr("Closure of the stack"), "mm", [variant.closure_mm for variant in shown]),
    ]
    return [[f"{label}, {unit_label(unit)}", *map(number, values)] for label, unit, values in rows]


def _least_scale(stack: Stack) -> float:
    """The scale at which the work roll's neck has room for its size, unless the stack would then fit no sheet."""
    height = 2 * stack.heights[1] + stack.backup.diameter
    length = 2 * max(stack.work_shape.end, stack.backup_shape.end)
    return min(12 / stack.work_shape.neck, 450 / height, 600 / length)


def _assembly(key: str, variant: StackVariant) -> Drawing:
    stack = variant.loaded.stack
    work, backup = stack.work_shape, stack.backup_shape
    # A short line across each neck marks the middle of its chock.
    chocks = [
        Line([(x, -height - shape.neck / 2), (x, -height + shape.neck / 2)], "centre")
        for shape, height in zip((work, backup), stack.heights, strict=True)
        for x in (-shape.length / 2 - shape.offset, shape.length / 2 + shape.offset)
    ]
    rolls = {tr("Work roll"): work, tr("Backup roll"): backup}
    tables = list(grinding_tables(rolls))
    notes = [tr("Sizes are for reference. The rolls are shown unloaded; the marks on the lower necks are the chocks.")]
    if tables:
        notes.append(tr("The grinding table gives what the crown adds to the diameter at the barrel's ends."))
    required = {"barrel": stack.barrel_length}
    for name, shape in (("work", work), ("backup", backup)):
        required |= {
            name: shape.diameter,
            f"{name} neck": shape.neck,
            f"{name} chocks": shape.length + 2 * shape.offset,
        }
    fields = variant_fields("stack", key, variant)
    fields["mass_kg"] = 2 * (work.mass + backup.mass)
    return Drawing(
        **fields,
        title=tr("Four-high stack"),
        kind="assembly",
        views=[
            View([*_rolls(stack), *chocks], list(_assembly_sizes(stack)), least_scale=_least_scale(stack)),
            _end_view(stack),
        ],
        tables=[SheetTable(tr("Operating data"), [tr("Quantity"), tr("Value")], _figures(variant)), *tables],
        parts=[
            ListedPart(position, title, 2, material_title(shape.material), item)
            for position, ((title, shape), item) in enumerate(zip(rolls.items(), _ROLL_SHEETS, strict=True), 1)
        ],
        notes=[*notes, *assumed_necks(stack.work, stack.backup)],
        required=required,
    )


def _strip(variant: StackVariant, thickness: float, stretch: float) -> list[Shape]:
    """The strip's cross-section, with the changes of its thickness stretched."""
    loaded = variant.loaded
    z = np.union1d(-loaded.across_strip, loaded.across_strip)
    upper = list(zip(z.tolist(), ((thickness + stretch * loaded.gap(z)) / 2).tolist(), strict=True))
    # With a centre line along it, it would be taken for a roll.
    return [Region([*upper, *((x, -y) for x, y in reversed(upper))], hatch="right_fine")]


def _comparison(result: StackResult) -> Drawing:
    shown = variants(result)
    stack = result.final.loaded.stack
    thickness, edge = stack.strip_width / 12, stack.strip_width / 2
    spread = max(1e-6 * thickness, *(variant.thickness_spread_mm for variant in shown.values()))
    stretch = float(f"{0.5 * thickness / spread:.1g}")
    views: list[View] = []
    for key, variant in shown.items():
        corner = -(thickness - stretch * variant.strip_crown_mm) / 2
        sizes = [span("strip", (-edge, corner), (edge, corner))]
        views.append(
            View(
                _strip(variant, thickness, stretch),
                sizes,
                title=tr("Section of the strip. {variant}", variant=variant_name(key)),
                place="below" if views else "free",
                least_scale=110 / stack.strip_width,
            )
        )
    rows = _figures(*shown.values())
    rows.append([tr("Within the limits"), *(tr("yes") if variant.passed else tr("no") for variant in shown.values())])
    before, after = (round(variant.thickness_spread_mm, 4) for variant in (result.original, result.final))
    note = tr(
        "The views are sections of the strip. Changes of thickness are drawn {times} times too large, and the "
        "thickness itself is not to scale.",
        times=stretch,
    )
    return Drawing(
        stem="stack-comparison",
        title=tr("Four-high stack"),
        kind="comparison",
        headline=tr("Spread of the strip's thickness: from {before} to {after} mm", before=before, after=after),
        views=views,
        tables=[SheetTable(tr("Operating data"), [tr("Quantity"), tr("Original"), tr("Optimised")], rows)],
        notes=[note],
        warning=failure_warning(result.final),
        required={"strip": stack.strip_width},
    )


def drawings(result: StackResult) -> dict[str, Drawing]:
    named, stack = variants(result), result.final.loaded.stack
    sheets = [_assembly(key, variant) for key, variant in named.items()]
    for stem, title, roll, shape in (
        (_ROLL_SHEETS[0], tr("Work roll"), stack.work, stack.work_shape),
        (_ROLL_SHEETS[1], tr("Backup roll"), stack.backup, stack.backup_shape),
    ):
        sheet = roll_sheet(stem, title, roll, shape)
        sheets.append(replace(sheet, subtitle=variant_name(list(named)[-1]), warning=failure_warning(result.final)))
    if result.optimised:
        sheets.append(_comparison(result))
    return {sheet.stem: sheet for sheet in sheets}
