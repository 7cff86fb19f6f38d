"""Solves a job: each body whole in cubic elements, and then its hot spots again in those of the next order.

The bodies are factored apart. They meet only through a few patches, so one small system joins them, for every case.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import ngsolve
import numpy as np
import shapely

from cadroll.arrays import Array, Indices, Mask
from cadroll.mechanics.tetrahedra.meshing import ORDER, SOUND, Surface, meshes_of
from cadroll.mechanics.tetrahedra.model import (
    WAYS,
    Answer,
    Body,
    Case,
    Forces,
    Job,
    Loading,
    MeshError,
    Patch,
    equivalent,
)
from cadroll.mechanics.tetrahedra.patches import NoFaceError, finer_threads, traction_of
from cadroll.mechanics.tetrahedra.stiffness import Stiffness, field_of, stress_of

# Our own rules. A zone is solved again if its peak is this share of the body's; and in it, whatever may be this share
# of that peak, given how far the elements there disagree.
_WARM, _HOT = 0.4, 0.95
_SETTLED = 0.01  # of a zone's peak: elements that agree so well need no higher order
MOST_ELEMENTS = 16_000  # about 300 000 unknowns, and 3 GB
_MOST_SEEDS = 5  # elements in a zone, the hottest first


class Meshed:
    """One body. It is held at two points while it is factored; the forces that it is given later are in balance."""

    def __init__(self, body: Body, mesh: Any, patches: Sequence[Patch]) -> None:
        self.body, self.mesh, self.surface = body, mesh, Surface(mesh)
        self.tractions = [traction_of(patch, self.surface) for patch in patches]
        self.space = ngsolve.VectorH1(mesh, order=ORDER)
        self.vectors = np.array([traction.vector(self.space) for traction in self.tractions])

    def free(self, space: Any) -> Mask:
        """[axis, unknown of the scalar `space`]: all but z on the plane of symmetry."""
        surface, found = self.surface, np.ones((3, space.ndof), bool)
        lifted = surface.faces[(np.abs(surface.vertices[surface.corners, 2]) > 1e-6).any(1)]
        lifted = np.union1d(
            lifted,
            surface.faces[np.abs(surface.points[surface.point_of, 2]).reshape(len(surface.faces), -1).max(1) > 1e-4],
        )
        mask = ngsolve.BitArray([face + 1 not in lifted for face in range(len(self.mesh.GetBoundaries()))])
        found[2] = ~np.array(list(space.GetDofs(ngsolve.Region(self.mesh, ngsolve.BND, mask))))
        return found

    def factor(self) -> Array:
        """[patch, patch]: how far each moves under a unit force on each."""
        free, vertices = self.free(self.space.components[0]), self.surface.vertices
        left, right = vertices[:, 0].argmin(), vertices[:, 0].argmax()
        free[0, left] = free[1, left] = free[1, right] = False
        # Its rule, of twice the order, lets a curved element carry an even stress exactly.
        points = ngsolve.comp.IntegrationRuleSpace(self.mesh, order=ORDER)
        filling, where = ngsolve.GridFunction(points), ngsolve.dx(intrules=points.GetIntegrationRules())
        filling.Interpolate(self.surface.filling)
        nodes = ngsolve.H1(self.mesh, order=ORDER, dim=3)
        self.motions = Stiffness(self.body, self.space, nodes, where, filling).motions(self.vectors, free)
        return np.asarray(self.vectors @ self.motions.T)

    def stresses(self, motion: Any, samples: Mask | slice = slice(None)) -> Array:
        return np.asarray(stress_of(self.body, motion).Compile()(self.surface.samples[samples])[:, [0, 4, 8, 1, 5, 2]])

    def largest_displacement(self, motion: Any, rigid: Array) -> float:
        (along, up, turn), places = rigid.tolist(), self.surface.samples[::2]
        moved = motion + ngsolve.CF((along - turn * ngsolve.y, up + turn * ngsolve.x, 0))
        return float(ngsolve.Norm(moved)(places).max())

    def hot_cells(self, stresses: Iterable[Array], zones: Indices, clear: Mask) -> Indices:
        """From each case's stress by sample; `zones` and `clear` are by point."""
        surface, ratio = self.surface, self.body.mohr_ratio
        level, doubt = np.zeros(len(surface.points)), np.zeros(len(surface.points))
        for stress in stresses:
            mean = surface.averaged(stress)
            level = np.maximum(level, equivalent(mean, ratio))
            doubt = np.maximum(
                doubt, surface.averaged(np.abs(stress - mean[surface.point_of]).max(1, keepdims=True))[:, 0]
            )
        level, zone_of = (level * clear)[surface.point_of], zones[surface.point_of]
        doubts = np.zeros(len(surface.cells))
        np.maximum.at(doubts, surface.sample_cells, (doubt * clear)[surface.point_of])
        doubt, seeds = doubts[surface.sample_cells], []
        for zone in np.unique(zones):
            own = np.flatnonzero(zone_of == zone)
            if (peak := level[own].max()) > _WARM * level.max():
                hope = level[own] + np.minimum(doubt[own], level[own] / 3)
                ranked = own[np.argsort(-hope, kind="stable")][: (hope > _HOT * peak).sum()]
                ranked = ranked[(doubt[ranked] > _SETTLED * peak) | (level[ranked] == peak)]
                seeds += [
                    surface.sample_cells[own[level[own].argmax()]],
                    *list(dict.fromkeys(surface.sample_cells[ranked].tolist()))[:_MOST_SEEDS],
                ]
        return np.unique(seeds).astype(np.intp)

    def corrections(self, cells: Mask, motions: Sequence[Any], forces: Array) -> list[Any]:
        """What elements of the next order add to each motion within `cells`. `forces` is [motion, patch]."""
        scalar = ngsolve.H1(self.mesh, order=ORDER + 1)
        inside, outside = np.zeros(scalar.ndof, bool), np.zeros(scalar.ndof, bool)
        touching = np.asarray(np.isin(self.surface.cells, self.surface.cells[cells]).any(1))
        for cell in np.flatnonzero(touching).tolist():
            (inside if cells[cell] else outside)[list(scalar.GetDofNrs(ngsolve.ElementId(ngsolve.VOL, cell)))] = True
        kept = inside & ~outside
        active = ngsolve.BitArray(kept.tolist())
        space = ngsolve.VectorValued(ngsolve.Compress(scalar, active), 3)
        nodes = ngsolve.Compress(ngsolve.H1(self.mesh, order=ORDER + 1, dim=3), active)
        rule = {ngsolve.TET: ngsolve.IntegrationRule(ngsolve.TET, 2 * ORDER + 1)}
        where = ngsolve.dx(intrules=rule, definedonelements=ngsolve.BitArray(cells.tolist()))
        stiffness = Stiffness(self.body, space, nodes, where)
        loads = forces @ np.array([each.vector(space) for each in self.tractions])
        loads -= [stiffness.carried(motion) for motion in motions]
        return [field_of(space, values) for values in stiffness.motions(loads, self.free(scalar)[:, kept])]

    def resolved(self, motions: Sequence[Any], forces: Array, zones: Indices, clear: Mask) -> list[tuple[Array, Array]]:
        """For each motion, the stress at the points: in the highest order, and as `Case.rough` has it."""
        surface, whole = self.surface, [self.stresses(motion) for motion in motions]
        cells = np.zeros(len(surface.cells), bool)
        cells[self.hot_cells(whole, zones, clear)] = True
        # A higher order would only bring out the faults of a squeezed element.
        cells = np.asarray(np.isin(surface.cells, surface.cells[cells]).any(1)) & (surface.soundness > SOUND)
        # Beside the rim of those elements, where the motion is held, the higher order is no better than the lower.
        within = (cells & (np.isin(surface.cells, surface.cells[~cells]).sum(1) < 3))[surface.sample_cells]
        fine = [stress.copy() for stress in whole]
        for stress, more in zip(fine, self.corrections(cells, motions, forces) if within.any() else (), strict=False):
            stress[within] += self.stresses(more, within)
        weights = surface.weights * np.where(within, 1, 1e-6)
        raised = np.bincount(surface.point_of, within * surface.weights)[:, None] > 0
        rough = (np.where(raised, surface.averaged(low), surface.doubted(low)) for low in whole)
        return list(zip((surface.averaged(high, weights) for high in fine), rough, strict=True))


