"""A mesh in plan."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from pilefem._core.arrays import Array


@dataclass(frozen=True, eq=False)
class PlanMesh:
    """Points (n, 2) and blocks of convex, counter-clockwise cells: (m, 3), (m, 4) or both."""

    points: Array
    cells: tuple[Array, ...]

    @cached_property
    def polygon(self) -> shapely.Polygon:
        """The area covered; a MultiPolygon if it is in several pieces."""
        shapes = np.concatenate([shapely.polygons(self.points[block]) for block in self.cells])
        return shapely.union_all(shapes).simplify(0)

    @property
    def boundary(self) -> Array:
        """The sides (n, 2) that only one cell uses, each with that cell on its left."""
        pairs = [np.stack([block, np.roll(block, -1, axis=1)], axis=-1) for block in self.cells]
        sides, code = np.concatenate([each.reshape(-1, 2) for each in pairs]), [len(self.points), 1]
        return sides[~np.isin(sides @ code, sides[:, ::-1] @ code)]


def compact(points: Array, blocks: Iterable[Array]) -> PlanMesh:
    """A mesh with one block per kind of cell, and no unused points."""
    filled = [block for block in blocks if len(block)]
    kinds = sorted({block.shape[1] for block in filled})
    cells = [np.concatenate([b for b in filled if b.shape[1] == kind]) for kind in kinds]
    used = np.unique(np.concatenate([block.ravel() for block in cells]))
    return PlanMesh(points[used], tuple(np.searchsorted(used, block) for block in cells))


def cross(first: Array, second: Array) -> Array:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def corner_sines(corners: Array) -> Array:
    """Sine of each angle of cells (m, corners, 2); all positive if convex and counter-clockwise."""
    sides = np.roll(corners, -1, axis=1) - corners
    sides = sides / np.maximum(np.linalg.norm(sides, axis=2, keepdims=True), 1e-300)
    return cross(np.roll(sides, 1, axis=1), sides)
