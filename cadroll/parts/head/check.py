"""Checks one head."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from cadroll.formulas import head as formulas
from cadroll.formulas.sizes import ANGLE
from cadroll.i18n import tr
from cadroll.inputs.errors import refusal
from cadroll.parts.head.duty import (
    SPRING_HOLD,
    SPRING_STRESS,
    Coil,
    Duty,
    duty_of,
    material_of,
    sizing_stress,
    stress_limit,
)
from cadroll.parts.head.flow import END_CORRECTION, Flow, Pressures
from cadroll.parts.head.model import SIZES, Head
from cadroll.parts.head.names import part_title
from cadroll.parts.head.outline import Outline, outline_of
from cadroll.parts.head.result import HeadVariant, SpringFigures
from cadroll.parts.head.strength import Stress, stresses
from cadroll.parts.process.melt import Melt, melt_warnings
from cadroll.parts.process.roughness import roughness_notes
from cadroll.parts.process.scales import KG_PER_HOUR
from cadroll.parts.strength import limit_warnings, static_strength, strength_checks
from cadroll.results import Check, Measure, Note, no_limit
from cadroll.standards.sources import monograph

LARGEST_GRANULE = 5.0  # the monograph's
# The slit is taken as wide. Side walls cost a Newtonian drag flow this share for each unit of depth over width.
_SIDE_WALLS = 0.543
_DEEPEST = 0.1  # our own rule: a shallower slit's side walls are left out
_MOST_WRAP = 179.0  # degrees


def volume_flow(head: Head, melt: Melt) -> float:
    if head.throughput is None:
        raise refusal("head.throughput", tr('missing; add it, such as "2 kg/h", or add a [mill] whose output it takes'))
    return head.throughput / melt.density


def _flow_checks(head: Head, flow: Flow, volume: float, pressures: Pressures) -> Iterator[Check]:
    to_kg_h, source = flow.melt.density * KG_PER_HOUR, monograph("6.3")
    working = formulas.PRESSURE(
        source,
        **{"g": pressures.available / head.shoe.length, "l": head.shoe.length, "e": flow.end_correction},
        **{"τ1": pressures.channel_shear, "L1": head.channel.length, "R1": head.channel.diameter / 2},
        **{"τ2": pressures.die_shear, "L2": head.die.length, "R2": head.die.diameter / 2},
    )
    title, ratio = tr("Pressure available over pressure required"), pressures.available / pressures.required
    yield Check(
        name="pressure", title=title, value=ratio, limit=1.0, unit="", at_least=True, working=working, implied=True
    )
    margin, most, wanted = head.limits.margin or 0.0, pressures.largest_flow * to_kg_h, volume * to_kg_h
    working = formulas.THROUGHPUT(source, m=margin, G=wanted)
    yield Measure("throughput", tr("Largest throughput"), most, "kg/h", working).at_least((1 + margin) * wanted)


def _strength_checks(
    head: Head, duty: Duty, pressures: Pressures, found: dict[str, Stress], width: float
) -> Iterator[Check]:
    metal = static_strength(material_of(head), width)
    if spring := duty.spring:
        source = tr("The pressure in a full slit, summed over the roll's surface")
        working = formulas.SPRING_HOLD(
            source, F=spring.force, p=pressures.flooded, A=duty.greatest_lift / duty.pressure
        )
        hold = Measure("spring_force", tr("Spring force over the lift"), spring.force / duty.lift, "", working)
        yield hold.at_least(head.limits.spring_hold or SPRING_HOLD)
    for name, stress in found.items():
        title = tr("Stress: {section}", section=part_title(name).lower())
        measure, limit = Measure(f"stress.{name}", title, stress.value, "MPa", stress.working), stress_limit(head)
        strength = metal
        if spring and name == "spring":
            limit, strength = head.limits.spring_stress or SPRING_STRESS, spring.strength
        if limit:
            yield measure.at_most(limit)
        yield from strength_checks(measure, limit, strength)


def _shape_checks(head: Head, outline: Outline, pressures: Pressures, volume: float, melt: Melt) -> Iterator[Check]:
    wrap = math.degrees(outline.shoe.end - outline.shoe.start)
    working = ANGLE(tr("A shoe that wraps more cannot be put on the roll, or lift off it"))
    yield Measure("wrap", tr("Wrap of the shoe round the roll"), wrap, "deg", working).at_most(_MOST_WRAP)
    if (depth := head.shoe.gap / head.shoe.width) > _DEEPEST + 1e-9:
        kept = 1 - min(_SIDE_WALLS * depth, 0.5)
        ratio, wanted = pressures.largest_flow / volume, volume * melt.density * KG_PER_HOUR
        source = tr("Side walls take 0.543·h/b off a Newtonian drag flow")
        working = formulas.SIDE_WALLS(
            source, c=_SIDE_WALLS, h=head.shoe.gap, b=head.shoe.width, G1=ratio * wanted, G=wanted
        )
        title = tr("Largest throughput over the throughput, with the slit's side walls")
        spare = Measure("side_walls", title, kept * ratio, "", working)
        yield spare.at_least(1 + (head.limits.margin or 0.0))


class Assessment(NamedTuple):
    duty: Duty
    outline: Outline
    stresses: dict[str, Stress]
    checks: tuple[Check, ...]
    masses: dict[str, float]

    @property
    def mass(self) -> float:
        return sum(self.masses[name] * count for name, count in self.outline.counts.items())


def assess(head: Head, flow: Flow, pressures: Pressures) -> Assessment:
    """Every check of one of the heads in `flow`. The search and the result both read these."""
    duty = duty_of(head, pressures)
    outline = outline_of(head, duty)
    found, volume = stresses(head, duty, outline), volume_flow(head, flow.melt)
    checks = (
        *_flow_checks(head, flow, volume, pressures),
        *_strength_checks(head, duty, pressures, found, outline.shoe.width),
        *_shape_checks(head, outline, pressures, volume, flow.melt),
    )
    return Assessment(duty, outline, found, checks, outline.masses(head))


def _assumptions(head: Head) -> Iterator[Note]:
    if head.end_correction is None:
        text = tr("The end correction is taken as {value}; “cadroll fit-melt” measures it", value=END_CORRECTION)
        yield Note("assumed", "end_correction", text)
    if head.die.swell is None:
        yield Note("assumed", "swell", tr("The strand is as thick as the die hole: no swell and no drawing down"))
    if head.material is None:
        yield Note("assumed", "material", tr("The head is made of {material}", material=material_of(head).name))
    if head.kind == "side" and head.limits.spring_hold is None:
        yield Note("assumed", "spring_hold", tr("The spring must hold {ratio} times the lift", ratio=SPRING_HOLD))
    if head.kind == "side" and head.limits.spring_stress is None:
        yield Note("assumed", "spring_stress", tr("The closed spring may carry {stress} MPa", stress=SPRING_STRESS))


def _cautions(head: Head, strand: float) -> Iterator[Note]:
    if max(strand, head.die.diameter) > LARGEST_GRANULE:
        text = tr(
            "The die's holes are {hole} mm and the strand is {strand} mm; granules should not exceed {most} mm",
            hole=head.die.diameter,
            strand=strand,
            most=LARGEST_GRANULE,
        )
        yield Note("warning", "granule", text)
    yield from limit_warnings("head.limits.stress", head.limits.stress, material_of(head).allowable_stress)
    if stress_limit(head) is None:
        yield no_limit("head.limits.stress", tr("Stress in the die and the body"))
        yield Note("assumed", "walls", tr("The walls are sized for {stress} MPa", stress=sizing_stress(head)))


def _spring_figures(spring: Coil) -> SpringFigures:
    return SpringFigures(spring.force, spring.wire, spring.diameter, spring.rate, spring.length, spring.free_length)


def check_head(head: Head, melt: Melt) -> HeadVariant:
    flow, volume, to_kg_h = Flow.of(head, melt), volume_flow(head, melt), melt.density * KG_PER_HOUR
    (pressures,) = flow.pressures(volume)
    duty, outline, found, checks, masses = assessment = assess(head, flow, pressures)
    available, required = pressures.available, pressures.required
    die_rate = float(flow.wall_rates(volume)[1][0])
    strand = head.die.diameter * (head.die.swell or 1.0)
    strand_area = math.pi * strand**2 / 4
    strand_speed = volume / head.die.holes / strand_area
    rough = roughness_notes(melt, tr("Shear stress in the die"), lambda other: other.stress(die_rate))
    return HeadVariant(
        checks=checks,
        notes=(*_cautions(head, strand), *melt_warnings(melt, die_rate), *rough, *_assumptions(head)),
        sizes_mm={"_".join(key): size for key, size in zip(SIZES, head.sizes, strict=True)},
        throughput_kg_h=volume * to_kg_h,
        available_pressure_mpa=available,
        required_pressure_mpa=required,
        losses_mpa={name: float(loss[0]) for name, loss in flow.losses(volume)._asdict().items()},
        filled_length_mm=head.shoe.length * required / available if required <= available else None,
        max_throughput_kg_h=pressures.largest_flow * to_kg_h,
        max_throughput_pressure_mpa=pressures.flooded,
        drag_throughput_kg_h=float(flow.drag_flow[0]) * to_kg_h,
        margin=pressures.largest_flow / volume - 1,
        blocked_pressure_mpa=pressures.blocked,
        design_pressure_mpa=duty.pressure,
        die_shear_rate_1_s=die_rate,
        die_shear_stress_mpa=pressures.die_shear,
        strand_diameter_mm=strand,
        strand_speed_mm_s=strand_speed,
        granule_mass_g=strand_area * strand * melt.density * 1e6,
        cuts_per_s=strand_speed / strand,
        lift_n=duty.lift,
        drag_torque_nm=duty.drag * head.radius / 1e3,
        power_w=duty.drag * flow.surface_speed / 1e3,
        spring=_spring_figures(duty.spring) if duty.spring else None,
        stress_mpa={name: stress.value for name, stress in found.items()},
        part_masses_kg=masses,
        mass_kg=assessment.mass,
        head=head,
        flow=flow,
        duty=duty,
        outline=outline,
    )
