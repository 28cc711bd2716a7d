"""Strips of quadrilaterals along the boundary of any outline."""

import numpy as np
import shapely

from pilefem._core.arrays import Array
from pilefem.model.meshing.grading import divisions
from pilefem.model.meshing.plan_mesh import corner_sines

_LONGEST_MITRE = 3.0  # in strip depths
_CLEARANCE = 1.3  # strips must fit at this multiple of their depth, to leave room between them


def boundary_strips(rings: list[Array], size: float, depths: Array) -> tuple[Array, Array, Array]:
    """Points, the strips' cells, and the segments (n, 2) around what remains inside."""
    corners, following = np.concatenate(rings), _following([len(ring) for ring in rings])
    counts = divisions(np.linalg.norm(corners[following] - corners, axis=1), size)
    side = np.repeat(np.arange(len(corners)), counts)
    fraction = ((np.arange(len(side)) - (np.cumsum(counts) - counts)[side]) / counts[side])[:, None]
    inward = _offsets(corners, following, depths[-1]) if depths[-1] else np.zeros_like(corners)
    edge, offset = (
        (1 - fraction) * v[side] + fraction * v[following[side]] for v in (corners, inward)
    )
    points = edge + (depths / (depths[-1] or 1))[:, None, None] * offset
    ring_starts = np.cumsum([0, *(len(ring) for ring in rings[:-1])])
    segments = np.column_stack(
        [np.arange(len(side)), _following(list(np.add.reduceat(counts, ring_starts)))]
    )
    outermost = np.hstack([segments, segments[:, ::-1] + len(side)])
    cells = outermost + len(side) * np.arange(len(depths) - 1)[:, None, None]
    return points.reshape(-1, 2), cells.reshape(-1, 4), segments + len(side) * (len(depths) - 1)


def _following(counts: list[int]) -> Array:
    """The next point around its ring, for rings stored one after another."""
    ends = np.cumsum(counts)
    following = np.arange(ends[-1]) + 1
    following[ends - 1] = ends - counts
    return following


def _offsets(corners: Array, following: Array, depth: float) -> Array:
    """Inward mitres, shortened where short sides or narrow necks leave no room."""
    sides = corners[following] - corners
    normals = sides[:, ::-1] * [-1, 1] / np.linalg.norm(sides, axis=1, keepdims=True)
    bisectors = normals + normals[np.argsort(following)]
    lengths = np.linalg.norm(bisectors, axis=1, keepdims=True)
    offsets = depth * bisectors / lengths * np.minimum(2 / lengths, _LONGEST_MITRE)
    for _ in range(100):
        inner = corners + _CLEARANCE * offsets
        bands = np.stack([corners, corners[following], inner[following], inner], axis=1)
        crowded = corner_sines(bands).min(axis=1) <= 0
        shapes = shapely.convex_hull(shapely.multipoints(bands))
        one, other = shapely.STRtree(shapes).query(shapes, predicate="intersects")
        crowded[one[(one != other) & (following[one] != other) & (following[other] != one)]] = True
        if not crowded.any():
            break
        offsets[np.union1d(np.flatnonzero(crowded), following[crowded])] *= 0.75
    return offsets
