"""Up- and down-going waves in uniform cells, at horizontal wavenumbers k.

In the plane of propagation uₓ = U sin kx and u_z = W cos kx (z down), which gives 2 × 2
matrices; across it they are 1 × 1. Arrays have the shape (cells, m, m, wavenumbers).
A down-going wave decays as exp(−Λz) and needs the traction Z·u; an up-going one is its mirror
image. With α² = k² − ω²/Vp², β² = k² − ω²/Vs², η = (Vs/Vp)² and γ = (1 − η)/(α + ηβ),

    Λ = αI + γ [[αβ, −βk], [αk, −k²]],    Z = G [[α(1 + γβ), k(1 − γβ)], [k(1 − γβ), β(1 + γβ)]].

These stay regular at rest (α = β = k) and in incompressible soil (η = 0).
"""

from functools import cached_property

import numpy as np

from pilefem._core.arrays import Array
from pilefem.ground.greens.column import Column

_MIRROR = np.array([[1.0, -1.0], [-1.0, 1.0]])[:, :, None]
_SMALL = 1e-3  # arguments below this go by series


def product(left: Array, right: Array) -> Array:
    """Matrix product over the two axes before the last."""
    total = left[..., :1, :] * right[..., :1, :, :]
    if left.shape[-2] == 2:
        total += left[..., 1:, :] * right[..., 1:, :, :]
    return total


def determinant(matrix: Array) -> Array:
    if matrix.shape[-2] == 1:
        return matrix[..., 0, 0, :]
    return matrix[..., 0, 0, :] * matrix[..., 1, 1, :] - matrix[..., 0, 1, :] * matrix[..., 1, 0, :]


def inverse(matrix: Array) -> Array:
    if matrix.shape[-2] == 1:
        return 1 / matrix
    adjugate = mirrored(matrix[..., ::-1, ::-1, :].swapaxes(-2, -3))
    return adjugate * (1 / determinant(matrix))[..., None, None, :]


def mirrored(matrix: Array) -> Array:
    """The matrix for the same waves with z reversed."""
    return matrix * _MIRROR if matrix.shape[-2] == 2 else matrix


class Waves:
    """One family of waves: `impedance` Z, and `decay` exp(−Λh) across each cell."""

    def __init__(
        self, impedance: Array, rates: tuple[Array, Array], coupling: Array | None
    ) -> None:
        """`rates` holds the eigenvalues x, y of Λh, and `coupling` is Λh − xI."""
        self.impedance, self._rates, self._coupling = impedance, rates, coupling
        self.identity = np.eye(impedance.shape[1])[:, :, None]
        x, y = rates
        self._exponential = np.exp(-x)
        self._slope = -self._exponential
        if coupling is not None and x is not y:
            close = abs(gap := y - x) < _SMALL
            series = self._slope * (1 - gap / 2 * (1 - gap / 3 * (1 - gap / 4)))
            divided = (np.exp(-y) - self._exponential) / np.where(close, 1.0, gap)
            self._slope = np.where(close, series, divided)
        self.decay = self._matrix(self._exponential, self._slope)

    @cached_property
    def averages(self) -> tuple[Array, Array]:
        """Means of exp(−Λz) over a cell, and of exp(−Λ(z − c))·[z > c] over z and c in it."""
        x, y = self._rates
        small = abs(x) < 10 * _SMALL
        reciprocal = 1 / np.where(small, 1.0, x)
        series = (1 - x / 3 * (1 - x / 4 * (1 - x / 5 * (1 - x / 6)))) / 2
        once = np.where(small, 1 - x * series, (1 - self._exponential) * reciprocal)
        twice = np.where(small, series, (1 - once) * reciprocal)
        small = abs(y) < _SMALL
        reciprocal = -1 / np.where(small, 1.0, y)
        once_slope = np.where(small, (x + y) / 6 - 1 / 2, (self._slope + once) * reciprocal)
        twice_slope = np.where(small, (x + y) / 24 - 1 / 6, (once_slope + twice) * reciprocal)
        return self._matrix(once, once_slope), self._matrix(twice, twice_slope)

    def _matrix(self, value: Array, slope: Array) -> Array:
        """f(Λh) from f(x) and the divided difference f[x, y]."""
        if self._coupling is None:
            return value[:, None, None]
        matrix = slope[:, None, None] * self._coupling
        matrix[:, 0, 0] += value
        matrix[:, 1, 1] += value
        return matrix


def vertical_rates(column: Column, k: Array) -> tuple[Array, Array]:
    """α and β, shape (cells, wavenumbers), with positive real parts."""
    if not column.inertia.any():
        static = np.broadcast_to(k, (len(column.top), len(k)))
        return static, static
    shear = (column.inertia / column.modulus)[:, None]
    return np.sqrt(k * k - column.squared_ratio[:, None] * shear), np.sqrt(k * k - shear)


def waves_in(column: Column, k: Array) -> tuple[Waves, Waves]:
    """The in-plane (P-SV) and the antiplane (SH) waves."""
    alpha, beta = vertical_rates(column, k)
    modulus, height = column.modulus[:, None], column.thickness[:, None]
    ratio = column.squared_ratio[:, None]
    gamma = (1 - ratio) / (alpha + ratio * beta)
    direct, cross = modulus * (1 + gamma * beta), modulus * k * (1 - gamma * beta)
    impedance = _two_by_two(alpha * direct, cross, cross, beta * direct)
    x = alpha * height
    y = x if alpha is beta else beta * height
    first, second = gamma * y, gamma * height * k
    coupling = _two_by_two(first * alpha, -first * k, second * alpha, -second * k)
    return Waves(impedance, (x, y), coupling), Waves((modulus * beta)[:, None, None], (y, y), None)


def _two_by_two(*entries: Array) -> Array:
    return np.stack(entries, axis=1).reshape(len(entries[0]), 2, 2, -1)
