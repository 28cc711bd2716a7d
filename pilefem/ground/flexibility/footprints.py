"""Where boundary elements load the ground: a shape in plan, over a band of depth."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import Array

# In a close pair, the shape later in this list is integrated with the singular rule.
POINT, DISC, RING, LINE, POLYGON = range(5)


class Footprints(NamedTuple):
    """Patches of uniform traction.

    `plan` (n, 8) holds four corners for a polygon (a triangle repeats its last), two ends for a
    line, and x, y, outer radius, inner radius for the rest. `band` is top and bottom depth.
    A full disc carries the traction of a rigid punch, 1/√(1 − r²/a²), instead of a uniform one.
    """

    shape: Array
    plan: Array
    band: Array

    def modes(self, vertical: bool) -> Array:
        """Unknowns per patch: the vertical force, or three forces and, if round, three moments."""
        if vertical:
            return np.ones(len(self.shape), dtype=int)
        return np.where((self.shape == DISC) | (self.shape == RING), 6, 3)

    @property
    def centres(self) -> Array:
        """Centroids (n, 3), z up."""
        plan = self.plan[:, :2].copy()
        lines, polygons = self.shape == LINE, self.shape == POLYGON
        plan[lines] = (self.plan[lines, :2] + self.plan[lines, 2:4]) / 2
        plan[polygons] = area_and_centroid(self.plan[polygons].reshape(-1, 4, 2))[1]
        return np.column_stack([plan, -self.band.mean(axis=1)])

    def take(self, rows: Array) -> "Footprints":
        return Footprints(self.shape[rows], self.plan[rows], self.band[rows])


def area_and_centroid(corners: Array) -> tuple[Array, Array]:
    """Signed area and centroid of polygons (n, corners, 2)."""
    local = corners - corners[:, :1]
    following = np.roll(local, -1, axis=1)
    cross = local[..., 0] * following[..., 1] - local[..., 1] * following[..., 0]
    area = cross.sum(axis=1) / 2
    moment = ((local + following) * cross[..., None]).sum(axis=1) / 6
    return area, corners[:, 0] + moment / area[:, None]


def polygon_footprints(corners: Array, top: ArrayLike, bottom: ArrayLike) -> Footprints:
    """Convex counter-clockwise triangles or quadrilaterals; prisms where top < bottom."""
    four = corners[:, [0, 1, 2, -1], :2]
    return _footprints(POLYGON, four.reshape(-1, 8), top, bottom)


def line_footprints(ends: Array, top: ArrayLike, bottom: ArrayLike) -> Footprints:
    """Vertical rectangles under plan segments (n, 2, 2)."""
    return _footprints(LINE, ends[..., :2].reshape(-1, 4), top, bottom)


def ring_footprints(centres: Array, radius: Array, top: Array, bottom: Array) -> Footprints:
    """Vertical cylinders."""
    return _footprints(RING, np.column_stack([centres[:, :2], radius, radius]), top, bottom)


def disc_footprints(centres: Array, outer: Array, inner: Array) -> Footprints:
    """Horizontal discs or annuli around centres (n, 3)."""
    plan = np.column_stack([centres[:, :2], outer, inner])
    return _footprints(DISC, plan, -centres[:, 2], -centres[:, 2])


def point_footprints(points: Array) -> Footprints:
    """Places (n, 3) at which to read the ground's displacement."""
    return _footprints(POINT, points[:, :2], -points[:, 2], -points[:, 2])


def joined(parts: Sequence[Footprints]) -> Footprints:
    return Footprints(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))


def _footprints(shape: int, values: Array, top: ArrayLike, bottom: ArrayLike) -> Footprints:
    plan, band = np.zeros((len(values), 8)), np.empty((len(values), 2))
    plan[:, : values.shape[1]] = values
    band[:, 0], band[:, 1] = top, bottom
    # Rounding lets equal depths share one row of the Green's function table.
    return Footprints(np.full(len(plan), shape), plan, np.round(band, 9) + 0.0)
