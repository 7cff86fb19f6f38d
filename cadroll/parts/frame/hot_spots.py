"""The places where a frame may crack. Every point of the solid belongs to the first that takes it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from cadroll.geometry.figures import Disc
from cadroll.geometry.prisms import Prism
from cadroll.geometry.profile import Edge
from cadroll.geometry.regions import fine_region, region
from cadroll.i18n import mark, tr
from cadroll.mechanics.tetrahedra.model import Zone
from cadroll.parts.frame.demands import Designs
from cadroll.parts.frame.mould import PinnedTie
from cadroll.parts.frame.outline import Outline
from cadroll.parts.frame.peaks import BORE, CAST_FILLET, CAST_HOLE, MACHINED_FILLET, PIN_BORE, PLAIN, Notch
from cadroll.parts.frame.seat import STUD_HOLE, Seat
from cadroll.parts.frame.solid_loads import COLLAR, FRAME, SIDES, TIE
from cadroll.parts.frame.threads import CLEARANCE_HOLES

_TITLES = {
    "bore": mark("screw bore"),
    "boss": mark("screw boss"),
    "slot": mark("root of the cap's slot"),
    "stud_hole": mark("stud's hole"),
    "cap": mark("cap's seat"),
    "tenon": mark("root of the cap's tenon"),
    "head": mark("cap's head"),
    "eye": mark("tie's eye"),
    "lug_bore": mark("bore of a lug"),
    "lug": mark("lug"),
    "corner": mark("inner corner"),
    "core_hole": mark("core hole"),
    "foot": mark("foot"),
    "guide": mark("end of a guide or a pad"),
    "recess": mark("recess or core"),
    "step": mark("change of width"),
}
_FOOT = 0.25  # of a cast fillet's radius: its peak may lie so far past its ends
_BESIDE = 0.05  # of a notch's radius: how far from it a point still counts as on it


class Place(NamedTuple):
    """One of the places of a `spot`. With no `wall` it has its member's. A `fitting` can grow to relieve it."""

    spot: str
    zone: Zone
    notch: Notch
    radius: float
    wall: float = 0.0
    fitting: str = ""


def spot_title(spot: str, solved: Designs) -> str:
    return tr(_TITLES[spot]) if spot in _TITLES else solved.analysis.scheme.title(spot)


def _zone(body: int, area: Geometry, within: float = math.inf) -> Zone:
    return Zone(body, shapely.get_coordinates(area.convex_hull).round(6).tolist(), within)


def _on_arc(body: int, edge: Edge, within: float = math.inf) -> Zone:
    return _zone(
        body, shapely.LineString(edge.at(np.linspace(0, 1, 5))).buffer(_FOOT * edge.radius, quad_segs=2), within
    )


def _hollow_arcs(prism: Prism) -> list[Edge]:
    way = 1 if prism.region.exterior.is_ccw else -1
    return [edge for edge in prism.profile.edges if edge.centre and edge.sweep * way < 0]


def _round(body: int, hole: Disc) -> Zone:
    return _zone(body, shapely.Point(hole.centre).buffer((1 + 2 * _BESIDE) * hole.diameter / 2, quad_segs=4))


def _bosses(outline: Outline) -> Iterator[Place]:
    for boss in outline.bosses:
        casting, radius = outline.casting, boss.bore.diameter / 2
        key, wall = f"boss.{casting.bars[boss.bar].start}", boss.width / 2 - radius
        bore = _zone(
            FRAME, fine_region(boss.bore.profile).buffer(_BESIDE * radius, join_style="mitre"), (1 + _BESIDE) * radius
        )
        yield Place("bore", bore, BORE, radius, wall, key)
        line, collar = casting.scheme.line(boss.bar).axes, COLLAR * boss.bore.diameter
        (outer, inner), half = casting.faces[boss.bar], boss.length / 2 - _BESIDE * boss.radius
        faced = fine_region(line.strip((-collar, collar), (inner - _BESIDE * radius, inner + 0.1)))
        yield Place("bore", _zone(FRAME, faced, collar), BORE, radius, wall, key)
        block = line.strip((-half, half), (outer - boss.rise - 1, inner + 1))
        yield Place("boss", _zone(FRAME, fine_region(block)), CAST_FILLET, boss.radius, wall, key)


