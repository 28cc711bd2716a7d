"""Patches of foundation that touch the ground, whether through springs or boundary elements."""

from copy import copy
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import DOFS, Array
from pilefem.elements.base import Element
from pilefem.elements.beam import axes_around, member_axes, member_lengths
from pilefem.elements.shape_functions import corner_weights
from pilefem.ground.flexibility.footprints import area_and_centroid

DOWN = np.array([0.0, 0.0, -1.0])


class ContactElement(Element):
    """A patch that passes forces to the ground, in up to six rigid modes."""

    role: str
    """Which limits apply: "shaft", "tip", "raft", "wall" or "base"."""

    def __init__(self, nodes: ArrayLike) -> None:
        super().__init__(nodes)
        self.limits = np.full(len(self), None, dtype=object)
        self.limit_factor = np.ones(len(self))

    def motion(self, points: Array) -> Array:
        """Matrices (n, 6, size) from nodal displacements to the patch's mean rigid motion."""
        six = self._mean_motion(points)
        return six[..., [DOFS.index(name) for name in self.dofs]].reshape(len(self), 6, -1)

    def _mean_motion(self, points: Array) -> Array:
        """The same for all six components at every node: shape (n, 6, nodes, 6)."""
        raise NotImplementedError

    def axes(self, points: Array) -> Array:
        """Local axes as rows; the last is the pile's axis or the normal into the ground."""
        raise NotImplementedError

    def areas(self, points: Array) -> Array:
        """Contact area in m²."""
        raise NotImplementedError

    def centres(self, points: Array) -> Array:
        raise NotImplementedError

    def with_limits(self, limits: object) -> Self:
        """Set the component's `Limits`, one for all patches or an array of one each."""
        self.limits[:] = limits if isinstance(limits, np.ndarray) else [limits] * len(self)
        return self

    def scaled(self, quantity: str, factor: Array) -> Element:
        if quantity != "limit":
            return super().scaled(quantity, factor)
        scaled = copy(self)
        scaled.limit_factor = self.limit_factor * factor
        return scaled


class ShaftContact(ContactElement):
    """The shaft between the first two nodes."""

    role = "shaft"
    diameter: Array

    def _mean_motion(self, points: Array) -> Array:
        motion = np.zeros((len(self), 6, self.nodes.shape[1], 6))
        motion[:, :, :2] = np.eye(6)[:, None] / 2
        # The mean of a cubic deflection also holds (θ₀ − θ₁) × span / 12.
        bow = np.cross(np.eye(3), points[:, None, 1] - points[:, None, 0]).mT / 12
        motion[:, :3, 0, 3:], motion[:, :3, 1, 3:] = bow, -bow
        return motion

    def axes(self, points: Array) -> Array:
        return member_axes(points)

    def areas(self, points: Array) -> Array:
        return np.pi * self.diameter * member_lengths(points)

    def centres(self, points: Array) -> Array:
        return points[:, :2].mean(axis=1)


class TipContact(ContactElement):
    """The disc or ring at the first node, facing along `direction`."""

    role = "tip"
    diameter: Array
    bore: Array
    direction: Array = DOWN

    def _mean_motion(self, points: Array) -> Array:
        motion = np.zeros((len(self), 6, self.nodes.shape[1], 6))
        motion[:, :, 0] = np.eye(6)
        return motion

    def axes(self, points: Array) -> Array:
        return axes_around(np.broadcast_to(self.direction, (len(self), 3)))

    def areas(self, points: Array) -> Array:
        return np.pi / 4 * (self.diameter**2 - self.bore**2)

    def centres(self, points: Array) -> Array:
        return points[:, 0]


class PatchContact(ContactElement):
    """The horizontal triangle or quadrilateral on the first `corners` nodes."""

    role = "raft"
    corners: int

    def _mean_motion(self, points: Array) -> Array:
        weights = corner_weights(points[:, : self.corners], self.centres(points))
        motion = np.zeros((len(self), 6, self.nodes.shape[1], 6))
        motion[:, :, : self.corners] = weights[:, None, :, None] * np.eye(6)[:, None]
        return motion

    def axes(self, points: Array) -> Array:
        return axes_around(np.tile(DOWN, (len(self), 1)))

    def areas(self, points: Array) -> Array:
        return area_and_centroid(points[:, : self.corners, :2])[0]

    def centres(self, points: Array) -> Array:
        plan = area_and_centroid(points[:, : self.corners, :2])[1]
        return np.column_stack([plan, points[:, 0, 2]])
