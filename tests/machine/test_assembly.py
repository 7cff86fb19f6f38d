"""The assembled machine: its solids and its sheets."""

from collections import Counter
from itertools import pairwise

import cadquery as cq
import pytest
from hypothesis import Phase, given, settings

import cadroll
from cadroll.drafting.parts.machine import drawings
from cadroll.i18n import speaking
from cadroll.solids.parts.machine import bodies
from tests.drafting.faults import layout_faults
from tests.head.overlap import overlaps, unsound
from tests.machine.machines import frame, machine, machines, template


def _motion(body):
    return body.opens.toTuple() if body.opens else None


def _repeated(name):
    kind, _, number = name.rpartition(" ")
    return kind in ("Plate screw", "Pedestal bolt", "Fitted bolt", "Bolt") and int(number) % 5 != 1


def assembled(data, about=""):
    """Only the overlaps of the bodies whose names have `about` are looked for."""
    result = cadroll.check(data).parts["machine"]
    parts = bodies(result)
    assert unsound({part.unplaced: part for part in parts}.values()) == []
    # A spring is slow to intersect; the head's tests keep it inside its cup. Bolts in a ring or a row are alike.
    quick = [part for part in parts if not (part.name.startswith("Spring") or _repeated(part.name))]
    assert overlaps(quick, lambda a, b: about in a.name + b.name) == []
    opened = [part.opened for part in quick]
    assert overlaps(opened, lambda a, b: about in a.name + b.name and _motion(a) != _motion(b)) == []
    assert len({part.name for part in parts}) == len(parts)
    return result, {part.name: part.shape for part in parts}


def kinds(parts):
    return Counter(name.rstrip(" 0123456789") for name in parts)


@pytest.mark.parametrize(("name", "gap"), [("granulating-mill", 1.5), ("industrial-mill", 4)])
def test_a_template_assembles_at_its_gap_with_the_mass_and_size_that_it_reports(name, gap):
    result, parts = assembled(template(name))
    wanted = dict.fromkeys(("Frame", "Housing cap", "Gap screw", "Gap nut", "Breaker plate"), 2)
    wanted |= dict.fromkeys(("Rear gear", "Front gear", "Drive gear", "Pinion", "Reducer", "Brake", "Motor"), 1)
    wanted |= {"Chock": 4, "Bush": 4, "Stock guide": 4, "Bed": 1, "Shoe": 1, "Die": 1, "Head carrier": 1}
    wanted |= {"Pedestal": 1, "Coupling": 1, "Pedestal bolt": 8, "Foundation bolt": 26}
    assert kinds(parts)["Parallel key"] >= 3
    assert kinds(parts)["Fitted bolt"] >= 6
    assert {kind: kinds(parts)[kind] for kind in wanted} == wanted
    rear, front = parts["Rear roll"].BoundingBox(), parts["Front roll"].BoundingBox()
    assert front.xmin - rear.xmax == pytest.approx(gap, abs=1e-3)
    # The load's way from the nip to the floor, and the head's hold on its roll.
    way = ("Chock 3", "Breaker ring 1", "Breaker plate 1", "Gap screw 1", "Gap nut 1", "Frame 1", "Bed")
    for first, second in (*pairwise(way), ("Chock 1", "Frame 1"), ("Head carrier", "Chock 3")):
        assert parts[first].distance(parts[second]) < 1e-4
    box = cq.Compound.makeCompound(list(parts.values())).BoundingBox()
    assert (box.zlen, box.xlen, box.ylen) == pytest.approx((result.length_mm, result.width_mm, result.height_mm), abs=1)
    densities = {"Bush": 8.5e-6, "Gap nut": 8.5e-6, "Reducer": 0, "Brake": 0, "Motor": 0, "Gap drive": 0}
    densities |= {"Pinion bush": 8.5e-6, "Pinion bearing": 0, "Coupling": 0}
    densities |= dict.fromkeys(("Bed", "Drive base", "Handwheel", "Breaker plate"), 7.2e-6)
    densities |= dict.fromkeys(("Frame", "Housing cap"), result.layout.housing.frame.frame.material.density * 1e3)
    densities |= dict.fromkeys(("Rear roll", "Front roll"), result.layout.rolls.roll.material.density * 1e3)
    mass = sum(shape.Volume() * densities.get(part.rstrip(" 0123456789"), 7.85e-6) for part, shape in parts.items())
    assert mass == pytest.approx(result.mass_kg, rel=2e-3)
    assert result.passed


