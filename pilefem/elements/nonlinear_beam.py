"""A beam whose bending follows any moment–curvature law."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import DOFS, Array
from pilefem._core.errors import InputError
from pilefem.elements._arguments import per_element, require_nodes
from pilefem.elements.beam import member_lengths
from pilefem.elements.strain import StrainElement
from pilefem.materials.law import Law

GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
"""Where the two sections lie, as fractions of the length."""

_PLANES = {"xz": ("ux", "uz", "ry"), "yz": ("uy", "uz", "rx"), None: DOFS}


class NonlinearBeam(StrainElement):
    """Euler–Bernoulli beams with a law of moment (kN·m) against curvature (1/m).

    The law acts at two Gauss points, where moments are in exact equilibrium with the end forces.
    Stretch (`axial_stiffness` EA, kN) and twist (`torsional_stiffness` GJ, kN·m²) are linear, and
    `mass_per_length` (t/m) is lumped at the ends. Geometry is linear.

    A beam with a `plane` has that plane's three degrees of freedom. Otherwise it bends in two
    directions that do not interact, and has four points: two about its horizontal cross-axis
    (y if it is vertical), then two about the other.
    """

    cell_type = "line"
    strain_name, force_name = "curvature", "moment"

    def __init__(
        self,
        nodes: ArrayLike,
        law: Law,
        axial_stiffness: ArrayLike,
        torsional_stiffness: ArrayLike = 0.0,
        mass_per_length: ArrayLike = 0.0,
        *,
        plane: Literal["xz", "yz"] | None = None,
        part: str = "beams",
    ) -> None:
        super().__init__(nodes, law, part)
        require_nodes(self, 2)
        if not isinstance(law, Law):
            raise InputError(f"got {type(law).__name__}; give a law, such as Takeda", "law")
        if plane not in _PLANES:
            raise InputError(f"got {plane!r}; use 'xz', 'yz' or None", "plane")
        self.plane, self.dofs, self.points_each = plane, _PLANES[plane], 2 if plane else 4
        self.axial_stiffness = per_element(self, "axial_stiffness", axial_stiffness, zero=True)
        self.torsional_stiffness = per_element(
            self, "torsional_stiffness", torsional_stiffness, zero=True
        )
        self.mass_per_length = per_element(self, "mass_per_length", mass_per_length, zero=True)

    @property
    def units(self) -> tuple[str, str]:
        return "1/m", "kN·m"

    @property
    def to_ends(self) -> Array | None:
        from_ends = np.column_stack([1 - GAUSS, GAUSS])
        return np.kron(np.eye(self.points_each // 2), np.linalg.inv(from_ends))

    def strain_matrix(self, points: Array) -> Array:
        length, along = _axis(points)
        normal = self._normals(along)[:, :, None]
        across = np.cross(normal, along[:, None, None])
        length, place = length[:, None, None, None], GAUSS[:, None]
        sway = across * (12 * place - 6) / length**2
        turns = [normal * (6 * place - shift) / length for shift in (4, 2)]
        matrix = np.concatenate([sway, turns[0], -sway, turns[1]], axis=-1)
        return matrix.reshape(len(self), self.points_each, 12)[..., self._used]

    def weights(self, points: Array) -> Array:
        return super().weights(points) * _axis(points)[0][:, None] / 2

    def locations(self, points: Array) -> Array:
        place = np.resize(GAUSS, self.points_each)[:, None]
        return points[:, :1] * (1 - place) + points[:, 1:] * place

    def linear_stiffness(self, points: Array) -> Array:
        length, along = _axis(points)
        rows = np.zeros((len(self), 2, 12))
        rows[:, 0, 0:3] = rows[:, 1, 3:6] = -along
        rows[:, 0, 6:9] = rows[:, 1, 9:12] = along
        rows = rows[..., self._used]
        rigidity = np.column_stack([self.axial_stiffness, self.torsional_stiffness])
        return rows.transpose(0, 2, 1) @ (rows * (rigidity / length[:, None])[..., None])

    def mass(self, points: Array) -> Array:
        half = self.mass_per_length * _axis(points)[0] / 2
        return half[:, None, None] * np.diag([float(name[0] == "u") for name in self.dofs] * 2)

    @property
    def _used(self) -> list[int]:
        return [6 * end + DOFS.index(name) for end in (0, 1) for name in self.dofs]

    def _normals(self, along: Array) -> Array:
        """The axes of bending, shape (count, directions, 3)."""
        if self.plane:
            normal = np.eye(3)[1 if self.plane == "xz" else 0]
            if np.abs(along @ normal).max() > 1e-9:
                raise InputError(f"a beam leaves the plane '{self.plane}'; remove it", "plane")
            return np.broadcast_to(normal, (len(self), 1, 3))
        first = np.cross((0.0, 0.0, 1.0), along)
        first[np.linalg.norm(first, axis=1) < 1e-9] = (0, 1, 0)
        first = first / np.linalg.norm(first, axis=1, keepdims=True)
        return np.stack([first, np.cross(first, along)], axis=1)


def _axis(points: Array) -> tuple[Array, Array]:
    length = member_lengths(points)
    return length, (points[:, 1] - points[:, 0]) / length[:, None]
