"""Patches that share a shape in plan, such as the segments of one pile, form a column.

A pair of columns needs one integration in plan, whatever the number of depths in each.
"""

from typing import NamedTuple

import numpy as np

from pilefem._core.arrays import Array
from pilefem.ground.flexibility.footprints import (
    DISC,
    LINE,
    POLYGON,
    RING,
    Footprints,
    area_and_centroid,
)


class Columns(NamedTuple):
    """Sorted so that of any two, the later is the better source for the singular rules.

    Column c owns patches first[c] to first[c + 1] of `band` and `unknown`.
    """

    shape: Array
    plan: Array
    centre: Array
    radius: Array
    """Of the circle about the centre that holds the shape."""
    width: Array
    """The shape's smallest dimension."""
    modes: Array
    first: Array
    band: Array
    """Each patch's row in the table of depth bands."""
    unknown: Array
    """Each patch's first unknown."""

    @property
    def sizes(self) -> Array:
        """Unknowns in each column."""
        return np.diff(self.first) * self.modes

    @property
    def owner(self) -> Array:
        """The column of each patch."""
        return np.repeat(np.arange(len(self.shape)), np.diff(self.first))

    def kinds(self) -> Array:
        """A number for each column, the same for shapes that differ only in position."""
        coordinates = np.select([self.shape == POLYGON, self.shape == LINE], [8, 4], 2)
        local = self.plan - np.tile(self.centre, 4) * (np.arange(8) < coordinates[:, None])
        keys = np.column_stack([self.shape, local.round(9) + 0.0])
        return np.unique(keys, axis=0, return_inverse=True)[1].ravel()

    def unknowns_in_order(self) -> Array:
        """All unknowns, column by column."""
        modes = self.modes[self.owner]
        return np.repeat(self.unknown - (np.cumsum(modes) - modes), modes) + np.arange(modes.sum())


def group_in_columns(footprints: Footprints, vertical: bool) -> tuple[Columns, Array]:
    """The columns, and the distinct depth bands (n, 2) that they refer to."""
    keys = np.column_stack([footprints.shape, np.round(footprints.plan, 9) + 0.0])
    _, samples, owner = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    shapes = footprints.take(samples)
    radius, width = _extent(shapes)
    # Ties go by input order, never by position, so that moving a model changes nothing.
    order = np.lexsort((samples, width.round(6), shapes.shape))
    owner = np.argsort(order)[owner.ravel()]
    patches = np.argsort(owner, kind="stable")
    bands, band = np.unique(footprints.band, axis=0, return_inverse=True)
    modes = footprints.modes(vertical)
    columns = Columns(
        shape=shapes.shape[order],
        plan=shapes.plan[order],
        centre=np.ascontiguousarray(shapes.centres[order, :2]),
        radius=radius[order],
        width=width[order],
        modes=modes[samples][order],
        first=np.concatenate([[0], np.cumsum(np.bincount(owner))]),
        band=band.ravel()[patches],
        unknown=(np.cumsum(modes) - modes)[patches],
    )
    return columns, bands


def _extent(shapes: Footprints) -> tuple[Array, Array]:
    plan = shapes.plan
    radius = plan[:, 2].copy()
    width = np.where(shapes.shape == DISC, plan[:, 2] - plan[:, 3], 0.0)
    lines, polygons = shapes.shape == LINE, shapes.shape == POLYGON
    radius[lines] = np.linalg.norm(plan[lines, :2] - plan[lines, 2:4], axis=1) / 2
    width = np.where(lines | (shapes.shape == RING), 2 * radius, width)
    corners = plan[polygons].reshape(-1, 4, 2)
    area, centroid = area_and_centroid(corners)
    radius[polygons] = np.linalg.norm(corners - centroid[:, None], axis=2).max(axis=1)
    width[polygons] = area / (2 * radius[polygons])
    return radius, width
