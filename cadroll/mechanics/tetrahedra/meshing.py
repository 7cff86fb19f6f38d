"""A body's mesh, and the points on its surface at which stress is read."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import ngsolve
import numpy as np
from netgen import meshing, occ
from scipy.spatial import KDTree

from cadroll.arrays import Array, Indices, Mask
from cadroll.mechanics.tetrahedra.model import Body, Finer, Job, MeshError, Way
from cadroll.mechanics.tetrahedra.shapes import half_solid
from cadroll.mechanics.tetrahedra.untangling import EDGES, edge_numbers, jacobians, untangle

ORDER = 3  # of the elements' shape, and of their motion: with less, a rigid turn would strain them
_SAME_VOLUME = 2e-3  # between the kernel's solid and the outline; the kernel can fail without saying so
_LATTICE = 4  # steps along each edge of a surface triangle
_SHARP = math.sin(math.radians(8))  # of a kink; our own rule
_TRUSTED = 0.2  # the least weight of a sample that speaks for itself
SOUND = 0.1  # the least Jacobian, over that of the straight element, at which stress is read

# Barycentric places on a triangle, in steps, and the small triangles between them.
_PLACES = [(i, j, _LATTICE - i - j) for i in range(_LATTICE + 1) for j in range(_LATTICE + 1 - i)]
_INDEX = {place[:2]: index for index, place in enumerate(_PLACES)}
_SMALL = np.array(
    [
        [_INDEX[corner] for corner in corners]
        for i, j in _INDEX
        for corners in (((i + 1, j), (i, j + 1), (i, j)), ((i, j + 1), (i + 1, j), (i + 1, j + 1)))
        if all(corner in _INDEX for corner in corners)
    ]
)


def _solid(body: Body, way: Way) -> Any:
    shape = half_solid(body.steps, singly=way.singly)
    if len(shape.solids) != 1 or not math.isclose(2 * shape.solids[0].mass, body.volume, rel_tol=_SAME_VOLUME):
        raise MeshError(f"the solid of {body.name} is not its outline's")
    return shape.solids[0]


def _mesh(solid: Any, size: float, way: Way, finer: Sequence[Finer]) -> Any:
    settings = meshing.MeshingParameters(
        maxh=size * way.share,
        curvaturesafety=way.curvature,
        grading=way.grading,
        segmentsperedge=0.3,
        optsteps2d=way.smoothing,
        optsteps3d=way.smoothing,
        parallel_meshing=False,  # its threads spin while they wait, which on a busy machine takes many times as long
    )
    for place in finer:
        settings.RestrictH(*place.point, place.size)
    mesh = ngsolve.Mesh(occ.OCCGeometry(solid).GenerateMesh(mp=settings, closeedgefac=None))
    mesh.Curve(ORDER)
    # A mesher that gives up may still return what it had.
    if not mesh.ne or not math.isclose(ngsolve.Integrate(1, mesh, order=4), solid.mass, rel_tol=5 * _SAME_VOLUME):
        raise MeshError("the mesh does not fill the solid")
    return mesh


def meshes_of(job: Job, way: Way) -> list[Any]:
    return [
        _mesh(_solid(body, way), job.size, way, [place for place in job.finer if place.body == index])
        for index, body in enumerate(job.bodies)
    ]


def mapped(mesh: Any, cells: Indices, weights: Array) -> Any:
    """NGSolve's points, from elements and barycentric weights on their four corners."""
    centre = ngsolve.IntegrationRule([(0.25, 0.25, 0.25)], [1])
    points = mesh.MapToAllElements(centre, ngsolve.VOL)[cells]
    points["x"], points["y"], points["z"] = weights[:, :3].T
    return points


