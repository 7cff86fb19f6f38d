"""A roll's loads, its load scheme, its reactions and its diagrams."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from cadroll.arrays import Array
from cadroll.formulas import roll as formulas
from cadroll.i18n import number, quantity, tr
from cadroll.mechanics.beam import Planes, peaks
from cadroll.parts.roll.bending import Bending, bending_of, worst
from cadroll.parts.roll.loads import RADIAL_SHARE
from cadroll.parts.roll.names import side_title
from cadroll.parts.roll.result import RollResult, RollVariant
from cadroll.report.document import (
    Arrow,
    Block,
    Chart,
    Curve,
    Dimension,
    Figure,
    Heading,
    Label,
    Paragraph,
    Shape,
    Sketch,
    Table,
)
from cadroll.report.equations import Quantity, worked
from cadroll.report.figures import Row, figures_table, peak_of, variant_role, variant_title, with_unit
from cadroll.results import variants

_NOTHING = 1e-6  # N
# A figure along the roll, at x from each span's start.
Along = Callable[[Bending, Array], Array]
# What a plane shows of the load cases, which are the first axis.
Plane = Callable[[Planes], Array]


def _planes(bending: Bending) -> dict[str, Plane]:
    planes: dict[str, Plane] = {
        tr("Horizontal plane"): lambda cases: cases[0].real,
        tr("Vertical plane"): lambda cases: cases[0].imag,
    }
    if bending.loads.free_force:
        planes[tr("Plane of the drive gear's force")] = lambda cases: cases[1].real
    return planes


def _point_forces(bending: Bending) -> Planes:
    """[case, station]."""
    forces = np.zeros((len(bending.response.reactions), len(bending.stations)), complex)
    forces[0], forces[1:, -1] = bending.forces, bending.loads.free_force
    return forces


def _resultants(bending: Bending) -> Iterator[tuple[str, complex, complex]]:
    """Each fixed load: its name, its force, and its moment about the left end."""
    for z, force in zip(bending.stations.tolist(), bending.forces.tolist(), strict=True):
        yield tr("Point force"), force, force * z
    lengths, middles = bending.lengths, bending.stations[:-1] + bending.lengths / 2
    rise = np.atleast_2d(bending.response.gradients)[0]
    spread = bending.line_loads * lengths
    force, moment = complex(spread.sum()), complex((spread * middles + rise * lengths**3 / 12).sum())
    yield tr("Resultant of the line loads"), force.real, moment.real
    yield tr("Resultant of the line loads"), 1j * force.imag, 1j * moment.imag
    weights = (bending.response.line_loads[0] + rise * lengths / 2) * lengths - spread
    yield tr("Weight of the roll"), complex(weights.sum()), complex((weights * middles).sum())


def _loads_table(bending: Bending, caption: str) -> Table:
    rows = [
        [name, number((moment / force).real), number(round(force.real, 6)), number(round(force.imag, 6))]
        for name, force, moment in _resultants(bending)
        if abs(force) > _NOTHING
    ]
    if free := bending.loads.free_force:
        rows.append(
            [
                tr("Drive gear's force of {force} N, in any direction", force=free),
                number(bending.stations[-1]),
                "—",
                "—",
            ]
        )
    header = with_unit(tr("From the left end"), "mm"), with_unit(tr("Horizontal"), "N"), with_unit(tr("Downward"), "N")
    return Table([tr("Load"), *header], rows, caption)


def _gear_forces(variant: RollVariant) -> Iterator[Block]:
    load, angle = variant.roll.load, math.degrees(math.atan(RADIAL_SHARE))
    gears = [(tr("Force on the drive gear"), formulas.DRIVE_GEAR, {"d": load.drive_gear})] if load.drive_gear else []
    if pair := load.friction_gears:
        gears.append((tr("Force on the friction gear"), formulas.FRICTION_GEAR, {"d1": pair[0], "d2": pair[1]}))
    for title, formula, diameters in gears if load.torque else ():
        torque = variant.bending.loads.torque
        force = 2 * torque / sum(diameters.values()) * math.hypot(1, RADIAL_SHARE)
        yield Paragraph(f"{title}:")
        yield from worked(formula(T=torque, α=angle, **diameters), Quantity(title.lower(), force, "N"))


def _reactions(variant: RollVariant) -> Iterator[Block]:
    """By statics, from the loads of the table. The beam's own reaction is what that must give."""
    bending, supports = variant.bending, variant.roll.supports
    span, free = supports[1] - supports[0], bending.loads.free_force
    for side, reaction in enumerate(worst(bending.response.reactions).tolist()):
        other, sense = supports[1 - side], 1 if side else -1
        moment = sense * sum((own - force * other for _, force, own in _resultants(bending)), 0j)
        values = {"Mx": round(moment.real, 6), "My": round(moment.imag, 6), "l": span}
        turning = free * abs(bending.stations[-1] - other)
        working = formulas.FREE_REACTION(**values, M1=turning) if free else formulas.REACTION(**values)
        title = tr("Resultant reaction: {bearing}", bearing=side_title(side))
        yield Paragraph(f"{title}.")
        yield from worked(working, Quantity(title.lower(), reaction, "N"))


