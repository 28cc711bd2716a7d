"""Factorisation of the structure's sparse matrix, which finds mechanisms."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError

_SUSPECT_PIVOT = 1e-7
_LEAST_EIGENVALUE = 1e-14


class SingularMatrix(AnalysisError):
    """Nothing resists a motion that involves `unknown`."""

    def __init__(self, unknown: int) -> None:
        super().__init__(unknown)
        self.unknown = unknown

    def __str__(self) -> str:
        return f"the stiffness is singular at unknown {self.unknown}"


class SparseLU:
    """SuperLU on a matrix scaled to a unit diagonal, so that pivots compare across units."""

    def __init__(self, matrix: sparse.csr_array) -> None:
        self.dtype = matrix.dtype
        diagonal = np.abs(matrix.diagonal())
        if not diagonal.all():
            raise SingularMatrix(int(diagonal.argmin()))
        self._scale = 1 / np.sqrt(diagonal)
        scaling = sparse.diags_array(self._scale)
        scaled = sparse.csc_array(scaling @ matrix @ scaling)
        try:
            self._factors = _factorise(scaled)
        except RuntimeError:  # an exact zero pivot; a nudge reveals where
            self._factors = _factorise(scaled + 1e-15 * sparse.eye_array(len(diagonal)))
        if not np.abs(self._factors.U.diagonal()).min(initial=1) > _SUSPECT_PIVOT:
            self._refuse_mechanism()

    def _refuse_mechanism(self) -> None:
        """Inverse iteration tells a motion with no stiffness from one that is merely soft."""
        shape = np.random.default_rng(0).standard_normal(len(self._scale))
        for _ in range(2):
            shape = self._factors.solve(shape / np.linalg.norm(shape))
        if not np.linalg.norm(shape) < 1 / _LEAST_EIGENVALUE:
            raise SingularMatrix(int(np.abs(shape).argmax()))

    def solve(self, right: Array) -> Array:
        """Solve for one right side, or for the columns of several."""
        if np.iscomplexobj(right) and self.dtype != complex:
            return self.solve(right.real) + 1j * self.solve(right.imag)
        scale = self._scale.reshape(-1, *[1] * (right.ndim - 1))
        return scale * self._factors.solve(scale * right)

    def triangles(self) -> tuple[sparse.sparray, ...]:
        """P, L, U and Q, with L and U strictly triangular: inverse = Q·(I − U)⁻¹·(I − L)⁻¹·P."""
        factors, order = self._factors, np.arange(len(self._scale))
        pivots = factors.U.diagonal()
        return (
            sparse.csr_array((self._scale, (factors.perm_r, order)), shape=factors.shape),
            -sparse.tril(factors.L, -1),
            -sparse.triu(factors.U, 1) @ sparse.diags_array(1 / pivots),
            sparse.csr_array(
                (self._scale / pivots[factors.perm_c], (order, factors.perm_c)), shape=factors.shape
            ),
        )


def _factorise(matrix: sparse.csc_array) -> "sparse.linalg.SuperLU":
    return splu(
        matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=1e-3, options={"SymmetricMode": True}
    )
