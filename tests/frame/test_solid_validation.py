"""The 3D solver against stress concentration factors and closed forms. It runs in its own process, as in a check."""

import math
from dataclasses import replace

import pytest

from cadroll.geometry.blends import Step
from cadroll.geometry.figures import Disc, rectangle
from cadroll.geometry.prisms import Prism
from cadroll.mechanics.tetrahedra import process
from cadroll.mechanics.tetrahedra.model import Body, Finer, Job, Link, Loading, MeshError, Patch, Zone, equivalent
from cadroll.parts.frame.peaks import PIN_BORE

WIDTH, THICKNESS, FORCE, MODULUS = 100.0, 8.0, 1e4, 2e5


def plate(left, right, hole, load):
    """Held at its left end. The stress is read about the hole."""
    steps = [Step(False, Prism(rectangle((left, right), (-WIDTH / 2, WIDTH / 2)), 0, THICKNESS / 2))]
    steps += [Step(True, Prism(Disc((0, 0), hole), 0, THICKNESS, cut=True))] if hole else []
    body = Body("plate", steps, ((right - left) * WIDTH - math.pi * hole**2 / 4) * THICKNESS, MODULUS, 0.3)
    end = Patch(0, "strip", (left, 0), 0, 10 * WIDTH)
    held = [Link(kind, [(end._replace(kind=kind), 1.0)]) for kind in ("strip", "shear", "moment")]
    zones = [Zone(0, [(-hole, -hole), (hole, -hole), (hole, hole), (-hole, hole)])] * bool(hole) + [Zone(0)]
    finer = [Finer(0, (0.0, side * hole / 2, 0.0), 0.2 * hole) for side in (-1, 1) if hole]
    cases = {"held": Loading([(load, FORCE)], held)}
    return Job([body], cases, {"moved": [(load, 1.0)]}, WIDTH / 2, zones, finer=finer)


def far_end(right, kind="strip"):
    return Patch(0, kind, (right, 0), 0, 10 * WIDTH)


def net_factor(job, hole):
    answer = process.solved(job, 0)
    tension = equivalent(answer.cases["held"].stress[(answer.zones == 0) & answer.clear], 0.0)
    return tension.max() / (FORCE / ((WIDTH - hole) * THICKNESS))


@pytest.mark.parametrize("share", [0.2, 0.5])
def test_a_plate_with_a_hole_has_petersons_factor(share):
    """Howland's solution, by the fit in Peterson's Stress Concentration Factors (from memory).

    That is for plane stress; in the middle of a plate of finite thickness the peak is up to 3% higher.
    """
    left = 1 - share
    expected = 2 + 0.284 * left - 0.6 * left**2 + 1.32 * left**3
    assert net_factor(plate(-250, 250, share * WIDTH, far_end(250)), share * WIDTH) == pytest.approx(expected, rel=0.04)


@pytest.mark.parametrize("share", [0.3, 0.5])
def test_a_pin_loaded_eye_has_petersons_factor(share):
    """A closely fitting pin, with the end one width beyond it: the fit to Peterson's chart (from memory).

    The chart is from tests with real pins. A cosine pressure gives less, and the checks' allowance must cover that.
    """
    expected, hole = 12.882 - 52.714 * share + 89.762 * share**2 - 51.667 * share**3, share * WIDTH
    pin = Patch(0, "pin", (0, 0), 0, hole / 2, 1.0)
    found = net_factor(plate(-250, WIDTH, hole, pin), hole)
    assert found < expected < PIN_BORE.allowance * found


def test_a_bar_stretches_and_a_cantilever_bends_as_the_closed_forms_say():
    length, area, inertia = 1000, WIDTH * THICKNESS, THICKNESS * WIDTH**3 / 12
    pulled = process.solved(plate(0, length, 0, far_end(length)), 0).cases["held"]
    assert pulled.gauges["moved"] == pytest.approx(FORCE * length / (MODULUS * area), rel=1e-4)
    assert pulled.link_forces["strip"] == pytest.approx(-FORCE)
    bent = process.solved(plate(0, length, 0, far_end(length, "shear")), 0).cases["held"]
    timoshenko = FORCE * length**3 / (3 * MODULUS * inertia) + 1.2 * FORCE * length / (MODULUS / 2.6 * area)
    assert bent.gauges["moved"] == pytest.approx(timoshenko, rel=2e-3)
    assert bent.link_forces["moment"] == pytest.approx(-FORCE * length, rel=1e-4)


@pytest.mark.parametrize(("way", "pushes"), [(-1.0, True), (1.0, False)])
def test_a_contact_pushes_and_never_pulls(way, pushes):
    job = plate(0, 300, 0, far_end(300))
    stop = Link("stop", [(far_end(300), way)], contact=True)
    load, links = job.cases["held"]
    stopped = replace(job, cases={"held": Loading(load, [*links, stop])})
    assert process.solved(stopped, 0).cases["held"].link_forces["stop"] == pytest.approx(FORCE * pushes)


def test_a_solid_that_is_not_its_outlines_is_refused():
    job = plate(0, 300, 0, far_end(300))
    wrong = Body("plate", job.bodies[0].steps, 1.01 * job.bodies[0].volume, MODULUS, 0.3)
    with pytest.raises(MeshError, match="not its outline's"):
        process.solved(replace(job, bodies=[wrong]), 0)


def test_a_solve_that_takes_too_long_is_stopped_and_the_next_one_works(monkeypatch):
    job = plate(0, 400, 0, far_end(400))
    endless = replace(job, size=0.3)
    with monkeypatch.context() as patch, pytest.raises(MeshError, match="stopped after"):
        patch.setattr(process, "TIME_LIMIT", 0.1)
        patch.setattr("cadroll.workers._GRACE", 0.1)
        process.solved(endless, 0)
    assert process.solved(job, 0).elements > 0


def test_a_stiffness_that_cannot_be_solved_is_refused_and_gives_no_numbers():
    job = plate(0, 300, 0, far_end(300))
    with pytest.raises(MeshError, match="do not balance"):
        process.solved(replace(job, bodies=[replace(job.bodies[0], poisson=0.5 - 1e-14)]), 0)