def _line_loads(bending: Bending, plane: Plane, rise: float) -> tuple[list[Shape], list[Label]]:
    starts = bending.response.line_loads
    ends = starts + bending.response.gradients * bending.lengths
    lines = np.column_stack((plane(starts), plane(ends))).ravel()
    if not (largest := np.abs(lines).max()):
        return [], []
    steps = np.column_stack((np.repeat(bending.stations, 2), [0, *np.abs(lines) / largest * rise / 2, 0]))
    steps[1:-1, 1] *= np.sign(lines)
    highest = np.flatnonzero(np.abs(lines) > 0.999 * largest)
    z = (bending.stations[highest[0] // 2] + bending.stations[highest[-1] // 2 + 1]) / 2
    label = Label((z, np.sign(lines[highest[0]]) * 0.75 * rise), f"q = {quantity(largest, 'N/mm')}")
    return [Shape(steps, "diagram")], [label]


def _scheme(variant: RollVariant, title: str, plane: Plane) -> Sketch:
    """Loads stand above the axis and reactions below it, whichever way they point, so that no text is crossed."""
    bending, length = variant.bending, variant.outline.length
    rise, size = length / 14, length / 70
    shapes, labels = _line_loads(bending, plane, rise)
    shapes.append(Shape([(0, 0), (length, 0)], "line"))
    arrows = []

    def draw(z: float, force: float, near: float, far: float, name: str) -> None:
        if abs(force) > _NOTHING:
            high, low = (z, max(near, far)), (z, min(near, far))
            arrows.append(Arrow(high, low) if force > 0 else Arrow(low, high))
            labels.append(Label((z, far + math.copysign(0.22 * rise, far)), name + quantity(abs(force), "N")))

    for z, force in zip(bending.stations.tolist(), plane(_point_forces(bending)).tolist(), strict=True):
        draw(z, force, 0, rise, "")
    for z, force in zip(variant.roll.supports, plane(bending.response.reactions).tolist(), strict=True):
        shapes.append(Shape([(z, 0), (z - size, -1.6 * size), (z + size, -1.6 * size), (z, 0)], "line"))
        draw(z, -force, -1.6 * size, -1.1 * rise, "R = ")
    return Sketch(title, shapes, labels, arrows)


def _dimensioned(scheme: Sketch, variant: RollVariant) -> Sketch:
    """With a chain through every bearing, force and end of a line load."""
    loads, length = variant.bending.loads, variant.outline.length
    starts, ends = {start for start, _, _ in loads.line_loads}, {end for _, end, _ in loads.line_loads}
    places = {0.0, length, *variant.roll.supports, *(z for z, _ in loads.forces), *(starts ^ ends)}
    chain, level = sorted({round(z, 6) for z in places}), -length / 7.5
    ticks = [Shape([(z, level - length / 150), (z, level + length / 60)], "thin") for z in chain]
    sizes = [Dimension((left, level), (right, level), number(right - left)) for left, right in pairwise(chain)]
    return replace(scheme, shapes=[*scheme.shapes, *ticks], dimensions=sizes)


def _overloaded(variant: RollVariant) -> Bending | None:
    roll = variant.roll
    if variant.overload_reactions_n is None or (load := roll.load.at_overload) is None:
        return None
    return bending_of(roll.model_copy(update={"load": load}), variant.outline, variant.method)


def _reactions_table(result: RollResult) -> Table:
    free = bool(result.final.bending.loads.free_force)
    rows: list[Row] = []
    for side in (0, 1):
        bearing = side_title(side)
        level = tr("Horizontal reaction: {bearing}", bearing=bearing)
        level = tr("{title}, with the drive gear's force along it", title=level) if free else level
        resultant = tr("Resultant reaction: {bearing}", bearing=bearing)
        rows += [
            (level, "N", lambda v, i=side: v.reactions_n.horizontal[i]),
            (tr("Vertical reaction: {bearing}", bearing=bearing), "N", lambda v, i=side: v.reactions_n.vertical[i]),
            (resultant, "N", lambda v, i=side: float(worst(v.bending.response.reactions)[i])),
        ]
    return replace(figures_table(result, rows), caption=tr("Reactions of the bearings"))


def load_blocks(result: RollResult) -> Iterator[Block]:
    final = result.final
    yield Heading(tr("Loads and reactions"))
    yield Paragraph(
        tr("The roll is a stepped beam on two hinges. Horizontal loads are positive along the separating force.")
    )
    yield from _gear_forces(final)
    schemes = [_scheme(final, title, plane) for title, plane in _planes(final.bending).items()]
    yield Figure(
        tr("Load scheme; sizes in mm"),
        [_dimensioned(scheme, final) for scheme in schemes if scheme.arrows or scheme is schemes[0]],
    )
    yield _loads_table(final.bending, tr("Loads at work"))
    if overloaded := _overloaded(final):
        yield _loads_table(overloaded, tr("Loads at overload"))
    yield from _reactions(final)
    yield _reactions_table(result)


def _sampled(bending: Bending, values: Along) -> tuple[Array, Array]:
    """From the left end, with each span's peak among the places."""
    _, highest = peaks(bending.lengths, lambda x: np.abs(values(bending, x)))
    x = np.sort(np.column_stack((bending.lengths[:, None] * np.linspace(0, 1, 13), highest)), axis=1)
    return (bending.stations[:-1, None] + x).ravel(), values(bending, x).ravel()


def _chart(label: str, curves: list[Curve], marked: list[Curve], limit: float | None = None) -> Chart:
    found = [peak for curve in marked for peak in peak_of(np.asarray(curve.x), np.asarray(curve.y))]
    limits = [(tr("Limit"), limit)] if limit else []
    return Chart(with_unit(tr("From the left end"), "mm"), label, curves, limits, peaks=found)


def resultants(result: RollResult) -> Figure:
    def along(label: str, unit: str, values: Along, limit: float | None = None) -> Chart:
        curves = [
            Curve(variant_title(name), *_sampled(variant.bending, values), variant_role(name))
            for name, variant in variants(result).items()
        ]
        return _chart(with_unit(label, unit), curves, curves[-1:], limit)

    charts = [
        along(tr("Shear force"), "kN", lambda b, x: worst(b.response.shear(x)) / 1e3),
        along(tr("Bending moment"), "kN*m", lambda b, x: worst(b.response.moment(x)) / 1e6),
        along(tr("Torque"), "kN*m", lambda b, x: b.torque(x) / 1e6),
        along(tr("Nominal stress"), "MPa", lambda b, x: b.stress(x), result.final.roll.stress_limit),
        along(tr("Deflection by beam theory"), "mm", lambda b, x: worst(b.response.deflection(x))),
    ]
    if overloaded := _overloaded(result.final):
        name = list(variants(result))[-1]
        moments = _sampled(overloaded, lambda b, x: worst(b.response.moment(x)) / 1e6)
        curves = [Curve(variant_title(name), *moments, variant_role(name))]
        charts.append(_chart(with_unit(tr("Bending moment at overload"), "kN*m"), curves, curves))
    return Figure(tr("Resultants of both planes along the roll"), charts, columns=2)


def _signed(bending: Bending, label: str, cases: Callable[[Array], Planes]) -> Chart:
    def curve(title: str, plane: Plane) -> Curve:
        return Curve(title, *_sampled(bending, lambda _, x: plane(cases(x))))

    curves = [curve(*each) for each in _planes(bending).items()]
    return _chart(label, curves, curves)


def _sections_table(variant: RollVariant) -> Iterator[Table]:
    """At each place whose moment a check at work starts from."""
    bending, planes, rows = variant.bending, _planes(variant.bending), []
    used = (check.working.values for check in variant.checks if not check.name.startswith("overload"))
    for z in sorted({round(values["z"], 6) for values in used if {"z", "M"} <= values.keys()}):
        span, moment, torque = bending.at(z)
        cases = bending.response.moment(np.full((len(bending.lengths), 1), z - bending.stations[span]))[:, span, 0]
        figures = *(float(plane(cases)) for plane in planes.values()), moment, torque
        rows.append([number(z), *(number(round(figure / 1e3, 6) + 0.0) for figure in figures)])
    if rows:
        header = [with_unit(tr("From the left end"), "mm"), *planes, tr("Resultant"), tr("Torque")]
        yield Table(header, rows, with_unit(tr("Bending moments and torque in the checked sections"), "N*m"))


def diagram_blocks(result: RollResult) -> Iterator[Block]:
    bending = result.final.bending
    yield Heading(tr("Diagrams"))
    if bending.loads.free_force:
        yield Paragraph(
            tr("The drive gear's force may point any way, so its effect is added in full to each resultant.")
        )
    charts = [
        _signed(bending, with_unit(tr("Shear force"), "kN"), lambda x: bending.response.shear(x) / 1e3),
        _signed(bending, with_unit(tr("Bending moment"), "kN*m"), lambda x: bending.response.moment(x) / 1e6),
    ]
    yield Figure(tr("Each plane of the final design, with signs"), charts, columns=2)
    yield resultants(result)
    yield from _sections_table(result.final)
