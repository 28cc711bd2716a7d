"""Solvers for the coupled equations of structure and ground:

K·u + Hᵀ·t = forces        H·u − (F + C)·t = movement

K is the structure's stiffness, H the coupling, F the ground's flexibility, and C any further
compliance of the interface. F is never inverted.
"""

from abc import ABC, abstractmethod

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.csgraph import connected_components

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError
from pilefem._core.scatter import scatter
from pilefem.ground.flexibility.operator import Flexibility
from pilefem.solvers.linear.gmres import gmres
from pilefem.solvers.linear.sparse_lu import SparseLU

_REFINEMENTS = 6
_SETTLED = 1e-7  # the last correction; what then remains is far smaller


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


class _SparseSolver(HybridSolver):
    """For a ground flexibility that is block-diagonal, or absent."""

    def __init__(
        self, stiffness: sparse.csr_array, coupling: sparse.csr_array, flexibility: sparse.csr_array
    ) -> None:
        super().__init__(stiffness, coupling)
        self._ground = _block_inverse(flexibility)
        self._structure = SparseLU(stiffness + self._spreading @ (self._ground @ coupling))

    def once(self, forces: Array, movement: Array) -> tuple[Array, Array]:
        displacement = self._structure.solve(forces + self._spreading @ (self._ground @ movement))
        return displacement, self._ground @ (self._coupling @ displacement - movement)

    def _solve(self, forces: Array, movement: Array) -> tuple[Array, Array]:
        displacement, contact = self.once(forces, movement)
        more = self.once(self._unbalanced(forces, displacement, contact), 0 * movement)
        return displacement + more[0], contact + more[1]


class _DenseSolver(HybridSolver):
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

        narrow = np.complex64 if self._dtype == complex else np.float32
        matrix = np.empty(self._flexibility.shape, narrow if single else self._dtype)
        ground = self._flexibility, self._compliance
        condense(self._structure, self._coupling, self._springs, ground, matrix)
        self._scale, self._single = np.sqrt(self._springs)[:, None], single
        self._factors = linalg.lu_factor(matrix.T, overwrite_a=True, check_finite=False)

    def _contact(self, gap: Array) -> Array:
        if np.iscomplexobj(gap) and self._dtype != complex:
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


class _IterativeSolver(HybridSolver):
    """GMRES on the contact forces, around the model whose piles and patches do not interact.

    The last step is a solve of that model, so equilibrium holds to rounding.
    """

    def __init__(
        self,
        stiffness: sparse.csr_array,
        coupling: sparse.csr_array,
        flexibility: Flexibility,
        compliance: sparse.csr_array,
    ) -> None:
        super().__init__(stiffness, coupling)
        self._flexibility, self._local = flexibility, flexibility.local()
        self._isolated = _SparseSolver(stiffness, coupling, self._local + compliance)
        self._scale = np.sqrt(np.abs(self._local.diagonal()))[:, None]

    def _interaction(self, contact: Array) -> Array:
        return self._flexibility @ contact - self._local @ contact

    def _solve(self, forces: Array, movement: Array) -> tuple[Array, Array]:
        def apply(scaled: Array) -> Array:
            moved = self._interaction(scaled / self._scale)
            return scaled - self._scale * self._isolated.once(np.zeros((len(forces), 1)), moved)[1]

        isolated = self._scale * self._isolated.once(forces, movement)[1]
        contact = gmres(apply, isolated) / self._scale
        return self._isolated.solve(forces, movement + self._interaction(contact))


def hybrid_solver(
    stiffness: sparse.csr_array,
    coupling: sparse.csr_array | None = None,
    flexibility: Flexibility | None = None,
    compliance: sparse.csr_array | None = None,
) -> HybridSolver:
    """The solver that suits the ground operator. Raises SingularMatrix for a mechanism."""
    if coupling is None:
        coupling = sparse.csr_array((0, stiffness.shape[0]))
    if compliance is None:
        compliance = sparse.csr_array((coupling.shape[0], coupling.shape[0]))
    if flexibility is None:
        return _SparseSolver(stiffness, coupling, compliance)
    if flexibility.matrix is not None:
        return _DenseSolver(stiffness, coupling, flexibility.matrix, compliance)
    return _IterativeSolver(stiffness, coupling, flexibility, compliance)


def _block_inverse(matrix: sparse.csr_array) -> sparse.csr_array:
    """The inverse of a matrix that is block-diagonal in some order."""
    if not matrix.shape[0]:
        return matrix
    labels = connected_components(matrix != 0, directed=False)[1]
    order, sizes = np.argsort(labels, kind="stable"), np.bincount(labels)
    blocks = []
    for size in np.unique(sizes):
        members = order[sizes[labels[order]] == size]
        entries = matrix[members][:, members].tocoo()
        stack = np.zeros((len(members), size), dtype=matrix.dtype)
        stack[entries.row, entries.col % size] = entries.data
        members = members.reshape(-1, size)
        blocks.append((np.linalg.inv(stack.reshape(-1, size, size)), members, members))
    return scatter(blocks, matrix.shape)
