"""The dimensions of a frame's front view, by kind of frame, and every size that its sheet must state."""

import math
from collections.abc import Iterator
from itertools import pairwise

from cadroll.drafting.model import Across, Annotation, BareText, Datum, Radius, Roughness, Tolerance
from cadroll.drafting.parts.frame_views import BEARING, SLIDING, size
from cadroll.geometry.profile import Point
from cadroll.geometry.regions import bounds, extreme
from cadroll.parts.frame.layers import CastPiece
from cadroll.parts.frame.model import CalenderFrame, CustomFrame, MillFrame
from cadroll.parts.frame.outline import Outline, guide_face
from cadroll.parts.frame.result import FrameVariant
from cadroll.parts.frame.seat import Seat
from cadroll.parts.frame.window import Window
from cadroll.standards.fits import grade_width

_MOST_CHAINED = 7
_LEVEL = "js10"  # of the sizes that must agree between a machine's two frames
_PARALLEL = 1e-4  # of a guide's length


def own_pieces(outline: Outline) -> list[CastPiece]:
    """Without the ties, which are parts of their own."""
    return [piece for piece in outline.pieces if not piece.member]


def seat_pitch_tolerance(seat: Seat) -> float:
    """Of the distance between the flanks that bear. A tenon is that much narrower than its slot, to lift off."""
    return grade_width(2 * seat.slot.start, 7)


def overall(outline: Outline) -> Iterator[Annotation]:
    """For reference, but for a mill frame's height: that is to the posts' tops, which are machined."""
    metal = [piece.silhouette for piece in own_pieces(outline)]
    left, low, right, high = bounds(metal)
    yield size("length", right - left, extreme(metal, (-1, 1e-9)), extreme(metal, (1, 1e-9)), "above", suffix="*")
    ends = extreme(metal, (1e-9, -1)), extreme(metal, (1e-9, 1))
    yield size("overall height", high - low, *ends, "right", suffix="" if outline.seat else "*")


def sole(outline: Outline, side: int = 1) -> Point:
    """The outer corner under the right foot, or the left one."""
    foot = max(outline.feet, key=lambda foot: side * foot.x)
    return foot.x + side * foot.length / 2, foot.bottom


def inner_faces(outline: Outline) -> tuple[dict[float, float], dict[float, float]]:
    """Of a mill's or a calender's members: each upright one's x, with a y on it; and each level one's y, with an x."""
    upright, level, scheme = dict[float, float](), dict[float, float](), outline.casting.scheme
    for bar, member in enumerate(scheme.members):
        if not scheme.is_tie(member):
            line, length = scheme.line(bar)
            x, y = (round(place, 6) for place in line.at(length / 2, outline.casting.faces[bar].left))
            if abs(math.cos(line.angle)) < 1e-6:
                upright[x] = min(y, upright.get(x, y))
            else:
                level[y] = min(x, level.get(y, x))
    return upright, level


def members(outline: Outline) -> Iterator[Annotation]:
    """Each by its inner face, from the sole or about the middle line; its section gives the rest."""
    (upright, level), (left, floor) = inner_faces(outline), sole(outline, -1)
    yield from (size("", y - floor, (left, floor), (x, y), "left") for y, x in level.items())
    for x, y in upright.items():
        if -x not in upright:
            yield size("", abs(x), (x, y), (0, floor), "below")
        elif x > 0:
            yield size("window", 2 * x, (-x, upright[-x]), (x, y), "below")
    first, last = sorted(foot.x for foot in outline.feet)[:: len(outline.feet) - 1]
    ends = (first, floor), (last, floor)
    yield size("feet", last - first, *ends, "below", chain="feet")
    if abs(first + last) > 0.01:
        yield size("", abs(last), (0, floor), ends[1], "below", chain="feet")


