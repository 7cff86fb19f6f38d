"""The head's solids, sheets and report."""

import math

import cadquery as cq
import pytest
import shapely
from hypothesis import example, given, settings

import cadroll
from cadroll.drafting.parts.head import drawings
from cadroll.i18n import speaking
from cadroll.parts.head.duty import Coil
from cadroll.parts.head.holder import Holder
from cadroll.parts.head.section import regions_of
from cadroll.report.parts.head import details, preview
from cadroll.results import Comparison
from cadroll.solids.body import Body
from cadroll.solids.parts.head import bodies, head_bodies
from tests.drafting.faults import layout_faults
from tests.head.heads import checked, design, designs
from tests.head.overlap import overlaps, unsound

WRAPPED = design(shoe={"width": 30, "gap": 1.5, "length": 140})


@settings(max_examples=4)
@given(designs())
@example(design())
@example(WRAPPED)
def test_the_parts_fit_the_roll_and_each_other_and_weigh_what_is_reported(data):
    head = checked(data)
    parts, radius = bodies(head), head.head.radius
    roll = Body("roll", cq.Solid.makeCylinder(radius, 4000, (0, 0, -2000)))
    assert unsound(parts) == []
    # The spring is slow to intersect, and has its own test.
    assert overlaps([roll, *(part for part in parts if part.name != "Spring")]) == []
    assert sum(part.shape.Volume() for part in parts) * 7.85e-6 == pytest.approx(head.mass_kg, rel=1e-3)
    assert parts[0].shape.distance(roll.shape) < 1e-5


@settings(max_examples=80)
@given(designs())
def test_no_hole_breaks_out_of_the_shoe(data):
    shoe = checked(data).outline.shoe
    passage, block = shoe.passage, shapely.Polygon(shoe.profile.points(0.01))
    wall = passage.thread / 2 + 0.9 * shoe.side_wall
    corners = [passage.at(at, side * wall) for at in (passage.seat, passage.face - 0.01) for side in (-1, 1)]
    assert all(block.contains(shapely.Point(corner.real, corner.imag)) for corner in corners)
    regions = [shapely.Polygon(profile.points(0.01)) for profile in shoe.section]
    assert all(region.is_valid and block.buffer(0.05).contains(region) for region in regions)
    for pin, region in zip(shoe.pins, regions, strict=False):
        assert region.contains(shapely.Point(pin.real, pin.imag).buffer(shoe.pin_diameter / 2 + 2))
    assert shoe.width > max(passage.thread, shoe.socket.diameter if shoe.socket else 0)


def test_the_spring_fills_its_place_between_collar_and_cover():
    head = checked(design())
    holder, parts = head.outline.holder, {part.name: part.shape for part in bodies(head)}
    points = parts["Spring"].tessellate(0.2, 0.5)[0]
    radii = [math.hypot(point.y, point.z) for point in points]
    assert list(parts) == ["Shoe", "Die", "Stem", "Spring", "Cup", "Cup cover", "Bracket 1", "Bracket 2"]
    assert min(point.x for point in points) == pytest.approx(holder.collar[1], abs=1e-3)
    assert max(point.x for point in points) == pytest.approx(holder.cover_start, abs=1e-3)
    assert holder.guide / 2 < min(radii) < max(radii) < holder.bore / 2


@pytest.mark.parametrize("changes", [{}, {"kind": "bottom", "die": {"diameter": 3, "length": 9, "holes": 7}}])
def test_the_drawn_section_is_the_solids_own(changes):
    outline = checked(design(**changes)).outline
    plane = cq.Face.makePlane(2000, 2000)
    for name, part in zip(("shoe", "die"), head_bodies(outline), strict=False):
        regions = [region for region in regions_of(outline) if region.part == name]
        area = sum(region.profile.area - sum(hole.area for hole in region.holes) for region in regions)
        assert part.shape.intersect(plane).Area() == pytest.approx(area, rel=1e-5)


@pytest.mark.parametrize("language", ["en", "ru"])
@settings(max_examples=4)
@given(designs())
def test_the_sheets_of_any_head_have_no_faults(language, data):
    table = data["head"]
    other = {**data, "head": table | {"shoe": table["shoe"] | {"length": table["shoe"]["length"] * 0.6}}}
    with speaking(language):
        sheets = drawings(Comparison(original=checked(other, language), optimised=checked(data, language)))
        parts = [part.item for part in sheets["head-optimised"].parts]
        assert list(sheets) == ["head-original", "head-optimised", *parts, "head-comparison"]
        assert [fault for sheet in sheets.values() for fault in layout_faults(sheet)] == []


def test_the_report_has_the_pump_and_die_curves_and_marks_every_size():
    result = cadroll.check(design()).parts["head"]
    sections, curves = preview(result)
    pump, die, operating, largest = curves.panels[0].curves
    assert (pump.y[0], pump.y[-1], die.y[0]) == pytest.approx((result.original.blocked_pressure_mpa, 0, 0), abs=1e-6)
    assert (operating.x[0], largest.x[0]) == pytest.approx((2, 3.0469), rel=3e-3)
    marks = {mark.key: math.dist(mark.start, mark.end) for mark in sections.panels[0].sizes}
    sizes = {"shoe.width": 30, "shoe.gap": 1.5, "channel.diameter": 8, "channel.length": 20, "die.length": 15}
    assert {key: marks[f"head.{key}"] for key in sizes} == pytest.approx(sizes)
    path = next(block for block in details(result) if hasattr(block, "panels")).panels[0].curves[0]
    assert (max(path.y), path.y[-1]) == pytest.approx((7.8303, 0), abs=1e-3)


@pytest.mark.parametrize("diameter", [25, 116, 136, 176])
def test_the_spring_and_the_stems_collar_pass_the_cups_thread(diameter):
    """A metric nut's bore is its thread less 1.0825 pitches (ISO 68-1)."""
    holder = Holder(Coil(1e3, 20, diameter, 6), stem=16, tip=0, front=50)
    bore = holder.bore - 1.0825 * holder.cover.pitch
    assert max(diameter + 20, 2 * max(corner.y for corner in holder.stem_profile.corners)) < bore