def _patches(job: Job) -> list[Patch]:
    used = [*job.gauges.values(), *(case.load for case in job.cases.values())]
    used += [link.forces for case in job.cases.values() for link in case.links]
    return sorted({patch for forces in used for patch, _ in forces})


class Joined:
    """The bodies of a job, and the small system that joins them."""

    def __init__(self, job: Job, meshes: Sequence[Any]) -> None:
        self.patches = _patches(job)
        self.owners = np.array([patch.body for patch in self.patches])
        self.parts = [
            Meshed(body, mesh, [patch for patch in self.patches if patch.body == index])
            for index, (body, mesh) in enumerate(zip(job.bodies, meshes, strict=True))
        ]
        count = len(self.patches)
        self.flexibility, self.rigid = np.zeros((count, count)), np.zeros((count, len(meshes), 3))

    def factor(self) -> None:
        for index, part in enumerate(self.parts):
            own = self.owners == index
            self.flexibility[np.ix_(own, own)] = part.factor()
            self.rigid[own, index] = [traction.resultant for traction in part.tractions]

    def row(self, forces: Forces) -> Array:
        found = np.zeros(len(self.patches))
        for patch, force in forces:
            found[self.patches.index(patch)] += force
        return found

    def _held(self, rows: Array, load: Array) -> tuple[Array, Array]:
        """The force in each of these links, and each body's rigid motion."""
        rigid = self.rigid.reshape(len(self.patches), -1)
        side, none = rows @ rigid, np.zeros((rigid.shape[1], rigid.shape[1]))
        system = np.block([[rows @ self.flexibility @ rows.T, side], [side.T, none]])
        found = np.linalg.solve(system, -np.concatenate((rows @ self.flexibility @ load, rigid.T @ load)))
        return found[: len(rows)], found[len(rows) :]

    def balance(self, case: Loading) -> tuple[Array, Array, Array, Array]:
        """The forces in the links and on the patches, the patches' movements, and the rigid motions.

        Contacts are few, so every way for them to be open or shut is tried. The right one neither pulls nor overlaps.
        """
        links, load = case.links, self.row(case.load) / 2
        rows, contact = np.array([self.row(link.forces) for link in links]), np.array([link.contact for link in links])
        give, tried = np.einsum("ij,jk,ik->i", rows, self.flexibility, rows), []
        for shut in map(np.array, product(*((True, False) if link.contact else (True,) for link in links))):
            pulls = np.zeros(len(links))
            pulls[shut], rigid = self._held(rows[shut], load)
            forces = load + pulls @ rows
            moved = self.flexibility @ forces + self.rigid.reshape(len(forces), -1) @ rigid
            wrong = np.minimum(np.where(shut, pulls, rows @ moved / give), 0)[contact]
            tried.append((-wrong.sum(), (pulls, forces, moved, rigid.reshape(-1, 3))))
        return min(tried, key=lambda item: item[0])[1]


