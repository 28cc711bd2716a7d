"""The raft in its own plane."""

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.quantity import Quantity
from pilefem.elements.plate_shapes import (
    GAUSS,
    RaftCells,
    Shapes,
    energy_matrix,
    shapes,
    sides,
    strain_rows,
)

_DRILLING = 0.1  # of the shear modulus; firm enough to carry torque, too soft to lock triangles


class RaftMembrane(RaftCells):
    """Plane stress with drilling rotations.

    Each side bows by L(rz₂ − rz₁)/8, after Allman, with the mean strain of the bowing removed so
    that uniform stress needs no nodal moments. A penalty after Hughes and Brezzi ties rz to the
    rotation of the material, and vanishes in rigid motion.

    Outputs: mean forces per width (kN/m, tension positive).
    """

    dofs = ("ux", "uy", "rz")

    def stiffness(self, points: Array) -> Array:
        at = shapes(points, GAUSS)
        strain, drill = _strains(points, at)
        area = at.area[..., None, None]
        force = self._plane_stress(self.thickness) @ strain
        penalty = (_DRILLING * self._shear_modulus * self.thickness)[:, None, None, None]
        stiffness = energy_matrix(strain, area * force) + energy_matrix(
            drill, area * penalty * drill
        )
        if points.shape[1] == 4:
            pattern = _checkerboard(points, at)
            hold = penalty[:, 0] * area.sum(axis=1)
            stiffness[:, 2::3, 2::3] += hold * pattern[:, :, None] * pattern[:, None]
        return stiffness

    def mass(self, points: Array) -> Array | None:
        return self._consistent_mass(points, np.outer(self.density * self.thickness, [1, 1, 0]))

    def outputs(self, points: Array, displacement: Array, state: object) -> dict[str, Quantity]:
        at = shapes(points, GAUSS)
        rows = self._plane_stress(self.thickness) @ _mean(_strains(points, at)[0], at)
        force = (rows[:, 0] @ displacement[..., None])[..., 0]
        names = ("force_x", "force_y", "force_xy")
        return {name: Quantity(force[:, index], "kN/m") for index, name in enumerate(names)}


def _strains(points: Array, at: Shapes) -> tuple[Array, Array]:
    """Rows of strain (count, points, 3, size), and of rz less the material's rotation."""
    lengths, directions = sides(points)
    bubble = at.bubble_gradient - _mean(at.bubble_gradient, at)
    along_x, along_y = np.zeros((2, *bubble.shape[:3], 3 * points.shape[1]))
    along_x[..., 0::3] = along_y[..., 1::3] = at.corner_gradient
    for gradient, outward in ((along_x, directions[..., 1]), (along_y, -directions[..., 0])):
        bowing = bubble * (lengths * outward / 8)[:, None, None]
        gradient[..., 2::3] = np.roll(bowing, 1, axis=-1) - bowing
    drill = (along_x[..., 1:, :] - along_y[..., :1, :]) / 2
    drill[..., 0, 2::3] += at.corner
    return strain_rows(along_x, along_y), drill


def _checkerboard(points: Array, at: Shapes) -> Array:
    """Picks out the alternating rz that four Gauss points miss, and is blind to linear fields."""
    signs = np.array([1.0, -1.0, 1.0, -1.0]) / 4
    return signs - np.einsum(
        "ed,edc->ec", signs @ points[..., :2], _mean(at.corner_gradient, at)[:, 0]
    )


def _mean(rows: Array, at: Shapes) -> Array:
    share = at.area / at.area.sum(axis=1, keepdims=True)
    return (rows * share[..., None, None]).sum(axis=1, keepdims=True)
