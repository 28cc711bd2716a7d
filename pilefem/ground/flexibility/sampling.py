"""The mean rigid motion of patches that ride on a displacement field."""

from collections.abc import Callable

import numpy as np

from pilefem._core.arrays import Array
from pilefem.ground.flexibility.footprints import DISC, RING, Footprints

_SPOKES = np.array([[1.0, 0, 0], [0, 1, 0], [-1, 0, 0], [0, -1, 0]])
_DEPTHS = np.array([-1, 1]) / np.sqrt(12)


def mean_motion(footprints: Footprints, field: Callable[[Array], Array]) -> Array:
    """Six components per patch; the rotations only of round ones."""
    is_round = np.isin(footprints.shape, (DISC, RING))
    radius = is_round * np.sqrt((footprints.plan[:, 2] ** 2 + footprints.plan[:, 3] ** 2) / 2)
    points = np.repeat((footprints.centres[:, None] + radius[:, None, None] * _SPOKES)[None], 2, 0)
    points[..., 2] += (_DEPTHS[:, None] * np.diff(footprints.band).T)[..., None]
    distinct, which = np.unique(points.reshape(-1, 3), axis=0, return_inverse=True)
    values = field(distinct)[which.ravel()].reshape(points.shape).mean(axis=0)
    turn = np.cross(_SPOKES, values).mean(axis=1) * (2, 2, 1)
    scale = np.divide(1, radius, out=np.zeros_like(radius), where=is_round)
    return np.hstack([values.mean(axis=1), turn * scale[:, None]])
