"""The raft or basement top, as the other components see it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import shapely
from numpy.typing import ArrayLike

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, place
from pilefem.model.rigid import rigid_motion

if TYPE_CHECKING:
    from pilefem.model.builder import Builder


@dataclass(frozen=True, eq=False)
class Slab:
    """A plan outline at a height (m) above the ground, which carries joints and loads."""

    outline: shapely.Polygon
    level: float

    @property
    def middle(self) -> Array:
        """The centroid of the outline, at the slab's level."""
        return np.array([*self.outline.centroid.coords[0], self.level])

    @property
    def tolerance(self) -> float:
        """How far (m) a point may lie outside, as one on a circle lies outside its polygon."""
        return 2e-4 * self.outline.length

    def attach(self, builder: "Builder", nodes: Array, radii: Array, dofs: Sequence[str]) -> None:
        """Make nodes follow the slab's mean motion over a disc around each."""
        raise NotImplementedError

    def spread(self, builder: "Builder", region: shapely.Geometry, load: Array, case: str) -> None:
        """Apply three components of a uniform load per area or length over a region in plan."""
        raise NotImplementedError

    def clamp(self, builder: "Builder", region: shapely.Polygon, node: int) -> None:
        """Make the part of a flexible slab over a region move with a rigid body."""
        raise NotImplementedError

    def require_on(self, plan: Array, what: str) -> None:
        """Refuse points that miss the slab."""
        gaps = shapely.distance(self.outline, shapely.points(plan))
        if gaps.max() > self.tolerance:
            raise InputError(
                f"{what} at {place(plan[gaps.argmax()])} lies {gaps.max():.3g} m outside the raft; "
                "move it or enlarge the raft"
            )


@dataclass(frozen=True, eq=False)
class RigidSlab(Slab):
    """A slab that moves with one node, named "cap", at ground level under its centroid."""

    node: int
    centre: Array

    @classmethod
    def added_to(cls, builder: "Builder", outline: shapely.Polygon, level: float) -> "RigidSlab":
        # A node at a distant origin would cost the equations all their digits.
        centre = np.round([*outline.centroid.coords[0], 0.0], 9) + 0.0
        builder.named_nodes["cap"] = int(builder.add_nodes(centre)[0])
        return cls(outline, level, builder.named_nodes["cap"], centre)

    def carrying(self, points: ArrayLike) -> Array:
        """Matrices (n, 6, 6) from the node's motion to that of points (n, 3) on the same body."""
        return rigid_motion(np.atleast_2d(points) - self.centre)

    def attach(self, builder: "Builder", nodes: Array, radii: Array, dofs: Sequence[str]) -> None:
        self.require_on(builder.points[nodes, :2], "the point")
        builder.link(self.node, nodes, dofs)

    def spread(self, builder: "Builder", region: shapely.Geometry, load: Array, case: str) -> None:
        force = load * (region.area or region.length)
        arm = [region.centroid.x, region.centroid.y, self.level] - self.centre
        builder.add_forces(self.node, np.concatenate([force, np.cross(arm, force)]), case)
