"""The cap of a mill frame's post, cut through its slot and its stud's hole."""

import math
from collections.abc import Iterator

from cadroll.drafting.model import Annotation, Line, Region, Roughness, Shape, View
from cadroll.drafting.parts.frame_views import FITTED, size
from cadroll.drafting.turned import metric
from cadroll.geometry.figures import box, fitted
from cadroll.geometry.profile import Corner
from cadroll.parts.frame.seat import STUD_HOLE, THREAD, Seat
from cadroll.parts.frame.threads import stress_area


def stud_pitch(stud: int) -> float:
    """The coarse one, back from the stress area that the stud is checked with."""
    return round((stud - math.sqrt(4 * stress_area(stud) / math.pi)) / 0.9382, 2)


def _shapes(seat: Seat) -> Iterator[Shape]:
    (near, far), middle, radius, over = seat.slot, seat.stud_axis, seat.radius, seat.top + 1
    mouth = (far, seat.top - radius), (far + radius + 1, over), (near - radius - 1, over), (near, seat.top - radius)
    slot = fitted([Corner(near, seat.floor, radius), Corner(far, seat.floor, radius), *(Corner(*at) for at in mouth)])
    half, bottom = metric(seat.stud, stud_pitch(seat.stud), inside=True).minor / 2, seat.floor - STUD_HOLE * seat.stud
    corners = box(middle - half, bottom, middle + half, seat.floor + 1)
    hole = fitted(Corner(x, y, 0.3 * seat.stud * (y == bottom)) for x, y in corners)
    yield Region(box(seat.face, seat.root, seat.end, seat.top), [slot, hole])
    end, major = seat.floor - THREAD * seat.stud, seat.stud / 2
    yield from (Line([(x, seat.floor), (x, end)], "thin") for x in (middle - major, middle + major))
    yield Line([(middle - major, end), (middle + major, end)])
    yield Line([(middle - half, seat.floor), (middle + half, seat.floor)])
    yield Line([(middle, bottom), (middle, seat.top)], "centre")


def _sizes(seat: Seat) -> Iterator[Annotation]:
    (near, far), middle, half, lip = seat.slot, seat.stud_axis, seat.stud / 2, seat.top - seat.radius
    yield size("slot", far - near, (near, lip), (far, lip), "above", fit="H7")
    yield size("slot depth", seat.top - seat.floor, (far, seat.floor), (seat.end, seat.top), "right")
    yield size("cap depth", seat.top - seat.root, (seat.end, seat.root), (seat.end, seat.top), "right")
    end, bottom = seat.floor - THREAD * seat.stud, seat.floor - STUD_HOLE * seat.stud
    yield size("stud", seat.stud, (middle - half, end), (middle + half, end), "below", prefix="M", suffix="-6H")
    yield size("", seat.floor - end, (middle - half, end), (near, seat.floor), "left")
    yield size("stud depth", seat.floor - bottom, (middle, bottom), (near, seat.floor), "left")
    yield Roughness((seat.face, seat.top), (near - seat.radius, seat.top), "above", FITTED)
    yield Roughness((far, seat.floor + seat.radius), (far, lip), "left", FITTED)
    yield Roughness((far + seat.radius, seat.top), (seat.end, seat.top), "above", FITTED)


def seat_view(seat: Seat, title: str) -> View:
    """Of the post at +x."""
    return View(list(_shapes(seat)), list(_sizes(seat)), title=title, least_scale=45 / (seat.end - seat.face))
