"""The places where a roll may crack, each with its stress through a turn."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from cadroll.formulas.cycles import FromBeam, FromJournal, FromModel, Notching, Origin
from cadroll.formulas.strength import loaded_section
from cadroll.i18n import tr
from cadroll.mechanics import fatigue, tube
from cadroll.mechanics.metal import Metal, metal_of
from cadroll.parts.roll.beam_checks import crushing, hollow_seats, thermal_stress
from cadroll.parts.roll.bending import Bending, Peak
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.names import end_title, notch_title, section_title, side_title
from cadroll.parts.roll.outline import Notch, Outline
from cadroll.parts.roll.shaft import Piece
from cadroll.parts.roll.solid_model import Site, SolidFigures
from cadroll.parts.roll.walls import residual_stress, thinning
from cadroll.parts.strength import fatigue_measure
from cadroll.results import Measure
from cadroll.standards.sizes import keyway_root_radius

# A channel's mouth ran this much above its wall in a 3D model; see docs/validation.md.
_MOUTH = 1.15
# Our own rule for a cut thread's root: about what handbooks give as its fatigue notch factor.
_THREAD_FACTORS = (3.0, 2.0)


@dataclass(frozen=True)
class Spot:
    """A place to check. `elastic` has the whole notch peak, Kt; `effective` has what fatigue responds to, Kf."""

    name: str
    title: str
    metal: Metal
    elastic: Site
    effective: Site
    origin: Origin
    notched: bool = True


def metals_of(roll: Roll) -> dict[str, Metal] | None:
    """By a piece's key; None if the material lacks a strength for any."""
    found = {
        piece.key: metal
        for piece in roll.pieces
        if (metal := metal_of(roll.material, piece.section.diameter, piece.section.wall, roll.finish))
    }
    return found if all(piece.key in found for piece in roll.pieces) else None


def _nominal(peak: Peak, bending: float = 1.0, torsion: float = 1.0, thermal: float = 0.0) -> Site:
    """Beam stress as a cycle: bending reverses in each turn, while torque and heat are steady."""
    steady = [thermal, thermal, -1j * torsion * peak.torque / (2 * peak.modulus)]
    return Site(np.array([[steady], [[bending * peak.moment / peak.modulus, 0, 0]]], complex))


def _factored(name: str, title: str, metal: Metal, peak: Peak, factors: tuple[float, float], radius: float) -> Spot:
    sensitivity = metal.sensitivity(radius)
    bending, torsion = (1 + sensitivity * (factor - 1) for factor in factors)
    origin = FromBeam(peak.working, Notching(*factors, sensitivity, radius))
    return Spot(name, title, metal, _nominal(peak, *factors), _nominal(peak, bending, torsion), origin)


def _notch_piece(notch: Notch, outline: Outline) -> Piece:
    return outline.piece_at(notch.z + notch.side * 1e-6)


def nominal_at(notch: Notch, outline: Outline, bending: Bending) -> Peak:
    """The beam's stress on the weaker side of a notch."""
    _, moment, torque = bending.at(notch.z)
    diameter = _notch_piece(notch, outline).section.diameter
    bore = outline.bore_at(notch.z + notch.side * 1e-6)
    modulus = 2 * tube.inertia(diameter, bore) / diameter
    return Peak(notch.z, moment, torque, modulus, float(np.hypot(moment, torque)) / modulus, diameter, bore)


def _notch_spot(notch: Notch, metal: Metal, peak: Peak, solid: SolidFigures) -> Spot:
    factors = fatigue.shoulder_factors(notch.diameter, notch.height, notch.radius)
    charted = _factored(notch.name, notch_title(notch), metal, peak, factors, notch.radius)
    if (site := solid.sites.get(notch.name)) is None:
        return charted
    # Only the part of the peak that the fillet's own shape explains is eased: ovalisation counts in full.
    factor = min(factors[0], max(1.0, solid.notches_mpa[notch.name] / max(peak.stress, 1e-9)))
    sensitivity = metal.sensitivity(notch.radius)
    share = (1 + sensitivity * (factor - 1)) / factor
    effective = site.times(share)
    origin = FromModel(Notching(factor, factor, sensitivity, notch.radius))
    solved = Spot(notch.name, notch_title(notch), metal, site, effective, origin)
    return (
        min(solved, charted, key=lambda spot: fatigue_safety(spot).value) if notch.name in solid.disturbed else solved
    )


def _in_cavity(spot: Spot, roll: Roll, barrel: Piece) -> Spot:
    """With the cast skin, on the thin side of a shifted core, after the last regrinding, and with a chill's tension."""
    section, metal = barrel.section, spot.metal
    if roll.way == "cast":
        metal = metal_of(roll.material, section.diameter, section.wall, "cast") or metal
    factor, residual = thinning(roll, barrel), residual_stress(roll, metal.tensile)
    if factor == 1 and not residual:
        return replace(spot, metal=metal)
    elastic, effective = (site.times(factor).plus(residual, residual) for site in (spot.elastic, spot.effective))
    assert isinstance(spot.origin, FromBeam | FromModel)
    origin = replace(spot.origin, allowance=factor, steady=residual)
    return replace(spot, metal=metal, elastic=elastic, effective=effective, origin=origin)


