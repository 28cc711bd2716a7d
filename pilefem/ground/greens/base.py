"""The extension point for Green's functions."""

from abc import ABC, abstractmethod

from pilefem._core.arrays import Array

# The five functions of distance that make up the tensor in horizontally uniform ground.
ZZ, RZ, ZR, MEAN, DEVIATION = range(5)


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
        """
        raise NotImplementedError
