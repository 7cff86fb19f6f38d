"""How the roll is made, in a report: the ways side by side, and the figures of its own way."""

from collections.abc import Iterator

from cadroll.i18n import number, tr
from cadroll.parts.roll.names import make_title, section_title
from cadroll.parts.roll.result import RollResult, Way
from cadroll.report.document import Block, Heading, Paragraph, Table
from cadroll.report.figures import Row, figures_table, with_unit


def _column(way: Way, original_mass: float) -> list[str]:
    mass = way.mass_kg
    return [
        way.material or "—",
        tr("none found") if mass is None else number(mass),
        "—" if mass is None else number(100 * (1 - mass / original_mass), ".1f"),
        *("—" if mass is None else number(bore) for bore in way.bores_mm.values()),
        way.governing,
    ]


def ways_blocks(result: RollResult) -> Iterator[Block]:
    if not (ways := result.ways):
        return
    yield Heading(tr("Ways to make the roll"))
    labels = [
        tr("Material"),
        with_unit(tr("Lightest passing mass"), "kg"),
        tr("Saved on the original, %"),
        *(with_unit(tr("Bore: {section}", section=section_title(name)), "mm") for name in ways[0].bores_mm),
        tr("Nearest limit"),
    ]
    titles = [tr("{way} (this design)", way=make_title(w.make)) if w.chosen else make_title(w.make) for w in ways]
    columns = [_column(way, result.original.mass_kg) for way in ways]
    yield Table([tr("Quantity"), *titles], [list(row) for row in zip(labels, *columns, strict=True)])
    yield Paragraph(
        tr(
            "The other ways have this roll's loads, upper bounds and limits, and another metal where they need one, "
            "with its own allowable stress. Their search is short, so a full one may save a little more. They do "
            "not change the verdict. To choose one, set roll.make and roll.material."
        )
    )


def making_blocks(result: RollResult) -> Iterator[Block]:
    final, rows = result.final, list[Row]()
    if final.allowances:
        rows += [
            (tr("Greatest shift of the core"), "mm", lambda v: v.allowances and v.allowances.core_shift_mm),
            (tr("Depth of the chilled layer"), "mm", lambda v: v.allowances and v.allowances.chill_depth_mm),
            (tr("Depth that may be ground off"), "mm", lambda v: v.allowances and v.allowances.regrind_mm),
        ]
    if final.joint:
        rows += [
            (tr("Diameter of the seats"), "mm", lambda v: v.joint.diameter_mm),
            (tr("Length of the seats"), "mm", lambda v: v.joint.length_mm),
            (tr("Depth of the weld"), "mm", lambda v: v.joint.weld_depth_mm),
            (tr("Tension on a seat, from the solid model"), "MPa", lambda v: v.joint.seat_tension_mpa),
            (tr("Mean shear on a seat, from the solid model"), "MPa", lambda v: v.joint.seat_shear_mpa),
        ]
    if final.joint and final.joint.fit:
        rows += [
            (tr("Minimum interference"), "mm", lambda v: v.joint.fit.interference_mm[0]),
            (tr("Maximum interference"), "mm", lambda v: v.joint.fit.interference_mm[1]),
            (tr("Minimum pressure of the fit"), "MPa", lambda v: v.joint.fit.pressure_mpa[0]),
            (tr("Maximum pressure of the fit"), "MPa", lambda v: v.joint.fit.pressure_mpa[1]),
            (tr("Hoop stress that the fit puts in the tube"), "MPa", lambda v: v.joint.fit.hoop_mpa),
        ]
    if rows and final.make:
        yield Heading(tr("How it is made: {way}", way=make_title(final.make).lower()))
        yield figures_table(result, rows)