def test_a_built_up_roll_is_assembled_as_its_pieces():
    data = template("granulating-mill")
    data["roll"] |= {"make": "built-up", "barrel": {"diameter": 80, "length": 200, "bore": 62}}
    _, parts = assembled({key: data[key] for key in ("melt", "nip", "roll")}, "roll")
    pieces = {
        f"{roll} roll: {piece}" for roll in ("Rear", "Front") for piece in ("tube", "left journal", "right journal")
    }
    assert pieces <= parts.keys()


@settings(max_examples=2, phases=[Phase.generate])  # too slow to shrink
@given(machines())
def test_no_two_bodies_of_any_mill_overlap(data):
    assert kinds(assembled(data)[1])["Frame"] == 2


@pytest.mark.parametrize(("parts", "count"), [(("nip", "frame"), 62), (("roll", "head"), 4), (("nip", "roll"), 35)])
def test_any_two_parts_make_an_assembly(parts, count):
    assert len(assembled(machine(*parts, **({"head__kind": "bottom"} if "head" in parts else {})), "roll")[1]) == count


def test_a_bar_wider_than_the_room_between_the_rolls_has_hangers_that_clear_them():
    assert "Stock guide bar" in assembled(machine("nip", "roll", "frame", machine__guides={"bar": 50}), "guide bar")[1]


def test_a_large_drive_gear_shortens_the_other_roll():
    _, parts = assembled(machine("nip", "roll", "frame", roll__load__drive_gear=250), "Rear roll")
    assert parts["Rear roll"].BoundingBox().zmin > parts["Drive gear"].BoundingBox().zmax


def test_a_frame_that_is_too_wide_for_the_journal_fails_and_stands_apart():
    wide = frame() | {"base": {"shape": "rectangle", "height": 55, "width": 150}}
    result, parts = assembled(machine("nip", "roll", "frame", frame=wide), "Frame")
    assert [check.name for check in result.checks if not check.passed] == ["journal_length"]
    assert parts["Frame"].BoundingBox().xmin > parts["Front roll"].BoundingBox().xmax


def test_a_frame_of_bare_properties_is_left_out():
    bare = {"shape": "properties", "height": 45, "area": "1800 mm^2", "inertia": "3e5 mm^4", "modulus": "13e3 mm^3"}
    result, parts = assembled(machine("roll", "frame", frame__post=bare))
    assert list(parts) == ["Rear roll", "Front roll"]
    assert "no_frame" in {note.name for note in result.notes}


def test_a_calender_frame_holds_four_rolls():
    data = template("calender-roll") | {"frame": template("calender-frame")["frame"]}
    data["roll"]["journal"] |= {"diameter": 380, "length": 620}
    data["roll"]["load"] = {"separating_force": "1 MN"}
    data["frame"] |= {"block_height": None, "block_width": None}
    data["frame"]["force"] = "150 kN"  # the tie's eye grows with it, and must leave room for the blocks
    data["frame"]["tie"]["height"] = 100
    result, _ = assembled(data)
    wanted = {"roll": 4, "frame": 2, "tie": 2, "block": 8, "screw": 6, "nut": 6, "bed": 1, "dowel": 8}
    assert wanted.items() <= {item.name: item.count for item in result.items}.items()
    assert [fault for sheet in drawings(result).values() for fault in layout_faults(sheet)] == []


def test_parts_of_another_machine_stand_beside_it():
    result, parts = assembled(machine("roll") | {"stack": template("four-high-stack")["stack"]})
    assert len(parts) == 6
    assert list(result.layout.apart) == ["stack"]


@pytest.mark.parametrize("language", ["en", "ru"])
@settings(max_examples=2, phases=[Phase.generate])
@given(machines())
def test_the_sheets_of_any_mill_have_no_faults(language, data):
    result = cadroll.check(cadroll.load(data, language=language)).parts["machine"]
    with speaking(language):
        sheets = drawings(result)
        assert {"machine", "machine-data"} <= sheets.keys()
        assert [fault for sheet in sheets.values() for fault in layout_faults(sheet)] == []
