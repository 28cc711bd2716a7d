"""The raft or basement top, as the other components see it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import shapely

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError

if TYPE_CHECKING:
    from pilefem.model.builder import Builder


@dataclass(frozen=True, eq=False)
class Slab:
    """A plan outline at a height (m) above the ground, which carries joints and loads."""

    outline: shapely.Polygon
    level: float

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
        if gaps.max() > 1e-6 * self.outline.length:
            x, y = plan[gaps.argmax()]
            raise InputError(
                f"{what} at ({x:g}, {y:g}) lies {gaps.max():.3g} m outside the raft; "
                "move it or enlarge the raft"
            )


@dataclass(frozen=True, eq=False)
class RigidSlab(Slab):
    """A slab that moves with one node, at the origin."""

    node: int

    def attach(self, builder: "Builder", nodes: Array, radii: Array, dofs: Sequence[str]) -> None:
        self.require_on(builder.points[nodes, :2], "the point")
        builder.link(self.node, nodes, dofs)

    def spread(self, builder: "Builder", region: shapely.Geometry, load: Array, case: str) -> None:
        force = load * (region.area or region.length)
        arm = [region.centroid.x, region.centroid.y, self.level]
        builder.add_forces(self.node, np.concatenate([force, np.cross(arm, force)]), case)