def scheme_sizes(variant: FrameVariant) -> Iterator[Annotation]:
    """The sizes between axes, as the design file gives them."""
    frame, at = variant.frame, variant.scheme.structure.nodes
    if isinstance(frame, CustomFrame):
        yield from (BareText(point, str(number)) for number, point in enumerate(at.values(), 1))
        for axis, side in enumerate(("below", "left")):
            outermost = {round(point[axis], 2): point for point in sorted(at.values(), key=lambda p: -p[1 - axis])}
            points = [outermost[level] for level in sorted(outermost)]
            steps = [later[axis] - earlier[axis] for earlier, later in pairwise(points)]
            if steps and (len(steps) > _MOST_CHAINED or min(steps) < sum(steps) / 25):
                points = [points[0], points[-1]]
            for start, end in pairwise(points):
                yield size("", end[axis] - start[axis], start, end, "left" if side == "left" else "below")
        return
    lowest = "foot" if "foot_left" in at else "base"
    yield size("span", frame.span, at[f"{lowest}_left"], at[f"{lowest}_right"], "below")
    yield size("height", frame.height, at["base_left"], at["top_left"], "left")
    if isinstance(frame, MillFrame):
        yield size("roll axis", frame.height / 2, at["base_right"], at["load_right"], "right")
        if frame.legs:
            yield size("legs", frame.legs, at["foot_left"], at["base_left"], "left")
        if frame.tie_offset:
            centroid = at["top_left"][0], frame.height + frame.tie_offset
            yield size("tie_offset", frame.tie_offset, at["top_left"], centroid, "left")
        return
    yield size("head_height", frame.head_height, at["nose"], at["top_left"], "left")
    yield size("overhang", frame.overhang, at["nose"], at["base_left"], "below")
    yield size("roll axis", frame.upper_axis, at["base_right"], at["load_right"], "right")
    if frame.tie:
        yield size("tie_level", frame.tie_axis, at["base_right"], at["tie_right"], "right")


def scheme_required(variant: FrameVariant) -> dict[str, float]:
    frame = variant.frame
    if isinstance(frame, CustomFrame):
        return {
            f"node {number} {'xy'[axis]}": point[axis]
            for number, point in enumerate(frame.nodes.values(), 1)
            for axis in (0, 1)
        }
    keys = ("span", "height", "legs", "tie_offset", "head_height", "overhang")
    sizes = {key: float(value) for key in keys if (value := getattr(frame, key, 0))}
    return sizes | ({"tie_level": frame.tie_axis} if isinstance(frame, CalenderFrame) and frame.tie else {})


def corner(variant: FrameVariant, outline: Outline) -> Iterator[Annotation]:
    """The radius of one inner corner; a note says that all are alike."""
    radius = variant.corner_radius_mm
    joints = outline.casting.joints.values()
    fillets = [edge for prism in joints for edge in prism.profile.edges if edge.centre and edge.sweep < 0]
    if fillets and (fillet := max(fillets, key=lambda edge: (round(edge.middle[1], 3), edge.middle[0]))).centre:
        angle = math.atan2(fillet.middle[1] - fillet.centre[1], fillet.middle[0] - fillet.centre[0])
        yield Radius(fillet.centre, radius, angle, abs(fillet.sweep) / 3, value=radius, name="corner_radius")


def footing(outline: Outline, datum: str) -> Iterator[Annotation]:
    foot = min(outline.feet, key=lambda foot: foot.x)
    left, right = foot.x - foot.length / 2, foot.x + foot.length / 2
    yield size("foot thickness", foot.top - foot.bottom, (left, foot.bottom), (left, foot.top), "left", close=True)
    yield Roughness((left, foot.bottom), (right, foot.bottom), "below", BEARING)
    if outline.window:
        right, floor = sole(outline)
        yield Datum((right - foot.length, floor), (right, floor), "below", datum)


def _tolerance(length: float) -> float:
    return min((step for step in (0.02, 0.05, 0.1, 0.2, 0.5) if step >= _PARALLEL * length), default=1.0)


def mill(outline: Outline, window: Window, seat: Seat, datum: str) -> Iterator[Annotation]:
    (low, top), axis = window.guides, window.roll_axes[0][1]
    (left, _), (right, _) = guide_face(outline.rails[0])
    (pad_face, pad_low), (_, pad_top) = sorted(guide_face(outline.rails[2]), key=lambda point: point[1])
    yield Across((right / 5, low), (right / 5, top), 0.7 * right, value=top - low, name="guides", fit="H9")
    foot, flanks = sole(outline), ((-seat.slot.start, seat.top), (seat.slot.start, seat.top))
    yield size("guide level", low - foot[1], foot, (right, low), "right", fit=_LEVEL)
    yield size("screw axis", axis - foot[1], foot, outline.screws[0].end, "right", fit=_LEVEL)
    yield size("slots", 2 * seat.slot.start, *flanks, "above", deviations=(0, -seat_pitch_tolerance(seat)))
    yield size("pad", pad_face - flanks[0][0], flanks[0], (pad_face, pad_top), "above", fit=_LEVEL)
    yield Roughness((left, low), (right, low), "above", SLIDING)
    yield Roughness((pad_face, pad_low), (pad_face, pad_top), "right", BEARING)
    yield Tolerance((left, low), (right, low), "above", "parallel", _tolerance(right - left), datum)
    boss, outer = outline.bosses[0], outline.screws[0].end[0] - outline.bosses[0].rise
    ends = (outer, axis - boss.length / 2), (outer, axis + boss.length / 2)
    yield size("block length", boss.length, *ends, "right", close=True, chain="boss")


