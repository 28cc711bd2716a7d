"""A foundation as springs, dashpots and masses between a node and the ground's input motion."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import block_diag

from pilefem._core.arrays import Array
from pilefem.elements.base import Element


class FittedFoundation(Element):
    """One element on the foundation's node, the input motion's node, then inner nodes.

    Everything, the masses too, acts on motion relative to the input node, so the force is the
    impedance times (foundation − input motion). `plain` is stiffness, damping and mass at the
    first node. Each inner degree of freedom is
    driven by a row of `directions` through its row of `circuits`: a spring and a dashpot, then
    a dashpot to the ground and a mass.
    """

    part = "foundation"

    def __init__(self, nodes: ArrayLike, plain: Array, circuits: Array, directions: Array) -> None:
        super().__init__(nodes)
        inner = self.nodes.size - 2
        spare = 6 * inner - len(circuits)  # held by springs, and joined to nothing
        self._plain = plain
        self._circuits = np.vstack([circuits, np.tile([1.0, 0, 0, 0], (spare, 1))])
        directions = np.vstack([directions, np.zeros((spare, 6))])
        self._stretch = np.hstack([-directions, np.eye(6 * inner)])
        self._relative = np.eye(6 * inner + 12)
        self._relative[:, 6:12] -= np.tile(np.eye(6), (inner + 2, 1))
        self._relative = np.delete(self._relative, np.s_[6:12], axis=0)

    def stiffness(self, points: Array) -> Array:
        return self._matrix(self._plain[0], self._circuits[:, 0], 0 * self._circuits[:, 0])

    def damping(self, points: Array) -> Array:
        return self._matrix(self._plain[1], self._circuits[:, 1], self._circuits[:, 2])

    def mass(self, points: Array) -> Array:
        return self._matrix(self._plain[2], 0 * self._circuits[:, 3], self._circuits[:, 3])

    def _matrix(self, plain: Array, across: Array, grounded: Array) -> Array:
        matrix = block_diag(plain, np.diag(grounded)) + self._stretch.T * across @ self._stretch
        return (self._relative.T @ matrix @ self._relative)[None]
