"""The checks that beam theory can make."""

import math
from collections.abc import Iterator

from cadroll.formulas import roll as formulas
from cadroll.formulas.strength import NOMINAL_STRESS
from cadroll.i18n import tr
from cadroll.inputs.table import Method
from cadroll.parts.roll.bending import Bending, worst
from cadroll.parts.roll.keyways import SHORTEST, Keyway, keyed_pieces, keyway_of, keyways_of, usual_length
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.names import section_title, side_title
from cadroll.parts.roll.outline import Outline
from cadroll.parts.roll.shaft import Piece
from cadroll.parts.strength import limit_warnings, static_strength, strength_checks
from cadroll.results import Finding, Measure, Note, Working, no_limit
from cadroll.standards.sizes import parallel_key
from cadroll.standards.sources import monograph, shigley

CRITICAL_SPEED_RATIO = 1.5  # our own rule
# Our own rule. Notch factors are for solid shafts; with less metal than this under a keyway they no longer hold.
KEYWAY_FLOOR = 0.5
# Handbook practice: two keys never share the load evenly, and a longer bearing does not bear along its whole length.
_KEYS_THAT_BEAR = {1: 1.0, 2: 1.5}
_LONGEST_BEARING = 1.5  # diameters
# Our own rules: a key is of steel 45, and a flank, held by the metal round it, bears this times yield in a rare peak.
_KEY_YIELD, _PEAK_BEARING = 340.0, 1.5
# A ring's moment over load times radius: Σ gₙ/(n² − 1)/π for a cosine pressure over ±30°. The arc is our own rule.
_RING_MOMENT = 0.155


def section_strength(roll: Roll, name: str) -> float | None:
    """The least at which a section of this name yields or breaks."""
    sections = (piece.section for piece in roll.named(name))
    return min(filter(None, (static_strength(roll.material, s.diameter, s.wall) for s in sections)), default=None)


def stress_checks(roll: Roll, bending: Bending) -> Iterator[Finding]:
    yield from limit_warnings("roll.limits.stress", roll.limits.stress, roll.material.allowable_stress)
    if roll.stress_limit is None:
        yield no_limit("roll.limits.stress", tr("Stress"))
    for name, peak in bending.stress_peaks.items():
        title = tr("Stress: {section}", section=section_title(name))
        working = peak.working.then(NOMINAL_STRESS(monograph("3.4.7")))
        stress = Measure(f"stress.{name}", title, peak.stress, "MPa", working)
        if roll.stress_limit:
            yield stress.at_most(roll.stress_limit)
        yield from strength_checks(stress, roll.stress_limit, section_strength(roll, name))


def _planes(symbol: str, cases: list[complex]) -> dict[str, float]:
    """A figure in two planes, and the part of a free force, which is added at its worst."""
    fixed, *free = cases
    planes = {f"{symbol}x": round(abs(fixed.real), 12), f"{symbol}y": round(abs(fixed.imag), 12)}
    return planes | {f"{symbol}1": abs(case) for case in free}


def deflection_working(cases: list[complex], source: str) -> Working:
    return (formulas.FREE_DEFLECTION if cases[1:] else formulas.DEFLECTION)(source, **_planes("f", cases))


def deflection(bending: Bending, method: Method) -> Measure:
    source = (
        tr("Mohr's integral of M·m/EI in each plane")
        if method == "classical"
        else tr("Mohr's integral of M·m/EI + Q·q/kGA in each plane, with Cowper's k")
    )
    working = deflection_working(bending.response.deflections[:, bending.middle].tolist(), source)
    return Measure("deflection", tr("Deflection at mid-span"), bending.deflection, "mm", working)


def barrel_overhangs(roll: Roll) -> bool:
    left, right = roll.supports
    return any(piece.start < left - 1e-6 or piece.end > right + 1e-6 for piece in roll.named("barrel"))


def barrel_deflection(value: float, z: float, source: str) -> Measure:
    working = formulas.BARREL_DEFLECTION(source, z=z)
    return Measure("deflection.barrel", tr("Largest deflection of the barrel"), value, "mm", working)


def deflection_checks(roll: Roll, bending: Bending, method: Method) -> Iterator[Finding]:
    middle = deflection(bending, method)
    yield middle.at_most(roll.limits.deflection, "roll.limits.deflection")
    if roll.limits.deflection and roll.named("barrel") and (method == "refined" or barrel_overhangs(roll)):
        yield barrel_deflection(*bending.barrel_deflection, middle.working.source).at_most(roll.limits.deflection)


def slope_checks(roll: Roll, bending: Bending) -> Iterator[Finding]:
    if roll.limits.slope is None:
        yield no_limit("roll.limits.slope", tr("Slope at the bearings"))
        return
    for index, station in enumerate(bending.response.beam.bearings):
        cases, source = bending.response.slopes[:, station].tolist(), tr("Mohr's integral of M·m/EI in each plane")
        working = (formulas.FREE_SLOPE if cases[1:] else formulas.SLOPE)(source, **_planes("θ", cases))
        title = tr("Slope: {bearing}", bearing=side_title(index))
        measure = Measure(f"slope.{('left', 'right')[index]}", title, float(bending.slopes[index]), "rad", working)
        yield measure.at_most(roll.limits.slope)


