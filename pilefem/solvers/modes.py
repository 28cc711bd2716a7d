"""Natural frequencies and shapes, from the static flexibility and the mass."""

from collections.abc import Callable
from copy import copy
from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError, InputError
from pilefem._core.memory import require_memory
from pilefem.elements.bar import PileBar
from pilefem.elements.base import Element
from pilefem.elements.beam import Beam
from pilefem.model.system import System
from pilefem.solvers.linear.problem import LinearProblem

_DENSE = 300  # degrees of freedom with mass
_MASSLESS = 1e-13  # of the largest eigenvalue


class Modes(NamedTuple):
    """Frequencies (Hz), full shapes (modes, size) of unit modal mass, and masses (t) by axis."""

    frequencies: Array
    shapes: Array
    effective_mass: Array
    total_mass: Array


def natural_modes(system: System, count: int) -> Modes:
    """The lowest modes; fewer than `count` if the model has no more."""
    full_mass = system.full_matrix("mass", [_with_own_mass(each) for each in system.elements])
    mass = system.reduce(full_mass)
    massive = np.flatnonzero(mass.diagonal() > 0)
    if not len(massive):
        raise InputError("the model has no mass that can move; give it a density or a PointMass")
    mass, problem = mass[massive][:, massive], LinearProblem(system)
    entries = system.unknowns[massive]

    def deflect(forces: Array) -> Array:
        require_memory(32.0 * system.full_size * forces.shape[1], "the modes", "ask for fewer")
        full = np.zeros((system.full_size, forces.shape[1]))
        full[entries] = forces
        return problem.solve(full)[0]

    def flexibility(forces: Array) -> Array:
        return deflect(forces.reshape(len(entries), -1))[entries]

    dense = len(massive) <= max(_DENSE if system.boundary is None else 0, 6 * count)
    values, vectors = (_all_modes if dense else _lowest_modes)(flexibility, mass, count)
    if not (np.isfinite(values).all() and values[0] > 0):
        raise AnalysisError("the model has no stable modes; check its stiffness and mass")
    kept = np.flatnonzero(values > _MASSLESS * values[0])[:count]
    shapes = deflect(mass @ vectors[:, kept] / values[kept]).T
    moves = shapes.reshape(len(kept), -1, 6)[..., :3].reshape(len(kept), -1)
    shapes *= np.where(moves.max(axis=1) >= -moves.min(axis=1), 1, -1)[:, None]
    rigid = np.tile(np.eye(6, 3), (len(system.points), 1))
    inertia = full_mass @ rigid
    frequencies = 1 / (2 * np.pi * np.sqrt(values[kept]))
    return Modes(frequencies, shapes, (shapes @ inertia) ** 2, (rigid * inertia).sum(axis=0))


def _all_modes(
    flexibility: Callable[[Array], Array], mass: sparse.csr_array, count: int
) -> tuple[Array, Array]:
    """1/ω² in falling order, and shapes. With M = R·Rᵀ they come from the matrix Rᵀ·K⁻¹·R."""
    masses, axes = linalg.eigh(mass.toarray())
    kept = masses > _MASSLESS * masses[-1]
    root = axes[:, kept] * np.sqrt(masses[kept])
    values, vectors = linalg.eigh(root.T @ flexibility(root))
    return values[::-1], (root / masses[kept]) @ vectors[:, ::-1]


def _lowest_modes(
    flexibility: Callable[[Array], Array], mass: sparse.csr_array, count: int
) -> tuple[Array, Array]:
    operator = LinearOperator(mass.shape, flexibility, dtype=float)
    start = np.random.default_rng(0).normal(size=mass.shape[0])
    try:
        # Two more than asked for, so that a pair of equal frequencies is not split.
        squares, vectors = eigsh(
            operator, count + 2, mass, sigma=0, OPinv=operator, v0=start, tol=1e-10
        )
    except ArpackError as error:
        raise AnalysisError(f"the modes were not found ({error}); ask for fewer") from None
    order = np.argsort(squares)
    return 1 / squares[order], vectors[:, order]


def _with_own_mass(element: Element) -> Element:
    """Static ground has no inertia, so piles take back the mass of the soil that they replace."""
    if not isinstance(element, PileBar | Beam):
        return element
    whole = copy(element)
    whole.mass_per_length = element.mass_per_length + element.displaced_mass
    return whole
