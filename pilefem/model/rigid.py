"""Rigid-body kinematics."""

import numpy as np
import shapely

from pilefem._core.arrays import Array


def rigid_motion(offsets: Array) -> Array:
    """Matrices (n, 6, 6) that carry a point's six displacements to points at `offsets` from it."""
    x, y, z = np.asarray(offsets, dtype=float).T
    motion = np.tile(np.eye(6), (len(x), 1, 1))
    motion[:, 0, 4], motion[:, 0, 5] = z, -y
    motion[:, 1, 3], motion[:, 1, 5] = -z, x
    motion[:, 2, 3], motion[:, 2, 4] = y, -x
    return motion


def slab_inertia(outline: shapely.Polygon, level: float, thickness: float) -> tuple[Array, Array]:
    """Four points whose equal masses have a slab's inertia, and their rotary inertia per mass."""
    centre = np.array(outline.centroid.coords[0])
    second_moment = np.zeros((2, 2))
    oriented = shapely.orient_polygons(outline)
    for ring in (oriented.exterior, *oriented.interiors):
        corners = np.array(ring.coords) - centre
        start, end = corners[:-1], corners[1:]
        weight = (start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]) / 24
        second_moment += sum((weight * each.T) @ each for each in (start, end, start + end))
    values, directions = np.linalg.eigh(second_moment / outline.area)
    arms = (directions * np.sqrt(2 * values)).T
    points = np.column_stack([centre + np.concatenate([arms, -arms]), np.full(4, level)])
    return points, np.array([1, 1, 0]) * thickness**2 / 12
