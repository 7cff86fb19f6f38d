"""An elastic body of revolution under any load, as Fourier harmonics on one mesh of its meridian.

Wilson, "Structural Analysis of Axisymmetric Solids". The mesh's x is the axis z, and its y is the radius r. A node has
three complex amplitudes (W, U, V) in harmonic n:

    u_z = Re(W·e^(−inθ)),   u_r = Re(U·e^(−inθ)),   u_θ = −Im(V·e^(−inθ)).

A load along the direction α thus has the phase e^(inα), and torsion is the imaginary part of harmonic 0. Stresses
run zz, rr, θθ, rz, rθ, zθ; the last two go with θ as u_θ does. Nodal forces are per radian.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.linalg import solveh_banded
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import spsolve

from cadroll.arrays import Array, Indices, Mask
from cadroll.mechanics.mesh import Mesh

Amplitudes = NDArray[np.complex128]
AXIAL, RADIAL, HOOP = range(3)
ZZ, RR, TT, RZ, RT, ZT = range(6)  # strains and stresses; T is θ

# Dunavant's six-point rule, of degree four.
_A, _B = 0.445948490915965, 0.091576213509771
_GAUSS = np.vstack([np.full((3, 3), share) + (1 - 3 * share) * np.eye(3) for share in (_A, _B)])
_GAUSS_WEIGHTS = np.repeat([0.223381589678011, 0.109951743655322], 3) / 2
NODE_SHARES = np.vstack((np.eye(3), (np.eye(3) + np.roll(np.eye(3), 1, axis=1)) / 2))


def shape_functions(shares: Array) -> Array:
    return np.concatenate((shares * (2 * shares - 1), 4 * shares * np.roll(shares, -1, axis=-1)), axis=-1)


def _shape_gradients(shares: Array) -> Array:
    """By the second and third area coordinates."""
    a, b, c = np.moveaxis(shares, -1, 0)
    by_b = np.stack((1 - 4 * a, 4 * b - 1, 0 * a, 4 * (a - b), 4 * c, -4 * c), -1)
    by_c = np.stack((1 - 4 * a, 0 * a, 4 * c - 1, -4 * b, 4 * b, 4 * (a - c)), -1)
    return np.stack((by_b, by_c), -2)


def segment_functions(along: Array) -> tuple[Array, Array]:
    """Shape functions of a three-node segment, and their slopes, for `along` from −1 to 1."""
    return (
        np.stack((along * (along - 1) / 2, 1 - along**2, along * (along + 1) / 2), -1),
        np.stack((along - 0.5, -2 * along, along + 0.5), -1),
    )


class _Points:
    """Points inside triangles, with the strain there as (B₀ + n·B₁) times the triangle's amplitudes."""

    def __init__(self, mesh: Mesh, triangles: Indices, shares: Array) -> None:
        places = mesh.nodes[triangles]  # triangle, 1, node, axis
        self.shapes = np.broadcast_to(shape_functions(shares), (len(triangles), shares.shape[-2], 6))
        self.places = self.shapes @ places
        local = _shape_gradients(shares)
        (a, b), (c, d) = np.moveaxis(local @ places[:, None], (-2, -1), (0, 1))[..., None]
        determinant = a * d - b * c
        self.jacobians = determinant[..., 0]
        self.by_z = (d * local[..., 0, :] - b * local[..., 1, :]) / determinant
        self.by_r = (a * local[..., 1, :] - c * local[..., 0, :]) / determinant

    def strain_matrices(self) -> tuple[Array, Array]:
        over_r = self.shapes / self.places[..., 1:]
        plain, turning = np.zeros((2, *over_r.shape[:2], 6, 6, 3))
        plain[:, :, ZZ, :, AXIAL] = plain[:, :, RZ, :, RADIAL] = plain[:, :, ZT, :, HOOP] = self.by_z
        plain[:, :, RR, :, RADIAL] = plain[:, :, RZ, :, AXIAL] = self.by_r
        plain[:, :, TT, :, RADIAL] = turning[:, :, TT, :, HOOP] = over_r
        plain[:, :, RT, :, HOOP] = self.by_r - over_r
        turning[:, :, RT, :, RADIAL] = turning[:, :, ZT, :, AXIAL] = -over_r
        return plain.reshape(*over_r.shape[:2], 6, 18), turning.reshape(*over_r.shape[:2], 6, 18)


