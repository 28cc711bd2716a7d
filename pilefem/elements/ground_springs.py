"""Springs between a foundation and a node in the ground.

The vertical ones are eqs. 1 and 3 of Osawa, Tsuchiya and Aoki, "A simplified approach for
estimating settlement of piled raft".
"""

from copy import copy
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import DOFS, Array
from pilefem.elements._arguments import per_element, require_nodes
from pilefem.elements.base import Element
from pilefem.elements.beam import block_rotation
from pilefem.elements.contact import ContactElement, PatchContact, ShaftContact, TipContact


class GroundSpring(ContactElement):
    """A contact patch whose last node lies in the ground, at the patch's centre.

    `moduli` (n, 6) are stiffnesses per contact area in local axes. Only the principal one is
    set unless `in_all_directions` adds the others.
    """

    dofs: tuple[str, ...] = ("uz",)

    def __init__(self, nodes: ArrayLike, modulus: ArrayLike) -> None:
        super().__init__(nodes)
        self.moduli = np.zeros((len(self), 6))
        self.moduli[:, 2] = per_element(self, "modulus", modulus, zero=True)

    def in_all_directions(self, lateral: Array, rocking: Array, torsion: Array) -> Self:
        """Add the other five modes, in kN/m and kN·m/rad per m² of contact."""
        self.dofs = DOFS
        self.moduli[:, :2], self.moduli[:, 3:5] = lateral[:, None], rocking[:, None]
        self.moduli[:, 5] = torsion
        return self

    def rates(self, points: Array) -> Array:
        """Stiffness (n, 6) of each mode in local axes, kN/m and kN·m/rad."""
        return self.moduli * self.areas(points)[:, None]

    def motion(self, points: Array) -> Array:
        relative = super().motion(points)
        relative[..., -len(self.dofs) :] = -np.eye(6)[:, [DOFS.index(d) for d in self.dofs]]
        return relative

    def stiffness(self, points: Array) -> Array:
        stretch = block_rotation(self.axes(points), 2) @ self.motion(points)
        return stretch.mT @ (self.rates(points)[..., None] * stretch)

    def scaled(self, quantity: str, factor: Array) -> Element:
        if quantity != "stiffness":
            return super().scaled(quantity, factor)
        scaled = copy(self)
        scaled.moduli = self.moduli * np.reshape(factor, (-1, 1))
        return scaled


class ShaftSpring(GroundSpring, ShaftContact):
    """Shear springs on nodes (upper, lower, ground), with `modulus` k_s in kN/m³.

    K = π·d·l·k_s/2 · [[2/3, 1/3, −1], [1/3, 2/3, −1], [−1, −1, 2]]
    """

    part = "shaft_springs"

    def __init__(self, nodes: ArrayLike, diameter: ArrayLike, modulus: ArrayLike) -> None:
        super().__init__(nodes, modulus)
        require_nodes(self, 3)
        self.diameter = per_element(self, "diameter", diameter)

    def stiffness(self, points: Array) -> Array:
        # The mean slip gives quarters; its variation along the shaft makes them 1/3 and 1/6.
        stretch = np.zeros((len(self), 3, 6))
        stretch[:, 1, :3] = self.axes(points)[:, 2]
        stretch[:, 0] = -stretch[:, 1]
        stretch = stretch[..., [DOFS.index(name) for name in self.dofs]].reshape(len(self), 1, -1)
        variation = self.rates(points)[:, 2, None, None] / 12 * stretch.mT @ stretch
        return super().stiffness(points) + variation


class TipSpring(GroundSpring, TipContact):
    """Springs on nodes (tip, ground) of stiffness area × `modulus`, with k_b in kN/m³."""

    part = "tip_springs"

    def __init__(
        self, nodes: ArrayLike, diameter: ArrayLike, modulus: ArrayLike, bore: ArrayLike = 0.0
    ) -> None:
        super().__init__(nodes, modulus)
        require_nodes(self, 2)
        self.diameter = per_element(self, "diameter", diameter)
        self.bore = per_element(self, "bore", bore, zero=True)
        per_element(self, "diameter − bore", self.diameter - self.bore)


class RaftSpring(GroundSpring, PatchContact):
    """Winkler springs on nodes (corners..., ground), with a subgrade `modulus` in kN/m³."""

    part = "raft_springs"

    def __init__(self, nodes: ArrayLike, modulus: ArrayLike) -> None:
        super().__init__(nodes, modulus)
        require_nodes(self, 4, 5)
        self.corners = self.nodes.shape[1] - 1
