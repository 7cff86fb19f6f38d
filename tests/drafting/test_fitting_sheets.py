"""The sheets of a machine's fittings, held against its solids and against handbook figures."""

import math
from collections import Counter
from dataclasses import replace

import pytest

import cadroll
from cadroll.drafting.chains import chain_faults
from cadroll.drafting.model import Balloon, Dimension, Line, Linear
from cadroll.drafting.parts.frame_seat import stud_pitch
from cadroll.drafting.parts.gears import tooth_span
from cadroll.drafting.parts.machine import _SHEETS, drawings
from cadroll.drafting.parts.machine_items import _STANDARDS, own_bores, positions_of
from cadroll.drafting.slabs import Slabs
from cadroll.drafting.turned import Step, TurnedPart, metric
from cadroll.geometry.figures import rectangle
from cadroll.geometry.prisms import Prism
from cadroll.mechanics.spur_gear import BACKLASH, Wheel
from cadroll.parts.machine.fittings import KINDS
from cadroll.solids.fittings import Shapes
from tests.drafting.faults import layout_faults
from tests.machine.machines import template


@pytest.fixture(scope="module")
def mill():
    return cadroll.optimise(template("granulating-mill")).parts["machine"]


@pytest.fixture(scope="module")
def sheets(mill):
    return drawings(mill)


def called(sheet):
    """Each size as it reads."""
    sizes = (item for view in sheet.views for item in view.annotations if isinstance(item, Dimension))
    return {f"{size.prefix}{size.value:g}{size.fit}{size.suffix}" for size in sizes}


def test_every_fitting_is_listed_once_and_each_made_one_has_its_sheet(mill, sheets):
    positions, listed = positions_of(mill), sheets["machine"].parts
    assert Counter(id(item) for each in positions for item in each.fittings) == Counter(map(id, mill.layout.fittings))
    assert [part.position for part in listed] == list(range(1, len(listed) + 1))
    made = [part for part in listed if part.item.startswith("machine-")]
    assert {part.name for part in made} >= {"Chock", "Bush", "Gap screw", "Gap nut", "Drive gear", "Pinion", "Bed"}
    assert all(part.material == sheets[part.item].material != "" for part in made)
    weighed = sum(part.count * sheets[part.item].mass_kg for part in made)
    assert weighed == pytest.approx(sum(item.mass_kg for each in positions if each.part.item for item in each.fittings))
    assert {"Motor", "Reducer", "Rotary"} <= {part.name.split()[0] for part in listed if part.section == "bought"}
    balloons = [
        item.position for view in sheets["machine"].views for item in view.annotations if isinstance(item, Balloon)
    ]
    unseen = [part.position for part in listed if part.name.startswith(("Stud", "Rotary", "Plug"))]
    assert len(unseen) == 3
    assert sorted(balloons + unseen) == [part.position for part in listed]
    assert "Items that are not shown: {}, {}, {}.".format(*unseen) in sheets["machine"].notes
    assert [view.place for view in sheets["machine"].views] == ["free", "right", "below"]


@pytest.mark.parametrize("kind", ["block", "pedestal", "bed", "drive_base", "guide_bar"])
def test_the_faces_that_a_sheet_places_are_those_of_the_solid(mill, sheets, kind):
    position = next(each for each in positions_of(mill) if each.key == kind)
    fitting, sheet = position.fittings[0], sheets[position.part.item]
    assert len(own_bores(fitting, mill.layout)) == len(fitting.bores)
    flats = [face for face in Shapes().of(replace(fitting, bores=())).Faces() if face.geomType() == "PLANE"]
    for index, axis in enumerate("xyz"):
        square = (face for face in flats if abs(face.normalAt().toTuple()[index]) > 0.999)
        places = sorted({round(face.Center().toTuple()[index], 3) for face in square})
        assert sheet.faces[axis] == pytest.approx(places, abs=1e-3)
    assert list(chain_faults(sheet)) == []
    # Every size is needed: without any one, a face is left unplaced.
    for at, view in enumerate(sheet.views):
        for size in (item for item in view.annotations if isinstance(item, Linear) and not item.fit):
            poorer = replace(view, annotations=[item for item in view.annotations if item is not size])
            assert list(chain_faults(replace(sheet, views=[*sheet.views[:at], poorer, *sheet.views[at + 1 :]])))


