"""Each element in its machine: sized where the file is silent, and checked as given where it is not."""

import math

import pytest

import cadroll
from cadroll.solve import solve
from tests.machine.machines import ROLL, frame, machine, proportioned, quick

PARTS = "nip", "roll"


def checks(result):
    return {check.name: check for check in result.parts["machine"].checks}


def failed(result):
    return {name for name, check in checks(result).items() if not check.passed}


def test_a_silent_file_gets_every_element_and_is_told_so():
    result = quick(*PARTS, "frame")
    assert failed(result) == set()
    assert {"screw", "breaker", "bearing", "gear", "motor", "brake"} <= {name.split(".")[0] for name in checks(result)}
    assumed = {note.name for note in result.parts["machine"].notes if note.kind == "assumed"}
    assert {"bearings", "screws", "breaker", "friction_gears", "drive_gears", "drive", "guides"} <= assumed
    assert result["machine.working_power_w"] <= result["machine.motor_rating_w"] == 180
    assert result.parts["machine"].layout.driven == 0


@pytest.mark.parametrize(
    ("table", "name"),
    [
        ({"bearings": {"length": 1}}, "bearing.pressure"),
        ({"bearings": {"length": 80}}, "bearing.length"),
        ({"bearings": {"clearance": 0.03}}, "bearing.clearance"),
        ({"bearings": {"kind": "roller"}}, "bearing.fit"),
        ({"bearings": {"designation": "22208"}}, "bearing.bore"),
        (
            {"bearings": {"outside": 70, "width": 20, "dynamic_rating": "3 kN", "static_rating": "99 kN"}},
            "bearing.life",
        ),
        ({"screws": {"diameter": 8}}, "screw.overload"),
        ({"screws": {"diameter": 16, "pitch": 8}}, "screw.locking"),
        ({"screws": {"diameter": 12, "nut_length": 2}}, "screw.nut"),
        ({"screws": {"torque": "1 N*m"}}, "screw.torque"),
        ({"breaker": {"diameter": 10, "thickness": 0.2}}, "breaker.least"),
        ({"breaker": {"diameter": 10, "thickness": 3}, "overload_line_load": "170 N/mm"}, "breaker.greatest"),
        ({"breaker": {"diameter": 4}}, "breaker.crushing"),
        ({"friction_gears": {"width": 1, "steel": "tempered"}}, "gear.friction.contact"),
        ({"friction_gears": {"module": 3, "teeth": [30, 36]}}, "gear.friction.centres"),
        ({"friction_gears": {"module": 2, "teeth": [34, 41]}}, "gear.friction.contact_ratio"),
        ({"widest_gap": 6}, "gear.friction.contact_ratio"),
        ({"drive_gears": {"module": 0.5, "teeth": [40, 160], "width": 5}}, "gear.drive.bending"),
        ({"drive_gears": {"module": 2, "teeth": [12, 60]}}, "gear.drive.undercut"),
        ({"drive_gears": {"width": 70}}, "gear.drive.seat"),
        ({"friction_gears": {"module": 0.5}}, "gear.friction.stroke"),
        ({"bearings": {"clearance": 5}}, "bearing.play"),
        ({"screws": {"diameter": 16, "nut_length": 6, "nut_pressure": "200 MPa"}}, "screw.turns"),
        ({"screws": {"diameter": 16, "nut_length": 600}}, "screw.nut_length"),
        ({"screws": {"diameter": 16}, "breaker": {"diameter": 40}}, "screw.tip"),
        ({"drive": {"brake_torque": "50 kN*m"}}, "brake.torque"),
        ({"drive": {"motor_power": "50 W"}}, "motor"),
        ({"drive": {"reducer_torque": "1 N*m"}}, "motor.reducer"),
        ({"drive": {"reducer_ratio": 100}}, "motor.speed"),
        ({"drive": {"brake_torque": "0.01 N*m"}}, "brake"),
        ({"drive": {"brake_delay": "1 s"}}, "brake"),
        ({"drive": {"reducer_torque": "19.5 N*m"}}, "motor.reducer_overload"),
        ({"breaker": {"diameter": 11, "thickness": 1.25}}, "breaker.thickness"),
        ({"breaker": {"diameter": 4, "thickness": 3}}, "screw.punch"),
        ({"overload_line_load": "20 N/mm"}, "breaker.greatest"),
        ({"drive": {"pinion_shaft": 12}}, "pinion.stress"),
        ({"drive": {"pinion_shaft": 12}}, "pinion.overload"),
        ({"drive": {"pinion_shaft": 12}}, "pinion.slope"),
        ({"drive": {"pinion_shaft": 5}}, "pinion.bearing.pressure"),
        ({"drive": {"casting_wall": 1}}, "pedestal.wall"),
        ({"drive": {"casting_wall": 1}}, "pedestal.foot"),
        ({"drive": {"casting_wall": 1}}, "drive_base.wall"),
    ],
)
def test_an_element_that_the_file_gives_can_fail(table, name):
    assert name in failed(quick(*PARTS, machine=table))


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"frame__screw_diameter": 14, "machine__screws": {"diameter": 16}}, "screw.bore"),
        ({"frame__travel": 0.5, "machine__widest_gap": 2.4}, "screw.travel"),
        ({"frame": frame() | {"block_width": 60, "span": 194, "corner_radius": 2}}, "screw.room"),
        ({"machine__guides": {"leaf": 0.5}}, "guides.leaf"),
        ({"machine__guides": {"hanger": 1}}, "guides.hanger"),
        ({"machine__guides": {"bar": 2}}, "guides.bar"),
        ({"machine__guides": {"leaf": 20}}, "guides.cover"),
    ],
)
def test_the_gap_mechanism_must_fit_its_frame(changes, name):
    assert name in failed(quick(*PARTS, "frame", **changes))


