"""A spring–dashpot–mass model that matches a 6 × 6 impedance.

S(ω) ≈ Σ g(ω)·R, where each g is a small circuit of positive springs, dashpots and masses and
each R is positive semi-definite. The sum is therefore stable and passive whatever the data, and
since the circuits are fixed, finding the R is a convex problem with no local minima.
"""

from typing import NamedTuple

import numpy as np

from pilefem._core.arrays import Array

_ITERATIONS = 400
_PENALTY = 0.003
_RIDGE = 1e-6
_NEGLIGIBLE = 1e-4  # a circuit's largest share of the impedance
_KEPT_STIFFNESS = 0.5  # of the static stiffness, which the plain spring must have


class Fit(NamedTuple):
    """Plain matrices, and circuits that each have one inner degree of freedom.

    A circuit is driven by `directions`·u. Its columns in `circuits` are a spring and a dashpot
    from there to the inner point, then a dashpot from that point to the ground, and its mass.
    `error` is the relative error at each fitted frequency.
    """

    stiffness: Array
    damping: Array
    mass: Array
    circuits: Array
    directions: Array
    error: Array

    def at(self, frequencies: Array) -> Array:
        """The model's impedance at frequencies in Hz."""
        omega = 2 * np.pi * np.asarray(frequencies, dtype=float)
        shapes = self.directions[:, :, None] * self.directions[:, None, :]
        matrices = np.concatenate([[self.stiffness, self.damping, self.mass], shapes])
        return np.einsum("fj,jab->fab", _responses(self.circuits, omega), matrices)


def fit_impedance(frequencies: Array, matrices: Array) -> Fit:
    """Fit matrices at increasing frequencies (Hz), the first of which is zero."""
    omega = 2 * np.pi * frequencies
    # Measured against the static stiffness, every direction counts alike whatever its unit.
    root, whiten = _roots(matrices[0].real)
    target = whiten @ ((matrices + matrices.mT) / 2) @ whiten.T
    sizes = np.linalg.norm(target, axis=(1, 2))
    circuits = _circuits(omega)
    basis = _responses(circuits, omega)
    weights = sizes[0] / sizes / np.sqrt(1 + (3 * omega / omega[-1]) ** 2)
    kept = _KEPT_STIFFNESS * np.eye(len(whiten))
    terms = _least_squares(basis * weights[:, None], (target - kept) * weights[:, None, None])
    values, vectors = np.linalg.eigh(terms[3:])
    which, mode = np.nonzero(values * np.abs(basis[:, 3:]).max(axis=0)[:, None] > _NEGLIGIBLE)
    directions = (vectors[which, :, mode] * np.sqrt(values[which, mode])[:, None]) @ root.T
    stiffness, damping, mass = (root @ term @ root.T for term in (terms[0] + kept, *terms[1:3]))
    fit = Fit(stiffness, damping, mass, circuits[which], directions, np.zeros(0))
    missed = whiten @ fit.at(frequencies) @ whiten.T - target
    return fit._replace(error=np.linalg.norm(missed, axis=(1, 2)) / sizes)


def _roots(static: Array) -> tuple[Array, Array]:
    """R with R·Rᵀ = static, and its left inverse. Pinned heads may leave motions unresisted."""
    scale = np.sqrt(np.maximum(np.diag(static), 1e-12 * static.max()))
    values, vectors = np.linalg.eigh(static / np.outer(scale, scale))
    kept = values > 1e-9
    vectors, sizes = vectors[:, kept], np.sqrt(values[kept])
    return scale[:, None] * vectors * sizes, (vectors / sizes).T / scale


def _circuits(omega: Array) -> Array:
    """Relaxations, and two kinds of resonator, none sharper than the samples can show."""
    rows = [(1, 0, 1 / pole, 0) for pole in np.geomspace(omega[2], 2 * omega[-1], 6)]
    gaps = np.gradient(omega)
    for centre, gap in zip([*omega[3:], 1.2 * omega[-1]], [*gaps[3:], gaps[-1]], strict=True):
        mass = 1 / centre**2
        rows += [(1, 2 * gap * mass, 0, mass), (1, 0, 2 * gap * mass, mass)]
    return np.array(rows, dtype=float)


def _responses(circuits: Array, omega: Array) -> Array:
    """g of the plain spring, dashpot and mass, then of each circuit; one row per frequency."""
    s = 1j * omega[:, None]
    outer, inner = circuits[:, 0] + s * circuits[:, 1], s * circuits[:, 2] + s**2 * circuits[:, 3]
    return np.hstack([s**0, s, s**2, outer * inner / (outer + inner)])


def _least_squares(basis: Array, target: Array) -> Array:
    """Semi-definite R that minimise |Σ basis·R − target|², by alternating directions (ADMM)."""
    scale = np.linalg.norm(basis, axis=0)
    basis = basis / scale
    inverse = np.linalg.inv(
        (basis.conj().T @ basis).real + (_PENALTY + _RIDGE) * np.eye(len(scale))
    )
    pull = np.tensordot(basis.conj().T, target, axes=1).real
    allowed, excess = np.zeros((2, *pull.shape))
    for _ in range(_ITERATIONS):
        free = np.tensordot(inverse, pull + _PENALTY * (allowed - excess), axes=1)
        values, vectors = np.linalg.eigh(free + excess)
        earlier, allowed = allowed, (vectors * np.maximum(values, 0)[:, None]) @ vectors.mT
        excess += free - allowed
        if max(np.abs(free - allowed).max(), np.abs(allowed - earlier).max()) < 1e-5:
            break
    return allowed / scale[:, None, None]
