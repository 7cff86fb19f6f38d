"""The roll as a meshed solid, loaded and solved."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from cadroll.arrays import Array, Indices
from cadroll.inputs.units import GRAVITY
from cadroll.mechanics.harmonic_solid import AXIAL, HOOP, RADIAL, Amplitudes, HarmonicSolid
from cadroll.mechanics.mesh import Mesh, Refinement, around, mesh_profile
from cadroll.parts.roll.loads import Loads
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.outline import Notch, Outline
from cadroll.parts.roll.shaft import MachineLoad
from cadroll.parts.roll.solid_limits import check_matrix, check_nodes

# These are our own rules, as are the elements' sizes in `_refinements`.
NIP_HALF_ANGLE = math.radians(10)  # half the arc over which the melt presses; the pressure falls across it as a cosine
_DISTURBED = 0.25  # local diameters to each side of a reaction or a point force, in which it disturbs the stress
_POINT_NIP = 0.25  # the length, over the diameter, that a point force on the barrel is spread along
_LOCAL_HARMONIC, _LOCAL_REACH = 4, 0.3  # harmonics from this one up die out within this many radii of the barrel
_FADED, _FEWEST_HARMONICS, _MOST_HARMONICS = 0.01, 12, 27  # they are taken until this share reaches the bore
_LEAST_SOLIDITY = 0.02  # keeps a ring of channels from having no stiffness at all


def smallest_fillet(outline: Outline) -> float:
    """Below this a fillet cannot be meshed beside the rest of the roll."""
    return 1e-4 * outline.length


def with_nips(loads: Loads, outline: Outline) -> Loads:
    """A point force on the barrel presses on its surface and ovalises it, so it becomes a short nip."""
    forces, lines = [], list(loads.line_loads)
    for z, force in loads.forces:
        piece = outline.piece_at(z)
        half = min(piece.section.diameter * _POINT_NIP / 2, z - piece.start, piece.end - z)
        if piece.name == "barrel" and half > piece.section.diameter / 40:
            lines.append((z - half, z + half, force / (2 * half)))
        else:
            forces.append((z, force))
    return replace(loads, forces=tuple(forces), line_loads=tuple(lines))


def _clearance(notch: Notch, roll: Roll, outline: Outline, loads: Loads) -> float:
    """To the nearest section that takes a reaction, a point force or a torque."""
    return min(abs(notch.z - z) for z in (*roll.supports, *(z for z, _ in loads.forces), 0.0, outline.length))


def disturbed(notch: Notch, roll: Roll, outline: Outline, loads: Loads) -> bool:
    diameter = min(outline.piece_at(notch.z + step).section.diameter for step in (-1e-6, 1e-6))
    return _clearance(notch, roll, outline, loads) < _DISTURBED * diameter


def left_out(notch: Notch, roll: Roll, outline: Outline, loads: Loads) -> bool:
    """Whether the solid model cannot speak for a notch. No notch factor sees ovalisation, so the barrel's stay in."""
    if notch.radius < smallest_fillet(outline):
        return True
    clearance = _clearance(notch, roll, outline, loads)
    beside_barrel = "barrel" in (notch.left, notch.right) and clearance > 2 * notch.radius
    # A machine's bearing stands in the middle of its journal, and so near the bore's steps.
    in_journal = notch.kind == "bore_step" and isinstance(roll.load, MachineLoad) and clearance > notch.radius
    return disturbed(notch, roll, outline, loads) and not (notch.kind == "cavity_corner" or beside_barrel or in_journal)


