"""Ovalisation, fatigue and shakedown of the rolls, and the checks that must be named when they are not made."""

import math
import tomllib

import pytest
from pytest import approx

import cadroll
from cadroll.catalogue import output_module
from cadroll.parts.stack.ring import bore_hoop_stress

FORGED = {"yield_strength": "450 MPa", "tensile_strength": "750 MPa", "certificate_size": 1600}


def _variant(design):
    (part,) = cadroll.check(design).parts.values()
    return getattr(part, "original", part)


def _checks(design):
    return {check.name: check for check in _variant(design).checks}


def _notes(design, kind):
    return {note.name for note in _variant(design).notes if note.kind == kind}


@pytest.mark.parametrize(("opposite", "factor"), [(0, 3 / (4 * math.pi)), (60, 1 / math.pi)])
def test_a_thin_ring_has_the_handbooks_moment(opposite, factor):
    # M = factor·q·R under the load: a ring held by shear flow, and one pressed across a diameter.
    assert bore_hoop_stress(400, 392, 60, opposite)[0] == approx(6 * factor * 60 * 198 / 4**2, rel=0.02)


def test_a_pinhole_has_kirschs_stress():
    # The middle of a pressed disc has q/πR across the load and −3q/πR along it. A hole makes that 6 and −10.
    hoop = bore_hoop_stress(200, 0.2, 100 * math.pi, 100 * math.pi)
    assert (hoop[0], hoop.min()) == approx((6, -10), rel=1e-3)


@pytest.mark.parametrize("bore", [200, 340])
def test_the_bore_of_a_long_tube_agrees_with_the_solid_model(squeezer, bore):
    roll = {
        "material": "steel-40X",
        "barrel": {"diameter": 400, "length": 2400, "bore": bore},
        "journal": {"diameter": 160, "length": 120, "bore": 0},
        "end_wall": 100,
        "load": {"separating_force": "120 kN"},
    }
    mate = {"diameter": 400, "bore": bore, "neck_diameter": 160, "bearing_offset": 120}
    pair = {"material": "steel-40X", "barrel_length": 2400, "force": "120 kN"}
    crown = _variant(squeezer(**pair, roll=mate | {"bore": 0}, mate=mate)).evening_crown_mm
    ring = _checks(squeezer(**pair, roll=mate | {"bore": 0, "crown": crown}, mate=mate))
    solid = _checks({"roll": roll})
    # The ring is on the safe side: it lacks the axial stress that a long tube's hoop stress brings.
    assert 0.95 < ring["ovalisation.mate"].value / solid["ovalisation"].value < 1.3
    assert 0.95 < solid["fatigue.cavity"].value / ring["fatigue.mate_bore"].value < 1.3


def test_a_thin_tube_fails_though_its_beam_stress_is_low(squeezer):
    tube = {"diameter": 400, "bore": 392, "neck_diameter": 110}
    checks = _checks(squeezer(material="grey-iron-SCh20", barrel_length=1000, mate=tube))
    assert checks["stress.mate_barrel"].passed
    assert not any(checks[name].passed for name in ("ovalisation.mate", "fatigue.mate_bore", "static.mate"))


def test_a_work_roll_is_pressed_from_both_sides(mill):
    # Kirsch's 10·q/πR at the side of a small bore, with q the mean of the two sides' loads.
    design = mill(strip_width=2000, work={"bore": 8}, limits={"stress": "120 MPa"})
    load = (5000 + _variant(design).contact_load_peak_n_per_mm) / 2
    assert _checks(design)["ovalisation.work"].value == approx(10 * load / (math.pi * 400), rel=0.01)


def test_a_shoulder_by_hand(mill):
    checks = _checks(mill(material=FORGED, backup={"neck_fillet": 106}))
    nominal = 5e6 * 650 / (math.pi * 1060**3 / 32)
    # Shigley: the surface factor of table 6-2, 0.6 for size, and Kt = 1.68 off the chart at D/d = 1.5 and r/d = 0.1.
    endurance = 375 * 3.04 * 750**-0.217 * 0.6
    assert checks["fatigue.backup_neck"].value == approx(endurance / nominal, rel=1e-3)
    assert checks["fatigue.backup_shoulder"].value == approx(endurance / (1.68 * nominal), rel=0.06)
    assert checks["static.backup"].value == approx(450 / (1.68 * nominal), rel=0.06)
    assert checks["fatigue.backup_shoulder"].limit == 1.5


