"""Frames in the 3D model: its checks, its failures, the search against it, and its deck."""

import math
import shutil
import subprocess
import sys
import tomllib
from dataclasses import replace

import numpy as np
import pytest

import cadroll
from benchmarks.frame_solid import results
from cadroll.designfile import from_data
from cadroll.mechanics.metal import metal_of
from cadroll.mechanics.tetrahedra import process
from cadroll.mechanics.tetrahedra.model import WAYS, MeshError, equivalent
from cadroll.parts.frame import proof
from cadroll.parts.frame.deck import deck_of
from cadroll.parts.frame.peaks import Peak
from cadroll.solve import solve
from tests.frame.frames import INDUSTRIAL, checked, rectangle, solved, template

MILL = template("mill-frame") | {"solid_model": True}


def notes(variant, name):
    return [note for note in variant.notes if note.name == name]


def named(variant):
    return {check.name: check for check in variant.checks}


@pytest.fixture(scope="module")
def mill():
    return solved(MILL, optimise=True)


def test_the_answer_has_passed_in_3d_and_is_lighter(mill):
    final, solid = mill.final, mill.final.solid_fe
    assert final.passed
    assert final.mass_kg < 0.8 * mill.original.mass_kg
    assert {"local.fatigue.bore", "local.fatigue.tenon", "local.fatigue.corner", "local.static", "stud"} <= named(
        final
    ).keys()
    assert 0 < solid.mesh_error <= proof.MOST_ERROR
    assert named(final)["opening"].value == solid.openings_mm["horizontal"] < final.beam_openings_mm["horizontal"]
    assert named(final)["corner.post"].value == solid.spots["corner"].stress_mpa


def test_the_links_balance_the_loads_and_bolted_feet_stiffen_the_frame(mill):
    free, bolted = mill.final.solid_fe.answer.cases.values()
    assert free.link_forces["flank.left"] == pytest.approx(-free.link_forces["flank.right"], rel=1e-4)
    assert abs(free.link_forces["slide.left"]) + abs(free.link_forces["lift.left"]) < 1e-3 * mill.final.force_n
    assert bolted.gauges["horizontal"] < free.gauges["horizontal"]


def test_a_block_that_lifts_the_tie_is_held_by_its_seats():
    """By statics, the floor takes the sum of the upright forces, and the seats take the one on the tie."""
    frame = MILL | {"upright_forces": [["10 kN", "-4 kN"]]}
    for case in checked(frame).solid_fe.answer.cases.values():
        forces = case.link_forces
        assert forces["lift.left"] + forces["lift.right"] == pytest.approx(-6e3, rel=1e-3)
        held = sum(force for name, force in forces.items() if "stud" in name)
        assert held - sum(force for name, force in forces.items() if "land" in name) == pytest.approx(10e3, rel=1e-3)
    assert notes(checked(frame | {"solid_model": False}), "upright_forces")[0].kind == "not_checked"


@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")
def test_calculix_finds_the_same_peak_and_displacement_from_the_deck(mill, tmp_path):
    solid = mill.final.solid_fe
    (tmp_path / "frame.inp").write_text(deck_of(solid), encoding="ascii")
    subprocess.run(["ccx", "frame"], cwd=tmp_path, check=True, capture_output=True)
    motion, stress = results(tmp_path / "frame.frd")
    assert equivalent(stress, 0.0).max() == pytest.approx(solid.peak_mpa, rel=0.07)
    assert np.linalg.norm(motion, axis=1).max() == pytest.approx(solid.largest_displacement_mm, rel=0.03)


def test_a_new_process_gives_the_same_figures(mill):
    solid = mill.original.solid_fe
    process._workers.end_idle()
    again = process._call("solver", "solve", (solid.job, solid.answer.attempt), lambda *_: None)
    assert np.allclose(again.cases["free"].stress, solid.answer.cases["free"].stress, atol=1e-6)


def test_a_hot_spot_fails_a_frame_that_the_beam_model_passes():
    frame = MILL | {"limits": MILL["limits"] | {"fatigue_safety": 9}}
    assert checked(frame | {"solid_model": False}).passed
    failed = [check.name for check in checked(frame).checks if not check.passed]
    assert "local.fatigue.step" in failed


def test_pulses_are_judged_by_goodmans_line():
    frame = checked(template("industrial-frame")).frame
    metal = metal_of(frame.material, 50, 50, "cast")
    expected = 1 / (40 / (metal.endurance * metal.surface * metal.size) + 40 / metal.tensile)
    assert Peak(metal, 80, 1, 10).fatigue("", "", frame).value == pytest.approx(expected)


def test_a_mesh_that_fails_is_tried_otherwise(monkeypatch, mill):
    answer, tried = mill.original.solid_fe.answer, []

    def second_time(job, attempt, tick):
        tried.append(attempt)
        if not attempt:
            raise MeshError("no mesh")
        return answer

    monkeypatch.setattr(process, "solved", second_time)
    assert checked(MILL).passed
    assert set(tried) == {0, 1}


@pytest.mark.parametrize("trouble", ["no mesh", "did not settle"])
def test_a_model_that_never_works_is_no_pass(monkeypatch, mill, trouble):
    solid, tried = mill.original.solid_fe, []

    def never(job, attempt, tick):
        """The governing peak swings between 105% and 90% of its limit, and each order disagrees with the last."""
        tried.append(attempt)
        if trouble == "no mesh":
            raise MeshError(trouble)
        scale = (1.05, 0.9)[attempt % 2] / max(site.utilisation for site in solid.sites)
        cases = solid.answer.cases.items()
        cases = {name: own._replace(stress=scale * own.stress, rough=0.7 * scale * own.stress) for name, own in cases}
        return replace(solid.answer, cases=cases)

    monkeypatch.setattr(process, "solved", never)
    variant = checked(MILL)
    (note,) = notes(variant, "solid_fe")
    assert (variant.passed, note.kind, set(tried)) == (False, "not_converged", set(range(len(WAYS))))
    assert trouble in note.text