@pytest.mark.parametrize(
    ("changes", "names"),
    [
        ({"machine__bed": {"thickness": 1}}, {"bed.top", "bed.flange"}),
        (
            {"machine__bed": {"thickness": 1}, "frame__legs": 60, "frame__force": "250 kN"},
            {"bed.thread", "bed.member", "bolts.frame"},
        ),
        ({"machine__overload_line_load": "400 N/mm", "frame__block_width": 58}, {"chock.wall"}),
        ({"machine__overload_line_load": "400 N/mm", "machine__bearings": {"length": 8}}, {"chock.seat"}),
        ({"roll__load__torque": "3 kN*m", "machine__drive": {"pinion_shaft": 5}}, {"chock.guide", "bolts.pedestal"}),
        ({"roll__tail__diameter": 54}, {"bearing.mounting"}),
    ],
)
def test_the_bed_and_the_chocks_can_fail(changes, names):
    assert names <= failed(quick(*PARTS, "frame", **changes))


def test_a_sized_plate_can_be_made_and_its_punch_is_on_the_parts_list():
    result = quick(*PARTS, "frame")
    gap, titles = result["machine.elements.gap"], [item.title for item in result.parts["machine"].items]
    assert (gap["punch_mm"], gap["plate_mm"]) == (6.8, 2)  # 16.8 kN over π·2 mm·390 MPa is 6.86 mm
    assert "Breaker plate Ø12 × 2, punch Ø6.8" in titles
    light = checks(quick(*PARTS, machine__overload_line_load="60 N/mm"))
    assert light["breaker.least"].working.values["Su"] == 150
    assert "breaker.greatest" not in light


def test_a_gear_with_no_key_is_named_as_unchecked():
    notes = quick(*PARTS, roll__tail__keyways=0).parts["machine"].notes
    assert {"gear.drive.key", "gear.friction.key"} <= {note.name for note in notes if note.kind == "not_checked"}


def test_a_frames_bolts_rise_in_class_before_they_fail():
    results = [quick(*PARTS, "frame", frame__legs=60, frame__force=force) for force in ("10 kN", "250 kN")]
    classes = [item.material for each in results for item in each.parts["machine"].items if item.name == "frame_bolt"]
    assert classes == ["Class 10.9", "Class 12.9"]
    assert [checks(each)["bolts.frame"].limit for each in results] == [675, 810]


def test_a_chock_too_short_for_lips_is_named_as_unchecked():
    short, usual = (quick(*PARTS, "frame", machine__bearings=table) for table in ({"length": 15}, {}))
    assert [any(note.name == "chock.lips" for note in each.parts["machine"].notes) for each in (short, usual)] == [
        True,
        False,
    ]


def test_beside_a_head_a_screw_is_as_stout_as_the_carrier_has_room_for():
    hard = {"machine__overload_line_load": "600 N/mm"}
    alone, roomy, tight = (
        quick(*PARTS, "frame", *parts, **hard, roll__bearings=places)
        for parts, places in (((), [80, 350]), (("head",), [72, 358]), (("head",), [78, 352]))
    )
    threads = [result["machine.elements.gap.thread"] for result in (alone, roomy, tight)]
    assert threads == ["Tr24×5", "Tr24×5", "Tr20×4"]
    assert roomy.parts["machine"].layout.stand


