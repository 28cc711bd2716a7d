"""Boundary elements: contact patches that the ground's Green's function couples to each other."""

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import DOFS, Array
from pilefem.elements._arguments import per_element, require_nodes
from pilefem.elements.beam import block_rotation
from pilefem.elements.contact import ContactElement, PatchContact, ShaftContact, TipContact
from pilefem.elements.ground_springs import GroundSpring
from pilefem.ground.flexibility.footprints import (
    Footprints,
    disc_footprints,
    polygon_footprints,
    ring_footprints,
)


class BoundaryElement(ContactElement):
    """A patch with no stiffness of its own; the ground's flexibility operator supplies it."""

    def footprints(self, points: Array) -> Footprints:
        raise NotImplementedError

    def near_field(self, points: Array) -> Array | None:
        """Compliance (n, 6, 6) that springs already stand for, and the ground must not repeat."""
        return None

    def stiffness(self, points: Array) -> Array:
        size = self.nodes.shape[1] * len(self.dofs)
        return np.zeros((len(self), size, size))


class ShaftBoundary(BoundaryElement, ShaftContact):
    """Cylinders in the ground, on nodes (upper, lower); `vertical` ones go with `PileBar`.

    A raked cylinder stands upright about its midpoint.
    """

    part = "shaft"

    def __init__(self, nodes: ArrayLike, diameter: ArrayLike, *, vertical: bool = False) -> None:
        super().__init__(nodes)
        require_nodes(self, 2)
        self.dofs = ("uz",) if vertical else DOFS
        self.diameter = per_element(self, "diameter", diameter)

    def footprints(self, points: Array) -> Footprints:
        depths = -points[..., 2]
        return ring_footprints(
            self.centres(points), self.diameter / 2, depths.min(axis=1), depths.max(axis=1)
        )


class TipBoundary(BoundaryElement, TipContact):
    """Discs in the ground, or rings where there is a bore, on one node each."""

    part = "tip"

    def __init__(
        self,
        nodes: ArrayLike,
        diameter: ArrayLike,
        bore: ArrayLike = 0.0,
        *,
        vertical: bool = False,
    ) -> None:
        super().__init__(nodes)
        require_nodes(self, 1)
        self.dofs = ("uz",) if vertical else DOFS
        self.diameter = per_element(self, "diameter", diameter)
        self.bore = per_element(self, "bore", bore, zero=True)

    def footprints(self, points: Array) -> Footprints:
        return disc_footprints(points[:, 0], self.diameter / 2, self.bore / 2)


class PatchBoundary(BoundaryElement, PatchContact):
    """Horizontal triangles or quadrilaterals on the ground, counter-clockwise from above."""

    part = "raft"

    def __init__(self, nodes: ArrayLike, *, vertical: bool = False) -> None:
        super().__init__(nodes)
        require_nodes(self, 3, 4)
        self.dofs = ("uz",) if vertical else DOFS[:3]
        self.corners = self.nodes.shape[1]

    def footprints(self, points: Array) -> Footprints:
        return polygon_footprints(points, -points[:, 0, 2], -points[:, 0, 2])


class FarField(BoundaryElement, TipContact):
    """The ground beyond a set of springs, on their ground nodes.

    Its flexibility is the whole ground's less the springs' own, so the two in series count the
    near ground once. Softening or yielding the springs then changes the near field alone. They
    must never be stiffened: what was taken off for them would outweigh the ground.
    """

    part = role = "far_field"

    def __init__(self, springs: GroundSpring, surface: BoundaryElement, points: Array) -> None:
        """`surface` is the boundary element that the springs replace; `points` are all nodes."""
        super().__init__(springs.nodes[:, -1:])
        self.dofs = springs.dofs
        self._footprints = surface.footprints(points[surface.nodes])
        self._areas = surface.areas(points[surface.nodes])
        rates = springs.rates(points[springs.nodes])
        compliance = np.divide(1, rates, out=np.zeros_like(rates), where=rates > 0)
        rotation = block_rotation(springs.axes(points[springs.nodes]), 2)
        self._near_field = rotation.mT @ (compliance[..., None] * rotation)

    def footprints(self, points: Array) -> Footprints:
        return self._footprints

    def areas(self, points: Array) -> Array:
        return self._areas

    def near_field(self, points: Array) -> Array:
        return self._near_field
