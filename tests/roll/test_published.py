"""Published examples. docs/validation.md says where a printed figure is wrong, and why.

Figures with more digits than the print are from an independent beam calculation of the same inputs.
"""

import pytest
from pytest import approx

import cadroll
from tests.roll.rolls import PAPER_BOUNDS, from_template, original, paper, shaft


def test_paper_original_and_optimum():
    result = cadroll.optimise(paper(optimise=PAPER_BOUNDS))
    before, after = result["roll.original"], result["roll.optimised"]
    assert before["nominal_volume_mm3"] == approx(7679231, rel=1e-4)
    assert before["reactions_n"]["horizontal"] == approx([125193.8, 141619.9], rel=1e-4)
    assert before["reactions_n"]["vertical"][1] == approx(15148.4, rel=1e-4)
    assert before["stress_mpa"] == approx({"barrel": 39.72, "journal": 102.80, "tail": 142.46}, rel=2e-3)
    assert before["deflection_mm"] == approx(0.091905, rel=1e-3)
    assert after["bores_mm"] == approx({"barrel": 120, "journal": 69, "tail": 46.037}, abs=0.01)
    assert after["nominal_volume_mm3"] == approx(4324903, rel=2e-4)
    assert {stop["size"]: stop["by"] for stop in result["roll.stops"]} == {
        "bore.barrel": "bound",
        "bore.journal": "bound",
        "bore.tail": "stress.tail",
    }


def test_stresses_printed_for_the_papers_optimum():
    roll = original(paper((120, 69, 45)))
    assert roll.stress_mpa == approx({"barrel": 56.6, "journal": 139, "tail": 149}, rel=0.01)
    assert roll.end_wall_mm == 30
    assert roll.volume_mm3 > 4.5e6


def test_monograph_laboratory_roll():
    load = {"separating_force": "80 kN", "torque": "1591.667 N*m", "drive_gear": 500, "friction_gears": [150, 130]}
    bounds = {"barrel": [40, 120], "journal": [40, 70], "tail": [40, 50]}
    result = cadroll.optimise(paper((40, 40, 40), load=load | {"self_weight": False}, optimise=bounds))
    assert result["roll.original.stress_mpa.barrel"] == approx(16.75, rel=3e-3)
    assert result["roll.original.stress_mpa.journal"] == approx(47.88, rel=2e-3)
    assert result["roll.original.deflection_mm"] == approx(0.042422, rel=1e-3)
    assert result["roll.optimised.bores_mm"] == {"barrel": 120, "journal": 70, "tail": 50}
    assert result["roll.optimised.nominal_volume_mm3"] == approx(4232118, rel=1e-4)


def test_monograph_calender_roll():
    roll = original(from_template("calender-roll"))
    assert roll.reactions_n.horizontal == approx((373e3, 331e3), rel=3e-3)
    assert roll.reactions_n.vertical[0] == approx(328e3, rel=3e-3)
    assert roll.stress_mpa == approx({"barrel": 17.58, "journal": 20.45, "tail": 7.25}, rel=3e-3)
    assert roll.deflection_mm == approx(0.24592, rel=1e-3)


def test_stiffness_governs():
    result = cadroll.optimise(paper(optimise=PAPER_BOUNDS, limits={"stress": "150 MPa", "deflection": 0.11}))
    assert result["roll.optimised.bores_mm.barrel"] == approx(108.998, abs=0.05)
    assert result["roll.optimised.bores_mm.journal"] == approx(54.089, abs=0.05)
    assert result["roll.optimised.deflection_mm"] <= 0.1100001
    assert result["roll.optimised.nominal_volume_mm3"] == approx(5275237, rel=2e-4)


def test_when_nothing_passes_the_check_and_the_excess_are_named():
    result = cadroll.optimise(paper(optimise=PAPER_BOUNDS, limits={"stress": "120 MPa"}))
    assert not result.passed
    # 142.46 MPa at the least bore, against 120.
    assert any("Stress: drive end" in note["text"] and "18.7%" in note["text"] for note in result["roll.notes"])


def test_refined_adds_shear_deflection():
    data = paper((40, 40, 40), "refined", load={"separating_force": "80 kN", "self_weight": False})
    assert original(data).deflection_mm == approx(0.072691, rel=5e-3)


def test_shigley_example_4_7_in_inches():
    rows = [("thin", "1.5 in", "8.5 in", 0), ("thick", "1.75 in", "11.5 in", 0)]
    material = {"modulus": "30e6 psi", "poisson": 0.3, "density": "0.283 lb/in^3"}
    load = {"forces": [{"at": "8 in", "horizontal": "600 lbf"}]}
    roll = original(shaft(rows, material=material, bearings=[0, "20 in"], load=load))
    assert [force / 4.448222 for force in roll.reactions_n.horizontal] == approx([360, 240], rel=1e-5)


@pytest.mark.parametrize(
    ("bearings", "load", "left", "stress"),
    [
        # PL/4 of 1.5 kN; the force on the bearing adds to its reaction alone.
        (
            [0, 400],
            {"forces": [{"at": z, "horizontal": f"{f} N"} for z, f in ((0, 1000), (200, 1000), (200, 500))]},
            1750,
            150000,
        ),
        # R²/2q, where the shear is zero, and not at any station.
        ([0, 300], {"line_loads": [{"from": 0, "to": 400, "horizontal": "10 N/mm"}]}, 4000 / 3, 800000 / 9),
    ],
)
def test_textbook_statics(bearings, load, left, stress):
    roll = original(shaft([("shaft", 67.1825, 400, 0)], bearings=bearings, load=load))
    assert roll.reactions_n.horizontal[0] == approx(left)
    assert roll.stress_mpa["shaft"] == approx(stress / (3.14159265359 * 67.1825**3 / 32), rel=1e-7)
