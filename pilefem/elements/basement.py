"""Boundary elements of a basement: its walls, and the soil that it replaces."""

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import DOFS, Array
from pilefem.elements._arguments import require_nodes
from pilefem.elements.base import Element
from pilefem.elements.boundary import BoundaryElement
from pilefem.elements.plate_shapes import GAUSS, shapes
from pilefem.ground.flexibility.footprints import Footprints, line_footprints, polygon_footprints


class WallBoundary(BoundaryElement):
    """Vertical rectangles. Their nodes run counter-clockwise seen from the ground, from below."""

    part = role = "wall"
    corners = 4

    def __init__(self, nodes: ArrayLike, vertical: bool = False) -> None:
        super().__init__(nodes)
        require_nodes(self, 4)
        self.dofs = ("uz",) if vertical else DOFS[:3]

    def _mean_motion(self, points: Array) -> Array:
        return np.broadcast_to(np.eye(6)[:, None] / 4, (len(self), 6, 4, 6))

    def axes(self, points: Array) -> Array:
        along = points[:, 1] - points[:, 0]
        along /= np.linalg.norm(along, axis=1, keepdims=True)
        up = np.broadcast_to([0.0, 0.0, 1.0], along.shape)
        return np.stack([along, up, np.cross(along, up)], axis=1)

    def areas(self, points: Array) -> Array:
        width = np.linalg.norm(points[:, 1] - points[:, 0], axis=1)
        return width * (points[:, 3, 2] - points[:, 0, 2])

    def centres(self, points: Array) -> Array:
        return points.mean(axis=1)

    def footprints(self, points: Array) -> Footprints:
        return line_footprints(points[:, :2], -points[:, 3, 2], -points[:, 0, 2])


class ExcavatedSoil(BoundaryElement):
    """Prisms of the soil that the Green's function still holds inside a vibrating basement.

    They follow the basement's node, so that this soil moves rigidly and cannot resonate. `plan` is
    (n, corners, 2), and `band` (n, 2) holds top and bottom depths: equal ones make a lid.
    """

    part = role = "excavation"

    def __init__(self, node: int, plan: Array, band: Array, vertical: bool) -> None:
        super().__init__(np.full((len(plan), 1), node))
        self.dofs = ("uz", "rx", "ry") if vertical else DOFS
        self._plan, self._band = plan, band

    def footprints(self, points: Array) -> Footprints:
        return polygon_footprints(self._plan, *self._band.T)

    def centres(self, points: Array) -> Array:
        return self.footprints(points).centres

    def axes(self, points: Array) -> Array:
        return np.tile(np.eye(3), (len(self), 1, 1))

    def areas(self, points: Array) -> Array:
        return shapes(self._plan, GAUSS).area.sum(axis=1)

    def _mean_motion(self, points: Array) -> Array:
        motion = np.tile(np.eye(6), (len(self), 1, 1))
        motion[:, :3] = _carried(self.centres(points) - points[:, 0])
        return motion[:, :, None]


class ExcavatedMass(Element):
    """The negative mass that cancels the inertia of those prisms; `density` is in t/m³."""

    part = "excavation"

    def __init__(self, node: int, plan: Array, band: Array, density: Array, vertical: bool) -> None:
        super().__init__(np.full((len(plan), 1), node))
        self.dofs = ("uz", "rx", "ry") if vertical else DOFS
        self._plan, self._band, self._density = plan, band, density

    def stiffness(self, points: Array) -> Array:
        return np.zeros((len(self), len(self.dofs), len(self.dofs)))

    def mass(self, points: Array) -> Array:
        at, height = shapes(self._plan, GAUSS), np.diff(self._band)
        places = np.zeros((len(self), 2, len(at.corner), 3))
        places[..., :2] = (at.corner @ self._plan)[:, None]
        depths = self._band.mean(axis=1, keepdims=True) + height * np.array([-1, 1]) / np.sqrt(12)
        places[..., 2] = -depths[..., None]
        motion = _carried(places - points[:, None, :1])[..., [DOFS.index(d) for d in self.dofs]]
        masses = self._density[:, None] * height / 2 * at.area
        return -np.einsum("nq,nlqai,nlqaj->nij", masses, motion, motion, optimize=True)


def _carried(offsets: Array) -> Array:
    """Translations (..., 3, 6) at offsets from a node, per unit of its six displacements."""
    turning = np.cross(np.eye(3), offsets[..., None, :]).mT
    return np.concatenate([np.broadcast_to(np.eye(3), turning.shape), turning], axis=-1)
