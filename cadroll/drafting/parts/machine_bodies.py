"""The sheets of the machine's cast and welded fittings. Each function gives the fields of a `Drawing`."""

from collections.abc import Callable, Iterator
from typing import Any

from cadroll.drafting.context import figure
from cadroll.drafting.metals import Metal, grade
from cadroll.drafting.model import DIAMETER
from cadroll.drafting.outlines import outline_view
from cadroll.drafting.parts.machine_items import own_bores
from cadroll.drafting.prismatic import Fitted, Hole, PrismaticPart
from cadroll.drafting.slabs import Axis
from cadroll.geometry.figures import Disc
from cadroll.geometry.prisms import Cylinder, Prism
from cadroll.i18n import tr
from cadroll.parts.machine.fittings import Fitting
from cadroll.parts.machine.layout import Layout

Fields = dict[str, Any]
_SLIDING, _SEATED = 1.6, 6.3  # Ra, µm


def _prisms(fitting: Fitting) -> list[Prism]:
    return [piece for piece in fitting.pieces if isinstance(piece, Prism)]


def _holes(fitting: Fitting, layout: Layout) -> Iterator[Hole]:
    """One that is no wider than its bolt is tapped for it, or reamed if the bolt is a fitted one."""
    shanks = [item.pieces[-1] for item in layout.fittings if item.kind.endswith("_bolt")]
    tapped = {(each.start[0], each.z, each.diameter) for each in shanks if isinstance(each, Cylinder)}
    reamed = {each.loop for each in shanks if isinstance(each, Prism)}
    for bore in own_bores(fitting, layout):
        if isinstance(bore, Cylinder):
            threaded, size = (bore.start[0], bore.z, bore.diameter) in tapped, figure(bore.diameter)
            yield Hole(bore, f"M{size}-6H" if threaded else DIAMETER + size)
        elif isinstance(bore.loop, Disc):
            yield Hole(bore, DIAMETER + figure(bore.loop.diameter) + "H7" * (bore.loop in reamed))


def _bore(fitting: Fitting) -> Disc:
    (bore,) = _prisms(fitting)[0].holes
    assert isinstance(bore, Disc)
    return bore


def _cast(part: PrismaticPart, metal: Metal, paper: float, *notes: str) -> Fields:
    wording = tr("Holes: Ra {value}. Casting radii R3 to R5.", value=_SEATED)
    return (
        part.fields(paper)
        | metal.fields()
        | {"notes": [*notes, wording], "as_cast": True, "casting_size": part.largest}
    )


def _cast_steel() -> Metal:
    text = tr("Normalise, to a yield strength of at least 300 MPa. No cracks, cold shuts or cavities.")
    return grade("cast-steel-45L").noting(text)


def _chock(fitting: Fitting, layout: Layout) -> Fields:
    prisms, housing = _prisms(fitting), layout.housing
    assert housing
    left, low, right, high = prisms[0].region.bounds
    # A calender's upright stack slides between the posts; every other chock slides level.
    upright = not housing.is_mill and _bore(fitting).centre != housing.window.roll_axes[0]
    guided = Fitted("x", left, right, "d9") if upright else Fitted("y", low, high, "d9")
    finishes = {(guided.axis, place): _SLIDING for place in (guided.start, guided.end)}
    holes = list(_holes(fitting, layout))
    part = PrismaticPart(
        prisms, "plan" if upright else "left", holes, _bore(fitting), fitted=[guided], finishes=finishes
    )
    notes = [tr("The bore is parallel to the sliding faces within 0.05 mm in 100.")]
    if holes:
        notes.append(tr("Ream the holes for the fitted bolts with the head carrier."))
    if len(own_bores(fitting, layout)) < len(fitting.bores):
        notes.append(tr("Drill and ream for the dowels at assembly, with the middle roll level."))
    return part.fields(55) | _cast_steel().fields() | {"notes": notes, "casting_size": part.largest}


