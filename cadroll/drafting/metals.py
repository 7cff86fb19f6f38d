"""What a sheet says of its metal: the grade with its standard, the nearest foreign one, and what it must reach."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from cadroll.i18n import current_language, quantity, tr
from cadroll.inputs.material import Material
from cadroll.standards.tables import data_table, is_among, names_of

_STRENGTH_PER_HB = 3.4  # MPa, in steel (Shigley)


class Metal(NamedTuple):
    title: str
    notes: tuple[str, ...] = ()

    def fields(self) -> dict[str, Any]:
        """For a `Drawing`."""
        return {"material": self.title, "standard_notes": self.notes}

    def noting(self, *notes: str) -> "Metal":
        return Metal(self.title, (*self.notes, *notes))


def grade(key: str) -> Metal:
    """An entry of designations.toml."""
    entry, language = data_table("designations")[key], current_language()
    near = entry.get("near", {}).get(language)
    return Metal(entry[language], (tr("Nearest equivalent of the material: {grade}.", grade=near),) if near else ())


def _library_key(material: Material) -> str | None:
    """None if the file gives the metal a name of its own: it may then be to another standard."""
    for key, entry in data_table("materials").items():
        if is_among(material.library or "", names_of(key, entry)) and material.name in (
            entry["name"],
            entry["russian"],
        ):
            return key
    return None


def material_title(material: Material) -> str:
    """One with no name is told by its kind and its modulus."""
    if key := _library_key(material):
        return grade(key).title
    kind = {"steel": tr("Steel"), "grey-iron": tr("Grey iron"), "nodular-iron": tr("Nodular iron")}[material.behaviour]
    known = material.behaviour != "steel" or 180e3 <= material.modulus <= 220e3
    return material.name or ", ".join([*[kind] * known, f"E = {quantity(material.modulus / 1e3, 'GPa')}"])


def _requirements(material: Material, key: str | None, section: float) -> Iterator[str]:
    """The strengths are those that the checks took for that section."""
    strengths = material.strengths(section)
    tensile, yielding = strengths.tensile_strength, strengths.yield_strength
    if material.behaviour != "steel":
        yield tr("Relieve the casting's stress before machining. No cracks, cold shuts or cavities.")
        if hardness := data_table("designations").get(key or "", {}).get("hardness"):
            yield tr("Hardness {least}…{most} HB.", least=hardness[0], most=hardness[1])
    elif tensile:
        yield tr("Heat-treat to at least {hardness} HB.", hardness=math.ceil(tensile / _STRENGTH_PER_HB))
    if material.behaviour == "steel":
        yield tr("No cracks, cold shuts or cavities.") if material.cast else tr("No cracks or laps.")
    figures = [
        *([tr("tensile strength {value} MPa", value=round(tensile))] if tensile else []),
        *([tr("yield strength {value} MPa", value=round(yielding))] if yielding else []),
    ]
    if figures:
        yield tr(
            "A test piece for a section of {size} mm must reach: {figures}.",
            size=math.ceil(section),
            figures=", ".join(figures),
        )


def metal_of(material: Material, section: float) -> Metal:
    """`section` is the bar's diameter or the casting's wall."""
    key = _library_key(material)
    return (grade(key) if key else Metal(material_title(material))).noting(*_requirements(material, key, section))