def _end_spots(outline: Outline, bending: Bending, metals: dict[str, Metal]) -> Iterator[Spot]:
    """At the bottom of each thread: its own root, or a keyway over the wider bore."""
    for end in outline.ends:
        if thread := end.tapped:
            z, diameter, keyway = end.z + end.side * end.depth, end.piece.section.diameter, end.keyway
            over = keyway if keyway and keyway.start < z < keyway.end else None
            modulus = 2 * (tube.inertia(diameter, thread.diameter) - (over.lost_inertia if over else 0.0)) / diameter
            peak = Peak(z, *bending.at(z)[1:], max(modulus, 1e-6), 0.0, diameter, thread.diameter)
            name, metal = f"thread.{'left' if end.side == 1 else 'right'}", metals[end.piece.key]
            title, depth = tr("thread in the {end}", end=end_title(end.side)), thread.diameter / diameter
            root, radius = (_THREAD_FACTORS[0] * depth, _THREAD_FACTORS[1] * depth), keyway_root_radius(diameter)
            factors = fatigue.keyway_factors(diameter, radius) if over else (max(root[0], 1.0), max(root[1], 1.0))
            yield _factored(name, title, metal, peak, factors, radius if over else diameter)


def _bearing_spots(roll: Roll, bending: Bending, metals: dict[str, Metal]) -> Iterator[Spot]:
    """The bore of a hollow journal, flattened twice in each turn while it is bent."""
    for index, piece, force in hollow_seats(roll, bending):
        section, (_, moment, torque) = piece.section, bending.at(roll.supports[index])
        modulus = 2 * tube.inertia(section.diameter, section.bore) / section.bore
        hoop, flattening = crushing(piece, force)
        site = Site(np.array([[[0, 0, -0.5j * torque / modulus]], [[moment / modulus, 0, 0]], [[0, hoop, 0]]], complex))
        name, title = f"bearing.{('left', 'right')[index]}", tr("bore in the {bearing}", bearing=side_title(index))
        outer = modulus * section.bore / section.diameter
        bent = loaded_section(moment, torque, outer, section.diameter, section.bore, z=roll.supports[index])
        origin = FromJournal(bent.then(flattening))
        yield Spot(name, title, metals[piece.key], site, site, origin, notched=False)


def spots_of(
    roll: Roll, outline: Outline, bending: Bending, solid: SolidFigures, metals: dict[str, Metal]
) -> Iterator[Spot]:
    made = outline.detailed
    for notch in outline.notches:
        if notch.radius:
            piece = _notch_piece(notch, outline)
            spot = _notch_spot(notch, metals[piece.key], nominal_at(notch, outline, bending), solid)
            yield _in_cavity(spot, roll, piece) if made and notch.kind == "cavity_corner" else spot
    if made:
        yield from _end_spots(outline, bending, metals)
        yield from _bearing_spots(roll, bending, metals)
    stresses, places = bending.span_peaks
    for number, keyway in enumerate(outline.keyways, start=1):
        spans = np.flatnonzero((bending.stations[1:] > keyway.start) & (bending.stations[:-1] < keyway.end))
        span = spans[stresses[spans].argmax()]
        z = min(max(bending.stations[span] + places[span], keyway.start), keyway.end)
        section = keyway.piece.section
        root = keyway_root_radius(section.diameter)
        modulus = 2 * (tube.inertia(section.diameter, section.bore) - keyway.lost_inertia) / section.diameter
        title = tr("keyway in {section}, z = {z}", section=section_title(keyway.piece.name), z=keyway.start)
        yield _factored(
            f"keyway_{number}",
            title,
            metals[keyway.piece.key],
            Peak(z, *bending.at(z)[1:], modulus, 0.0, section.diameter, section.bore),
            fatigue.keyway_factors(section.diameter, root),
            root,
        )
    for name, peak in bending.stress_peaks.items():
        piece = max((piece for piece in outline.pieces if piece.name == name), key=lambda piece: piece.section.diameter)
        metal, called = metals[piece.key], section_title(name)
        thermal = thermal_stress(roll, piece)[1] if name == "barrel" else 0.0
        plain, origin = _nominal(peak, thermal=thermal), FromBeam(peak.working, steady=thermal)
        yield Spot(f"section.{name}", tr("plain {section}", section=called), metal, plain, plain, origin, notched=False)
        for key, title, factor in (
            (f"channels.{name}", tr("channels in {section}", section=called), _MOUTH if made else 1.0),
            (f"feed_holes.{name}", tr("feed holes in {section}", section=called), 1.0),
        ):
            if site := solid.sites.get(key):
                site = site.times(factor)
                yield Spot(key, title, metal, site, site, FromModel(allowance=factor))
        if name == "barrel" and (site := solid.sites.get("cavity")):
            spot = Spot("cavity", tr("cavity surface"), metal, site, site, FromModel(), notched=False)
            yield _in_cavity(spot, roll, piece) if made else spot


def fatigue_safety(spot: Spot) -> Measure:
    return fatigue_measure(spot.name, spot.title, spot.metal, spot.effective.history(), spot.origin)
