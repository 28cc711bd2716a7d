"""Linear and bilinear interpolation in plan."""

import numpy as np

from pilefem._core.arrays import Array

_CORNERS = np.array([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]])
_NEWTON_STEPS = 8


def corner_weights(corners: Array, at: Array) -> Array:
    """Weights (n, corners) that interpolate to one plan point (n, 2) in each convex cell."""
    local = corners[..., :2] - at[:, None, :2]
    if corners.shape[1] == 3:
        first, second = np.roll(local, -1, axis=1), np.roll(local, -2, axis=1)
        areas = first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]
        return areas / areas.sum(axis=1, keepdims=True)
    natural = np.zeros((len(at), 1, 2))
    for _ in range(_NEWTON_STEPS):
        factors = (1 + natural * _CORNERS) / 2
        miss = factors.prod(axis=2)[:, None] @ local
        if np.abs(miss).max(initial=0) <= 1e-13 * np.abs(local).max(initial=0):
            break
        jacobian = local.mT @ (factors[..., ::-1] * _CORNERS / 2)
        natural -= np.linalg.solve(jacobian, miss.mT).mT
    return ((1 + natural * _CORNERS) / 2).prod(axis=2)