def calender(frame: CalenderFrame, outline: Outline, window: Window, datum: str) -> Iterator[Annotation]:
    (left, right), (offset, _, middle, _) = window.guides, window.roll_axes
    low, high = sorted(y for _, y in guide_face(outline.rails[0]))
    (start, floor), (end, _) = guide_face(outline.rails[2])
    first, last = sorted(y for _, y in guide_face(outline.rails[1]))
    level, centres = min(max(middle[1] - frame.centres / 5, first), last), frame.centres
    yield Across((left, level), (right, level), centres / 10, value=right - left, name="guides", fit="H9")
    roof, x = guide_face(outline.rails[3])[0][1], (start + min(end, offset[0])) / 2
    yield Across((x, floor), (x, roof), (x - start) / 2, value=roof - floor, name="head guides", fit="H9")
    foot, screw = sole(outline), next(bore for bore in outline.screws if bore.start[1] == bore.end[1])
    yield size("head guide level", floor - foot[1], foot, (end, floor), "right", fit=_LEVEL)
    yield size("screw axis", screw.end[1] - foot[1], foot, screw.start, "right", fit=_LEVEL)
    yield Roughness((right, low), (right, high), "left", SLIDING)
    yield Roughness((start, floor), (end, floor), "above", SLIDING)
    yield Tolerance((right, low), (right, high), "left", "perpendicular", _tolerance(high - low), datum)
    boss = outline.bosses[0]
    top = outline.screws[0].end[1] - boss.rise
    yield size(
        "block length", boss.length, (-boss.length / 2, top), (boss.length / 2, top), "above", close=True, chain="boss"
    )


def casting_required(variant: FrameVariant, outline: Outline) -> dict[str, float]:
    """Beyond the sections."""
    left, low, right, high = bounds([piece.silhouette for piece in own_pieces(outline)])
    sizes = {
        "length": right - left,
        "overall height": high - low,
        "width": max(piece.width for piece in own_pieces(outline)),
    }
    if variant.scheme.corners:
        sizes["corner_radius"] = variant.corner_radius_mm
    if outline.feet:
        sizes["bolt hole"] = outline.feet[0].hole
    if window := outline.window:
        boss = outline.bosses[0]
        sizes |= {
            "guides": window.guides.end - window.guides.start,
            "guide width": window.guide_width,
            "screw": window.screw_diameter,
            "boss": boss.diameter,
            "boss rise": boss.rise,
            "block length": boss.length,
        }
    if seat := outline.seat:
        sizes |= {
            "slots": 2 * seat.slot.start,
            "slot": seat.slot.end - seat.slot.start,
            "slot depth": seat.top - seat.floor,
            "cap depth": seat.top - seat.root,
            "cap width": seat.width,
            "stud": seat.stud,
        }
    return sizes


def located_faces(outline: Outline) -> dict[str, list[float]]:
    """Those that the front view must place: the sole, the members' inner faces, and all that is machined."""
    if not (window := outline.window):
        return {}
    upright, level = inner_faces(outline)
    faces = {"x": [*upright], "y": [sole(outline)[1], *level]}
    for (x0, y0), (x1, _) in map(guide_face, outline.rails):
        faces["x" if abs(x1 - x0) < 1e-6 else "y"].append(x0 if abs(x1 - x0) < 1e-6 else y0)
    faces["y"].append(window.roll_axes[0][1])
    if seat := outline.seat:
        faces["x"] += [-seat.slot.start, seat.slot.start]
        faces["y"].append(seat.top)
    return faces