def test_parts_that_mate_have_one_size(mill, sheets):
    screw, bush = mill.layout.hardware.gap.screw, mill.layout.hardware.bearings[0]
    assert f"{screw.label}-7e" in called(sheets["machine-screw"])
    assert {f"{screw.label}-7H", f"⌀{screw.bore:g}k6"} <= called(sheets["machine-nut"])
    assert f"⌀{bush.outside:g}p6" in called(sheets["machine-bush"])
    low, high = mill.layout.housing.window.guides
    assert {f"{bush.outside:g}H7", f"{high - low:g}d9"} <= called(sheets["machine-block"])
    holes = Counter()
    for size, count, *_ in sheets["machine-bed"].tables[0].rows:
        holes[size[0]] += int(count)
    assert holes == {"M": 16, "⌀": 16}  # four feet with four bolts each, and as many anchors


def test_every_kind_of_fitting_is_drawn_or_else_ordered():
    assert {kind for kind, sort in KINDS.items() if sort.metal != "bought"} == {*_SHEETS, *_STANDARDS}


def test_a_stock_guide_clears_the_rolls_by_a_millimetre(sheets):
    assert {row[-1] for row in sheets["machine-stock-guide"].tables[0].rows} - {""} == {"Arc R41"}


# W = m·cos α·(π·(k − 0.5) + z·inv α) + 2x·m·sin α, which handbooks tabulate for m = 1 and no shift.
@pytest.mark.parametrize(
    ("teeth", "shift", "over", "span"),
    [(20, 0, 3, 7.6604), (40, 0, 5, 13.8448), (100, 0, 12, 35.3500), (24, 0.4, 4, 10.9422)],
)
def test_the_span_over_teeth(teeth, shift, over, span):
    thinned = 3 * (span - BACKLASH * math.cos(math.radians(20)))
    assert tooth_span(Wheel(3, teeth, shift)) == (over, pytest.approx(thinned, abs=1e-3))


def test_the_gears_tables_name_each_other(mill, sheets):
    pair = mill.layout.hardware.drive.pair
    for stem, own, mate in (("machine-pinion", pair.small, pair.large), ("machine-drive-gear", pair.large, pair.small)):
        table = {row[0]: row[2] for row in sheets[stem].tables[0].rows}
        assert (table["Number of teeth"], table["Teeth of the mating gear"]) == (str(own.teeth), str(mate.teeth))
        assert float(table["Reference diameter"]) == pytest.approx(own.module * own.teeth)


def test_the_machine_is_compared_as_a_whole(mill, sheets):
    sheet = sheets["machine-comparison"]
    counts = {"roll": 2, "frame": 2, "head": 1}
    saved = sum(count * (mill.parts[name].masses[0] - mill.parts[name].masses[1]) for name, count in counts.items())
    assert sheet.headline.startswith(f"{100 * saved / (mill.mass_kg + saved):.1f}% lighter")
    assert len(sheet.views) == 4
    assert layout_faults(sheet) == []


def test_a_thread_is_drawn_with_its_root_chamfer_and_undercut():
    part = TurnedPart([Step(0, 30, 20, thread=metric(20, 2.5, inside=False)), Step(30, 40, 30)])
    roots = [shape.points[0][1] for shape in part.shapes() if isinstance(shape, Line) and shape.pen == "thin"]
    assert roots == pytest.approx([16.933 / 2, -16.933 / 2], abs=1e-3)  # d₃ of M20
    assert list(part.thread_notes()) == ["Chamfers of the thread: 2×45°.", "Undercut: 5 wide, to ⌀16."]
    assert [stud_pitch(size) for size in (6, 12, 24, 64)] == [1, 1.75, 3, 6]


def test_an_edge_behind_metal_is_hidden():
    """A low block behind a tall one, seen from the left."""
    body = Slabs([Prism(rectangle((0, 10), (0, 30)), 0, 50), Prism(rectangle((10, 40), (0, 12)), 0, 50)])
    assert [sorted(line.points) for line in body.left() if line.pen == "hidden"] == [
        [pytest.approx((0, 12), abs=0.02), pytest.approx((50, 12), abs=0.02)]
    ]
    assert not [line for line in body.plan() if line.pen == "hidden"]