def _pedestal(fitting: Fitting, layout: Layout) -> Fields:
    prisms, bore = _prisms(fitting), _bore(fitting)
    sole = prisms[0].region.bounds[1]
    height = Fitted("y", sole, bore.centre[1], "js9")
    holes = list(_holes(fitting, layout))
    part = PrismaticPart(prisms, "plan", holes, bore, fitted=[height], finishes={("y", sole): _SEATED})
    notes = (
        tr("The bore is parallel to the sole within 0.05 mm in 100."),
        tr("Spot-face the holes for the bolts' heads."),
    )
    return _cast(part, _cast_steel(), 70, *notes)


def _plinth(fitting: Fitting, layout: Layout) -> Fields:
    """The bed, or the drive's base. What is machined is its underside, and each top that something stands on."""
    prisms = _prisms(fitting)
    floor = min(prism.region.bounds[1] for prism in prisms)
    holes = list(_holes(fitting, layout))
    flange = min(hole.body.end[1] for hole in holes if isinstance(hole.body, Cylinder))
    tops = {round(prism.region.bounds[3], 6) for prism in prisms} - {round(flange, 6)}
    finishes: dict[tuple[Axis, float], float] = {("y", level): _SEATED for level in (floor, *sorted(tops))}
    metal = grade("grey-iron-SCh20").noting(
        tr("Relieve the casting's stress before machining. No cracks, cold shuts or cavities."),
        tr("Tensile strength at least 200 MPa."),
    )
    notes = (
        tr("Machined faces are flat and parallel within 0.1 mm in 1000."),
        tr("Spot-face the holes for the bolts' heads."),
    )
    return _cast(PrismaticPart(prisms, "plan", holes, finishes=finishes), metal, 130, *notes)


def _weld_note(prisms: list[Prism]) -> str:
    """Our own rule for the leg."""
    thinnest = min(min(p.high - p.low, p.region.bounds[2] - p.region.bounds[0]) for p in prisms)
    return tr(
        "Weld all round at each joint, with fillets of leg {leg} mm, to ISO 5817 level C.",
        leg=max(round(0.7 * thinnest), 3),
    )


def _guide_bar(fitting: Fitting, layout: Layout) -> Fields:
    prisms = _prisms(fitting)
    notes = [_weld_note(prisms), tr("Drill it with the frames and the stock guides, for their screws, at assembly.")]
    return PrismaticPart(prisms, "left").fields(70) | grade("structural-steel").fields() | {"notes": notes}


def _stock_guide(fitting: Fitting, layout: Layout) -> Fields:
    (leaf,) = _prisms(fitting)
    left, _, _, top = leaf.region.bounds
    view, table = outline_view(leaf.profile, (), layout.axes, (left, top), "", 50)
    notes = [
        tr("Plate {thickness} mm thick.", thickness=figure(leaf.high - leaf.low)),
        tr("Fit the arcs to the rolls at assembly, 1 mm clear of them."),
    ]
    return grade("structural-steel").fields() | {"views": [view], "tables": [table], "notes": notes}


def _carrier(fitting: Fitting, layout: Layout) -> Fields:
    prisms, holes = _prisms(fitting), list(_holes(fitting, layout))
    pins = [(prism, hole) for prism in prisms for hole in prism.holes if isinstance(hole, Disc)]
    holes += [Hole(Prism(hole, prism.low, prism.high), f"{DIAMETER}{figure(hole.diameter)}H8") for prism, hole in pins]
    upright = any(isinstance(hole.body, Cylinder) for hole in holes)
    ends = Fitted("z", min(prism.low for prism in prisms), max(prism.high for prism in prisms), "h11")
    plates = [prism for prism in prisms if prism.low > ends.start and prism.high < ends.end] or prisms
    notes = [
        _weld_note(plates),
        tr("Relieve the stress after welding, and then machine the end faces and the holes."),
        tr("Ream the holes for the fitted bolts with the chocks."),
    ]
    part = PrismaticPart(prisms, "plan" if upright else "left", holes, fitted=[ends], centres=layout.axes)
    return part.fields(110) | grade("structural-steel").fields() | {"notes": notes}


SHEETS: dict[str, Callable[[Fitting, Layout], Fields]] = {
    "block": _chock,
    "pedestal": _pedestal,
    "bed": _plinth,
    "drive_base": _plinth,
    "guide_bar": _guide_bar,
    "stock_guide": _stock_guide,
    "carrier": _carrier,
}