def _refinements(outline: Outline, loads: Loads, resolved: set[str]) -> Iterator[Refinement]:
    least = outline.length / 1500  # a very thin, long wall takes long elements rather than thousands of them
    for start, end, _ in loads.line_loads:
        # Under a short nip the wall bends both ways.
        piece = outline.piece_at((start + end) / 2)
        diameter, bore = piece.section.diameter, piece.section.bore
        if len(loads.line_loads) < 10 and end - start < diameter and piece.name == "barrel":
            yield Refinement(start, end, bore / 2, diameter / 2, max(0.14 * (diameter - bore), least))
    changes = {*(piece.start for piece in outline.pieces), *(step.start for step in outline.bore), outline.length}
    for start, end in pairwise(sorted(changes)):
        piece = outline.piece_at((start + end) / 2)
        inner, outer = outline.bore_at((start + end) / 2) / 2, piece.section.diameter / 2
        yield Refinement(start, end, inner, outer, max(min(0.8 * (outer - inner), 0.5 * outer), least))
        if piece.name == "barrel":
            yield Refinement(start, end, outer, outer, max(0.2 * outer, least))
            if inner:
                # Ovalisation bends the wall, which takes several elements through it to follow.
                wall, middle = outer - inner, (piece.start + piece.end) / 2
                yield Refinement(start, end, inner, outer, max(0.55 * wall, least))
                if start <= middle < end:
                    yield Refinement(middle - wall / 2, middle + wall / 2, inner, outer, 0.28 * wall)
                yield Refinement(start, end, inner, inner, max(0.4 * inner, 0.04 * outer, least), growth=0.6)
        if channels := piece.section.channels:
            pitch, hole = channels.pitch_diameter / 2, channels.diameter / 2
            yield Refinement(start, end, pitch - hole, pitch + hole, max(2 * hole, 0.05 * outer, least))
    if seats := outline.seats:
        radius, size = seats.diameter / 2, min(seats.length / 5, 0.6 * seats.wall)
        for z, way in seats.faces:
            inner = z + way * seats.length
            yield Refinement(min(z, inner), max(z, inner), radius, radius, max(size, least))
            yield Refinement(inner, inner, radius, radius + seats.wall, max(min(size, seats.wall / 4), least))
            # Stress is singular in the corner, and a coarse mesh would lose part of the seat's force there.
            yield Refinement(inner, inner, radius, radius, size / 16, growth=0.9)
    for edge in outline.profile.edges:
        if edge.name in resolved:
            yield around(edge, edge.length / 6, growth=0.3)


def _solidity(outline: Outline, places: Array) -> Array:
    """Channels are not axisymmetric: each ring loses the share of its stiffness that they drill away."""
    z, r = places[..., 0], places[..., 1]
    share = np.ones_like(r)
    for piece in outline.pieces:
        if channels := piece.section.channels:
            chord = np.sqrt(np.maximum(channels.diameter**2 - (2 * r - channels.pitch_diameter) ** 2, 0))
            share -= ((z > piece.start) & (z < piece.end)) * channels.count * chord / (math.tau * r)
    return np.maximum(share, _LEAST_SOLIDITY)


def _harmonic_count(outline: Outline, loads: Loads) -> float:
    """A harmonic fades as (r/R)ⁿ on its way in from the surface."""
    barrels = [piece.section for piece in outline.pieces if piece.name == "barrel"]
    if not any(min(end, b) > max(start, a) for start, end, _ in loads.line_loads for a, b in loads.barrels):
        return 0
    depth = max((b.channels.pitch_diameter if b.channels else b.bore) / b.diameter for b in barrels)
    return min(max(math.log(_FADED) / math.log(max(depth, 0.1)), _FEWEST_HARMONICS), _MOST_HARMONICS)


def _nip_harmonic(harmonic: int) -> float:
    """∫ cos(πθ/2a)·cos(nθ) dθ across the nip, over a."""
    return float(np.sinc(0.5 + np.array([-1, 1]) * harmonic * NIP_HALF_ANGLE / math.pi).sum())


@dataclass(frozen=True)
class Solution:
    """Amplitudes as (harmonic, node, 3). `free` is for the drive gear's force along +horizontal, if its angle is open.

    Rigid motion is taken out, so that the bearings' sections are at rest on average.
    """

    outline: Outline
    solid: HarmonicSolid
    fixed: Amplitudes
    free: Amplitudes | None
    swelling: Array  # thermal strain
    heated: Array  # the radial motion that heat alone causes

    @property
    def mesh(self) -> Mesh:
        return self.solid.mesh

    def section_motion(self, z: float) -> Amplitudes:
        """The mean motion of a section, under the fixed loads and under the free force."""
        weights = _section(self.solid, self.outline, z)
        cases = [self.fixed] if self.free is None else [self.fixed, self.free]
        return np.array([weights @ (case[1, :, RADIAL] - case[1, :, HOOP]) / 2 for case in cases])