@pytest.mark.parametrize(("diameter", "length"), [(80, 200), (160, 320), (400, 1000), (710, 2500)])
@pytest.mark.parametrize("kind", ["mill", "calender"])
def test_the_elements_size_themselves_for_any_barrel(kind, diameter, length):
    result = solve(cadroll.load(proportioned(kind, diameter, length)), optimise=False, quick=True)
    assert failed(result) == set()
    assert {"chock.wall", "bed.top", "chock.dowels" if kind == "calender" else "pinion.slope"} <= checks(result).keys()


def test_a_given_plate_sets_the_overload_of_roll_frame_screw_and_bearings():
    result = quick(*PARTS, "frame", machine__breaker={"diameter": 10, "thickness": 2})
    greatest = math.pi * 10 * 2 * 1.3 * 300
    assert result["machine.overload_line_load_n_mm"] == pytest.approx(2 * greatest / 200)
    assert result.parts["roll"].original.roll.load.at_overload.separating_force == pytest.approx(2 * greatest)
    assert result["frame.original.overload_force_n"] >= greatest
    assert checks(result)["screw.overload"].working.values["F"] == pytest.approx(greatest)
    assert checks(result)["bearing.overload"].working.values["R"] >= greatest


def test_a_plate_is_held_to_the_overload_that_the_frame_is_checked_for():
    given = quick(*PARTS, "frame", frame__overload_factor=2, machine__breaker={"diameter": 10, "thickness": 2})
    assert "breaker.greatest" in failed(given)
    sized = quick(*PARTS, "frame", frame__overload_factor=2)
    assert 1e3 * sized["machine.elements.gap.greatest_breaking_kn"] <= sized["frame.original.overload_force_n"] + 1e-6


def test_with_no_overload_case_the_load_that_breaks_a_plate_is_named_as_unchecked():
    notes = cadroll.check(machine(*PARTS, "frame")).parts["machine"].notes
    assert ("not_checked", "breaker.greatest") in {(note.kind, note.name) for note in notes}


def test_a_key_bears_only_where_its_hub_covers_it():
    wide = frame() | {name: frame()[name] | {"width": 80} for name in ("post", "base")}
    narrow, pushed = (quick(*PARTS, "frame", frame=table, roll__bearings=[70, 360]) for table in (frame(), wide))
    own = next(check for check in narrow.parts["roll"].original.checks if check.name == "overload.key")
    assert checks(narrow)["gear.drive.key"].value == pytest.approx(own.value)
    assert checks(pushed)["gear.drive.key"].value > 1.2 * own.value


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"machine__drive": {"stop_angle": "3600 deg"}}, "stop_angle"),
        ({"machine__screws": {"nut_pressure": "40 MPa"}}, "limit"),
        ({"machine__drive": {"brake_delay": "0 s"}}, "brake_delay"),
        ({"machine__bearings": {"life": "2 h"}}, "bearing_life"),
        ({"roll__load__outside_temperature": "190 degC", "roll__load__inside_temperature": "190 degC"}, "bearing_heat"),
        ({"mill__drive__bearing_friction": 0.003}, "bearing_friction"),
    ],
)
def test_a_figure_that_is_too_kind_gets_a_warning(changes, name):
    parts = quick("mill", *PARTS, **changes).parts.values()
    assert name in {note.name for part in parts for note in part.notes if note.kind == "warning"}


def test_a_screw_is_stout_enough_for_the_gears_to_stay_engaged():
    hard = {"overload_line_load": "600 N/mm"}
    assert failed(quick(*PARTS, machine=hard | {"screws": {"diameter": 20}})) >= {"gear.friction.stroke"}
    assert checks(quick(*PARTS, machine=hard))["gear.friction.stroke"].passed


def test_a_plate_is_raised_clear_of_an_uneven_working_load():
    load = {"forces": [{"at": 340, "horizontal": "20 kN"}]}
    result = quick(*PARTS, roll__load=load)
    assert checks(result)["breaker.least"].passed
    assert result["machine.elements.gap.least_breaking_kn"] > 1.2 * 18
    assert result["machine.overload_line_load_n_mm"] > 2.1 * 80


