"""The covered roll against hand sums and a boundary-value solution, and against itself both ways round."""

import math
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import solve_bvp

import cadroll
from tests.report.reader import check_faults

E, LENGTH = 210e3, 1800
INERTIAS = (math.pi * (280**4 - 230**4) / 64, math.pi * 260**4 / 64)


def checked(design):
    return cadroll.check(design).parts["covered_roll"]


def measured(result, every=1):
    return list(zip(result.profile.at_mm, result.profile.nip_width_mm, strict=True))[::every]


def warnings(result):
    return {note.name for note in result.notes if note.kind == "warning"}


def failed(result):
    return {check.name for check in result.checks if not check.passed}


def notes(result, kind):
    return {note.name: note.text for note in result.notes if note.kind == kind}


def even(width):
    return {"force": None, "nip_widths": [[0, width], [900, width], [1800, width]]}


def test_the_worked_example(squeezer):
    # δ = 200 − 2·√(100² − 4²) and q = ⅔·20·δ·8/10, by hand.
    sizes = {"diameter": 200, "bore": 0}
    readings = [[0, 8], [900, 8], [1800, 8]]
    result = checked(squeezer("classical", roll=sizes, mate=sizes, force=None, nip_widths=readings))
    assert result.profile.compression_mm == approx([0.160064] * 3, rel=1e-5)
    assert result.profile.line_load_n_per_mm == approx([1.70735] * 3, rel=1e-5)
    assert result.force_n == approx(1.70735 * LENGTH, rel=1e-5)
    assert result.skew_mm == 0
    assert "thick_cover" in warnings(result)


def test_an_even_nip_bends_the_roll_as_the_handbook_says(squeezer):
    # The middle of an evenly loaded barrel against its ends, with bearings c outside them: qL³(5L + 24c)/384EI.
    result = checked(squeezer("classical", force=None, nip_widths=[[0, 24], [700, 24], [1800, 24]]))
    load = result.line_load_mean_n_per_mm
    bows = [load * LENGTH**3 * (5 * LENGTH + 24 * c) / (384 * E * i) for c, i in zip((180, 150), INERTIAS, strict=True)]
    assert [result.roll_bow_mm, result.mate_bow_mm] == approx(bows, rel=1e-5)
    assert result.evening_crown_mm == approx(2 * sum(bows), rel=1e-5)
    # Straight rolls cannot give an even nip, and the result says that something is unexplained.
    assert "misfit" in warnings(result)


def test_forward_agrees_with_scipys_boundary_value_solver(squeezer):
    # Half the nip, in metres for conditioning: δ'' = ΣM/EI and M'' = −q(δ), with each roll's own end moment.
    def equations(x, y):
        width = np.sqrt(8 * np.abs(y[0]) / (1 / 150 + 1 / 130))
        moments = (y[2] * 1e6 + 30e3 * 180, y[2] * 1e6 + 30e3 * 150)
        curvature = sum(moment / (E * inertia) for moment, inertia in zip(moments, INERTIAS, strict=True))
        return np.array([y[1], curvature * 1e6, y[3], -2 / 3 * 20 * y[0] * width / 10])

    x = np.linspace(0, 0.9, 30)
    solution = solve_bvp(
        equations,
        lambda a, b: np.array([a[1], a[3], b[2], b[3] + 30]),
        x,
        np.outer([1, 0, 0, 0], np.ones(30)),
        tol=1e-7,
    )
    assert solution.success
    # The reference takes the circles as parabolas, which is worth 0.1% at this width.
    expected = solution.sol(np.linspace(0, 0.9, 11))[0]
    assert checked(squeezer("classical")).profile.compression_mm[10:] == approx(expected, rel=2e-3)