def _section(solid: HarmonicSolid, outline: Outline, z: float) -> Array:
    sides = (z - 1e-6, z + 1e-6)
    outer = min(outline.piece_at(side).section.diameter for side in sides)
    return solid.section_weights(z, max(map(outline.bore_at, sides)) / 2, outer / 2)


def _swelling(roll: Roll, outline: Outline, solid: HarmonicSolid, outside: Indices) -> Array:
    """Thermal strain, with the bore and all within a ring of channels hot, and the barrel's face at zero."""
    z, r = solid.mesh.nodes.T
    if not (roll.load.temperature_drop and roll.material.expansion):
        return np.zeros(len(z))
    given = np.full(len(z), np.nan)
    wetted = np.setdiff1d(solid.mesh.rim, solid.mesh.rim[outside])
    given[wetted[(r[wetted] > 0) & (z[wetted] > 0) & (z[wetted] < outline.length)]] = roll.load.temperature_drop
    for piece in outline.pieces:
        if channels := piece.section.channels:
            given[r <= channels.pitch_diameter / 2] = roll.load.temperature_drop
    for piece in outline.pieces:
        if piece.name == "barrel":
            given[(z >= piece.start) & (z <= piece.end) & (r > outline.face_of(piece).diameter / 2 - 1e-6)] = 0
    return solid.conduct(given) * roll.material.expansion


def _pressurised(roll: Roll, outline: Outline, solid: HarmonicSolid, outside: Indices) -> Array:
    """The coolant's forces, as (node, 3). The union and the plug pass their thrust to the roll's ends."""
    mesh, pressure = solid.mesh, roll.load.coolant_pressure or 0.0
    z = mesh.nodes[mesh.rim[:, 1], 0]
    wetted = np.setdiff1d(np.flatnonzero((z > 1e-9) & (z < outline.length - 1e-9)), outside)
    forces = solid.pressure_forces(wetted) * pressure
    for end, way, mouth in (
        (0.0, -1, outline.side(in_bore=True)[0]),
        (outline.length, 1, outline.side(in_bore=True)[-1]),
    ):
        forces[:, AXIAL] += way * pressure * mouth.y**2 / 2 * _section(solid, outline, end)
    return forces


class _NodalLoads:
    """One load case as forces on the nodes, harmonic by harmonic. `outside` are the rim's outer segments."""

    def __init__(self, roll: Roll, outline: Outline, loads: Loads, solid: HarmonicSolid, outside: Indices) -> None:
        self.outline, self.loads, self.solid, self.outside = outline, loads, solid, outside
        self.count = len(solid.mesh.nodes)
        # Forces across the axis that act evenly round a ring, for the fixed loads and the free force.
        self.ring = np.zeros((2, self.count), complex)
        self.ring[0] += 1j * roll.material.density * GRAVITY * solid.volumes * roll.load.self_weight
        for place, force in loads.forces:
            self.ring[0] += force * _section(solid, outline, place)
        self.ring[1] += loads.free_force * _section(solid, outline, outline.length)
        self.nips = []
        for start, end, line_load in loads.line_loads:
            overlaps = [(max(start, low), min(end, high)) for low, high in loads.barrels if high > start and low < end]
            on_barrel = sum((solid.strip_weights(outside, *ends) for ends in overlaps), np.zeros(self.count))
            self.ring[0] += line_load * (solid.strip_weights(outside, start, end) - on_barrel)
            if line_load:
                self.nips.append((abs(line_load) * on_barrel, -line_load / abs(line_load)))

    def pressed(self, harmonic: int) -> Amplitudes:
        forces = np.zeros((self.count, 3), complex)
        share = _nip_harmonic(harmonic) / _nip_harmonic(1) / (math.pi if harmonic else math.tau)
        forces[:, RADIAL] = -share * sum(weights * side**harmonic for weights, side in self.nips)
        return forces

    def steady(self) -> Amplitudes:
        """The nips' even squeeze, and the torque."""
        loads, solid, forces, r = self.loads, self.solid, self.pressed(0), self.solid.mesh.nodes[:, 1]
        entering, leaving = (_section(solid, self.outline, end) * r for end in (self.outline.length, 0.0))
        taken = [(loads.passed_on if loads.barrels else loads.torque, leaving)]
        if loads.barrels:
            faces = np.sum([solid.strip_weights(self.outside, *ends) for ends in loads.barrels], 0)
            taken.append((loads.torque - loads.passed_on, faces))
        # The melt goes down on the negative horizontal side, so the roll is driven toward −θ.
        for torque, weights in ((-loads.torque, entering), *taken):
            forces[:, HOOP] -= 1j * torque * weights / (math.tau * weights @ r)
        return forces


