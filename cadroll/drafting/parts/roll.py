"""The roll's sheets: each variant as a part drawing, and the two compared."""

from collections.abc import Iterator
from dataclasses import replace

from cadroll.drafting.comparison import comparison_drawing, marked_pair
from cadroll.drafting.metals import material_title
from cadroll.drafting.model import Annotation, Drawing, View
from cadroll.drafting.parts import roll_views as views
from cadroll.drafting.parts.roll_drawings import member_drawings, part_drawing
from cadroll.i18n import tr
from cadroll.parts.roll.names import end_wall_title, section_title
from cadroll.parts.roll.outline import Outline
from cadroll.parts.roll.result import RollResult, RollVariant
from cadroll.results import variants


def _compared_view(outline: Outline, omit: tuple[float, float] | None, *, with_outside: bool) -> View:
    sizes: list[Annotation] = []
    if not views.tabulated(outline):
        sizes += [replace(size, fit="") for size in views.bore_diameters(outline, omit)]
        sizes += views.bore_depths(outline)
    if with_outside and not views.tabulated(outline):
        for surface in {surface.diameter: surface for surface in reversed(views.surfaces(outline))}.values():
            stretch = views.plain_length(outline, *surface[2:], omit)
            sizes.append(views.diameter_dimension("", surface.diameter, stretch))
    if with_outside:
        sizes.append(views.length_dimension(outline, "", 0, outline.length))
        if (barrel := outline.barrel) and barrel.section.length < outline.length:
            sizes.append(views.length_dimension(outline, "", barrel.start, barrel.end))
    return View(views.axial_section(outline), sizes, least_scale=views.least_scale(outline, 38), omit=omit)


def _compared_sizes(before: RollVariant, after: RollVariant) -> Iterator[tuple[str, float | None, float | None]]:
    for name, bore in before.bores_mm.items():
        if bore or after.bores_mm[name]:
            yield tr("Bore: {section}", section=section_title(name)), bore, after.bores_mm[name]
    for name, diameter in before.diameters_mm.items():
        if diameter != after.diameters_mm[name]:
            yield tr("Diameter: {section}", section=section_title(name)), diameter, after.diameters_mm[name]
    for label, old, new in (
        (end_wall_title(after.roll), before.end_wall_mm, after.end_wall_mm),
        (tr("Cavity fillet"), before.cavity_fillet_mm, after.cavity_fillet_mm),
    ):
        if old or new:
            yield label, old, new


def compared_views(result: RollResult) -> tuple[View, View]:
    before, after = result.original, result.final
    omit = views.barrel_break(before.outline, after.outline)
    return (
        _compared_view(before.outline, omit, with_outside=True),
        _compared_view(after.outline, omit, with_outside=before.diameters_mm != after.diameters_mm),
    )


def _comparison(result: RollResult) -> Drawing:
    sizes, material = list(_compared_sizes(result.original, result.final)), material_title(result.final.roll.material)
    return comparison_drawing("roll", tr("Roll"), result, marked_pair(*compared_views(result)), sizes, material)


def drawings(result: RollResult) -> dict[str, Drawing]:
    sheets = [part_drawing(key, variant) for key, variant in variants(result).items()]
    sheets += member_drawings("optimised" if result.optimised else "original", result.final)
    if result.optimised:
        sheets.append(_comparison(result))
    return {sheet.stem: sheet for sheet in sheets}
