"""Stresses in the die, the shoe, the stem and the spring, at the most that the head can hold."""

from collections.abc import Iterator
from typing import NamedTuple

from cadroll.formulas import head as formulas
from cadroll.i18n import tr
from cadroll.parts.head.duty import Duty, material_of
from cadroll.parts.head.model import Head
from cadroll.parts.head.outline import Outline, shoe_moment, side_wall_stress, stem_stress
from cadroll.parts.head.plug import HOLE_PITCH, tube_stress
from cadroll.results import Working
from cadroll.standards.sources import shigley


class Stress(NamedTuple):
    value: float
    working: Working


def _tube(pressure: float, outer: float, bore: float) -> Stress:
    return Stress(
        tube_stress(pressure, outer, bore),
        formulas.TUBE(tr("Lamé's thick tube, von Mises stress at the bore"), p=pressure, d=bore, D=outer),
    )


def _die(head: Head, pressure: float, outline: Outline) -> Iterator[Stress]:
    holes, passage = outline.die.holes, outline.shoe.passage
    yield _tube(pressure, passage.thread, holes.envelope)
    if holes.count > 1:
        poisson, ligament = material_of(head).poisson, 1 - 1 / HOLE_PITCH
        radius = max(passage.chamber, outline.die.relief) / 2
        yield Stress(
            3 * (3 + poisson) / 8 * pressure * (radius / holes.length) ** 2 / ligament,
            formulas.DIE_PLATE(
                tr("Simply supported round plate"), ν=poisson, p=pressure, a=radius, L=holes.length, η=ligament
            ),
        )


def _shoe(head: Head, duty: Duty, outline: Outline) -> Iterator[Stress]:
    shoe, pressure = outline.shoe, duty.pressure
    moment = shoe_moment(head, duty, shoe.span)
    yield _tube(pressure, shoe.passage.thread + 2 * shoe.side_wall, shoe.passage.thread)
    yield Stress(
        side_wall_stress(head, pressure, shoe.side_wall),
        formulas.SIDE_WALL(
            tr("The side wall as a strip across the collector, and as a cantilever over the slit's depth"),
            p=pressure,
            r=shoe.passage.collector,
            h=shoe.gap,
            s=shoe.side_wall,
        ),
    )
    yield Stress(
        0.75 * pressure * (shoe.slit_width / shoe.wall) ** 2,
        formulas.SLIT_WALL(
            tr("The slit's wall as a strip across its width"), p=pressure, b=shoe.slit_width, t=shoe.wall
        ),
    )
    yield Stress(
        6 * moment / (shoe.width * shoe.wall**2),
        formulas.SHOE_BEAM(
            tr("The shoe as a beam under the lift, along the slit"), M=moment, B=shoe.width, t=shoe.wall
        ),
    )


def stresses(head: Head, duty: Duty, outline: Outline) -> dict[str, Stress]:
    """The largest in each part."""
    found = {
        "die": max(_die(head, duty.pressure, outline), key=lambda stress: stress.value),
        "shoe": max(_shoe(head, duty, outline), key=lambda stress: stress.value),
    }
    if holder := outline.holder:
        spring, overhang = holder.spring, holder.front - head.radius
        found["stem"] = Stress(
            stem_stress(duty, holder.stem, overhang),
            formulas.STEM(
                tr("A cantilever under the closed spring and the drag on the shoe"),
                F=spring.closed_force,
                d=holder.stem,
                S=duty.side_force,
                l=overhang,
            ),
        )
        found["spring"] = Stress(
            spring.stress,
            formulas.SPRING(
                shigley(tr("helical compression springs")), F=spring.closed_force, D=spring.diameter, d=spring.wire
            ),
        )
    return found