@given(
    force=st.floats(30, 120),
    skew=st.floats(-0.4, 0.4),
    crown=st.floats(0, 0.8),
    method=st.sampled_from(["refined", "classical"]),
)
def test_forward_and_then_back_returns_the_input(squeezer, force, skew, crown, method):
    forward = checked(squeezer(method, force=f"{force} kN", skew=skew, mate={"crown": crown}))
    assert forward.force_n == approx(force * 1e3)
    for every, within in ((1, 1e-4), (5, 5e-3)):
        back = checked(squeezer(method, force=None, nip_widths=measured(forward, every), mate={"crown": crown}))
        assert back.force_n == approx(force * 1e3, rel=within)
        assert back.skew_mm == approx(skew, abs=within)
        assert back.roll_bow_mm == approx(forward.roll_bow_mm, rel=2 * within)
        assert back.misfit_mm < 2 * within


def test_a_lifted_end_is_found_and_read_back(squeezer):
    forward = checked(squeezer(force="20 kN", skew=2))
    assert forward.profile.nip_width_mm[0] == 0
    assert forward.bearing_forces_n[1] > 2 * forward.bearing_forces_n[0]
    back = checked(squeezer(force=None, nip_widths=measured(forward)[::-1]))
    assert (back.force_n, back.skew_mm) == approx((20e3, 2), rel=2e-3)
    assert "lift_off" in warnings(forward) & warnings(back)


def test_the_evening_crown_evens_the_nip(squeezer):
    straight = checked(squeezer(limits={"load_variation": "5 %"}))
    crowned = checked(squeezer(limits={"load_variation": "5 %"}, roll={"crown": straight.evening_crown_mm}))
    assert (straight.passed, crowned.passed) == (False, True)


def test_a_known_force_calibrates_the_cover(squeezer):
    stiffer = checked(squeezer(cover={"modulus": "30 MPa"}))
    result = checked(squeezer(nip_widths=measured(stiffer)))
    assert result.apparent_modulus_mpa == approx(30, rel=1e-4)
    assert "force" in warnings(result)


def test_two_close_readings_that_differ_do_not_upset_the_force(squeezer):
    readings = [[0, 24], [899, 24], [901, 24.3], [1800, 24]]
    even = checked(squeezer(force=None, nip_widths=[[0, 24], [900, 24], [1800, 24]]))
    assert checked(squeezer(force=None, nip_widths=readings)).force_n == approx(even.force_n, rel=0.02)


def test_readings_that_cover_little_of_the_barrel_are_warned_of(squeezer):
    assert "nip_widths" in warnings(checked(squeezer(force=None, nip_widths=[[700, 24], [900, 24], [1100, 24]])))


@pytest.mark.parametrize(
    "limit",
    [
        {"skew": 0.05},
        {"cover_strain": "5 %"},
        {"bond_shear": "0.5 MPa"},
        {"least_load": "90 %"},
        {"nip_pressure": "1 MPa"},
        {"deflection": 0.1},
        {"stress": "20 MPa"},
    ],
)
def test_each_limit_can_fail(squeezer, limit):
    result = checked(squeezer(skew=-0.1, limits=limit))
    failing = {*limit, "ovalisation"} if "stress" in limit else set(limit)
    assert {check.name.partition(".")[0] for check in result.checks if not check.passed} == failing


@pytest.mark.parametrize(("width", "load"), [(36, 54.06), (25, 18.32)])
def test_refined_carries_the_bonded_layers_load_and_classical_says_that_it_does_not(squeezer, width, load):
    # test_bonded_layer.py holds both loads to finite elements.
    rolls = {"cover": {"thickness": 12, "modulus": "4.4 MPa"}, "mate": {"diameter": 300}, **even(width)}
    refined, classical = checked(squeezer(**rolls)), checked(squeezer("classical", **rolls))
    assert refined.force_n == approx(load * LENGTH, rel=3e-4)
    assert refined.passed
    assert {"cover.poisson", "limits.cover_strain", "limits.bond_shear"} <= notes(refined, "assumed").keys()
    assert f"{refined.force_n / classical.force_n:.1f} times" in notes(classical, "warning")["springs"]
    assert not {"springs", "thick_cover"} & warnings(refined)


