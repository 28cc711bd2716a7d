"""The coupled equations of structure and ground:

K·u + Hᵀ·t = forces        H·u − (F + C)·t = movement

K is the structure's stiffness, H the coupling, F the ground's flexibility, and C any further
compliance of the interface. F is never inverted.
"""

from abc import ABC, abstractmethod

import numpy as np
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError


class HybridSolver(ABC):
    """One factorisation, for any number of right sides."""

    def __init__(self, stiffness: sparse.csr_array, coupling: sparse.csr_array) -> None:
        self._stiffness, self._coupling = stiffness, coupling
        self._spreading = sparse.csr_array(coupling.T)

    def solve(self, forces: Array, movement: Array | None = None) -> tuple[Array, Array]:
        """Displacements u and contact forces t, for one right side or for columns of several."""
        columns = forces if forces.ndim == 2 else forces[:, None]
        shape = (self._coupling.shape[0], columns.shape[1])
        moved = np.zeros(shape) if movement is None else movement.reshape(shape)
        displacement, contact = self._solve(columns, moved)
        if not (np.isfinite(displacement).all() and np.isfinite(contact).all()):
            raise AnalysisError(
                "the equations have no finite solution; check stiffnesses and loads"
            )
        return (displacement, contact) if forces.ndim == 2 else (displacement[:, 0], contact[:, 0])

    @abstractmethod
    def _solve(self, forces: Array, movement: Array) -> tuple[Array, Array]: ...

    def _unbalanced(self, forces: Array, displacement: Array, contact: Array) -> Array:
        return forces - self._stiffness @ displacement - self._spreading @ contact
