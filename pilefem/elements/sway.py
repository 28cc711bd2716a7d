"""A spring, a dashpot and a mass side by side."""

from collections.abc import Sequence
from copy import copy

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import DOFS, Array
from pilefem._core.errors import InputError
from pilefem._core.quantity import Quantity
from pilefem.elements._arguments import per_element, require_nodes
from pilefem.elements.base import Element


class SpringDashpotMass(Element):
    """The dynamic stiffness k + iω·c − ω²·m between two nodes, on each translation in `dofs`.

    `spring` is in kN/m, `dashpot` in kN·s/m and `mass` in t. The mass resists the acceleration
    of one node relative to the other, so it takes no load when both move with the ground.
    """

    part = "sway"
    cell_type = "line"

    def __init__(
        self,
        nodes: ArrayLike,
        spring: ArrayLike,
        dashpot: ArrayLike,
        mass: ArrayLike,
        dofs: Sequence[str] = ("ux", "uy"),
    ) -> None:
        super().__init__(nodes)
        require_nodes(self, 2)
        self.dofs = tuple(name for name in DOFS[:3] if name in dofs)
        if not self.dofs or len(self.dofs) != len(dofs):
            raise InputError(f"got {dofs!r}; give a list from ux, uy, uz", "SpringDashpotMass.dofs")
        self.spring = per_element(self, "spring", spring)
        self.dashpot = per_element(self, "dashpot", dashpot, zero=True)
        self.added_mass = per_element(self, "mass", mass, zero=True)

    def stiffness(self, points: Array) -> Array:
        return self._between(self.spring)

    def damping(self, points: Array) -> Array:
        return self._between(self.dashpot)

    def mass(self, points: Array) -> Array:
        return self._between(self.added_mass)

    def outputs(self, points: Array, displacement: Array, state: None) -> dict[str, Quantity]:
        first, second = np.split(displacement, 2, axis=1)
        force = np.zeros((len(self), 3), displacement.dtype)
        force[:, [DOFS.index(name) for name in self.dofs]] = self.spring[:, None] * (second - first)
        return {"spring_force": Quantity(force, "kN")}

    def scaled(self, quantity: str, factor: Array) -> Element:
        if quantity != "stiffness":
            return super().scaled(quantity, factor)
        scaled = copy(self)
        scaled.spring = self.spring * factor
        return scaled

    def _between(self, values: Array) -> Array:
        return values[:, None, None] * np.kron([[1, -1], [-1, 1]], np.eye(len(self.dofs)))