def test_a_spike_that_one_mesh_alone_shows_is_meshed_again_and_does_not_steer(monkeypatch, mill):
    """Seen on industrial-frame: 0.69 of the limit on two meshes and 1.47 on a third, whose orders differed by 78%."""
    solid = mill.original.solid_fe
    governing = max(solid.sites, key=lambda site: site.utilisation)

    def spiked(job, attempt, tick):
        scale, spike = 0.9 / governing.utilisation, 1 + (attempt == 1) * (solid.answer.zones == governing.zone)[:, None]
        cases = {
            name: own._replace(stress=scale * spike * own.stress, rough=scale * own.stress)
            for name, own in solid.answer.cases.items()
        }
        return replace(solid.answer, cases=cases, attempt=attempt)

    monkeypatch.setattr(process, "solved", spiked)
    found = checked(MILL).solid_fe
    assert found.answer.attempt > 1
    assert max(site.utilisation for site in found.sites) < 1
    assert governing._replace(utilisation=1.47, error=0.78, earlier=0.69).trusted == 0.69


def test_a_peak_near_its_limit_is_solved_again_on_a_finer_mesh(mill):
    solid = mill.final.solid_fe
    governing = max(solid.sites, key=lambda site: site.utilisation)
    nearby = [
        place.size for place in solid.job.finer if math.dist(place.point, governing.point) < governing.place.radius
    ]
    assert governing.utilisation > 0.8
    assert min(nearby) < 0.4 * governing.place.radius


def test_a_model_that_is_not_made_is_named():
    quick = solve(from_data({"frame": MILL}), optimise=False, quick=True).parts["frame"].original
    for variant in (quick, checked(template("mill-frame")), checked(INDUSTRIAL | {"solid_model": True})):
        assert (variant.solid_fe, [note.kind for note in notes(variant, "solid_fe")]) == (None, ["not_checked"])
    assert "beam model alone" in notes(checked(template("custom-frame")), "solid_fe")[0].text


def test_no_deck_is_written_without_a_model_and_a_note_says_so(tmp_path):
    outputs = cadroll.design(tomllib.loads(cadroll.template("custom-frame")), tmp_path, formats="inp,json")
    assert [path.name for path in outputs.files] == ["result.json"]
    assert [note.name for note in outputs.result.notes] == ["inp"]


def test_the_mesher_never_loads_beside_the_callers_own_kernel(tmp_path):
    """From a script with no guard."""
    small = {key: MILL[key] for key in ("kind", "material", "span", "height", "force", "post", "base", "tie")}
    script = tmp_path / "script.py"
    lines = f"import sys, cadroll\nresult = cadroll.check({ {'frame': small}!r})\n"
    lines += (
        "print(result['frame.original.solid_fe.peak_mpa'] > 0, {'ngsolve', 'netgen', 'cadquery'} & set(sys.modules))"
    )
    script.write_text(lines, encoding="utf-8")
    assert subprocess.run([sys.executable, script], capture_output=True, text=True, check=True).stdout == "True set()\n"


def plated(shape, height, width, wall):
    return {"shape": shape, "height": height, "width": width, "wall": wall}


@pytest.mark.parametrize(
    "frame",
    [
        {"kind": "mill", "span": 1100, "height": 480, "legs": 330, "tie_offset": 50, "force": "150 kN",
         "post": plated("T", 190, 170, 36), "base": plated("channel", 160, 150, 30), "tie": rectangle(120, 110)},
        {"kind": "calender", "span": 600, "height": 1350, "head_height": 690, "overhang": 410, "force": "150 kN",
         "post": rectangle(250, 200), "beam": rectangle(260, 230), "tie": rectangle(55, 50), "corner_radius": 35},
    ],
)  # fmt: skip
def test_other_shapes_mesh_and_solve(frame):
    variant = checked(frame | {"material": "cast-steel-45L", "solid_model": True})
    assert not notes(variant, "solid_fe")
    for name, opening in variant.solid_fe.openings_mm.items():
        assert 0.3 < opening / variant.beam_openings_mm[name] < 1.6


def test_a_studs_hole_that_the_first_mesh_bridges_is_meshed_finer(few_solid_models):
    """At these sizes a triangle runs through the hole's axis, so the thread has no face to pull on."""
    frame = {"kind": "mill", "span": 2660, "height": 1030, "tie_offset": 95, "force": "1452 kN", "corner_radius": 100}
    frame |= {"post": plated("T", 430, 460, 90), "base": plated("T", 380, 335, 55), "tie": plated("I", 245, 250, 40)}
    frame |= {"roll_centres": 740, "block_width": 600, "block_height": 510, "travel": 45}
    frame |= {"limits": {"stress": "120 MPa", "opening": 1.85, "min_wall": 8}}
    frame |= {"optimise": {"post": [280, 470], "base": [245, 420], "tie": [160, 270]}}  # the legs' length follows these
    variant = checked(frame | {"material": "cast-steel-45L", "solid_model": True})
    assert variant.solid_fe.answer.attempt == 0
    assert variant.solid_fe.stud_force_n > 0
