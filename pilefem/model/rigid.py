"""Rigid-body kinematics."""

import numpy as np

from pilefem._core.arrays import Array


def rigid_motion(offsets: Array) -> Array:
    """Matrices (n, 6, 6) that carry a point's six displacements to points at `offsets` from it."""
    x, y, z = np.asarray(offsets, dtype=float).T
    motion = np.tile(np.eye(6), (len(x), 1, 1))
    motion[:, 0, 4], motion[:, 0, 5] = z, -y
    motion[:, 1, 3], motion[:, 1, 5] = -z, x
    motion[:, 2, 3], motion[:, 2, 4] = y, -x
    return motion
