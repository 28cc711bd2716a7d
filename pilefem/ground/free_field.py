"""The earthquake motion of level ground, at any depth."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from pilefem._core import checks
from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.memory import require_memory
from pilefem.ground.layers import Ground
from pilefem.ground.motion import Motion, integrate
from pilefem.ground.shear_waves import ShearWaves

_FADE = 1.0  # s


@dataclass(frozen=True, eq=False)
class FreeField:
    """What `SiteResponse.solve` returns. Histories are absolute, of shape (times, depths).

    `ground` holds the sublayers with their strain-compatible stiffness and damping.
    """

    ground: Ground
    iterations: int
    _given: Motion
    _waves: ShearWaves
    _surface: Array
    """The Fourier transform of the surface acceleration, padded to `_size` points."""
    _size: int

    @property
    def times(self) -> Array:
        return self._given.times

    def acceleration(self, depths: ArrayLike) -> Array:
        """m/s² at depths in m."""
        return self._history(self._waves.motion(self._depths(depths)))

    def velocity(self, depths: ArrayLike) -> Array:
        """m/s, from rest."""
        return self._from_rest(self._depths(depths))[0]

    def displacement(self, depths: ArrayLike) -> Array:
        """m, from rest."""
        return self._from_rest(self._depths(depths))[1]

    def strain(self, depths: ArrayLike) -> Array:
        """Shear strain ∂u/∂depth; an interface belongs to the layer below it."""
        return self._history(self._waves.strain(self._depths(depths)) / -(self._waves.omega**2))

    def motion(self, depth: float, wave: Literal["within", "outcrop"] = "within") -> Motion:
        """The motion inside the ground at a depth, or with the ground above it removed."""
        if wave not in ("within", "outcrop"):
            raise InputError(f'got {wave!r}; give "within" or "outcrop"', "wave")
        at = checks.one("depth", checks.non_negative("depth", depth))
        history = self._history(self._waves.motion(np.array([at]), wave == "outcrop"))
        return Motion(history[:, 0], self._given.time_step, name=f"{wave} at {at:g} m")

    def _depths(self, depths: ArrayLike) -> Array:
        checked = checks.non_negative("depths", depths).ravel()
        require_memory(64.0 * checked.size * self._size, "these histories", "ask for fewer depths")
        return checked

    def _history(self, transfer: Array) -> Array:
        return fft.irfft(transfer * self._surface, self._size)[:, : len(self._given)].T

    def _from_rest(self, depths: Array) -> tuple[Array, Array]:
        """The surface is integrated in time, and motion relative to it in frequency.

        No depth can then drift away from another. The transform spreads a little motion to
        before t = 0; the integral includes it, and what it leaves at t = 0 is faded out.
        """
        count, omega = len(self._given), self._waves.omega
        early = (self._size - count) // 4
        surface = np.roll(fft.irfft(self._surface, self._size), early)[: early + count, None]
        velocity, displacement = integrate(surface, self._given.time_step)
        relative = (self._waves.motion(depths) - 1) / -(omega**2)
        velocity = velocity[early:] + self._history(1j * omega * relative)
        displacement = displacement[early:] + self._history(relative)
        time = np.minimum(self.times / _FADE, 1)[:, None]
        offset, speed = displacement[0], velocity[0] * _FADE
        fade = (1 - time) ** 2 * (offset * (1 + 2 * time) + speed * time)
        rate = (1 - time) * (speed * (1 - 3 * time) - 6 * offset * time) / _FADE
        return velocity - rate, displacement - fade