def test_poissons_ratio_is_used_even_when_nil(squeezer):
    results = [checked(squeezer(cover={"poisson": poisson}, **even(24))) for poisson in (0, 0.49, 0.5)]
    assert results[0].force_n < results[1].force_n < results[2].force_n
    assert not any("cover.poisson" in notes(result, "assumed") for result in results)


@pytest.mark.parametrize("method", ["refined", "classical"])
def test_each_working_sums_to_its_value(squeezer, method):
    limits = {"load_variation": 1, "cover_strain": 0.2, "nip_pressure": "9 MPa", "least_load": 0.1}
    result = checked(squeezer(method, **even(16) | {"force": "90 kN"}, limits=limits))
    shown = [check for check in result.checks if not check.name.startswith("stress")]
    assert len(shown) == (6 if method == "refined" else 4)
    for check in shown:
        assert list(check_faults(check)) == [], check.name


@pytest.mark.parametrize(
    ("changes", "names"),
    [
        ({"cover": {"thickness": 25, "modulus": "1 MPa", "poisson": 0.3}, "force": "30 kN"}, {"cover_strain"}),
        ({"cover": {"thickness": 10, "modulus": "100 MPa"}, "force": "140 kN", "roll": {"crown": 1.2}}, {"bond_shear"}),
        ({"force": "20 kN", "skew": 2}, {"least_load"}),
        ({"force": "20 kN", "skew": 2, "limits": {"least_load": 0}}, set()),
        (even(16) | {"force": "90 kN"}, {"force"}),
        (even(16) | {"force": "20 kN"}, set()),
    ],
)
def test_refined_fails_what_would_break_with_no_limit_given(squeezer, changes, names):
    assert failed(checked(squeezer(**changes))) == names


def test_a_thick_or_a_hard_cover_is_warned_of(squeezer):
    assert not warnings(checked(squeezer()))
    assert "curved_cover" in warnings(checked(squeezer(cover={"thickness": 40}, roll={"bore": 0})))
    assert "hard_cover" in warnings(checked(squeezer(cover={"modulus": "20 GPa"})))


def by_hardness(shore_a):
    return {"modulus": None, "shore_a": shore_a}


def test_a_hardness_gives_a_modulus_and_says_how_rough_it_is(squeezer):
    # Gent's relation by hand: 4.426 MPa at 65, 3.907 at 62 and 5.042 at 68; the last two over and times 1.3.
    result = checked(squeezer(cover=by_hardness(65), **even(24)))
    assert result.cover_modulus_mpa == approx(4.426, rel=1e-3)
    assert "3.01 to 6.55 MPa" in notes(result, "assumed")["cover.modulus"]
    forces = [float(force) for force in re.findall(r"\d+\.?\d*", notes(result, "assumed")["cover.scatter"])]
    assert forces == approx([result.force_n / 1e3 * modulus / 4.426 for modulus in (3.01, 6.55)], rel=2e-3)


def test_a_modulus_overrules_the_hardness(squeezer):
    result = checked(squeezer(cover={"shore_a": 65}))
    assert result.cover_modulus_mpa == 20
    assert "cover.modulus" not in notes(result, "assumed")


def test_a_pass_that_rests_on_the_hardness_is_warned_of(squeezer):
    roomy = checked(squeezer(cover=by_hardness(80), force="40 kN"))
    limits = {"cover_strain": 1.05 * roomy.compression_peak_mm / 10}
    tight = checked(squeezer(cover=by_hardness(80), force="40 kN", limits=limits))
    assert "hardness" not in warnings(roomy)
    assert tight.passed
    assert "Compression of the cover" in notes(tight, "warning")["hardness"]


def test_the_template_leaves_nothing_unchecked_and_assumes_only_the_librarys_strengths():
    result = checked(Path(__file__).parents[2] / "templates" / "covered-roll.toml")
    assert result.passed
    others = {(note.kind, note.name) for note in result.notes if note.kind != "info"}
    assert others == {("assumed", name) for name in ("material_data", "strength", "endurance_limit")}
