"""GMRES for several right sides at once.

SciPy's takes one at a time. Here they share each pass over the ground operator, which is the
whole cost.
"""

from collections.abc import Callable

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError
from pilefem._core.progress import progress

_TOLERANCE = 1e-9
_RESTART, _CYCLES = 300, 6


def gmres(apply: Callable[[Array], Array], right: Array) -> Array:
    """Solve apply(x) = right for every column (Saad and Schultz, "GMRES")."""
    target = _TOLERANCE * np.linalg.norm(right, axis=0)
    solution, residual = np.zeros_like(right), right
    with progress("Solving for the ground", -np.log(_TOLERANCE)) as report:
        for _ in range(_CYCLES):
            solution = solution + _cycle(apply, residual, target, report)
            residual = right - apply(solution)
            if (np.linalg.norm(residual, axis=0) <= 100 * target).all():
                return solution
    raise AnalysisError(
        f"the iterative ground solver did not converge in {_RESTART * _CYCLES} steps; "
        'add damping, or set ground_operator = "dense"'
    )


def _cycle(
    apply: Callable[[Array], Array], right: Array, target: Array, report: Callable[[float], None]
) -> Array:
    size, count = right.shape
    norms = np.linalg.norm(right, axis=0)
    basis = np.empty((count, _RESTART + 1, size), dtype=right.dtype)  # untouched rows cost nothing
    basis[:, 0] = (right / np.maximum(norms, 1e-300)).T
    hessenberg = np.zeros((count, _RESTART + 1, _RESTART), dtype=right.dtype)
    # The residual is norm/|null|, where `null` is the left null vector of the Hessenberg matrix.
    null = np.zeros((count, _RESTART + 1), dtype=right.dtype)
    null[:, 0] = 1
    steps, active = np.zeros(count, int), np.flatnonzero(norms > target)
    for step in range(_RESTART):
        if not len(active):
            break
        images = apply(np.ascontiguousarray(basis[active, step].T)).T
        for case, image in zip(active.tolist(), images, strict=True):
            column = hessenberg[case, : step + 2, step]
            basis[case, step + 1] = _orthonormal(image, basis[case, : step + 1], column)
            null[case, step + 1] = -(null[case, : step + 1] @ column[:-1]) / column[-1]
        steps[active] += 1
        excess = norms[active] / np.linalg.norm(null[active], axis=1) / target[active]
        report(-np.log(_TOLERANCE * max(excess.max(), 1)))
        active = active[excess > 1]
    solution = np.zeros_like(right)
    for case, used in enumerate(steps.tolist()):
        reduced = hessenberg[case, : used + 1, :used]
        weights = np.linalg.lstsq(reduced, norms[case] * np.eye(used + 1)[0])[0]
        solution[:, case] = weights @ basis[case, :used]
    return solution


def _orthonormal(vector: Array, basis: Array, column: Array) -> Array:
    """Gram–Schmidt, done twice; the coefficients and the remaining length go into `column`."""
    for _ in range(2):
        overlap = (basis @ vector.conj()).conj()
        vector = vector - overlap @ basis
        column[:-1] += overlap
    column[-1] = max(float(np.linalg.norm(vector)), 1e-30)
    return vector / column[-1]
