"""Frames against the published examples and hand formulas, and what each limit does."""

import math

import pytest
from hypothesis import given

from tests.frame.frames import (
    INDUSTRIAL,
    LABORATORY,
    TEMPLATES,
    bare,
    beam,
    by_name,
    checked,
    custom,
    member,
    mill_frames,
    template,
)
from tests.report.reader import check_faults

IRON_T = {"s": {"shape": "T", "height": 200, "width": 160, "wall": 30}}


@pytest.mark.parametrize("method", ["classical", "refined"])
def test_u_frame_by_the_unit_load_method(method):
    """The frame of the monograph's 4.1 has one redundant, the tie's force."""
    (span, height, offset, force), modulus, refined = (645, 220, 40, 4e4), 1e5, method == "refined"
    post, base, tie = (modulus * width * depth**3 / 12 for depth, width in ((105, 67.2), (80, 116), (80, 80)))
    shear = refined * height * 1.2 * 2.6 / (modulus * 105 * 67.2)
    stretch = refined * span / (modulus * 80 * 116)
    own = 2 * height**3 / 3 / post + height**2 * span / base + 2 * shear + stretch
    own += refined * span * (1 / (modulus * 6400) + offset**2 / tie)
    mixed = 5 * height**3 / 24 / post + height**2 * span / 2 / base + shear + stretch
    loaded = height**3 / 12 / post + height**2 * span / 4 / base + shear + stretch
    pull, variant = force * mixed / own, checked(LABORATORY, method)
    assert variant.tie_force_n == pytest.approx(pull)
    assert refined or pull == pytest.approx(18890.6, abs=0.1)
    assert variant.opening_mm == pytest.approx(force * loaded - pull * mixed)
    assert variant.stiffness_n_per_mm == pytest.approx(force / variant.opening_mm)
    assert variant.stress_mpa["tie"] == pytest.approx(pull * (1 / 6400 + offset * 6 / 80**3))
    assert variant.nominal_volume_mm3 == pytest.approx(13218240)


def test_industrial_frame_as_published():
    """Monograph 4.2, solved again by the force method."""
    variant = checked(INDUSTRIAL, "classical")
    assert variant.tie_force_n == pytest.approx(374346, rel=1e-5)
    assert (variant.stress_mpa["post"], variant.stress_mpa["tie"]) == pytest.approx((69.92, 145.42), rel=1e-4)
    assert not variant.has_solid
    assert variant.mass_kg == variant.nominal_mass_kg
    assert {note.name for note in variant.notes if note.kind == "warning"} == {"no_solid", "properties"}


def test_the_published_industrial_optimum_fails_once_members_stretch():
    sections = {
        "post": bare(192.2, 9456.86, 8.55893e7, 804291),
        "base": bare(158.3, 6415.08, 3.93849e7, 449362),
        "tie": bare(188.7, 13452.7, 3.05628e7, 259976),
    }
    variant = checked(INDUSTRIAL | sections)
    assert not variant.passed
    figures = variant.stress_mpa["post"], variant.stress_mpa["tie"], variant.opening_mm
    assert figures == pytest.approx((174.46, 174.40, 1.3969), rel=1e-4)


def test_calfem_portal():
    """CALFEM's example exs_beam2, against that program's results."""
    variant = checked(
        custom(
            {"a": [0, 0], "b": [0, 4000], "c": [6000, 4000], "d": [6000, 0]},
            [member("a", "b"), member("d", "c"), member("b", "c", "t")],
            {"a": "fixed", "d": "pinned"},
            {"s": bare(200, 2000, 16e6, 160e3), "t": bare(250, 6000, 54e6, 432e3)},
            loads=[{"node": "b", "x": "2 kN"}],
            line_loads=[{"member": "bc", "y": "-10 kN/m"}],
        )
    )
    moved, held = variant.displacements, variant.reactions
    figures = moved["b"].x_mm, moved["c"].y_mm, held["a"].x_n, held["d"].y_n
    assert figures == pytest.approx((7.5357, -0.31259, 1926.8, 31259), rel=5e-5)


