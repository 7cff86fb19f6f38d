"""The laws of screws, gears, bearings, plates and brakes, against published examples and closed forms."""

import cmath
import math

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad, solve_ivp

from cadroll.mechanics.power_screw import PowerScrew, thrust_torque
from cadroll.mechanics.ratings import BALLS, braking_torque, punching_load, rating_life, stopping_angle
from cadroll.mechanics.spur_gear import BACKLASH, Wheel, bending_stress, gear_pair
from cadroll.parts.machine.elements.anchors import FootLoad, hold_down
from cadroll.parts.machine.elements.bearings import BearingLoad, Bush
from cadroll.parts.machine.elements.bolt_group import shearing, tilting
from cadroll.parts.machine.elements.carriage import Bar, cheek_check
from cadroll.parts.machine.elements.drive import Train
from cadroll.parts.machine.elements.guides import BankPush, StockGuides, bank_push, bar_stress
from cadroll.parts.machine.elements.pinion import overhang_slope
from cadroll.parts.machine.model import Drive, Guides
from cadroll.standards.elements import bronzes, motor_rating, reducer_ratio, torque_rating

INCH, POUND, PSI, FEET_A_MINUTE = 25.4, 4.448222, 6.894757e-3, 0.00508


def test_a_screw_raises_its_load_as_in_shigleys_example_8_1():
    """Square thread 32 × 4 with two starts, 6.4 kN, friction 0.08, a 40 mm collar: 26.18 N·m, efficiency 0.311."""
    screw = PowerScrew(32, 4, starts=2, flank=0)
    torque = screw.torque(6400, 0.08) + thrust_torque(6400, 0.08, 40, 40)
    assert torque == pytest.approx(26.18e3, rel=1e-3)
    assert 6400 * 8 / (math.tau * torque) == pytest.approx(0.311, abs=1e-3)
    assert screw.lead_angle > screw.friction_angle(0.08)  # the book finds that the thread alone is not self-locking


def test_a_nut_is_as_long_as_in_a_published_example():
    """FOSSEE's Scilab companion 764, example 6.4: 40 × 7, 7 kN and 5 MPa need 3.49 threads, made up to 28 mm."""
    assert PowerScrew(40, 7).nut_pressure(7000, 3.49 * 7) == pytest.approx(5, rel=2e-3)


def test_teeth_are_stressed_as_in_shigleys_example_14_4():
    """17 and 52 teeth, 10 to the inch, 1.5 in wide, 164.8 lbf; the book's factors. It rounds I to 0.121."""
    pair, force = gear_pair(INCH / 10, 17, 52), 164.8 * POUND * 1.377 * 1.043 * 1.22
    assert bending_stress(force, 1.5 * INCH, INCH / 10, 0.30) == pytest.approx(6417 * PSI, rel=1e-3)
    assert pair.contact_stress(force, 1.5 * INCH, 2300 * PSI**0.5) == pytest.approx(70360 * PSI, rel=2e-3)


def test_the_contact_ratio_falls_as_the_gears_part():
    """Tables give 1.557 for two standard wheels of 20 teeth."""
    pair = gear_pair(5, 20, 20)
    assert pair.contact_ratio() == pytest.approx(1.557, abs=1e-3)
    assert pair.contact_ratio(pair.parting(1.1)) == pytest.approx(1.1)


def test_a_flank_is_an_involute():
    """The span over three teeth of a standard wheel of 20 is 7.6604 modules, by the usual table."""
    wheel = Wheel(1, 20)
    for point in wheel.flank(5):
        # A caliper's jaw is the tangent there, and its normal touches the base circle.
        unrolled = math.sqrt(max(abs(point) ** 2 - wheel.base_radius**2, 0))
        touching = -cmath.phase(point) + math.tau / 20 - math.atan2(unrolled, wheel.base_radius)
        span = 2 * (unrolled + wheel.base_radius * touching)
        assert span == pytest.approx(7.6604 - BACKLASH * math.cos(math.radians(20)), abs=1e-4)


def _outline(wheel, centre, turn):
    side = [wheel.root_radius * wheel.flank(2)[0] / abs(wheel.flank(2)[0]), *wheel.flank(12)]
    tooth = [*side, *(point.conjugate() for point in reversed(side))]
    turns = (cmath.rect(1, turn + math.tau * index / wheel.teeth) for index in range(wheel.teeth))
    return shapely.Polygon([(centre + (point * by).real, (point * by).imag) for by in turns for point in tooth])


