"""The three-dimensional Timoshenko beam."""

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.quantity import Quantity
from pilefem.elements._arguments import per_element, require_nodes
from pilefem.elements.bar import LINEAR_MASS, STRETCH
from pilefem.elements.base import Element

# Bending in (deflection, slope·length) at both ends.
_BENDING = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
_SHEAR = np.array([[0, 0, 0, 0], [0, 1, 0, -1], [0, 0, 0, 0], [0, -1, 0, 1]])
_CUBIC_MASS = (
    np.array([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]) / 420
)


def member_lengths(points: Array) -> Array:
    """Distance (m) between each element's first two nodes."""
    lengths = np.linalg.norm(points[:, 1] - points[:, 0], axis=1)
    if not lengths.all():
        raise InputError("a member has both ends at one point; move one of its nodes")
    return lengths


def member_axes(points: Array) -> Array:
    """Local axes (n, 3, 3) as rows: two normals, then the direction from node 0 to node 1."""
    return axes_around((points[:, 1] - points[:, 0]) / member_lengths(points)[:, None])


def axes_around(direction: Array) -> Array:
    """Right-handed axes (n, 3, 3) that end with `direction`, the first as near +x as can be."""
    guide = np.where(np.abs(direction[:, :1]) < 0.99, [1.0, 0, 0], [0, 1.0, 0])
    first = guide - direction * (guide * direction).sum(axis=1, keepdims=True)
    first /= np.linalg.norm(first, axis=1, keepdims=True)
    return np.stack([first, np.cross(direction, first), direction], axis=1)


def block_rotation(axes: Array, blocks: int) -> Array:
    """The matrices that take `blocks` stacked global vectors to local axes."""
    rotation = np.zeros((len(axes), 3 * blocks, 3 * blocks))
    for start in range(0, 3 * blocks, 3):
        rotation[:, start : start + 3, start : start + 3] = axes
    return rotation


class Beam(Element):
    """Two-node beams with the same `inertia` (m⁴) about both axes and twice that in torsion.

    `young` is in kPa, `area` and `shear_area` in m², and `mass_per_length` in t/m. Without a
    shear area the beam is Euler–Bernoulli's. The stiffness is exact for end loads
    (Przemieniecki, "Theory of Matrix Structural Analysis").
    """

    cell_type = "line"
    displaced_mass: Array | float = 0.0
    """Of the soil (t/m) that `mass_per_length` is net of."""

    def __init__(
        self,
        nodes: ArrayLike,
        young: ArrayLike,
        area: ArrayLike,
        inertia: ArrayLike,
        poisson: ArrayLike = 0.2,
        shear_area: ArrayLike | None = None,
        mass_per_length: ArrayLike = 0.0,
    ) -> None:
        super().__init__(nodes)
        require_nodes(self, 2)
        self.young, self.area = per_element(self, "young", young), per_element(self, "area", area)
        self.inertia = per_element(self, "inertia", inertia)
        self.shear_modulus = self.young / (2 + 2 * per_element(self, "poisson", poisson, zero=True))
        self.shear_area = (
            np.full(len(self), np.inf)
            if shear_area is None
            else per_element(self, "shear_area", shear_area)
        )
        self.mass_per_length = per_element(self, "mass_per_length", mass_per_length, zero=True)

    def stiffness(self, points: Array) -> Array:
        length, rigidity = member_lengths(points), self.young * self.inertia
        shear = 12 * rigidity / (self.shear_modulus * self.shear_area * length**2)
        scale = rigidity / (length**3 * (1 + shear))
        return _in_global_axes(
            points,
            axial=_each(self.young * self.area / length, STRETCH),
            torsion=_each(2 * self.shear_modulus * self.inertia / length, STRETCH),
            bending=_each(scale, _BENDING) + _each(scale * shear, _SHEAR),
        )

    def mass(self, points: Array) -> Array:
        total = self.mass_per_length * member_lengths(points)
        return _in_global_axes(
            points,
            axial=_each(total, LINEAR_MASS),
            torsion=_each(total * 2 * self.inertia / self.area, LINEAR_MASS),
            bending=_each(total, _CUBIC_MASS),
        )

    def outputs(self, points: Array, displacement: Array, state: None) -> dict[str, Quantity]:
        """Axial force (compression positive), and sizes of shear and the larger end moment."""
        forces = self.respond(points, displacement, state)[0].reshape(-1, 4, 3)
        local = np.einsum("eij,evj->evi", member_axes(points), forces)
        across = np.linalg.norm(local[..., :2], axis=2)
        return {
            "axial": Quantity(local[:, 0, 2], "kN"),
            "shear": Quantity(across[:, 0], "kN"),
            "moment": Quantity(np.maximum(across[:, 1], across[:, 3]), "kN·m"),
            "torque": Quantity(local[:, 1, 2], "kN·m"),
        }


def _each(factors: Array, matrix: Array) -> Array:
    return factors[:, None, None] * matrix


def _in_global_axes(points: Array, axial: Array, torsion: Array, bending: Array) -> Array:
    length = member_lengths(points)
    local = np.zeros((len(points), 12, 12))
    local[:, 2::6, 2::6], local[:, 5::6, 5::6] = axial, torsion
    for entries, slope_sign in (([0, 4, 6, 10], 1), ([1, 3, 7, 9], -1)):
        scale = np.ones((len(points), 4))
        scale[:, 1::2] = slope_sign * length[:, None]
        local[:, np.array(entries)[:, None], entries] = (
            bending * scale[:, :, None] * scale[:, None, :]
        )
    rotation = block_rotation(member_axes(points), 4)
    return rotation.mT @ local @ rotation
