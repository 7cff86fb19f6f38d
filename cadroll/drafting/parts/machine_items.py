"""The machine's positions: its fittings sorted into those that are alike, as made, standard or bought."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace

from cadroll.drafting.context import figure
from cadroll.drafting.metals import material_title
from cadroll.drafting.model import ListedPart
from cadroll.geometry.figures import Disc, Loop
from cadroll.geometry.prisms import Cylinder, Prism
from cadroll.i18n import current_language, tr
from cadroll.parts.machine.fittings import KINDS, Fitting, along_z, area_of
from cadroll.parts.machine.layout import Layout
from cadroll.parts.machine.result import MachineResult

# The standard that each is ordered to, in English and in Russian. From memory.
_HEXAGON_BOLT = {"en": "ISO 4017", "ru": "ГОСТ 7798"}
_STANDARDS = {
    "key": {"en": "DIN 6885", "ru": "ГОСТ 23360"},
    "anchor": {"en": "DIN 529", "ru": "ГОСТ 24379.1"},
    "carrier_bolt": {"en": "DIN 609", "ru": "ГОСТ 7817"},
    **dict.fromkeys(("plate_screw", "pedestal_bolt", "frame_bolt", "holder_bolt"), _HEXAGON_BOLT),
}
_BEARINGS = ("roller_bearing", "pinion_bearing")
# These are alike however they lie, if their steps are.
_ROUND = ("dowel", "bush", "screw", "nut", "breaker", "breaker_ring", "handwheel", "gear_plate", "pinion_bush", "pin")
_SECTIONS = ("assembly", "part", "standard", "bought")


@dataclass(frozen=True)
class Position:
    """`key` names its faces in the views."""

    key: str
    part: ListedPart
    fittings: Sequence[Fitting] = ()


def own_bores(fitting: Fitting, layout: Layout) -> list[Prism | Cylinder]:
    """Without the holes for the dowels, which are drilled at assembly."""
    dowels = {
        piece.loop
        for item in layout.fittings
        if item.kind == "dowel"
        for piece in item.pieces
        if isinstance(piece, Prism)
    }
    return [bore for bore in fitting.bores if not (isinstance(bore, Prism) and bore.loop in dowels)]


def _shape(fitting: Fitting, layout: Layout) -> Hashable:
    """Equal for fittings that are one part."""
    bodies = (*fitting.pieces, *own_bores(fitting, layout))
    if fitting.kind in _ROUND:
        return fitting.material, *(round(body.volume, 1) for body in bodies)
    (left, low, _, _), near = area_of(bodies[0]).bounds, along_z(bodies[0])[0]

    def corners(loop: Loop) -> Iterator[float]:
        for corner in (loop.profile if isinstance(loop, Disc) else loop).corners:
            yield from (corner.x - left, corner.y - low)

    places = (
        (*corners(body.loop if isinstance(body, Prism) else body.profile), *(z - near for z in along_z(body)))
        for body in bodies
    )
    return frozenset(tuple(round(size, 2) for size in place) for place in places)


def _bolt_length(kind: str, length: float) -> int:
    """A fitted bolt must not reach the barrel, nor a plate's screw its hole's bottom. The others may stand through."""
    if kind in ("carrier_bolt", "plate_screw"):
        return math.floor(length) if kind == "carrier_bolt" else 2 * math.floor(length / 2)
    step = 5 if length <= 70 else 10 if length <= 160 else 20
    return step * math.ceil(length / step)


def _ordered_as(fitting: Fitting) -> str:
    """A standard or a bought item's name, with the size and the standard to order it by."""
    name, shank = f"{fitting.title} {fitting.label}".strip(), fitting.pieces[-1]
    if fitting.kind not in ("key", "anchor") and fitting.kind in _STANDARDS:
        length = round(math.dist(shank.start, shank.end) if isinstance(shank, Cylinder) else shank.high - shank.low, 6)
        name += f"×{_bolt_length(fitting.kind, length)}"
    return f"{name} {_STANDARDS[fitting.kind][current_language()]}" if fitting.kind in _STANDARDS else name


