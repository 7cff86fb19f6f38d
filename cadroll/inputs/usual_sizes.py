"""Bare numbers that, as millimetres, are sizes of no machine. They are questioned, and calculated all the same."""

import math
from collections.abc import Iterator, Mapping

from cadroll.i18n import number, tr
from cadroll.inputs.quantities import Reading
from cadroll.inputs.table import Table
from cadroll.results import Note

# The least and the most that is usual, in mm, by the name of the key. Our own rules.
_ANY = (1.0, 20_000.0)
USUAL_SIZES = {
    # Under 10 mm these are metres.
    (10.0, 20_000.0): (
        "barrel_length", "strip_width", "sheet_width", "span", "head_height", "overhang", "roll_centres",
        "neck_length", "drive_gear", "friction_gears", "bearings", "at", "from", "to", "nodes",
    ),
    (10.0, 4000.0): ("roll_diameter",),
    # Over the most, these are micrometres. Too tight a limit needs no question, since it fails its check.
    (0.0, 50.0): ("deflection", "opening", "displacement"),
    (0.0, 5.0): ("thickness_tolerance", "crown_tolerance", "strip_crown", "skew", "interference", "clearance"),
    # Rightly a fraction of a millimetre, or held by a rule of their own.
    (0.0, math.inf): (
        "gap", "gaps", "widest_gap", "crown", "strip_thickness", "module", "regrind", "core_shift", "die", "optimise",
    ),
}  # fmt: skip
_BY_NAME = {name: span for span, names in USUAL_SIZES.items() for name in names}
_MOST_NAMED = 3


def usual_size(key: str) -> tuple[float, float]:
    """By the innermost step of a dotted key that has a rule."""
    steps = key.replace("machine.bearings.", "").split(".")
    return next((_BY_NAME[step] for step in reversed(steps) if step in _BY_NAME), _ANY)


def _bare_lengths(value: object, key: str) -> Iterator[tuple[str, float]]:
    if isinstance(value, Reading) and value.bare and value.dimension.bare == "mm":
        yield key, value
    elif isinstance(value, Table):
        for name, field in type(value).model_fields.items():
            if name in value.model_fields_set:
                yield from _bare_lengths(getattr(value, name), f"{key}.{field.alias or name}")
    elif isinstance(value, Mapping | tuple):
        for step, item in value.items() if isinstance(value, Mapping) else enumerate(value):
            yield from _bare_lengths(item, f"{key}.{step}")


def _listed(sizes: list[tuple[str, float]]) -> str:
    named = "; ".join(f"{key} = {number(size)}" for key, size in sizes[:_MOST_NAMED])
    return named + "; …" * (len(sizes) > _MOST_NAMED)


def size_doubts(part: str, table: Table) -> Iterator[Note]:
    sizes = list(_bare_lengths(table, part))
    if small := [(key, size) for key, size in sizes if 0 < abs(size) < usual_size(key)[0]]:
        text = tr(
            "{sizes}: a bare number is millimetres, and that is very small. Were metres meant? Give the unit",
            sizes=_listed(small),
        )
        yield Note("warning", "small_size", text)
    if large := [(key, size) for key, size in sizes if abs(size) > usual_size(key)[1]]:
        text = tr(
            "{sizes}: a bare number is millimetres, and that is very large. Were micrometres meant? Give the unit",
            sizes=_listed(large),
        )
        yield Note("warning", "large_size", text)