def _answer(job: Job, joined: Joined, attempt: int) -> Answer:
    surfaces = [part.surface for part in joined.parts]
    points, counts = np.vstack([surface.points for surface in surfaces]), [len(item.points) for item in surfaces]
    bodies = np.repeat(np.arange(len(counts)), counts)
    zones = np.zeros(len(points), np.intp)
    for index, zone in reversed(list(enumerate(job.zones))):
        inside = shapely.contains_xy(shapely.Polygon(zone.corners), *points[:, :2].T) if zone.corners else True
        zones[inside & (bodies == zone.body) & (points[:, 2] <= zone.within)] = index
    clear = np.concatenate([surface.clear(job.sharp_reach) & surface.sound for surface in surfaces])
    states, stresses, travels = [joined.balance(case) for case in job.cases.values()], [], []
    for index, part in enumerate(joined.parts):
        forces, own = np.array([state[1][joined.owners == index] for state in states]), bodies == index
        motions = [field_of(part.space, values) for values in forces @ part.motions]
        stresses.append(part.resolved(motions, forces, zones[own], clear[own]))
        travels.append(
            [
                part.largest_displacement(*pair)
                for pair in zip(motions, (state[3][index] for state in states), strict=True)
            ]
        )
    cases: Mapping[str, Case] = {
        name: Case(
            np.vstack([own[case][0] for own in stresses]),
            np.vstack([own[case][1] for own in stresses]),
            max(own[case] for own in travels),
            {gauge: float(joined.row(forces) @ moved) for gauge, forces in job.gauges.items()},
            {link.name: 2 * float(pull) for link, pull in zip(loading.links, pulls, strict=True)},
        )
        for case, ((name, loading), (pulls, _, moved, _)) in enumerate(zip(job.cases.items(), states, strict=True))
    }
    if not all(np.isfinite(case.stress).all() for case in cases.values()):
        raise MeshError("the stiffness is singular")
    triangles = np.vstack(
        [item.triangles + start for item, start in zip(surfaces, np.cumsum([0, *counts]), strict=False)]
    )
    elements, unknowns = (sum(sizes) for sizes in zip(*((p.mesh.ne, p.space.ndof) for p in joined.parts), strict=True))
    return Answer(points, triangles, bodies, zones, clear, cases, elements, unknowns, attempt)


def _joined(job: Job, attempt: int) -> Joined:
    meshes = meshes_of(job, WAYS[attempt])
    if (count := sum(mesh.ne for mesh in meshes)) > MOST_ELEMENTS:
        raise MeshError(f"{count} elements are more than the limit of {MOST_ELEMENTS}")
    return Joined(job, meshes)


def solve(job: Job, attempt: int) -> Answer:
    try:
        joined = _joined(job, attempt)
    except NoFaceError:
        joined = _joined(replace(job, finer=(*job.finer, *finer_threads(_patches(job)))), attempt)
    joined.factor()
    return _answer(job, joined, attempt)