def _fittings(layout: Layout) -> Iterator[Position]:
    for kind, sort in KINDS.items():
        made = sort.metal != "bought" and kind not in _STANDARDS
        groups: dict[Hashable, list[Fitting]] = defaultdict(list)
        for fitting in (fitting for fitting in layout.fittings if fitting.kind == kind):
            groups[_shape(fitting, layout) if made else _ordered_as(fitting)].append(fitting)
        for index, alike in enumerate(groups.values(), 1):
            first, key = alike[0], kind + f"-{index}" * (index > 1)
            material = first.material or (tr(sort.material) if sort.material else "")
            if made:
                part = ListedPart(0, first.title, len(alike), material, f"machine-{key.replace('_', '-')}")
            elif kind in _STANDARDS or kind in _BEARINGS:
                part = ListedPart(0, _ordered_as(first), len(alike), material, section="standard")
            else:
                part = ListedPart(0, _ordered_as(first), len(alike), section="bought")
            yield Position(key, part, alike)


def _designed(machine: MachineResult) -> Iterator[Position]:
    """The parts that have tables of their own in the design file."""
    layout, items = machine.layout, {item.name: item for item in machine.items}
    if rolls := layout.rolls:
        built_up = rolls.outline.seats is not None
        material = material_title(rolls.roll.material) if rolls.designed and not built_up else ""
        yield Position(
            "roll", ListedPart(0, tr("Roll"), len(layout.axes), material, "roll", "assembly" if built_up else "part")
        )
    if housing := layout.housing:
        for tie, count in Counter(bool(piece.member) for piece in housing.outline.pieces).items():
            key, material = "tie" if tie else "frame", material_title(housing.frame.frame.material_of(tie))
            title = tr("Frame") if not tie else tr("Housing cap") if housing.is_mill else tr("Cross tie")
            yield Position(key, ListedPart(0, title, 2 * count, material, "frame-tie" if tie else "frame"))
    if layout.stand:
        yield Position("head", ListedPart(0, items["head"].title, items["head"].count, "", "head", "assembly"))


def _unions(layout: Layout) -> Iterator[Position]:
    """What closes the rolls' bores. They are bought to suit the coolant, and are not in the solid."""
    for end in layout.rolls.outline.ends if layout.rolls else ():
        if end.duty:
            size = (
                f"M{figure(end.tapped.diameter)}×{figure(end.tapped.pitch)}" if end.tapped else f"⌀{figure(end.bore)}"
            )
            name = f"{tr('Rotary union') if end.duty == 'union' else tr('Plug')} {size}"
            yield Position(f"{end.duty} {end.side}", ListedPart(0, name, len(layout.axes), section="bought"))


def _tie_fixings(layout: Layout) -> Iterator[Position]:
    """Two to each frame's cap or tie. They are not in the solid, and the frame's sheets say what metal they are of."""
    if not (housing := layout.housing):
        return
    if seat := housing.outline.seat:
        yield Position("stud", ListedPart(0, tr("Stud M{size}, with a nut", size=seat.stud), 4, section="standard"))
    for link in housing.outline.links:
        name = tr("Pin ⌀{size} × {length}", size=figure(link.pin), length=figure(link.lug_width))
        yield Position("tie pin", ListedPart(0, name, 4, section="bought"))


def positions_of(machine: MachineResult) -> list[Position]:
    """Numbered in the order of a specification."""
    found = [*_designed(machine), *_fittings(machine.layout), *_tie_fixings(machine.layout), *_unions(machine.layout)]
    found.sort(key=lambda position: _SECTIONS.index(position.part.section))
    return [replace(each, part=replace(each.part, position=number)) for number, each in enumerate(found, 1)]
