"""Each element's sizes and duty, once for result.json and for the data sheet."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from cadroll.i18n import tr
from cadroll.parts.machine.elements.bearings import Bearing, Bush
from cadroll.parts.machine.elements.bed import BedPlate
from cadroll.parts.machine.elements.drive import Train
from cadroll.parts.machine.elements.gearing import Mesh, steel_title
from cadroll.parts.machine.elements.guides import StockGuides
from cadroll.parts.machine.elements.pinion import PinionShaft
from cadroll.parts.machine.gap import GapMechanism
from cadroll.parts.machine.layout import Layout
from cadroll.parts.machine.rolls import Rolls
from cadroll.parts.machine.shapes.base import DriveBase
from cadroll.parts.process.scales import RPM


class Line(NamedTuple):
    key: str
    label: str
    unit: str
    value: float | str


def _bearing(bearing: Bearing) -> Iterator[Line]:
    yield Line("bore_mm", tr("Bore of a bearing"), "mm", bearing.journal)
    yield Line("outside_mm", tr("Outside of a bearing"), "mm", bearing.outside)
    yield Line("length_mm", tr("Length of a bearing"), "mm", bearing.length)
    if isinstance(bearing, Bush):
        yield Line("bronze", tr("Bronze of a bush"), "", bearing.bronze.name)
        yield Line("clearance_mm", tr("Clearance of a cold bush, on the diameter"), "mm", bearing.clearance)
    else:
        yield Line("designation", tr("Roller bearing"), "", bearing.label or "—")
        yield Line("dynamic_rating_kn", tr("Dynamic rating"), "kN", bearing.bearing.dynamic / 1e3)
        yield Line("static_rating_kn", tr("Static rating"), "kN", bearing.bearing.static / 1e3)


def _gap(gap: GapMechanism) -> Iterator[Line]:
    screw = gap.screw
    yield Line("thread", tr("Gap screw"), "", screw.label)
    yield Line("nut_length_mm", tr("Length of the nut"), "mm", screw.nut_length)
    yield Line("working_load_kn", tr("Working load on a screw"), "kN", screw.working / 1e3)
    yield Line("torque_nm", tr("Torque to close the gap under load"), "N*m", screw.torque / 1e3)
    yield Line(
        "rated_torque_nm", tr("Torque that the handwheel or the gap drive gives"), "N*m", screw.rated_torque / 1e3
    )
    if plate := gap.plate:
        yield Line("punch_mm", tr("Diameter that is punched out of the plate"), "mm", plate.diameter)
        yield Line("plate_mm", tr("Thickness of the plate"), "mm", plate.thickness)
        yield Line("least_breaking_kn", tr("Least load that breaks a plate"), "kN", plate.least / 1e3)
        yield Line("greatest_breaking_kn", tr("Greatest load that breaks a plate"), "kN", plate.greatest / 1e3)


def _mesh(mesh: Mesh) -> Iterator[Line]:
    small, large = mesh.pair.small, mesh.pair.large
    yield Line("module_mm", tr("Module"), "mm", small.module)
    yield Line("small_teeth", tr("Teeth of the smaller gear"), "", small.teeth)
    yield Line("large_teeth", tr("Teeth of the larger gear"), "", large.teeth)
    yield Line("shift", tr("Profile shift of each"), "", round(small.shift, 4))
    yield Line("width_mm", tr("Face width"), "mm", mesh.width)
    yield Line("steel", tr("Material"), "", steel_title(mesh.steel))


def _train(train: Train) -> Iterator[Line]:
    yield Line("motor_speed_rpm", tr("Speed of the motor"), "rpm", train.speed * RPM)
    yield Line("reducer_ratio", tr("Ratio of the reducer"), "", train.ratio)
    yield Line("reducer_torque_knm", tr("Rated output torque of the reducer"), "kN*m", train.reducer_torque / 1e6)
    yield Line("peak_torque_knm", tr("Output torque of the reducer at overload"), "kN*m", train.peak_torque / 1e6)
    yield Line("brake_torque_nm", tr("Torque of the brake, on the motor's shaft"), "N*m", train.brake_torque / 1e3)
    yield Line("stop_angle_deg", tr("Angle within which the rolls must stop"), "deg", math.degrees(train.stop_angle))


def _pinion(shaft: PinionShaft) -> Iterator[Line]:
    yield Line("diameter_mm", tr("Diameter of the pinion's shaft"), "mm", shaft.diameter)
    yield Line("bearing", tr("Bearings"), "", shaft.bearing.label)
    yield Line("span_mm", tr("Distance between its bearings"), "mm", shaft.span)


def _footing(bed: BedPlate, base: DriveBase | None) -> Iterator[Line]:
    """The tensions are what the bolts are to be tightened to, and what the floor must hold."""
    yield Line("top_mm", tr("Thickness of the bed's top"), "mm", bed.top)
    yield Line("flange_mm", tr("Thickness of the bed's flanges"), "mm", bed.flange)
    yield Line("frame_bolt_kn", tr("Minimum tension in a frame's bolt"), "kN", bed.on_frame.tension / 1e3)
    yield Line("foundation_bolt_kn", tr("Minimum tension in a foundation bolt"), "kN", bed.on_floor.tension / 1e3)
    if base:
        tension = base.hold(base.anchor).tension
        yield Line("drive_bolt_kn", tr("Minimum tension in a bolt of the drive's base"), "kN", tension / 1e3)


def _guides(guides: StockGuides) -> Iterator[Line]:
    yield Line("push_kn", tr("Push of the bank on a stock guide"), "kN", guides.push.force / 1e3)
    yield Line("leaf_mm", tr("Thickness of a leaf"), "mm", guides.leaf)
    yield Line("hanger_mm", tr("Thickness of a hanger"), "mm", guides.hanger)
    yield Line("bar_mm", tr("Side of the square bar"), "mm", guides.bar)


def element_lines(layout: Layout, rolls: Rolls) -> Iterator[tuple[str, str, list[Line]]]:
    """Each element's key, title and figures."""
    elements = layout.hardware
    if rolls.designed and elements.bearings:
        left, right = elements.bearings
        yield "bearings", tr("Bearings"), list(_bearing(right))
        if left != right:
            yield "left_bearings", tr("Bearings at the left end"), list(_bearing(left))
    if elements.gap:
        yield "gap", tr("Gap mechanism"), list(_gap(elements.gap))
    for mesh in filter(None, (elements.friction, elements.drive)):
        yield f"{mesh.name}_gears", mesh.title, list(_mesh(mesh))
    if elements.train:
        yield "drive", tr("Motor, reducer and brake"), list(_train(elements.train))
    if elements.pedestal:
        yield "pinion", tr("Pinion's shaft"), list(_pinion(elements.pedestal.shaft))
    if elements.bed:
        yield "bed", tr("Bed and bolts"), list(_footing(elements.bed, elements.base))
    if rolls.designed and elements.guides:
        yield "guides", tr("Stock guides"), list(_guides(elements.guides))


def element_figures(layout: Layout, rolls: Rolls) -> dict[str, dict[str, float | str]]:
    return {key: {line.key: line.value for line in lines} for key, _, lines in element_lines(layout, rolls)}
