"""Interpolation on triangles and quadrilaterals, shared by the plate and the membrane."""

import copy
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem.elements.base import Element

_CORNERS = np.array([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]])
GAUSS = {
    3: (np.array([[1, 1], [4, 1], [1, 4]]) / 6, np.full(3, 1 / 6)),
    4: (_CORNERS / np.sqrt(3), np.ones(4)),
}
CENTRE = {3: (np.full((1, 2), 1 / 3), np.array([0.5])), 4: (np.zeros((1, 2)), np.array([4.0]))}


class Shapes(NamedTuple):
    """Shape functions at the points of a rule. Side k runs from corner k to corner k + 1."""

    corner: Array
    """The linear functions, (points, corners)."""
    corner_gradient: Array
    """Their gradients, (count, points, 2, corners)."""
    bubble_gradient: Array
    """Gradients of the parabolas that are 1 at the middle of one side."""
    side_field: Array
    """Vector fields whose integral along one side is 1, and along the others 0."""
    area: Array
    """The area that each point stands for, (count, points)."""


def shapes(points: Array, rule: dict[int, tuple[Array, Array]]) -> Shapes:
    """Evaluate the functions on cells with corner `points`, by the rule GAUSS or CENTRE."""
    places, weights = rule[points.shape[1]]
    corner, *natural = (_triangle if points.shape[1] == 3 else _quadrilateral)(places)
    jacobian = natural[0] @ (points[:, None, :, :2] - points[:, None, :1, :2])
    (a, b), (c, d) = np.moveaxis(jacobian, (2, 3), (0, 1))
    determinant = a * d - b * c
    if not (determinant > 0).all():
        x, y = points[determinant.min(axis=1).argmin(), :, :2].mean(axis=0)
        raise InputError(
            f"the raft cell at ({x:g}, {y:g}) is flat or clockwise; "
            "list its nodes counter-clockwise, seen from above"
        )
    inverse = (np.stack([d, -b, -c, a], axis=-1) / determinant[..., None]).reshape(jacobian.shape)
    corner_gradient, bubble_gradient, side_field = (inverse @ field for field in natural)
    return Shapes(corner, corner_gradient, bubble_gradient, side_field, determinant * weights)


def _triangle(places: Array) -> tuple[Array, Array, Array, Array]:
    corner = np.column_stack([1 - places.sum(axis=1), places])
    gradient = np.broadcast_to([[-1.0, 1, 0], [-1, 0, 1]], (len(places), 2, 3))
    forward = corner[:, None] * np.roll(gradient, -1, axis=2)
    backward = np.roll(corner, -1, axis=1)[:, None] * gradient
    return corner, gradient, 4 * (forward + backward), forward - backward


def _quadrilateral(places: Array) -> tuple[Array, Array, Array, Array]:
    along = 1 + places[:, :, None] * _CORNERS.T
    r, s = places.T
    zero = np.zeros_like(r)
    bubble = [
        [-r * (1 - s), (1 - s**2) / 2, -r * (1 + s), (s**2 - 1) / 2],
        [(r**2 - 1) / 2, -s * (1 + r), (1 - r**2) / 2, -s * (1 - r)],
    ]
    side = [[1 - s, zero, -1 - s, zero], [zero, 1 + r, zero, r - 1]]
    gradient = _CORNERS.T * along[:, ::-1] / 4
    bubbles, fields = np.moveaxis(np.array([bubble, side]), 3, 1)
    return along.prod(axis=1) / 4, gradient, bubbles, fields / 4


def sides(points: Array) -> tuple[Array, Array]:
    """Length (count, sides) and unit direction (count, sides, 2) of each side."""
    vectors = np.roll(points[..., :2], -1, axis=1) - points[..., :2]
    lengths = np.hypot(vectors[..., 0], vectors[..., 1])
    return lengths, vectors / lengths[..., None]


def strain_rows(first: Array, second: Array) -> Array:
    """The rows xx, yy and 2xy, from the gradients (..., 2, size) of a vector's two components."""
    return np.stack(
        [first[..., 0, :], second[..., 1, :], first[..., 1, :] + second[..., 0, :]], axis=-2
    )


def energy_matrix(rows: Array, weighted: Array) -> Array:
    """Σ rowsᵀ·weighted over the points, for arrays of shape (count, points, strains, size)."""
    count, size = len(rows), rows.shape[-1]
    return rows.reshape(count, -1, size).transpose(0, 2, 1) @ weighted.reshape(count, -1, size)


class RaftCells(Element):
    """Horizontal triangles or quadrilaterals, counter-clockwise from above.

    `thickness` (m), `young` (kPa), `poisson` and `density` (t/m³) are one value or one each.
    """

    part = "raft"

    def __init__(
        self,
        nodes: ArrayLike,
        thickness: ArrayLike,
        young: ArrayLike,
        poisson: ArrayLike,
        density: ArrayLike = 0.0,
    ) -> None:
        super().__init__(nodes)
        name = type(self).__name__
        if self.nodes.shape[1] not in (3, 4):
            raise InputError(f"got {self.nodes.shape[1]} per cell; give 3 or 4", f"{name}.nodes")
        self.cell_type = "triangle" if self.nodes.shape[1] == 3 else "quad"
        self.thickness, self.young, self.poisson, self.density = (
            np.broadcast_to(np.asarray(value, dtype=float), len(self))
            for value in (thickness, young, poisson, density)
        )
        if not ((self.thickness > 0) & (self.young > 0) & (self.density >= 0)).all():
            raise InputError("thickness and young must be positive, density not negative", name)
        if not ((self.poisson >= 0) & (self.poisson <= 0.5)).all():
            raise InputError("it must lie between 0 and 0.5", f"{name}.poisson")

    def scaled(self, quantity: str, factor: Array) -> Element:
        if quantity != "stiffness":
            return super().scaled(quantity, factor)
        changed = copy.copy(self)
        changed.young = self.young * factor
        return changed

    @property
    def _shear_modulus(self) -> Array:
        return self.young / (2 * (1 + self.poisson))

    def _plane_stress(self, factor: Array) -> Array:
        """The plane-stress matrix times a factor, (count, 1, 3, 3)."""
        matrix = np.zeros((len(self), 3, 3))
        matrix[:, 0, 0] = matrix[:, 1, 1] = 1
        matrix[:, 0, 1] = matrix[:, 1, 0] = self.poisson
        matrix[:, 2, 2] = (1 - self.poisson) / 2
        return (matrix * (factor * self.young / (1 - self.poisson**2))[:, None, None])[:, None]

    def _consistent_mass(self, points: Array, per_area: Array) -> Array | None:
        """Mass from the inertia per area (count, 3) of each degree of freedom."""
        if not self.density.any():
            return None
        at = shapes(points, GAUSS)
        overlap = (at.corner.T * at.area[:, None]) @ at.corner
        mass = np.zeros((len(self), 3 * points.shape[1], 3 * points.shape[1]))
        for dof in range(3):
            mass[:, dof::3, dof::3] = overlap * per_area[:, dof, None, None]
        return mass
