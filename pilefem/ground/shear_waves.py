"""Vertically travelling shear waves in uniform sublayers, at many frequencies at once."""

import numpy as np

from pilefem._core.arrays import Array


class ShearWaves:
    """u = up·exp(ikz) + down·exp(−ikz) in each sublayer, z from its top, for unit surface motion.

    `tops` (m), complex `modulus` (kPa) and `density` (t/m³) end with the base: a half-space, or,
    if `rock`, a placeholder. `omega` (rad/s) must be positive. See Kramer, "Geotechnical
    Earthquake Engineering", section 7.2.
    """

    def __init__(
        self, tops: Array, modulus: Array, density: Array, rock: bool, omega: Array
    ) -> None:
        self.tops, self.rock, self.omega = tops, rock, omega
        self.slowness = np.sqrt(density / modulus)
        impedance = density / self.slowness
        contrast = impedance[:-1] / impedance[1:]
        if rock:
            contrast[-1] = 0
        self._halfway = np.exp(np.outer(0.5j * np.diff(tops) * self.slowness[:-1], omega))
        self._back = 1 / self._halfway
        self.up, self.down = np.full((2, len(tops), len(omega)), 0.5, complex)
        for index, ratio in enumerate(contrast):
            up = self.up[index] * self._halfway[index] ** 2
            down = self.down[index] * self._back[index] ** 2
            mean, split = (up + down) / 2, (up - down) * (ratio / 2)
            self.up[index + 1], self.down[index + 1] = mean + split, mean - split

    def motion(self, depths: Array, outcrop: bool = False) -> Array:
        """Shape (depths, frequencies). An outcrop has twice the wave that travels up."""
        up, down, _ = self._at(depths)
        return 2 * up if outcrop else up + down

    def strain(self, depths: Array) -> Array:
        """∂u/∂depth, shape (depths, frequencies)."""
        up, down, wavenumber = self._at(depths)
        return 1j * wavenumber * (up - down)

    def middle_strain(self) -> Array:
        """`strain` halfway through each sublayer, from factors that are already known."""
        difference = self.up[:-1] * self._halfway - self.down[:-1] * self._back
        return np.outer(1j * self.slowness[:-1], self.omega) * difference

    def _at(self, depths: Array) -> tuple[Array, Array, Array]:
        index = np.searchsorted(self.tops[1:], depths + 1e-9, side="right")
        below = depths - self.tops[index]
        if self.rock:
            below[index == len(self.tops) - 1] = 0
        wavenumber = np.outer(self.slowness[index], self.omega)
        phase = np.exp(1j * wavenumber * below[:, None])
        return self.up[index] * phase, self.down[index] / phase, wavenumber
