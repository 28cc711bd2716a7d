"""The pile bar, for vertical interaction."""

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.quantity import Quantity
from pilefem.elements._arguments import per_element, require_nodes
from pilefem.elements.base import Element

STRETCH = np.array([[1.0, -1.0], [-1.0, 1.0]])
LINEAR_MASS = np.array([[2.0, 1.0], [1.0, 2.0]]) / 6


class PileBar(Element):
    """Vertical two-node bars of stiffness EA/l: kPa, m² and t/m."""

    dofs = ("uz",)
    part = "piles"
    cell_type = "line"
    displaced_mass: Array | float = 0.0
    """Of the soil (t/m) that `mass_per_length` is net of."""

    def __init__(
        self, nodes: ArrayLike, young: ArrayLike, area: ArrayLike, mass_per_length: ArrayLike = 0.0
    ) -> None:
        super().__init__(nodes)
        require_nodes(self, 2)
        self.young, self.area = per_element(self, "young", young), per_element(self, "area", area)
        self.mass_per_length = per_element(self, "mass_per_length", mass_per_length, zero=True)

    def stiffness(self, points: Array) -> Array:
        return (self.young * self.area / np.abs(_rise(points)))[:, None, None] * STRETCH

    def mass(self, points: Array) -> Array:
        return (self.mass_per_length * np.abs(_rise(points)))[:, None, None] * LINEAR_MASS

    def outputs(self, points: Array, displacement: Array, state: None) -> dict[str, Quantity]:
        strain = (displacement[:, 1] - displacement[:, 0]) / _rise(points)
        return {"axial": Quantity(-self.young * self.area * strain, "kN")}


def _rise(points: Array) -> Array:
    span = points[:, 1] - points[:, 0]
    if (np.hypot(span[:, 0], span[:, 1]) >= 1e-6 * np.abs(span[:, 2])).any():
        raise InputError("its nodes must lie one above the other; use Beam instead", "PileBar")
    return span[:, 2]