@dataclass(frozen=True)
class _Band:
    """K₀, K₁ and K₂ of some nodes, as the entries of a banded matrix."""

    freedoms: Indices
    offsets: Indices
    columns: Indices
    entries: Array


class HarmonicSolid:
    """`solidity` gives the share of the ring through each point that is metal."""

    def __init__(self, mesh: Mesh, modulus: float, poisson: float, solidity: Callable[[Array], Array]) -> None:
        self.mesh, self.modulus, self.poisson = mesh, modulus, poisson
        shear = modulus / (2 * (1 + poisson))
        self.elasticity = np.diag([2 * shear] * 3 + [shear] * 3)
        self.elasticity[:3, :3] += 2 * shear * poisson / (1 - 2 * poisson)
        self._gauss = _Points(mesh, mesh.triangles, _GAUSS)
        places = self._gauss.places
        self._weights = self._gauss.jacobians * _GAUSS_WEIGHTS * places[..., 1] * solidity(places)
        self._bands: dict[tuple[float, float], _Band] = {}

    def _gathered(self, nodes: Indices, values: Array) -> Array:
        return np.bincount(nodes.ravel(), values.ravel(), len(self.mesh.nodes)).astype(float)

    @cached_property
    def volumes(self) -> Array:
        """Each node's share of the metal."""
        return math.tau * self._gathered(self.mesh.triangles, (self._weights[..., None] * self._gauss.shapes).sum(1))

    @cached_property
    def _stiffness(self) -> tuple[Indices, Indices, Array]:
        """Pairs of nodes, and the 3 × 3 blocks of K₀, K₁ and K₂ for each."""
        root = np.linalg.cholesky(self.elasticity).T
        scale = np.sqrt(np.abs(self._weights))[..., None, None]
        plain, turning = ((scale * (root @ b)).reshape(-1, 36, 18) for b in self._gauss.strain_matrices())
        mixed = plain.mT @ turning
        matrices = np.stack((plain.mT @ plain, mixed + mixed.mT, turning.mT @ turning), 1)
        blocks = matrices.reshape(-1, 3, 6, 3, 6, 3).transpose(0, 2, 4, 1, 3, 5).reshape(-1, 27)
        triangles, count = self.mesh.triangles, len(self.mesh.nodes)
        pairs, pair_of = np.unique((triangles[:, :, None] * count + triangles[:, None]).ravel(), return_inverse=True)
        summing = sparse.csr_array((np.ones(len(pair_of)), (pair_of, np.arange(len(pair_of)))))
        return pairs // count, pairs % count, (summing @ blocks).reshape(-1, 3, 3, 3)

    def _band(self, reach: tuple[float, float]) -> _Band:
        if reach not in self._bands:
            rows, columns, blocks = self._stiffness
            z = self.mesh.nodes[:, 0]
            inside = np.flatnonzero((z >= reach[0]) & (z <= reach[1]))
            graph = sparse.csr_matrix((np.ones(len(rows)), (rows, columns)))[inside][:, inside]
            candidates = []
            for order in (inside[reverse_cuthill_mckee(graph, True)], inside[np.argsort(z[inside], kind="stable")]):
                rank = np.full(len(z), -1)
                rank[order] = np.arange(len(order))
                kept = (rank[columns] >= 0) & (rank[rows] >= rank[columns])
                candidates.append((int((rank[rows] - rank[columns])[kept].max()), order, rank, kept))
            _, order, rank, kept = min(candidates, key=lambda candidate: candidate[0])
            row, column = np.broadcast_arrays(
                3 * rank[rows[kept], None, None] + np.arange(3)[:, None],
                3 * rank[columns[kept], None, None] + np.arange(3),
            )
            lower = row >= column
            freedoms = (3 * order[:, None] + np.arange(3)).ravel()
            self._bands[reach] = _Band(
                freedoms, (row - column)[lower], column[lower], blocks[kept].swapaxes(0, 1)[:, lower]
            )
        return self._bands[reach]

    @property
    def matrix_bytes(self) -> int:
        """Of the largest matrix that `solve` makes."""
        band = self._band((-math.inf, math.inf))
        return 8 * (int(band.offsets.max()) + 1) * len(band.freedoms)

    def _held(self, harmonic: int) -> Mask:
        """What the axis holds, and pins against rigid motion; balanced loads put no force on those."""
        z, r = self.mesh.nodes.T
        held = np.zeros((len(z), 3), bool)
        held[r < 1e-9] = {0: (False, True, True), 1: (True, False, False)}.get(harmonic, True)
        if harmonic == 0:
            held[r.argmax(), [AXIAL, HOOP]] = True
        elif harmonic == 1:
            held[[(z - r).argmin(), (z + r).argmax()], RADIAL] = True
        return held.ravel()

    def solve(
        self, harmonic: int, forces: Amplitudes, reach: tuple[float, float] = (-math.inf, math.inf)
    ) -> Amplitudes:
        """Amplitudes for balanced `forces`, both as (case, node, 3). Nodes with z outside `reach` are held."""
        band = self._band(reach)
        held = self._held(harmonic)[band.freedoms]
        entries = harmonic ** np.arange(3.0) @ band.entries
        entries[held[band.columns] | held[band.columns + band.offsets]] = 0
        matrix = np.zeros((band.offsets.max() + 1, len(held)), order="F")
        matrix[band.offsets, band.columns] = entries
        matrix[0, held] = 1
        loads = forces.reshape(len(forces), -1)[:, band.freedoms] * ~held
        parts = solveh_banded(
            matrix, np.vstack((loads.real, loads.imag)).T, True, True, lower=True, check_finite=False
        ).T
        amplitudes = np.zeros((len(forces), forces[0].size), complex)
        amplitudes[:, band.freedoms] = parts[: len(forces)] + 1j * parts[len(forces) :]
        return amplitudes.reshape(forces.shape)

    def conduct(self, given: Array) -> Array:
        """Steady temperatures at the nodes, from those `given`; the rest are NaN. Other surfaces are insulated."""
        weights, gauss, triangles = self._weights[..., None], self._gauss, self.mesh.triangles
        local = (weights * gauss.by_z).mT @ gauss.by_z + (weights * gauss.by_r).mT @ gauss.by_r
        matrix = sparse.csr_array((local.ravel(), (np.repeat(triangles, 6), np.tile(triangles, 6).ravel())))
        free, temperatures = np.isnan(given), np.nan_to_num(given)
        temperatures[free] = spsolve(matrix[free][:, free].tocsc(), -(matrix @ temperatures)[free])
        return temperatures

    def swelling_forces(self, swelling: Array) -> Array:
        """Forces of harmonic 0, as (node, 3), that a free thermal strain at the nodes amounts to."""
        strain = (self._gauss.shapes @ swelling[self.mesh.triangles][..., None])[..., 0]
        pressure = strain * self.elasticity[0, :3].sum()
        local = np.einsum("tg,tgk->tk", self._weights * pressure, self._gauss.strain_matrices()[0][:, :, :3].sum(2))
        return np.column_stack([self._gathered(self.mesh.triangles, local[:, freedom::3]) for freedom in range(3)])

    def pressure_forces(self, segments: Indices) -> Array:
        """Forces of harmonic 0, as (node, 3), of a unit pressure on these segments of an anticlockwise rim."""
        along, weights = np.polynomial.legendre.leggauss(3)
        shapes, slopes = segment_functions(along)
        nodes = self.mesh.rim[segments]
        r, tangents = (shapes @ self.mesh.nodes[nodes])[..., 1], slopes @ self.mesh.nodes[nodes]
        inward = (-tangents[..., 1], tangents[..., 0], 0 * r)
        return np.column_stack([self._gathered(nodes, (weights * r * part) @ shapes) for part in inward])

    def inner_stress(self, amplitudes: Amplitudes, swelling: Array, triangles: Indices, shares: Array) -> Amplitudes:
        """Stress in the metal as (harmonic, triangle, point, 6), for amplitudes as (harmonic, node, 3)."""
        nodes = self.mesh.triangles[triangles]
        points = _Points(self.mesh, nodes, shares)
        local = amplitudes[:, nodes].reshape(len(amplitudes), len(nodes), 18).transpose(1, 2, 0)[:, None]
        plain, turning = points.strain_matrices()
        strain = np.moveaxis(plain @ local + turning @ local * np.arange(len(amplitudes)), -1, 0)
        strain[0, ..., :3] -= points.shapes @ swelling[nodes][..., None]
        return np.asarray(strain @ self.elasticity)

    def surface_stress(self, amplitudes: Amplitudes, swelling: Array, segments: Indices) -> tuple[Array, Amplitudes]:
        """Places on free rim segments, and the stress as (harmonic, place, 3): along the rim, hoop, and shear.

        On a free surface the strains in its own plane fix the stress. Taken at each segment's two Gauss points, they
        are an order more accurate than the triangle's own.
        """
        shapes, slopes = segment_functions(np.array([-1, 1]) / math.sqrt(3))
        nodes = self.mesh.rim[segments]
        places, tangents = (functions @ self.mesh.nodes[nodes] for functions in (shapes, slopes))
        speed = np.linalg.norm(tangents, axis=-1, keepdims=True)
        tangents, r = tangents / speed, places[..., 1]
        value, slope = shapes @ amplitudes[:, nodes], slopes @ amplitudes[:, nodes] / speed
        n = np.arange(len(amplitudes))[:, None, None]
        along = (slope[..., :2] * tangents).sum(-1)
        hoop = (value[..., RADIAL] + n * value[..., HOOP]) / r
        shear = slope[..., HOOP] - (tangents[..., 1] * value[..., HOOP] + n * (value[..., :2] * tangents).sum(-1)) / r
        for strain in (along, hoop):
            strain[0] -= swelling[nodes] @ shapes.T
        nu = self.poisson
        stress = np.stack((along + nu * hoop, hoop + nu * along, (1 - nu) / 2 * shear), -1) * self.modulus / (1 - nu**2)
        return places.reshape(-1, 2), stress.reshape(len(amplitudes), -1, 3)

    def section_weights(self, z: float, inner: float, outer: float) -> Array:
        """Each node's share of an even traction on the ring at `z`. The same weights give the ring's mean motion."""
        r = inner + (outer - inner) * (np.arange(32) + 0.5) / 32
        triangles, shares = self.mesh.locate(np.column_stack((np.full_like(r, z), r)))
        weights = shape_functions(shares) * (r / r.sum())[:, None]
        return self._gathered(self.mesh.triangles[triangles], weights)

    def strip_weights(self, segments: Indices, start: float, end: float) -> Array:
        """Each node's length of a load that is even in z, on those of `segments` between `start` and `end`."""
        nodes = self.mesh.rim[segments]
        first, last = self.mesh.nodes[nodes[:, [0, 2]], 0].T
        low, high = (np.clip(edge(first, last), start, end) for edge in (np.minimum, np.maximum))
        hit = high > low + 1e-9
        z = (low + high)[hit, None] / 2 + (high - low)[hit, None] / 2 * np.array([-1, 1]) / math.sqrt(3)
        shapes, _ = segment_functions((2 * z - (first + last)[hit, None]) / (last - first)[hit, None])
        weights = shapes.sum(1) * (high - low)[hit, None] / 2
        return self._gathered(nodes[hit], weights)


def around_the_turn(amplitudes: Amplitudes, angles: Array, sines: int) -> Array:
    """Values at `angles` (a new first axis) from harmonics (the first axis). The last `sines` components go as u_θ."""
    turned = amplitudes * np.where(np.arange(amplitudes.shape[-1]) < amplitudes.shape[-1] - sines, 1, 1j)
    phases = np.outer(angles, np.arange(len(amplitudes)))
    return np.asarray(np.tensordot(np.cos(phases), turned.real, 1) + np.tensordot(np.sin(phases), turned.imag, 1))