class Surface:
    """Each surface triangle has a lattice of samples. Those at one place are averaged into one point.

    It untangles the mesh.
    """

    def __init__(self, mesh: Any) -> None:
        self.mesh, self.vertices = mesh, np.array(mesh.ngmesh.Coordinates())
        self.cells: Indices = mesh.ngmesh.Elements3D().NumPy()["nodes"][:, :4].astype(np.intp) - 1
        triangles = mesh.ngmesh.Elements2D().NumPy()
        self.corners: Indices = triangles["nodes"][:, :3].astype(np.intp) - 1
        self.faces: Indices = triangles["index"].astype(np.intp)
        sides = np.sort(self.cells[:, [[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]]]).tolist()
        owner = {tuple(side): cell for cell, own in enumerate(sides) for side in own}
        self.owners = np.array([owner[tuple(side)] for side in np.sort(self.corners).tolist()])
        # [triangle, its corner, its element's corner]
        self.matches = self.corners[:, :, None] == self.cells[self.owners][:, None]
        places = np.array(_PLACES)
        self.samples = mapped(
            mesh, np.repeat(self.owners, len(places)), (places / _LATTICE @ self.matches).reshape(-1, 4)
        )
        names = np.sort(np.where(places > 0, self.corners[:, None] * (_LATTICE + 1) + places, 0)).reshape(-1, 3)
        _, first, self.point_of = np.unique(names, axis=0, return_index=True, return_inverse=True)
        self.point_of = self.point_of.ravel()
        edges = edge_numbers(
            mesh, np.vstack((self.cells[:, EDGES].reshape(-1, 2), self.corners[:, EDGES[:3]].reshape(-1, 2)))
        )
        self.edges, rims = edges[: 6 * mesh.ne].reshape(-1, 6), edges[6 * mesh.ne :].reshape(-1, 3)
        # An edge on the surface may bow only along an axis that its faces run along.
        sliding, normals = np.ones((mesh.nedge, 3), bool), self._normals()
        np.logical_and.at(sliding, rims, (np.abs(normals).max(1) < 1e-4)[:, None])
        untangle(mesh, self.vertices[self.cells], self.edges, sliding)
        self.points: Array = ngsolve.CF((ngsolve.x, ngsolve.y, ngsolve.z))(self.samples[first])
        self.sample_cells = np.repeat(self.owners, len(places))
        self.triangles = self.point_of.reshape(-1, len(places))[:, _SMALL].reshape(-1, 3)

    def _normals(self) -> Array:
        """[triangle, sample, x | y | z]."""
        slopes = ngsolve.specialcf.JacobianMatrix(3)(self.samples).reshape(len(self.corners), -1, 3, 3)
        corners = self.matches[:, :, :3].astype(float)
        found = np.cross(*(np.einsum("tsij,tj->tsi", slopes, corners[:, end] - corners[:, 0]) for end in (1, 2)))
        return np.asarray(found / np.maximum(np.linalg.norm(found, axis=2, keepdims=True), 1e-30))

    @cached_property
    def soundness(self) -> Array:
        """By element: its least Jacobian, over the straight element's."""
        ends = self.vertices[self.cells]
        return np.asarray(
            (np.linalg.det(jacobians(self.mesh)) / np.linalg.det(ends[:, :3] - ends[:, 3:])[:, None]).min(1)
        )

    @cached_property
    def filling(self) -> Any:
        """1, but for the few corners that stay squeezed or folded. They hold no metal, and would lock their nodes."""
        ends, straight = self.vertices[self.cells], ngsolve.GridFunction(ngsolve.L2(self.mesh, order=0))
        straight.vec.FV().NumPy()[:] = SOUND / 2 * np.linalg.det(ends[:, :3] - ends[:, 3:])
        ratio = ngsolve.Det(ngsolve.specialcf.JacobianMatrix(3)) / straight
        return ngsolve.IfPos(ratio - 1, 1, ngsolve.IfPos(ratio, ratio, 0) + 1e-4)

    @cached_property
    def _jacobians(self) -> Array:
        return np.asarray(ngsolve.specialcf.JacobianMatrix(3)(self.samples).reshape(-1, 3, 3))

    @cached_property
    def weights(self) -> Array:
        """By sample. Where curving has squeezed an element, its stress counts for little or nothing."""
        ends = self.vertices[self.cells[self.sample_cells]]
        ratio = np.linalg.det(self._jacobians) / np.linalg.det(ends[:, :3] - ends[:, 3:])
        least = self.soundness.copy()
        np.minimum.at(least, self.sample_cells, ratio)
        return np.where(least[self.sample_cells] > SOUND, np.clip(ratio, 0, 1) ** 2, 0.0)

    @cached_property
    def sound(self) -> Mask:
        """By point: whether stress is read there."""
        return np.bincount(self.point_of, self.weights > _TRUSTED) > 0

    def averaged(self, values: Array, weights: Array | None = None) -> Array:
        """[sample, component] to [point, component]."""
        weights = self.weights if weights is None else weights
        sums = np.column_stack([np.bincount(self.point_of, weights * column) for column in values.T])
        return np.asarray(sums / np.maximum(np.bincount(self.point_of, weights), 1e-30)[:, None])

    def doubted(self, values: Array) -> Array:
        """[sample, component] to [point, component]: the mean, and the most that its triangles stray from theirs.

        A point within a triangle has no neighbour to disagree with, so the triangle's rim speaks for it.
        """
        mean, count = self.averaged(values), len(self.corners)
        strays = np.where(self.weights[:, None] > _TRUSTED, values - mean[self.point_of], 0).reshape(
            count, len(_PLACES), -1
        )
        worst = strays[np.arange(count), np.abs(strays).max(2).argmax(1)]
        return mean + self.averaged(np.repeat(worst, len(_PLACES), 0))

    def _sharp_edges(self) -> Array:
        """[edge, 5 points along it, x | y | z], of those between two faces that meet in a hollow kink."""
        count = len(_PLACES)
        middles = [_PLACES.index(tuple(np.roll((2, 2, 0), turn))) for turn in range(3)]
        points = self.point_of.reshape(-1, count)
        # The surface's tangents at the middle of each edge: along it, and into the triangle.
        slopes = self._jacobians.reshape(-1, count, 3, 3)[:, middles]
        corners = self.matches[:, :, :3].astype(float)
        ahead, beyond = np.roll(corners, -1, 1), np.roll(corners, -2, 1)
        along, into = (
            np.einsum("teij,tej->tei", slopes, way) for way in (ahead - corners, beyond - (corners + ahead) / 2)
        )
        normals = np.cross(along, into).reshape(-1, 3)
        into = np.cross(normals, along.reshape(-1, 3))
        normals, into = (way / np.maximum(np.linalg.norm(way, axis=1, keepdims=True), 1e-30) for way in (normals, into))
        order = points[:, middles].ravel().argsort(kind="stable")
        one, other = order[::2], order[1::2]
        hollow = (np.einsum("ij,ij->i", normals[one], into[other]) > _SHARP) & (
            self.faces[one // 3] != self.faces[other // 3]
        )
        lines = [
            [_PLACES.index(tuple(np.roll((_LATTICE - k, k, 0), turn))) for k in range(_LATTICE + 1)]
            for turn in range(3)
        ]
        return np.asarray(self.points[points[:, lines].reshape(-1, _LATTICE + 1)[one[hollow]]])

    def clear(self, reach: float) -> Mask:
        """By point: whether it is further than `reach` from every sharp inner edge."""
        edges = self._sharp_edges()
        if not len(edges):
            return np.ones(len(self.points), bool)
        shares = np.linspace(0, 1, 7)[:, None, None, None]
        between = edges[:, :-1] * (1 - shares) + edges[:, 1:] * shares
        return np.asarray(
            KDTree(between.reshape(-1, 3)).query(self.points, distance_upper_bound=reach + 1e-6)[0] > reach + 1e-9
        )
