"""A system's linear equations at one frequency, on full vectors."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError, InputError
from pilefem.model.builder import Movement
from pilefem.model.system import System
from pilefem.solvers.linear.hybrid import hybrid_solver
from pilefem.solvers.linear.sparse_lu import SingularMatrix


class LinearProblem:
    """Factorises K − ω²M + iωC together with the ground.

    `matrix` replaces that full dynamic stiffness.
    """

    def __init__(
        self, system: System, frequency: float = 0.0, matrix: sparse.csr_array | None = None
    ) -> None:
        self.system = system
        self.matrix = dynamic_stiffness(system)(frequency) if matrix is None else matrix
        stiffness, boundary = system.reduce(self.matrix), system.boundary
        try:
            if boundary is None:
                self._solver = hybrid_solver(stiffness)
            else:
                coupling = boundary.coupling @ system.expansion
                flexibility = boundary.flexibility(frequency)
                self._solver = hybrid_solver(stiffness, coupling, flexibility, -boundary.near_field)
        except SingularMatrix as singular:
            raise _explained(system, singular.unknown, frequency) from None

    def solve(
        self, forces: Array, field: Movement | Sequence[Movement | None] | None = None
    ) -> tuple[Array, Array]:
        """Full displacements and contact forces, under full forces and free-field movement.

        Several right sides are columns of `forces`, with a sequence of one field each.
        """
        if forces.ndim == 1:
            assert not isinstance(field, Sequence)
            displacement, contact = self.solve(forces[:, None], [field])
            return displacement[:, 0], contact[:, 0]
        system = self.system
        fields = field if isinstance(field, Sequence) else [field] * forces.shape[1]
        imposed, movement = map(np.column_stack, zip(*map(self._imposed, fields), strict=True))
        net = system.expansion.T @ (forces - self.matrix @ imposed)
        unknowns, contact = self._solver.solve(net, movement)
        return system.expansion @ unknowns + imposed, contact

    def _imposed(self, field: Movement | None) -> tuple[Array, Array]:
        """The full displacement that moving supports impose, and the patches' free movement."""
        system, boundary = self.system, self.system.boundary
        if field is None:
            return np.zeros(system.full_size), np.zeros(boundary.size if boundary else 0)
        imposed = system.support_expansion @ system.at_supports(field)
        if boundary is None:
            return imposed, np.zeros(0)
        return imposed, boundary.sample(field) - boundary.coupling @ imposed


def dynamic_stiffness(system: System) -> Callable[[float], sparse.csr_array]:
    """The full matrix K − ω²M + iωC as a function of frequency (Hz)."""
    matrix = cache(system.full_matrix)

    def at(frequency: float) -> sparse.csr_array:
        if not (omega := 2 * np.pi * frequency):
            return matrix("stiffness")
        return matrix("stiffness") - omega**2 * matrix("mass") + 1j * omega * matrix("damping")

    return at


def _explained(system: System, unknown: int, frequency: float) -> Exception:
    if frequency:
        return AnalysisError(
            f"the model resonates without damping at {frequency:g} Hz; add damping"
        )
    mend = "add piles, ground contact or a support"
    if system.vertical and system.piles is not None:
        mend += ', or set interaction = "full" so that the piles resist bending'
    return InputError(f"the model is a mechanism: nothing holds {system.describe(unknown)}; {mend}")
