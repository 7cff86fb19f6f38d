"""The stiffness of some of a body's elements, and the motions that forces give it."""

from typing import Any

import ngsolve
import numpy as np

from cadroll.arrays import Array, Mask
from cadroll.mechanics.tetrahedra.model import Body, MeshError

_HELD = 1e12  # times its own stiffness, for an unknown that is held: a node cannot be left out in part
_MOST_RESIDUAL = 1e-5  # of the forces


def stress_of(body: Body, motion: Any) -> Any:
    strain, shear = ngsolve.Sym(ngsolve.Grad(motion)), body.modulus / (1 + body.poisson)
    return shear * (strain + body.poisson / (1 - 2 * body.poisson) * ngsolve.Trace(strain) * ngsolve.Id(3))


def field_of(space: Any, values: Array) -> Any:
    field = ngsolve.GridFunction(space)
    field.vec.FV().NumPy()[:] = values
    return field


def _solved(inverse: Any, forces: Array) -> Array:
    """The inverse takes its unknowns node by node, and all else takes them axis by axis."""
    given, found = inverse.CreateColVector(), inverse.CreateColVector()
    given.FV().NumPy()[:] = forces.reshape(3, -1).T.ravel()
    found.data = inverse * given
    return np.array(found.FV().NumPy()).reshape(-1, 3).T.ravel()


class Stiffness:
    """`space` has its unknowns axis by axis. `nodes` is the same space in blocks of three, which factor twice as fast.

    Each point of the integral over `where` has that `weight`.
    """

    def __init__(self, body: Body, space: Any, nodes: Any, where: Any, weight: Any = 1.0) -> None:
        self.body, self.space, self.nodes, self.where, self.weight = body, space, nodes, where, weight

    def _work(self, motion: Any, space: Any) -> Any:
        strain = ngsolve.Sym(ngsolve.Grad(space.TestFunction()))
        return ngsolve.InnerProduct(self.weight * stress_of(self.body, motion), strain).Compile() * self.where

    def carried(self, motion: Any) -> Array:
        """The forces that balance that motion."""
        return np.array(ngsolve.LinearForm(self._work(motion, self.space)).Assemble().vec.FV().NumPy())

    def _inverse(self, free: Mask) -> Any:
        work = self._work(self.nodes.TrialFunction(), self.nodes)
        matrix = ngsolve.BilinearForm(work, symmetric=True, symmetric_storage=True).Assemble().mat
        diagonal, (axes, held) = np.asarray(matrix.CSR()[2], np.intp)[1:] - 1, np.nonzero(~free)
        matrix.AsVector().FV().NumPy().reshape(-1, 3, 3)[diagonal[held], axes, axes] *= _HELD
        return matrix.Inverse(inverse="sparsecholesky")

    def motions(self, forces: Array, free: Mask) -> Array:
        """[load, unknown] to the same. `free` is [axis, node]."""
        inverse, forces = self._inverse(free), forces * free.ravel()
        found = np.array([_solved(inverse, load) for load in forces]) * free.ravel()
        # NGSolve fills blocks with stray memory if it cannot vectorise a form, so the answer is proven without them.
        residual = (self.carried(field_of(self.space, found.sum(0))) - forces.sum(0)) * free.ravel()
        if not np.linalg.norm(residual) <= _MOST_RESIDUAL * np.linalg.norm(forces):
            raise MeshError("the motions do not balance the forces")
        return np.asarray(found)
