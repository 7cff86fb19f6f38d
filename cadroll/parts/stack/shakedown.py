"""The contact pressure that a barrel bears in rolling without flowing further in every turn."""

import math
from collections.abc import Iterator

from cadroll.formulas import stack as formulas
from cadroll.i18n import tr
from cadroll.inputs.material import Material
from cadroll.mechanics.metal import metal_of
from cadroll.parts.stack.rolls import RollShape
from cadroll.results import Finding, Measure, Note, Working

# The shear that reverses under a rolling line contact is a quarter of Hertz's pressure. No residual stress can ease
# it, so it must stay within the strength in shear (Johnson, Contact Mechanics, from memory).
_SHAKEDOWN = 4.0
# A steel's yield strength in MPa, from its Vickers hardness (Pavlina and Van Tyne's fit, from memory).
_YIELD_PER_HARDNESS, _YIELD_OFFSET = 2.876, -90.7
# Our own rule: for its graphite, an iron yields at this share of a steel of the same hardness.
_IRON_SHARE = 2 / 3
# Of the band's width: where Hertz's greatest shear lies.
_SHEAR_DEPTH = 0.39


def _shear_from_hardness(material: Material, hardness: float) -> tuple[float, Working]:
    share = 1.0 if material.behaviour == "steel" else _IRON_SHARE
    yielding = share * (_YIELD_PER_HARDNESS * hardness + _YIELD_OFFSET)
    working = formulas.YIELD_FROM_HARDNESS(c=share, a=_YIELD_PER_HARDNESS, H=hardness, b=-_YIELD_OFFSET)
    return yielding / math.sqrt(3), working.then(formulas.DUCTILE_SHEAR())


def _shear_from_strength(shape: RollShape) -> tuple[float, Working] | None:
    """By von Mises's criterion, or for grey iron by Mohr's."""
    metal = metal_of(shape.material, shape.core, (shape.core - shape.bore) / 2 if shape.bore else None, "ground")
    if metal is None or (strength := metal.static_strength) is None:
        return None
    if metal.mohr_ratio is None:
        return strength / math.sqrt(3), formulas.DUCTILE_SHEAR(Sy=strength)
    return strength / (1 + metal.mohr_ratio), formulas.BRITTLE_SHEAR(Su=strength, χ=metal.mohr_ratio)


def shakedown_findings(
    key: str, title: str, shape: RollShape, hardness: float | None, pressure: float, band: float
) -> Iterator[Finding]:
    """`band` is the width of the contact."""
    name, heading = f"shakedown.{key}", tr("{roll}: contact pressure, against shakedown", roll=title)
    known = _shear_from_hardness(shape.material, hardness) if hardness else _shear_from_strength(shape)
    if known is None:
        text = tr("{title}: give {key}.hardness_hv, or the material's yield_strength", title=heading, key=key)
        yield Note("not_checked", name, text)
        return
    shear, origin = known
    source = tr("Shakedown in rolling line contact: the reversing shear must stay within the strength in shear")
    working = origin.then(formulas.SHAKEDOWN(source, k=_SHAKEDOWN))
    yield Measure(name, heading, pressure, "MPa", working).at_most(_SHAKEDOWN * shear)
    if hardness:
        text = tr(
            "{roll}: the barrel's yield strength is estimated from its hardness, which must reach well below the "
            "greatest shear, {depth:.2g} mm deep",
            roll=title,
            depth=_SHEAR_DEPTH * band,
        )
    else:
        text = tr("{roll}: the barrel is taken as no harder than its core ({key}.hardness_hv)", roll=title, key=key)
    yield Note("assumed", f"{key}.hardness_hv", text)
