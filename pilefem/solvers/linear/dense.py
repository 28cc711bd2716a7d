"""The direct solver for a dense ground flexibility."""

import numpy as np
from scipy import linalg, sparse

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError
from pilefem.solvers.linear.base import HybridSolver
from pilefem.solvers.linear.sparse_lu import SparseLU

_REFINEMENTS = 6
_SETTLED = 1e-7  # the last correction; what then remains is far smaller


class DenseSolver(HybridSolver):
    """Condenses the structure onto the contact forces and factorises one dense matrix.

    A floating structure has a singular K, so springs D hold it: with A = K + HᵀDH and
    S = H·A⁻¹·Hᵀ, the matrix is F + S·(I − D·F).
    """

    def __init__(
        self,
        stiffness: sparse.csr_array,
        coupling: sparse.csr_array,
        flexibility: Array,
        compliance: sparse.csr_array,
    ) -> None:
        super().__init__(stiffness, coupling)
        self._flexibility, self._compliance = flexibility, compliance
        self._springs = 1 / (np.abs(flexibility.diagonal()) + np.abs(compliance.diagonal()))
        held = self._spreading @ sparse.diags_array(self._springs) @ coupling
        self._structure = SparseLU(stiffness + held)
        self._dtype = np.result_type(flexibility, stiffness.dtype, compliance.dtype)
        self._factorise(single=True)

    def _factorise(self, single: bool) -> None:
        """Single precision halves the cost, and refinement restores the digits."""
        from pilefem.solvers.linear.condensation import condense

        narrow = np.complex64 if self._dtype.kind == "c" else np.float32
        matrix = np.empty(self._flexibility.shape, narrow if single else self._dtype)
        ground = self._flexibility, self._compliance
        condense(self._structure, self._coupling, self._springs, ground, matrix)
        self._scale, self._single = np.sqrt(self._springs)[:, None], single
        self._factors = linalg.lu_factor(matrix.T, overwrite_a=True, check_finite=False)

    def _contact(self, gap: Array) -> Array:
        if np.iscomplexobj(gap) and self._dtype.kind != "c":
            return self._contact(gap.real) + 1j * self._contact(gap.imag)
        size = np.maximum(np.abs(gap).max(axis=0), 1e-300)  # keeps single precision in range
        right = (self._scale * gap / size).astype(self._factors[0].dtype)
        return self._scale * size * linalg.lu_solve(self._factors, right, 1, check_finite=False)

    def _once(self, forces: Array, movement: Array) -> tuple[Array, Array, Array]:
        springs = self._springs[:, None]
        held = self._structure.solve(forces + self._spreading @ (springs * movement))
        contact = self._contact(self._coupling @ held - movement)
        ground = self._flexibility @ contact + self._compliance @ contact
        relief = self._structure.solve(self._spreading @ (contact - springs * ground))
        return held - relief, contact, ground

    def _solve(self, forces: Array, movement: Array) -> tuple[Array, Array]:
        displacement, contact, ground = self._once(forces, movement)
        for _ in range(_REFINEMENTS):
            unbalanced = self._unbalanced(forces, displacement, contact)
            more = self._once(unbalanced, movement - self._coupling @ displacement + ground)
            displacement, contact = displacement + more[0], contact + more[1]
            ground = ground + more[2]
            sizes = np.abs(np.vstack([displacement, ground])).max(axis=0)
            if (np.abs(np.vstack([more[0], more[2]])) <= _SETTLED * sizes).all():
                return displacement, contact
        if self._single:
            self._factorise(single=False)
            return self._solve(forces, movement)
        raise AnalysisError(
            "the equations are too ill-conditioned to solve; the model is close to a mechanism "
            "or an undamped resonance, or one stiffness is extreme (use a rigid raft or link)"
        )
