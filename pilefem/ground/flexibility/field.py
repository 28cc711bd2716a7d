"""Displacement anywhere in the ground, from the forces on its patches."""

import numpy as np

from pilefem._core.arrays import Array
from pilefem.ground.flexibility.footprints import POINT, Footprints, joined, point_footprints
from pilefem.ground.flexibility.kernel import Medium, tabulate

_DEPTHS_AT_ONCE = 24
_ENTRIES_AT_ONCE = 1e7


def displacement_at(medium: Medium, sources: Footprints, forces: Array, points: Array) -> Array:
    """Displacement (n, 3) in m at points (n, 3); only its vertical part if `medium.vertical`."""
    depth_rank = np.unique(points[:, 2], return_inverse=True)[1]
    batch_size = max(1, int(_ENTRIES_AT_ONCE / (3 * len(forces))))
    displacement = np.zeros((len(points), 3), dtype=np.result_type(forces, float))
    for group in range(depth_rank.max(initial=-1) // _DEPTHS_AT_ONCE + 1):
        members = np.flatnonzero(depth_rank // _DEPTHS_AT_ONCE == group)
        for batch in np.split(members, range(batch_size, len(members), batch_size)):
            values = _influence(medium, sources, points[batch]) @ forces
            displacement[batch, 2 if medium.vertical else 0 :] = values.reshape(len(batch), -1)
    return displacement


def _influence(medium: Medium, sources: Footprints, points: Array) -> Array:
    kernel = tabulate(medium, joined([sources, point_footprints(points)]))
    columns, width = kernel.columns, int(sources.modes(medium.vertical).sum())
    is_point = columns.shape == POINT
    receivers, loaded = np.meshgrid(np.flatnonzero(is_point), np.flatnonzero(~is_point))
    pairs = np.column_stack(np.broadcast_arrays(receivers.ravel(), loaded.ravel(), 0, width))
    place = columns.unknown - width * is_point[columns.owner]
    entries = kernel.integrate(pairs, place, (kernel.size - width) * width, mirror=False)
    return entries.reshape(-1, width)
