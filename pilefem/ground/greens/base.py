"""The extension point for Green's functions."""

from abc import ABC, abstractmethod

import numpy as np

from pilefem._core.arrays import Array
from pilefem.ground.greens.components import (
    DEVIATION,
    MEAN,
    RZ,
    ZR,
    ZZ,
    checked_table,
    reciprocal_table,
)
from pilefem.ground.greens.quadrature import band_averages

__all__ = ["DEVIATION", "MEAN", "RZ", "ZR", "ZZ", "GreensFunction"]


class GreensFunction(ABC):
    """Displacement of horizontally uniform ground under a unit point force."""

    @abstractmethod
    def displacement(self, receivers: Array, sources: Array, frequency: float = 0.0) -> Array:
        """Displacement (m/kN), shape (n, 3, 3), for n pairs of points (n, 3), z up.

        Entry [p, i, j] is component i at receiver p under a force along j at source p.
        It is real at frequency 0, and otherwise complex with time factor exp(+iωt).
        """

    def tabulate(self, bands: Array, radii: Array, frequency: float = 0.0) -> Array:
        """The tensor averaged over pairs of depth bands, shape (bands, bands, radii, 5).

        A band is (top depth, bottom depth), and a plane if the two are equal. Entry [i, j, m]
        is for a receiver in band i at radii[m] along +x from a source in band j:
        ZZ = G_zz, RZ = G_xz, ZR = G_zx, MEAN = (G_xx + G_yy)/2, DEVIATION = (G_xx − G_yy)/2.
        The default integrates `displacement` by graded Gauss rules, and assumes reciprocity.
        """
        bands, radii = checked_table(bands, radii, frequency)
        rows, columns = np.triu_indices(len(bands))
        upper = band_averages(self.displacement, bands[rows], bands[columns], radii, frequency)
        return reciprocal_table(upper, len(bands))