@pytest.mark.parametrize(
    ("changes", "ratio"), [({"nip__friction": 1.27}, 1.27), ({"machine__friction_gears": {"teeth": [22, 31]}}, 31 / 22)]
)
def test_the_nip_is_worked_out_for_the_friction_of_the_teeth(changes, ratio):
    result = quick("mill", *PARTS, **changes)
    gears = result["machine.elements.friction_gears"]
    teeth = gears["large_teeth"] / gears["small_teeth"]
    assert result.parts["nip"].nip.friction == result.parts["mill"].setting.friction == teeth
    assert teeth == pytest.approx(ratio, rel=0.01)


def test_the_travel_is_that_of_the_gears_and_not_of_the_window():
    result = quick(*PARTS, "frame", frame__travel=8)
    assert 1 < result["machine.travel_mm"] < 3
    assert 1.1 <= checks(result)["gear.friction.contact_ratio"].value < 1.14
    assert quick(*PARTS, "frame", frame__travel=0.5)["machine.widest_gap_mm"] == 2


def test_the_supports_the_slope_and_the_friction_follow_from_the_bearing():
    thin = ROLL | {"journal": {"diameter": 40, "length": 60}, "tail": {"diameter": 36, "length": 55}}
    bush, roller = (quick("mill", *PARTS, roll=thin, machine__bearings={"kind": kind}) for kind in ("bush", "roller"))
    rolls = [result.parts["roll"].original.roll for result in (bush, roller)]
    assert rolls[0].supports == pytest.approx((85, 345), abs=4)  # the middles of the journals
    assert [roll.limits.slope for roll in rolls] == [0.0015, 0.025]
    assert [result["mill.drive.bearing_friction"] for result in (bush, roller)] == [0.05, 0.003]
    assert roller["machine.elements.bearings.designation"] == "22208"


def test_the_file_can_drive_the_front_roll():
    rear, front = (quick(*PARTS, machine__driven=name) for name in ("rear", "front"))
    torques = [result.parts["roll"].original.roll.load.torque for result in (rear, front)]
    assert torques[1] / torques[0] == pytest.approx(rear.parts["nip"].nip.friction)  # the same power, more slowly
    # Its screws then hold the drive gear's force too.
    assert front["machine.elements.gap.working_load_kn"] > 1.2 * rear["machine.elements.gap.working_load_kn"]


@pytest.mark.parametrize(
    ("table", "key"),
    [
        ({"bearings": {"kind": "roller", "bronze": "C93200"}}, "machine.bearings.bronze"),
        ({"bearings": {"designation": "6309"}}, "machine.bearings.designation"),
        ({"breaker": {"thickness": 2}}, "machine.breaker.diameter"),
        ({"screws": {"pitch": 4}}, "machine.screws.diameter"),
        ({"screws": {"diameter": 16, "pitch": 0.05}}, "machine.screws.pitch"),
        (
            {"bearings": {"outside": 30, "width": 9, "dynamic_rating": "99 kN", "static_rating": "99 kN"}},
            "machine.bearings.outside",
        ),
        ({"widest_gap": 1}, "machine.widest_gap"),
        ({"driven": "rear"}, "machine.driven"),
        ({"drive": {"motor_power": "2 kW"}}, "machine.drive.motor_power"),
    ],
)
def test_elements_that_make_no_sense_are_refused(table, key):
    given = {"roll__load__friction_gears": [89, 74], "mill__drive__motor_power": "1 kW"}
    with pytest.raises(cadroll.InputError) as raised:
        cadroll.check(machine("mill", *PARTS, machine=table, **given))
    assert [problem.key for problem in raised.value.problems] == [key]


def test_a_rubber_mill_as_they_are_built_passes():
    """660 × 2130 at a running load of 900 N/mm, between the 600 and 1100 that are quoted for tread stock."""
    roll = {
        "material": "steel-40X",
        "barrel": {"diameter": 660, "length": 2130, "bore": 360},
        "journal": {"diameter": 460, "length": 480, "bore": 160},
        "tail": {"diameter": 390, "length": 420, "bore": 160},
        "load": {"separating_force": "1917 kN", "torque": "110 kN*m"},
    }
    result = quick(*PARTS, roll=roll, nip={"gap": 3, "speed": "15 rpm", "friction": 1.1, "entry": 3})
    assert failed(result) == set()
    assert 10 < result["machine.widest_gap_mm"] < 20  # such mills open to 12 or 15 mm
