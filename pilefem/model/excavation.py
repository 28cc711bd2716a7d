"""The flexibility of the ground with the soil inside the basement taken out."""

import numpy as np
from scipy import linalg, sparse

from pilefem._core.arrays import Array
from pilefem._core.memory import require_memory
from pilefem.ground.flexibility.operator import Flexibility
from pilefem.model.inner_soil import inner_stiffness
from pilefem.model.system import System

_MOST_REMOVED = 0.9  # of the whole ground's stiffness in any one pattern


class ExcavatedFlexibility(Flexibility):
    """(F⁻¹ − K)⁻¹ = F + F·W·F, where K is the inner soil's stiffness and W = (K⁻¹ − F)⁻¹.

    K and W act on the basement's panels alone. A rigid, bonded basement gives the same results
    with either flexibility; one that slips or opens gaps does not.
    """

    def __init__(self, system: System) -> None:
        boundary = system.boundary
        assert boundary is not None and system.ground is not None
        panels = [each for each in boundary.elements if each.role in ("wall", "base")]
        self._whole = boundary.flexibility()
        self.size, self.dtype = self._whole.size, self._whole.dtype
        self._own = np.concatenate([boundary.indices(each).ravel() for each in panels])
        centres = np.concatenate([each.centres(system.points[each.nodes]) for each in panels])
        require_memory(
            80 * (3 * len(centres)) ** 2,
            f"removing the soil inside {len(centres):,} basement panels",
            "give a larger mesh.basement_size",
        )
        stiffness = inner_stiffness(panels, centres, system.points, system.ground)
        if system.vertical:
            stiffness = _vertical_part(stiffness)
        whole = self._whole.matrix
        own = boundary.submatrix(panels) if whole is None else whole[np.ix_(self._own, self._own)]
        root = linalg.cholesky(own, lower=True)
        self.removed, patterns = linalg.eigh(root.T @ stiffness @ root, driver="evd")
        """The inner soil's share of the whole ground's stiffness, pattern by pattern."""
        share = np.clip(self.removed, 0, _MOST_REMOVED)
        self._factor = linalg.solve_triangular(root.T, patterns * np.sqrt(share / (1 - share)))
        if whole is not None:
            spread = whole[:, self._own] @ self._factor
            self.matrix = whole + spread @ spread.T

    def __matmul__(self, forces: Array) -> Array:
        if self.matrix is not None:
            return self.matrix @ forces
        return self._whole @ self.sources(forces)

    def local(self) -> sparse.csr_array:
        return self._whole.local()

    def sources(self, forces: Array) -> Array:
        return forces + self.inner_forces(self._whole @ forces)

    def inner_forces(self, motion: Array) -> Array:
        """The forces that free the basement's surface from the inner soil, in a given motion."""
        forces = np.zeros_like(motion)
        forces[self._own] = self._factor @ (self._factor.T @ motion[self._own])
        return forces

    def free_field(self, motion: Array) -> Array:
        """The motion of the empty pit, from that of the unexcavated ground."""
        return motion + self._whole @ self.inner_forces(motion)


def _vertical_part(stiffness: Array) -> Array:
    """Condense out the horizontal motion, whose three rigid modes are held by a trace."""
    sideways = np.arange(len(stiffness)) % 3 != 2
    block, coupling = stiffness[np.ix_(sideways, sideways)], stiffness[sideways, 2::3]
    block = block + 1e-9 * block.max() * np.eye(len(block))
    return stiffness[2::3, 2::3] - coupling.T @ linalg.solve(block, coupling, assume_a="pos")
