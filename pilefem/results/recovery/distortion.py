"""Tilt and angular distortion of a raft."""

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.quantity import Quantity
from pilefem.ground.flexibility.footprints import area_and_centroid
from pilefem.results.scene import Cells


def add_distortion(points: Array, settlement: Array, raft: list[Cells]) -> tuple[float, float]:
    """Give each cell its slope relative to the mean plane.

    Returns the tilt of that plane and the largest relative slope, in rad (Burland and Wroth's
    relative rotation).
    """
    areas, slopes = zip(*(_slopes(points, settlement, cells.nodes) for cells in raft), strict=True)
    tilt = np.average(np.concatenate(slopes), axis=0, weights=np.concatenate(areas))
    largest = 0.0
    for cells, slope in zip(raft, slopes, strict=True):
        distortion = np.linalg.norm(slope - tilt, axis=1)
        if distortion.max() > 1e-9 * np.abs(settlement).max():  # more than a rigid raft's rounding
            cells.fields["angular_distortion"] = Quantity(distortion, "rad")
            largest = max(largest, float(distortion.max()))
    return float(np.linalg.norm(tilt)), largest


def _slopes(points: Array, values: Array, nodes: Array) -> tuple[Array, Array]:
    """Each cell's area and mean gradient, by the divergence theorem."""
    corners = points[nodes, :2]
    area = area_and_centroid(corners)[0]
    across = np.roll(corners, -1, axis=1) - np.roll(corners, 1, axis=1)
    normals = np.stack([across[..., 1], -across[..., 0]], axis=-1)
    return area, np.einsum("ec,ecd->ed", values[nodes], normals) / (2 * area[:, None])