def _seats(seat: Seat) -> Iterator[Place]:
    (near, far), radius, wall = seat.slot, seat.radius, min(seat.end - seat.face, seat.width)
    reach, hole = (1 + _BESIDE) * radius, (1 + _BESIDE) * seat.stud / 2

    def both(body: int, xs: tuple[float, float], ys: tuple[float, float], within: float = math.inf) -> Iterator[Zone]:
        return (_zone(body, shapely.box(side * xs[0], ys[0], side * xs[1], ys[1]), within) for side in SIDES.values())

    slot = both(FRAME, (near - reach, far + reach), (seat.floor - _FOOT * radius, seat.top + 0.1))
    thread = both(
        FRAME,
        (seat.stud_axis - hole, seat.stud_axis + hole),
        (seat.floor - STUD_HOLE * seat.stud - 0.1, seat.floor + 0.1),
        hole,
    )
    yield from (Place("stud_hole", zone, BORE, seat.stud / 2, wall, "seat") for zone in thread)
    yield from (Place("slot", zone, MACHINED_FILLET, radius, wall, "seat") for zone in slot)
    for zone in both(FRAME, (seat.face - 0.1, seat.end + 0.1), (seat.root + 0.1, seat.top + 0.1)):
        yield Place("cap", zone, PLAIN, wall, wall, "seat")
    clearance = (1 + _BESIDE) * CLEARANCE_HOLES[seat.stud] / 2
    for zone in both(
        TIE,
        (seat.stud_axis - clearance, seat.stud_axis + clearance),
        (seat.top + reach, seat.head_top + 0.1),
        clearance,
    ):
        yield Place("stud_hole", zone, BORE, clearance, wall, "neck")
    for zone in both(TIE, (seat.face, seat.end + 0.1), (seat.floor, seat.top + reach)):
        yield Place("tenon", zone, MACHINED_FILLET, radius, wall, "seat")
    # Short of the post, the head's waist is as high as the bar lets it be, and no deeper neck relieves it.
    heights = seat.floor - wall - seat.head_top, seat.head_top + 0.1
    for start, end, fitting in ((seat.head_start + 0.1, seat.face + radius, ""), (seat.face, seat.end + 0.1, "neck")):
        for zone in both(TIE, (start, end), heights):
            yield Place("head", zone, CAST_FILLET, seat.face - seat.head_start, wall, fitting)


def _pins(link: PinnedTie, width: float) -> Iterator[Place]:
    for centre in link.pins:
        bore, wall = Disc(centre, link.pin), (link.lug_width - width) / 2
        yield Place("eye", _round(TIE, bore), PIN_BORE, link.pin / 2, fitting="eye")
        yield Place("lug_bore", _round(FRAME, bore), PIN_BORE, link.pin / 2, wall, "lug")
        (x, y), reach = centre, link.eye / 2
        yield Place(
            "lug",
            _zone(FRAME, shapely.box(x - reach, y - reach, x + reach, y + reach).buffer(0.1)),
            PLAIN,
            reach,
            wall,
            "lug",
        )


def _fillets(outline: Outline) -> Iterator[Place]:
    casting = outline.casting
    for joint in casting.joints.values():
        yield from (Place("corner", _on_arc(FRAME, edge), CAST_FILLET, edge.radius) for edge in _hollow_arcs(joint))
    for foot, stand in zip(outline.feet, outline.stands, strict=True):
        plate = shapely.box(foot.x - foot.length / 2, foot.bottom, foot.x + foot.length / 2, foot.top)
        radius = min(edge.radius for edge in _hollow_arcs(stand))
        yield from (
            Place("foot", _zone(FRAME, area.buffer(0.1, quad_segs=1)), CAST_FILLET, radius)
            for area in (plate, stand.region)
        )
    for body, piece in enumerate(outline.pieces):
        for prism in piece.prisms:
            if prism.cut and isinstance(prism.loop, Disc) and prism.loop.diameter == casting.core_hole:
                yield Place("core_hole", _round(body, prism.loop), CAST_HOLE, casting.core_hole / 2)
            elif prism in outline.rails or any(prism in link.lugs for link in outline.links):
                spot = "guide" if prism in outline.rails else "lug"
                yield from (
                    Place(spot, _on_arc(body, edge, prism.high + 0.1), CAST_FILLET, edge.radius)
                    for edge in _hollow_arcs(prism)
                )
        for pocket in (prism for prism in piece.prisms if prism in piece.rounded):
            area = region(pocket.loop).buffer(_FOOT * casting.floor_radius, quad_segs=1)
            yield Place("recess", _zone(body, area, pocket.high + 0.1), CAST_FILLET, casting.floor_radius)
        for cove in piece.coves:
            yield Place(
                "step",
                _zone(body, cove.region((1 + _FOOT) * cove.blend.run).buffer(0.1, quad_segs=1)),
                CAST_FILLET,
                cove.blend.radius,
            )


def places_of(solved: Designs, outline: Outline) -> list[Place]:
    """The last are the plain lengths of the members: each bar's, and then whatever is left of each body."""
    scheme, found = solved.analysis.scheme, list(_bosses(outline))
    found += _seats(outline.seat) if outline.seat else ()
    for link in outline.links:
        found += _pins(link, solved.shapes["tie"].sizes.width)
    found += _fillets(outline)
    for bar, member in enumerate(scheme.members):
        (line, length), height = scheme.line(bar), solved.shapes[member].height
        if member != "tie":
            found.append(
                Place(
                    member,
                    _zone(FRAME, fine_region(line.strip((0, length), (-1.2 * height, 1.2 * height)))),
                    PLAIN,
                    height,
                )
            )
    rest = (("post", FRAME), ("tie", TIE))[: len(outline.pieces)]
    return [*found, *(Place(member, Zone(body), PLAIN, solved.shapes[member].height) for member, body in rest)]
