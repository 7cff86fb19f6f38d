"""The roll as a beam: moments, torque, nominal stress and deflection along it."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, starmap

import numpy as np

from cadroll.arrays import Array
from cadroll.formulas.strength import loaded_section
from cadroll.inputs.table import Method
from cadroll.inputs.units import GRAVITY
from cadroll.mechanics import tube
from cadroll.mechanics.beam import Beam, Planes, Response, peaks
from cadroll.parts.roll.loads import Loads, loads_of
from cadroll.parts.roll.model import Roll
from cadroll.parts.roll.outline import Outline, channel_area, channel_inertia
from cadroll.parts.roll.shaft import Piece
from cadroll.results import Working


@dataclass(frozen=True)
class Peak:
    """The worst section of one name."""

    z: float
    moment: float
    torque: float
    modulus: float
    stress: float
    diameter: float
    bore: float

    @property
    def working(self) -> Working:
        return loaded_section(self.moment, self.torque, self.modulus, self.diameter, self.bore, z=self.z)


def worst(cases: Planes) -> Array:
    """The resultant at the pinion's worst angle: the second load case, if there is one, may point anywhere."""
    return np.asarray(np.abs(cases).sum(0))


@dataclass(frozen=True)
class Bending:
    """Arrays have an entry for each span. The response's first case is the fixed loads; a second is the free force."""

    loads: Loads
    pieces: tuple[Piece, ...]
    diameters: Array
    bores: Array
    areas: Array
    inertias: Array  # for stiffness
    moduli: Array  # for stress
    torques: Array  # at the stations
    forces: Planes
    line_loads: Planes  # each span's mean, without self-weight
    middle: int  # the station midway between the bearings
    response: Response

    @property
    def stations(self) -> Array:
        return self.response.beam.stations

    @cached_property
    def lengths(self) -> Array:
        return np.diff(self.stations)

    def torque(self, x: Array) -> Array:
        return self.torques[:-1, None] + ((self.torques[1:] - self.torques[:-1]) / self.lengths)[:, None] * x

    def stress(self, x: Array) -> Array:
        return np.asarray(np.hypot(worst(self.response.moment(x)), self.torque(x)) / self.moduli[:, None])

    def at(self, z: float) -> tuple[int, float, float]:
        """The span at `z`, and the worst moment and the torque there."""
        span = int(self.response.beam.span_at(np.array(z)))
        x = np.full((len(self.lengths), 1), z - self.stations[span])
        return span, float(worst(self.response.moment(x))[span, 0]), float(self.torque(x)[span, 0])

    @cached_property
    def span_peaks(self) -> tuple[Array, Array]:
        return peaks(self.lengths, self.stress)

    @cached_property
    def stress_peaks(self) -> dict[str, Peak]:
        stresses, x = self.span_peaks
        moments, torques = worst(self.response.moment(x[:, None]))[:, 0], self.torque(x[:, None])[:, 0]
        columns = self.stations[:-1] + x, moments, torques, self.moduli, stresses, self.diameters, self.bores
        rows = np.column_stack(columns).tolist()
        found: dict[str, Peak] = {}
        for piece, peak in zip(self.pieces, starmap(Peak, rows), strict=True):
            if piece.name not in found or peak.stress > found[piece.name].stress:
                found[piece.name] = peak
        return found

    @property
    def deflection(self) -> float:
        return float(worst(self.response.deflections[:, self.middle]))

    @property
    def peak_deflection(self) -> float:
        return float(peaks(self.lengths, lambda x: worst(self.response.deflection(x)))[0].max())

    @property
    def barrel_deflection(self) -> tuple[float, float]:
        """The largest along the barrel, and its place."""
        values, x = peaks(self.lengths, lambda x: worst(self.response.deflection(x)))
        span = int(np.where([piece.name == "barrel" for piece in self.pieces], values, -1).argmax())
        return float(values[span]), float(self.stations[span] + x[span])

    @property
    def slopes(self) -> Array:
        return worst(self.response.slopes[:, list(self.response.beam.bearings)])

    @property
    def shown_weights(self) -> Planes:
        """Weights of the load cases for the signed figures: a free force points so as to load a bearing most."""
        reactions = self.response.reactions
        if len(reactions) == 1:
            return np.ones(1)
        bearing = np.abs(reactions.real).sum(0).argmax()
        return np.array([1, math.copysign(1, reactions[0, bearing].real * reactions[1, bearing].real)])

    def twist(self, shear_modulus: float) -> float:
        mean_torques = (self.torques[1:] + self.torques[:-1]) / 2
        return float(np.sum(mean_torques * self.lengths / (2 * shear_modulus * self.inertias)))


def bending_of(roll: Roll, outline: Outline, method: Method) -> Bending:
    """Classical takes the plain steps and only the keyways that the file asks for. Refined takes the real outline."""
    refined, material, loads = method == "refined", roll.material, loads_of(roll, method)
    left, right = roll.supports
    places = {left, right, (left + right) / 2, outline.length, *(piece.start for piece in outline.pieces)}
    places.update(z for z, _ in loads.forces)
    places.update(z for start, end, _ in loads.line_loads for z in (start, end))
    if refined:
        places.update(step.start for step in outline.bore)
        places.update(z for keyway in outline.keyways for z in (keyway.start, keyway.end))
    stations = sorted(places)

    pieces, rows = [], []
    for start, end in pairwise(stations):
        z = (start + end) / 2
        piece = outline.piece_at(z)
        keyed = sum(
            keyway.lost_inertia
            for keyway in outline.keyways
            if keyway.piece.start == piece.start
            and (keyway.start < z < keyway.end if refined else piece.section.keyways)
        )
        pieces.append(piece)
        bore = outline.bore_at(z) if refined else piece.section.bore
        rows.append((piece.section.diameter, bore, channel_area(piece), channel_inertia(piece), keyed))
    diameters, bores, drilled_area, drilled_inertia, keyed_inertia = np.array(rows).T
    areas = tube.area(diameters, bores) - drilled_area
    net = tube.inertia(diameters, bores) - drilled_inertia - keyed_inertia
    inertias = net + keyed_inertia if refined else net
    shear_compliance = np.zeros_like(areas)
    if refined:
        coefficients = tube.shear_coefficient(diameters, bores, material.poisson)
        shear_compliance = 1 / (coefficients * material.shear_modulus * areas)

    cases = 2 if loads.free_force else 1
    forces, line_loads = np.zeros((cases, len(stations)), complex), np.zeros((cases, len(areas)), complex)
    for z, force in loads.forces:
        forces[0, stations.index(z)] += force
    forces[1:, -1] = loads.free_force
    for start, end, line_load in loads.line_loads:
        line_loads[0, stations.index(start) : stations.index(end)] += line_load
    gradients = np.zeros_like(line_loads)
    for start, end, gradient in loads.gradients:
        gradients[0, stations.index(start) : stations.index(end)] += gradient
    with_weight = line_loads.copy()
    with_weight[0] += 1j * material.density * GRAVITY * areas * roll.load.self_weight

    bearings = stations.index(left), stations.index(right)
    beam = Beam(np.array(stations), bearings, 1 / (material.modulus * inertias), shear_compliance)
    return Bending(
        loads=loads,
        pieces=tuple(pieces),
        diameters=diameters,
        bores=bores,
        areas=areas,
        inertias=inertias,
        moduli=2 * net / diameters,
        torques=np.array([loads.torque_at(z) for z in stations]),
        forces=forces[0],
        line_loads=line_loads[0],
        middle=stations.index((left + right) / 2),
        response=beam.respond(forces, with_weight, gradients if loads.gradients else None),
    )