@settings(max_examples=15)
@given(st.integers(18, 30), st.integers(0, 40), st.floats(-0.1, 0.7), st.floats(0, 1))
def test_shifted_gears_turn_with_only_their_backlash_between_them(small, more, spread, share):
    large = small + more
    pair = gear_pair(10, small, large, 5 * (small + large) + 10 * spread)
    first = _outline(pair.small, 0, share * math.tau / small)
    second = _outline(pair.large, pair.centres, math.pi + (0.5 - share) * math.tau / large)
    assert first.distance(second) == pytest.approx(10 * BACKLASH * math.cos(math.radians(20)), rel=0.1)


def test_a_bearing_lasts_as_in_skfs_example():
    """6309, 55.3 kN, under 10 kN at 3000 rpm: 940 hours."""
    assert rating_life(55.3e3, 10e3, 100 * math.pi, BALLS) == pytest.approx(940, rel=1e-3)


def test_a_plate_is_punched_as_in_a_worked_example():
    """A 14.6 mm hole in 12.7 mm of steel that shears at 345 MPa takes 201 kN."""
    assert punching_load(14.6, 12.7, 345) == pytest.approx(201e3, rel=1e-3)


def test_the_brake_stops_a_simulated_shaft_at_the_angle():
    torque = braking_torque(40, 100, 90, 0.2)
    run = solve_ivp(lambda t, y: (y[1], -torque / 40 * (t > 0.2)), (0, 3), (0, 100), max_step=2e-3)
    assert run.y[0].max() == pytest.approx(90, rel=5e-3) == stopping_angle(40, 100, torque, 0.2)
    assert braking_torque(40, 100, 19, 0.2) == math.inf


def test_a_bush_is_loaded_as_in_a_makers_example():
    """bnb-industries.com: 35 lbf on 5/8 × 1 1/32 in at 120 rpm is 54.3 psi, 19.635 ft/min and a PV of 1066.2."""
    bush = Bush(5 / 8 * INCH, 33 / 32 * INCH, bronzes()[0], 0.02)
    found = {check.name: check.value for check in bush.checks(BearingLoad(35 * POUND, 1, 4 * math.pi, None))}
    figures = [found[f"bearing.{name}"] for name in ("pressure", "speed", "pv")]
    assert figures == pytest.approx([54.3 * PSI, 19.635 * FEET_A_MINUTE, 1066.2 * PSI * FEET_A_MINUTE], rel=1e-3)


def test_a_brake_stops_a_flywheel_as_in_a_published_example():
    """FOSSEE's companion 764, example 12.1: 3454.36 N·m stops an iron disc of 1 m × 0.2 m from 350 rpm in 1.5 s."""
    speed, inertia = 350 * math.pi / 30, 7.2e-9 * 200 * math.pi * 1000**4 / 32
    table = Drive.model_validate({"motor_speed": "350 rpm", "brake_torque": "3454.36 N*m", "brake_delay": "0 s"})
    # A motor of one watt adds no inertia, and 350 rpm stopped evenly in 1.5 s is 1575°.
    train = Train(table, 1e3, speed, speed, inertia * speed**2 / 2, calender=False)
    assert next(check for check in train.checks() if check.name == "brake").value == pytest.approx(1575, rel=1e-5)


def test_bolts_hold_a_base_from_tipping_as_in_a_published_example():
    """The same companion, example 7.10: 15 kN at 200 mm, on pairs of bolts 50 and 150 mm from the edge.

    Its listing, worked through, gives 9 kN in a far bolt.
    """
    assert tilting(15e3 * 200, [50, 50, 150, 150]) == pytest.approx(9000)


def test_bolts_share_an_eccentric_force_as_in_a_published_example():
    """Its example 7.3: 10 kN at 500 mm from four bolts on 200 × 150 mm. Its listing has 2.5 kN and 10 kN at 36.87°."""
    places = [complex(x, y) for x in (-100, 100) for y in (-75, 75)]
    assert shearing(places, -10e3j, 500) == pytest.approx(math.hypot(2500 + 8000, 6000))


