"""The raft in bending, from thin to thick."""

import numpy as np
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem._core.quantity import Quantity
from pilefem.elements.plate_shapes import (
    CENTRE,
    GAUSS,
    RaftCells,
    Shapes,
    energy_matrix,
    shapes,
    sides,
    strain_rows,
)

_SHEAR_FACTOR = 5 / 6


class RaftPlate(RaftCells):
    """Katili's discrete Kirchhoff-Mindlin triangle and quadrilateral (DKMT, DKMQ).

    The normal's slope β = (ry, −rx) is linear, plus a parabola Δ along each side. A side of
    length L acts as a Timoshenko beam: with φ = 12D/(κGtL²) and the mismatch
    m = (w₂ − w₁)/L + (β₁ + β₂)/2, Δ = −3m/(2(1 + φ)) and the shear strain is mφ/(1 + φ).

    Outputs, at the centres: moments (kN·m/m, sagging positive) and shears (kN/m), with
    shear_x = ∂moment_x/∂x + ∂moment_xy/∂y.
    """

    dofs = ("uz", "rx", "ry")

    def stiffness(self, points: Array) -> Array:
        at = shapes(points, GAUSS)
        curvature, side_strain = self._strains(points, at)
        shear = at.side_field @ (sides(points)[0][..., None] * side_strain)[:, None]
        area = at.area[..., None, None]
        moment = self._plane_stress(self.thickness**3 / 12) @ curvature
        force = self._shear_rigidity[:, None, None, None] * shear
        return energy_matrix(curvature, area * moment) + energy_matrix(shear, area * force)

    def mass(self, points: Array) -> Array | None:
        rotary = self.thickness**3 / 12
        per_area = self.density[:, None] * np.column_stack([self.thickness, rotary, rotary])
        return self._consistent_mass(points, per_area)

    def outputs(self, points: Array, displacement: Array, state: object) -> dict[str, Quantity]:
        at = shapes(points, CENTRE)
        curvature_rows, side_rows = self._strains(points, at)
        curvature = curvature_rows[:, 0] @ displacement[..., None]
        rigidity = self._plane_stress(self.thickness**3 / 12)[:, 0]
        moment = -(rigidity @ curvature)[..., 0]
        along = self._shear_rigidity[:, None] * (side_rows @ displacement[..., None])[..., 0]
        along = self._whole_shear(points, along, curvature[..., 0], rigidity)
        shear = -np.einsum("eik,ek->ei", at.side_field[:, 0], sides(points)[0] * along)
        return {
            "moment_x": Quantity(moment[:, 0], "kN·m/m"),
            "moment_y": Quantity(moment[:, 1], "kN·m/m"),
            "moment_xy": Quantity(moment[:, 2], "kN·m/m"),
            "shear_x": Quantity(shear[:, 0], "kN/m"),
            "shear_y": Quantity(shear[:, 1], "kN/m"),
        }

    @property
    def _shear_rigidity(self) -> Array:
        return _SHEAR_FACTOR * self._shear_modulus * self.thickness

    def _shear_ratio(self, lengths: Array) -> Array:
        """φ of each side."""
        return (2 * self.thickness**2 / (_SHEAR_FACTOR * (1 - self.poisson)))[:, None] / lengths**2

    def _strains(self, points: Array, at: Shapes) -> tuple[Array, Array]:
        """Rows of curvature (count, points, 3, size) and of the sides' shear strain."""
        lengths, directions = sides(points)
        count, corners = lengths.shape
        start = np.arange(corners)
        mismatch = np.zeros((count, corners, corners, 3))
        for end, sign in ((start, -1), (np.roll(start, -1), 1)):
            mismatch[:, start, end, 0] = sign / lengths
            mismatch[:, start, end, 1] = -directions[..., 1] / 2
            mismatch[:, start, end, 2] = directions[..., 0] / 2
        ratio = self._shear_ratio(lengths)[..., None]
        relieved = mismatch.reshape(count, corners, -1) / (1 + ratio)
        slope_x, slope_y = (
            at.bubble_gradient @ (-1.5 * directions[..., axis, None] * relieved)[:, None]
            for axis in (0, 1)
        )
        slope_x[..., 2::3] += at.corner_gradient
        slope_y[..., 1::3] -= at.corner_gradient
        return strain_rows(slope_x, slope_y), ratio * relieved

    def _whole_shear(self, points: Array, along: Array, curvature: Array, rigidity: Array) -> Array:
        """The shear along each side, completed from the neighbours' curvatures.

        A thin side carries D·∂κ_ss/∂s alone, which can be half of the plate's shear force.
        """
        lengths, directions = sides(points)
        gradient = _gradient_between_cells(self.nodes, points[..., :2].mean(axis=1), curvature)
        moment = rigidity @ gradient
        whole = np.column_stack(
            [moment[:, 0, 0] + moment[:, 2, 1], moment[:, 2, 0] + moment[:, 1, 1]]
        )
        cosine, sine = directions[..., 0], directions[..., 1]
        projection = np.stack([cosine**2, sine**2, cosine * sine], axis=-1)
        beam = rigidity[:, :1, :1] * (projection @ gradient)
        whole, beam = ((each * directions).sum(axis=2) for each in (whole[:, None], beam))
        thin = 1 / (1 + self._shear_ratio(lengths))
        completed = along + thin * (whole - beam)
        # The sides of thin triangles scatter about the true shear, however fine the mesh.
        return completed if points.shape[1] == 4 else thin * whole + (1 - thin) * completed


def _gradient_between_cells(nodes: Array, centres: Array, values: Array) -> Array:
    """Least-squares gradient (count, fields, 2) over the cells that share a node with each."""
    count, corners = nodes.shape
    owners = np.repeat(np.arange(count), corners)
    touches = sparse.csr_array((np.ones(nodes.size), (owners, nodes.ravel())))
    cell, other = (touches @ touches.T).nonzero()
    offsets = centres[other] - centres[cell]
    weighted = offsets / np.maximum((offsets**2).sum(axis=1), 1e-30)[:, None]
    normal = np.zeros((count, 2, 2))
    right = np.zeros((count, values.shape[1], 2), values.dtype)
    np.add.at(normal, cell, offsets[:, :, None] * weighted[:, None])
    np.add.at(right, cell, (values[other] - values[cell])[:, :, None] * weighted[:, None])
    # Neighbours nearly in a line say nothing about the gradient across it.
    return right @ np.linalg.pinv(normal, rcond=0.02, hermitian=True)