def walls(outline: Outline, method: Method) -> dict[str, Measure]:
    """The least metal of each section: bore to surface, under a keyway, or about the channels."""
    found: dict[str, Measure] = {}
    for piece in outline.pieces:
        section = piece.section
        outer, bore = float(section.diameter), float(section.bore)
        source = tr("From the outline")
        options = [((outer - bore) / 2, formulas.WALL(source, D=outer, d=bore))]
        for keyway in outline.keyways:
            if keyway.piece.start == piece.start and (method == "refined" or section.keyways):
                options.append((keyway.floor, formulas.KEYED_WALL(source, D=outer, d=bore, t=keyway.depth)))
        if channels := section.channels:
            pitch, hole = channels.pitch_diameter, channels.diameter
            options += [
                ((outer - pitch - hole) / 2, formulas.WALL_OUTSIDE_CHANNELS(source, D=outer, Dc=pitch, dc=hole)),
                ((pitch - bore - hole) / 2, formulas.WALL_INSIDE_CHANNELS(source, d=bore, Dc=pitch, dc=hole)),
            ]
        wall, working = min(options, key=lambda option: option[0])
        if piece.name not in found or wall < found[piece.name].value:
            title = tr("Wall: {section}", section=section_title(piece.name))
            found[piece.name] = Measure(f"min_wall.{piece.name}", title, wall, "mm", working)
    return found


def keyway_floor_checks(roll: Roll) -> Iterator[Finding]:
    for keyway in {keyway.piece.name: keyway for keyway in keyways_of(roll)}.values():
        section, source = keyway.piece.section, tr("cadroll's own rule, so that notch factors hold")
        working = formulas.KEYWAY_FLOOR(source, D=section.diameter, d=section.bore, t=keyway.depth, k=KEYWAY_FLOOR)
        title = tr("Metal under the keyway: {section}", section=section_title(keyway.piece.name))
        measure = Measure(f"keyway_floor.{keyway.piece.name}", title, keyway.floor, "mm", working)
        yield measure.at_least(KEYWAY_FLOOR * keyway.depth)


def key_seat_checks(roll: Roll) -> Iterator[Finding]:
    """An end that passes torque must hold a key, or its keyway would escape every check."""
    for piece in {piece.name: piece for piece in keyed_pieces(roll)}.values():
        title = tr("Length for a key: {section}", section=section_title(piece.name))
        if keyway_of(piece, roll.pieces[-1].end):
            continue
        if key := parallel_key(piece.section.diameter):
            length, source = usual_length(piece.section), tr("cadroll's own rule: a key is longer than it is wide")
            working = formulas.KEY_SEAT(source, k=SHORTEST, b=key.width)
            yield Measure(f"key_seat.{piece.name}", title, length, "mm", working).at_least(SHORTEST * key.width)
        else:
            text = tr("{title}: no standard key suits it; give the keyway's width and depth", title=title)
            yield Note("not_checked", "key_seat", text)


def flank_pressure(keyway: Keyway, torque: float, length: float) -> Measure:
    """`length` is as much of the key's straight part as lies in the hub."""
    flank, keys, diameter = (
        keyway.key_height - keyway.depth,
        _KEYS_THAT_BEAR[keyway.count],
        keyway.piece.section.diameter,
    )
    source = tr("Even pressure on the key's flank in the hub")
    working = formulas.KEY_PRESSURE(source, T=torque, D=diameter, h=keyway.key_height, t=keyway.depth, l=length, n=keys)
    pressure = 2 * torque / (diameter * flank * length * keys)
    return Measure("key_pressure", tr("Pressure on a key"), pressure, "MPa", working)


def key_pressure(outline: Outline, bending: Bending) -> Measure | None:
    measures = (
        flank_pressure(way, bending.loads.torque_at((way.start + way.end) / 2), way.end - way.start - way.width)
        for way in outline.keyways
    )
    return max(measures, key=lambda measure: measure.value, default=None)


def key_crushing(roll: Roll, outline: Outline) -> float:
    """Grey iron bears far more in compression, so there the key itself gives first."""
    shafts = () if roll.material.brittle else (section_strength(roll, way.piece.name) for way in outline.keyways)
    return _PEAK_BEARING * min([_KEY_YIELD, *filter(None, shafts)])


def key_overload_checks(roll: Roll, outline: Outline, overloaded: Bending) -> Iterator[Finding]:
    if pressure := key_pressure(outline, overloaded):
        named = pressure._replace(name="overload.key", title=tr("Pressure on a key at overload"))
        yield named.at_most(key_crushing(roll, outline))