def _bent(solid: HarmonicSolid, bearings: Array, cases: Sequence[_NodalLoads]) -> Amplitudes:
    """The first harmonic, as (case, fixed loads | free force, node, 3)."""
    z, r = solid.mesh.nodes.T
    ring = np.concatenate([case.ring for case in cases])
    forces = np.zeros((len(ring), len(z), 3), complex)
    forces[::2] = [case.pressed(1) for case in cases]
    rigid = np.column_stack((np.ones_like(z), z))
    # Reactions from the meshed loads themselves, so that the balance is exact.
    ring -= np.linalg.solve((bearings @ rigid).T, ((ring + math.pi * forces[..., RADIAL]) @ rigid).T).T @ bearings
    forces[..., RADIAL] += ring / math.tau
    forces[..., HOOP] -= ring / math.tau
    bent = solid.solve(1, forces)
    shift, tilt = np.linalg.solve(bearings @ rigid, bearings @ (bent[..., RADIAL] - bent[..., HOOP]).T / 2)[..., None]
    bent -= np.stack((-tilt * r, shift + tilt * z, -shift - tilt * z), -1)
    return bent.reshape(len(cases), 2, -1, 3)


def solve_solid(
    roll: Roll, outline: Outline, cases: Sequence[Loads], fineness: float, harmonic_share: float
) -> list[Solution]:
    """All the load cases share the first one's mesh, and each harmonic's factorisation."""
    resolved = {notch.name for notch in outline.notches if not left_out(notch, roll, outline, cases[0])}
    refinements = [
        box._replace(size=box.size / fineness, growth=box.growth / fineness)
        for box in _refinements(outline, cases[0], resolved)
    ]
    mesh, material, barrels = mesh_profile(outline.profile, refinements), roll.material, cases[0].barrels
    check_nodes(len(mesh.nodes))
    solid = HarmonicSolid(mesh, material.modulus, material.poisson, lambda places: _solidity(outline, places))
    check_matrix(solid.matrix_bytes)
    z, r = mesh.nodes.T
    # The outline runs anticlockwise, so its outer side comes after the right end face.
    after = np.flatnonzero(z[mesh.rim[:, 2]] > outline.length - 1e-9).max() + 1
    outside = np.arange(after, len(mesh.rim))
    nodal = [_NodalLoads(roll, outline, loads, solid, outside) for loads in cases]

    swelling = _swelling(roll, outline, solid, outside)
    heat = solid.swelling_forces(swelling) if swelling.any() else np.zeros((len(z), 3))
    coolant = _pressurised(roll, outline, solid, outside) if roll.load.coolant_pressure else 0
    steady = solid.solve(0, np.array([*(case.steady() + coolant for case in nodal), heat]))
    bent = _bent(solid, np.array([_section(solid, outline, place) for place in roll.supports]), nodal)
    harmonics = [steady[:-1] + steady[-1], bent[:, 0]]
    count = max(_harmonic_count(outline, loads) for loads in cases)
    for harmonic in range(2, round(count * math.sqrt(fineness) * harmonic_share)):
        margin = (_LOCAL_REACH if harmonic >= _LOCAL_HARMONIC else math.inf) * r.max()
        reach = (min(start for start, _ in barrels) - margin, max(end for _, end in barrels) + margin)
        harmonics.append(solid.solve(harmonic, np.array([case.pressed(harmonic) for case in nodal]), reach))
    heated = steady[-1, :, RADIAL].real
    return [
        Solution(outline, solid, fixed, np.stack((0 * free, free)) if loads.free_force else None, swelling, heated)
        for loads, fixed, free in zip(cases, np.stack(harmonics, 1), bent[:, 1], strict=True)
    ]