def test_feet_and_bases_are_held_by_statics():
    """Closed forms, with friction of 0.3."""
    foot = FootLoad(600 + 800j, 1e5, span=1000, offset=250, thrust=60, moment=4e4).hold(500, 100, 4)
    assert foot.pull == pytest.approx((600 * 0.5 + 800 * 0.75 + 100) / 4 + 400 / 2)
    assert foot.tension == pytest.approx(foot.pull + 360 / 4 / 0.3)
    # Four bolts on a square of 100 mm, lifted 50 mm beyond the nearer two.
    square = [0, 100, 100j, 100 + 100j]
    assert hold_down(square, 1000j, 50 + 150j, 70) == pytest.approx((750, 0))
    assert hold_down(square, 1000, 50 + 50j, 70) == pytest.approx((350, 250))


def test_a_cheek_is_stressed_as_the_link_of_a_published_example():
    """The same companion, example 4.8: 25 kN, 10 mm off the edge of 25.44 × 50.89 mm, gives 100 MPa."""
    assert cheek_check(25e3, 10 + 25.443742, 50.887483, 25.443742).value == pytest.approx(100, rel=1e-5)


def test_a_bar_is_twisted_as_saint_venant_found():
    """From memory of the usual table, τ = T/(k·a·b²), with k of 0.208 for a square and 0.246 for sides as 2 to 1."""
    for long, factor in ((10, 0.208), (20, 0.246)):
        assert Bar(10, long, 0, 1e4).check().value == pytest.approx(3**0.5 * 1e4 / (factor * long * 100), rel=0.045)
    assert Bar(10, 20, 1e4j, 0).check().value == pytest.approx(1e4 / (10 * 20**2 / 6))


def test_a_pinion_tilts_as_its_moment_integrates():
    """By virtual work: a unit couple at the pinion gives x/l between the bearings, and 1 on the overhang."""
    moments = quad(lambda x: 900 * 40 * (x / 100) ** 2, 0, 100)[0] + quad(lambda x: 900 * x, 0, 40)[0]
    assert overhang_slope(900, 40, 100, 20) == pytest.approx(moments / (210e3 * 7853.98), rel=1e-5)


def test_the_series():
    assert [motor_rating(power * 1e6) / 1e6 for power in (0.01, 90, 90.1)] == [0.12, 90, 110]
    assert [torque_rating(torque) for torque in (800, 801, 3100)] == [800, 1000, 3150]
    assert [reducer_ratio(ratio) for ratio in (9.6, 13, 30)] == [10, 12.5, 31.5]


def test_an_even_pressure_pushes_a_stock_guide_by_the_area_between_the_rolls():
    """Closed form: up to the rolls' tops that area is R·gap + 2R² − πR²/2; its moment is R²·gap/2 + R³/3."""
    radius, gap, pressure = 200, 3, 0.5
    push = bank_push({"height_mm": (radius, -10), "pressure_mpa": (pressure, pressure)}, radius, gap, 1.5)
    area, first_moment = radius * gap + (2 - math.pi / 2) * radius**2, radius**2 * gap / 2 + radius**3 / 3
    assert push.force == pytest.approx(1.5 * pressure * area, rel=2e-3)
    assert push.moment(300) == pytest.approx(1.5 * pressure * (300 * area - first_moment), rel=2e-3)
    assert push.moment(0) == 0


def test_a_stock_guides_bar_is_stressed_as_the_offset_link_of_a_published_example():
    """Example 4.8 again. A square of that link's depth is twice as thick, so it has half of the 100 MPa."""
    assert bar_stress(25e3 * 10, 25e3, 50.887483) == pytest.approx(50, rel=1e-5)


def test_a_stock_guide_is_a_cantilever_from_its_bar():
    """By hand, M/W: 1 kN on levers of 100 and 280 mm, and of 300 mm to the bar's axis, which it also pulls."""
    push = BankPush(np.array([20.0]), np.array([1000.0]))
    guides = StockGuides(Guides(leaf=5, hanger=10), push, 400, 1000, root=120, breadth=150, level=300, bar=40)
    found = {check.name: check.value for check in guides.checks()}
    assert found == pytest.approx({"guides.leaf": 160, "guides.hanger": 420, "guides.bar": 0.625 + 28.125})
