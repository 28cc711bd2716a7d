"""The distances at which the Green's function is tabulated, and interpolation between them."""

from typing import NamedTuple

import numpy as np
from scipy.special import wrightomega

from pilefem._core.arrays import Array

_STEP = 0.125
_PER_WAVELENGTH = 20
_MARGIN = 5  # nodes beyond the largest distance, for interpolation and for derivatives


class RadialGrid(NamedTuple):
    """Nodes evenly spaced in ln r + rate·r: by ratio nearby, by wavelength far away."""

    start: float
    rate: float
    size: int
    step: float = _STEP

    @classmethod
    def spanning(cls, smallest: float, largest: float, wavelength: float) -> "RadialGrid":
        # Starting on a whole step keeps the nodes the same for every model.
        start = _STEP * np.floor(np.log(smallest) / _STEP)
        rate = _STEP * _PER_WAVELENGTH / wavelength
        size = int((np.log(largest) + rate * largest - start) / _STEP) + _MARGIN
        return cls(float(start), float(rate), size)

    @property
    def wavelength(self) -> float:
        return self.step * _PER_WAVELENGTH / self.rate if self.rate else np.inf

    @property
    def radii(self) -> Array:
        mapped = self.start + self.step * np.arange(self.size)
        if not self.rate:
            return np.exp(mapped)
        return wrightomega(mapped + np.log(self.rate)).real / self.rate

    def interpolation(self, radii: Array) -> Array:
        """Cubic weights (radii, nodes). Below the first node the value is held."""
        radii = np.maximum(radii, 1e-300)
        position = np.maximum((np.log(radii) + self.rate * radii - self.start) / self.step, 0)
        first = np.clip(position.astype(int) - 1, 0, self.size - 4)
        weights = np.zeros((len(radii), self.size))
        np.put_along_axis(
            weights, first[:, None] + np.arange(4), lagrange(position - first, 4), axis=1
        )
        return weights

    def disc_integral(self) -> Array:
        """The matrix from f at the nodes to ∫₀ʳ f·ρ dρ / r² at the nodes."""
        radii = self.radii
        nodes, weights = np.polynomial.legendre.leggauss(3)
        half = np.diff(radii, prepend=0)[:, None] / 2
        at = radii[:, None] + half * (nodes - 1)
        values = self.interpolation(at.ravel()).reshape(self.size, 3, self.size)
        rings = np.einsum("cq,cqm->cm", half * weights * at, values)
        return np.cumsum(rings, axis=0) / radii[:, None] ** 2


def lagrange(position: Array, order: int) -> Array:
    """Weights (..., order) of the nodes 0, 1, ... order − 1 at real positions."""
    weights = np.ones((*position.shape, order))
    for node in range(order):
        for other in range(order):
            if other != node:
                weights[..., node] *= (position - other) / (node - other)
    return weights
