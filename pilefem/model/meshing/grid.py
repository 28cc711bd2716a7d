"""Tensor grids of rectangles, for outlines whose sides all follow two directions."""

from itertools import pairwise

import numpy as np
import shapely

from pilefem._core.arrays import Array
from pilefem.model.meshing.grading import graded_line
from pilefem.model.meshing.plan_mesh import PlanMesh, compact


def grid_mesh(rings: list[Array], size: float, depths: Array, keep: Array) -> PlanMesh | None:
    """Mesh rings that have the material on their left; None if a grid does not suit them."""
    starts = np.concatenate(rings)
    sides = np.concatenate([np.roll(ring, -1, axis=0) - ring for ring in rings])
    tolerance = 1e-8 * np.ptp(starts, axis=0).max()
    if np.abs(sides).min(axis=1).max() > tolerance:
        return None
    lines = []
    for axis, turn in ((0, -1), (1, 1)):
        across = np.abs(sides[:, 1 - axis]) > tolerance
        facing = turn * np.sign(sides[across, 1 - axis])
        wanted = _isolated(_distinct(keep[:, axis], 1e-3 * size), 0.4999 * size)
        lines.append(_stations(starts[across, axis], facing, size, depths, wanted, tolerance))
    thinnest = min(np.diff(line).min() for line in lines)
    if len(starts) > 4 and thinnest < 0.2 * (depths[1] if len(depths) > 1 else size / 4):
        return None  # corners that nearly line up would send a sliver across the whole raft
    points = np.stack(np.meshgrid(*lines, indexing="ij"), axis=-1).reshape(-1, 2)
    column = len(lines[1])
    first = np.arange(len(points)).reshape(-1, column)[:-1, :-1].ravel()
    cells = first[:, None] + np.array([0, column, column + 1, 1])
    shape = shapely.Polygon(rings[0], rings[1:])
    return compact(points, [cells[shapely.contains_xy(shape, *points[cells].mean(axis=1).T)]])


def _stations(
    edges: Array, facing: Array, size: float, depths: Array, keep: Array, tolerance: float
) -> Array:
    """Grid lines along one axis. `facing` is +1 for an edge with the material beyond it."""

    def has_edge(place: float, side: int) -> bool:
        return bool((np.abs(edges[facing == side] - place) <= 2 * tolerance).any())

    breaks = _distinct(edges, tolerance)
    spans = [
        graded_line(low, high, size, depths, (has_edge(low, 1), has_edge(high, -1)), keep)[:-1]
        for low, high in pairwise(breaks)
    ]
    return np.concatenate([*spans, breaks[-1:]])


def _distinct(values: Array, tolerance: float) -> Array:
    """Sorted values, with each cluster replaced by its middle."""
    ordered = np.unique(values)
    opens = np.diff(ordered, prepend=-np.inf) > tolerance
    return (ordered[opens] + ordered[np.roll(opens, -1)]) / 2


def _isolated(ordered: Array, gap: float) -> Array:
    clear = np.diff(ordered, prepend=-np.inf, append=np.inf) > gap
    return ordered[clear[:-1] & clear[1:]]