def test_a_steady_torque_takes_goodmans_line(mill):
    work = {"neck_diameter": 480, "torque": "300 kN*m"}
    check = _checks(mill(material=FORGED, work=work, limits={"fatigue_safety": 2}))["fatigue.work_neck"]
    assert (check.value, check.limit) == approx((750 / (math.sqrt(3) * 300e6 / (math.pi * 480**3 / 16)), 2), rel=1e-3)


def test_slender_necks_fail_at_the_shoulder_within_the_allowable_stress(mill, squeezer):
    stack = _checks(mill(material="steel-40X", force="25 MN", backup={"neck_diameter": 830}))
    pair = _checks(squeezer(material="cast-steel-45L", mate={"neck_diameter": 70}))
    for checks, key in ((stack, "backup"), (pair, "mate")):
        assert checks[f"stress.{key}_neck"].passed
        assert checks[f"fatigue.{key}_shoulder"].value < 1


@pytest.mark.parametrize(("given", "radius"), [(None, 106), (40, 40)])
def test_the_check_the_solid_and_the_sheet_have_one_fillet(mill, given, radius):
    design = mill(material=FORGED, backup={"neck_fillet": given, "hardness_hv": 320})
    result = cadroll.check(design).parts["stack"]
    assert _checks(design)["fatigue.backup_shoulder"].working.values["r"] == radius
    assert ("backup.neck_fillet" in _notes(design, "assumed")) == (given is None)
    sheet = output_module("drafting", "stack").drawings(result)["stack-backup-roll"]
    assert sheet.required["fillet"] == radius
    assert "Barrel's hardness: at least 320 HV." in sheet.notes
    solid = output_module("solids", "stack").bodies(result.original)[0].shape
    # The middle of a quarter circle lies (1 − 1/√2)·r from each of its faces.
    reach = (1 - math.sqrt(0.5)) * radius
    points = [(1000 + reach + step, solid.Center().y + 530 + reach + step, 0) for step in (-0.1, 0.1)]
    assert [solid.isInside(point) for point in points] == [True, False]


def test_a_fillet_that_does_not_fit_is_refused(mill):
    with pytest.raises(cadroll.InputError, match="neck_fillet"):
        cadroll.check(mill(backup={"neck_fillet": 270}))


def test_shakedown_is_johnsons_limit(mill):
    # Johnson: 4k, which is 2.31 times the yield strength. Handbooks give about 830 MPa for a steel of 320 HV.
    checks = _checks(mill(material=FORGED, backup={"hardness_hv": 320}))
    assert checks["shakedown.work"].limit == approx(2.31 * 450, rel=1e-3)
    assert checks["shakedown.backup"].limit == approx(2.31 * 830, rel=0.05)
    assert checks["shakedown.work"].value == approx(0.418 * math.sqrt(5219 * 210e3 * (1 / 400 + 1 / 800)), rel=0.01)


@pytest.mark.parametrize("iron", ["nodular-iron-GJS-400", "grey-iron-SCh15"])
def test_soft_iron_fails_whatever_pressure_the_file_allows(mill, iron):
    checks = _checks(mill(material=iron, limits={"contact_pressure": "1500 MPa"}))
    assert checks["contact_pressure"].passed
    assert not checks["shakedown.backup"].passed


def test_what_is_not_checked_is_named(mill, squeezer):
    missing = {"work_rolls_touch", "torque", "fatigue.work", "fatigue.backup", "shakedown.work", "shakedown.backup"}
    assert missing <= _notes(mill(), "not_checked")
    given = mill(material=FORGED, strip_thickness=4, work={"torque": "300 kN*m"})
    assert _notes(given, "not_checked") & {*missing, "fatigue.work_neck"} == {"fatigue.work_neck"}
    assert {"fatigue.roll", "fatigue.mate"} <= _notes(squeezer(), "not_checked")
    assert "fatigue.roll_shoulder" in _notes(squeezer(material="steel-40X", roll={"bore": 110}), "not_checked")
    assert "fatigue_safety" in _notes(mill("classical", limits={"fatigue_safety": 2}), "not_checked")


@pytest.mark.parametrize(
    ("limits", "warned"),
    [({"bond_shear": "20 MPa"}, True), ({"cover_strain": "60 %"}, True), ({"bond_shear": "2.5 MPa"}, False)],
)
def test_a_cover_limit_far_above_the_usual_gets_a_warning(squeezer, limits, warned):
    assert ("limit" in _notes(squeezer(limits=limits), "warning")) == warned


@pytest.mark.parametrize("name", ["four-high-stack", "covered-roll"])
def test_the_templates_leave_nothing_unchecked(name):
    variant = _variant(tomllib.loads(cadroll.template(name)))
    assert variant.passed
    assert {note.kind for note in variant.notes} <= {"assumed", "info"}