@pytest.mark.parametrize("flipped", [False, True])
def test_each_face_of_an_iron_t_has_its_own_limit(flipped):
    """M = ql²/8. The centroid is 66.515 mm under the flange's face, and I = 37.37e6 mm⁴."""
    checks = by_name(checked(beam(material="grey-iron-SCh15", sections={"s": IRON_T["s"] | {"flipped": flipped}})))
    lower, upper = (2e7 * fibre / 37.37e6 for fibre in (133.485, 66.515)[:: -1 if flipped else 1])
    assert (checks["tension.ab"].value, checks["compression.ab"].value) == pytest.approx((lower, upper), rel=1e-3)
    assert (checks["tension.ab"].limit, checks["compression.ab"].limit) == pytest.approx((35, 35 * 600 / 155))


def test_limits_in_the_file_come_first():
    limits = {"tension": "80 MPa", "compression": "30 MPa"}
    checks = by_name(checked(beam(material="grey-iron-SCh15", sections=IRON_T, limits=limits), "classical"))
    assert [check.name for check in checks.values() if not check.passed] == ["compression.ab"]


def test_a_short_beam_fails_in_shear_alone():
    """√3 · 1.5 · (ql/2) / A."""
    frame = beam("-10 MN/m", nodes={"a": [0, 0], "b": [200, 0]}, limits={"stress": "100 MPa"})
    checks = by_name(checked(frame))
    assert checks["shear.ab"].value == pytest.approx(math.sqrt(3) * 1.5 * 1e6 / 2e4)
    assert checks["stress.ab"].passed
    assert not checks["shear.ab"].passed
    assert checked(frame, "classical").passed


def test_a_sharp_corner_fails_in_refined_only():
    frame = template("calender-frame") | {"corner_radius": 20, "overload_factor": None}
    frame["tie"] |= {"height": 100, "width": 240}  # with no stretch, classical loads a tie more
    assert {check.name for check in checked(frame).checks if not check.passed} == {
        f"{kind}.{member}" for kind in ("corner", "overload") for member in ("post", "beam")
    }
    assert checked(frame, "classical").passed


@pytest.mark.parametrize(
    ("change", "failed"),
    [({"block_height": 133}, "window.height"), ({"travel": 197}, "window.width"),
     ({"limits": {"opening": 0.08}}, "opening"), ({"limits": {"min_wall": 70}}, "min_wall.post")],
)  # fmt: skip
def test_each_limit_can_fail(change, failed):
    """The window's 132 mm is 2·(110 − 40 − 4); its 140 mm are 645 − 105 − 2·22 − 160 − 196."""
    assert [check.name for check in checked(template("mill-frame") | change).checks if not check.passed] == [failed]


def test_the_ties_gain_is_that_of_two_separate_runs():
    frame = template("calender-frame") | {"optimise": {}}
    tied, untied = checked(frame), checked(frame | {"tie": None})
    assert untied.tie_gain is None
    assert tied.tie_force_n > 0
    assert tied.tie_gain.opening_share == pytest.approx(1 - tied.opening_mm / untied.opening_mm)
    assert tied.tie_gain.stress_without_mpa == pytest.approx(max(untied.stress_mpa.values()))
    assert 0.05 < tied.tie_gain.stress_share < 0.3
    assert not any(force for held in tied.reactions.values() for force in vars(held).values())


@given(mill_frames())
def test_a_frame_twice_the_size_has_the_same_stress_at_four_times_the_force(frame):
    def doubled(table):
        return {
            key: doubled(value) if isinstance(value, dict) else value if isinstance(value, str | bool) else 2 * value
            for key, value in table.items()
        }

    small = checked(frame)
    large = checked(doubled(frame) | {"force": f"{4 * small.force_n} N"})
    assert large.stress_mpa == pytest.approx(small.stress_mpa)
    assert large.opening_mm == pytest.approx(2 * small.opening_mm)


@pytest.mark.parametrize("name", TEMPLATES)
def test_the_numbers_in_each_working_give_its_result(name):
    for check in checked(template(name)).checks:
        assert list(check_faults(check)) == [], check.name


@pytest.mark.parametrize(
    ("frame", "note"),
    [
        (beam(), "stress"),
        (beam(line_loads=[]), "load"),
        (LABORATORY, "block_height"),
    ],
)
def test_nothing_doubtful_passes_silently(frame, note):
    assert note in {item.name for item in checked(frame).notes if item.kind in ("warning", "not_checked")}
