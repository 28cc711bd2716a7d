"""The extension point for one-dimensional material laws."""

from abc import ABC, abstractmethod

import numpy as np

from pilefem._core.arrays import Array


class Law(ABC):
    """Force against strain at many points at once, with history kept in a state array.

    "Strain" and "force" are any conjugate pair: stretch and force, curvature and moment,
    slip and traction. A law never changes the state that it is given.
    """

    def initial_state(self, count: int) -> Array:
        """The state of `count` unloaded points, shape (count, any)."""
        return np.zeros((count, 0))

    @abstractmethod
    def respond(self, strain: Array, state: Array) -> tuple[Array, Array, Array]:
        """Force (count,), tangent (count,) and new state, from the last converged state."""