def bearing_pressure(roll: Roll, bending: Bending) -> Measure:
    measures = []
    for piece, force in zip(roll.seats, worst(bending.response.reactions).tolist(), strict=True):
        seat = piece.section
        length = min(seat.length, _LONGEST_BEARING * seat.diameter)
        source = tr("Mean pressure on the journal, over at most 1.5 diameters")
        working = formulas.BEARING_PRESSURE(source, R=force, D=seat.diameter, l=length)
        measures.append(
            Measure("bearing_pressure", tr("Bearing pressure"), force / (seat.diameter * length), "MPa", working)
        )
    return max(measures, key=lambda measure: measure.value)


def crushing(piece: Piece, force: float) -> tuple[float, Working]:
    """The hoop stress in the bore of a hollow journal that its bearing flattens, as a ring by itself."""
    seat = piece.section
    length, wall = min(seat.length, _LONGEST_BEARING * seat.diameter), (seat.diameter - seat.bore) / 2
    radius = (seat.diameter + seat.bore) / 4
    curved = 1 + wall / (3 * radius)
    source = tr("A ring under a bearing's pressure over ±30°, with a curved beam's factor")
    working = formulas.CRUSHING(source, D=seat.diameter, d=seat.bore, c=_RING_MOMENT, R=force, l=length)
    return 6 * _RING_MOMENT * force * radius * curved / (length * wall**2), working


def hollow_seats(roll: Roll, bending: Bending) -> Iterator[tuple[int, Piece, float]]:
    """Each bearing that holds a hollow journal: its number, the journal and the reaction."""
    for index, (piece, force) in enumerate(zip(roll.seats, worst(bending.response.reactions).tolist(), strict=True)):
        if piece.section.bore:
            yield index, piece, force


def crushing_checks(roll: Roll, bending: Bending) -> Iterator[Finding]:
    found = [crushing(piece, force) for _, piece, force in hollow_seats(roll, bending)]
    if found and roll.stress_limit:
        stress, working = max(found, key=lambda each: each[0])
        title = tr("Flattening of a hollow journal in its bearing")
        yield Measure("journal_crushing", title, stress, "MPa", working).at_most(roll.stress_limit)


def twist(roll: Roll, bending: Bending) -> Measure:
    modulus = roll.material.shear_modulus
    angle = bending.twist(modulus)
    working = formulas.TWIST(shigley(tr("torsion of stepped shafts")), S=angle * modulus, G=modulus)
    return Measure("twist", tr("Twist from end to end"), math.degrees(angle), "deg", working)


def critical_speed(roll: Roll, bending: Bending) -> Measure:
    frequency = bending.response.beam.first_frequency(bending.areas * roll.material.density)
    source = tr("Lowest bending mode on rigid bearings, without the gears' mass")
    working = formulas.CRITICAL_SPEED(source, ω1=frequency)
    return Measure("critical_speed", tr("First critical speed"), frequency * 30 / math.pi, "rpm", working)


def thermal_stress(roll: Roll, piece: Piece) -> tuple[float, float]:
    """Axial and hoop stress, which are equal, at the inner and the outer surface of a long heated barrel.

    Stress at a free surface is Eα/(1−ν) times the section's mean temperature less the surface's own. The temperature
    is logarithmic across the wall; inside a ring of channels it is even.
    """
    section, material = piece.section, roll.material
    outer, bore = section.diameter, section.bore
    heated = section.channels.pitch_diameter if section.channels else bore
    if not heated:
        return 0.0, 0.0
    mean = ((outer**2 - heated**2) / (2 * math.log(outer / heated)) - bore**2) / (outer**2 - bore**2)
    scale = material.modulus * (material.expansion or 0) * roll.load.temperature_drop / (1 - material.poisson)
    return scale * (mean - 1), scale * mean


def heated_stress(roll: Roll, outline: Outline, bending: Bending) -> tuple[float, Measure]:
    """The largest thermal stress, and the barrel's worst stress with bending and torque added."""
    peak = bending.stress_peaks["barrel"]
    barrel = min((p for p in outline.pieces if p.name == "barrel"), key=lambda p: abs(p.start + p.end - 2 * peak.z))
    shares = (barrel.section.bore / barrel.section.diameter, 1.0)
    thermal_stresses = [abs(stress) for stress in thermal_stress(roll, barrel)]
    surfaces = [
        (math.hypot(thermal + share * peak.moment / peak.modulus, share * peak.torque / peak.modulus), thermal, share)
        for thermal, share in zip(thermal_stresses, shares, strict=True)
    ]
    combined, thermal, share = max(surfaces)
    source = tr("Timoshenko and Goodier, Theory of Elasticity: a long cylinder in steady heat flow")
    working = peak.working.then(formulas.HEATED_STRESS(source, σt=thermal, k=share))
    return max(thermal_stresses), Measure("heated_stress", tr("Stress with heat: barrel"), combined, "MPa", working)
