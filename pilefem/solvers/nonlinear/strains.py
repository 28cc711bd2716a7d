"""The shear strain that a foundation causes in each horizontal slice of the ground."""

import numpy as np
import shapely
from scipy.spatial.distance import cdist

from pilefem._core.arrays import Array
from pilefem.ground.flexibility.field import displacement_at
from pilefem.ground.flexibility.footprints import LINE, Footprints
from pilefem.ground.flexibility.kernel import Medium

_SAMPLES = 233
_REACH = 4.0  # in sizes of the foundation
_DIFFERENCE = 0.2  # step of the finite differences, over the distance to the nearest patch


def slice_strains(
    medium: Medium,
    patches: Footprints,
    forces: Array,
    depths: Array,
    pits: list[tuple[shapely.Polygon, float]],
) -> Array:
    """∫γ³ / ∫γ² between each pair of depths: the mean of γ = √(2 e:e), weighted by energy.

    e is the deviatoric strain under `forces`, which holds every mode of the patches. `pits` are
    the outlines and depths of excavations.
    """
    plan, areas, steps = _samples(patches)
    stencil = plan[:, None] + steps[:, None, None] * (np.array([[0, 0], [1, 0], [0, 1]]) - 1 / 3)
    points = np.zeros((len(depths), *stencil.shape[:2], 3))
    points[..., :2], points[..., 2] = stencil, -depths[:, None, None]
    moved = displacement_at(medium, patches, forces, points.reshape(-1, 3)).reshape(points.shape)
    across = (moved[:, :, 1:] - moved[:, :, :1]) / steps[:, None, None]
    down = -np.diff(moved.mean(axis=2, keepdims=True), axis=0) / np.diff(depths).reshape(
        -1, 1, 1, 1
    )
    gradient = np.concatenate([(across[:-1] + across[1:]) / 2, down], axis=2)
    strain = (gradient + gradient.mT) / 2
    strain -= np.trace(strain, axis1=2, axis2=3)[..., None, None] * np.eye(3) / 3
    shear = np.sqrt(2 * (strain**2).sum(axis=(2, 3)))
    for outline, depth in pits:
        shear[np.ix_(depths[1:] <= depth + 1e-9, shapely.contains_xy(outline, *plan.T))] = 0
    return (shear**3 @ areas) / np.maximum(shear**2 @ areas, 1e-300)


def _samples(patches: Footprints) -> tuple[Array, Array, Array]:
    """Points in plan that crowd around the patches, the area of each, and a step to suit it.

    Each lies at a log-uniform distance from one patch, by a low-discrepancy sequence.
    """
    centres, first = np.unique(patches.centres[:, :2].round(6), axis=0, return_index=True)
    round_shape = patches.shape[first] < LINE
    corner = np.linalg.norm(patches.plan[first, :2] - centres, axis=1)
    inner = np.where(round_shape, patches.plan[first, 2], corner) / 2
    outer = _REACH * max(np.ptp(centres, axis=0).max(), 4 * inner.max(), patches.band.max())
    # Piles get half of the points, however few they are beside the patches of a raft.
    share = 1 / np.where(round_shape, round_shape.sum(), (~round_shape).sum())
    share /= share.sum()
    which, out, around = (
        (np.arange(_SAMPLES) + 0.5) * [[1 / _SAMPLES], [0.7548777], [0.5698403]]
    ) % 1
    seed = np.searchsorted(np.cumsum(share), which)
    radius, angle = inner[seed] * (outer / inner[seed]) ** out, 2 * np.pi * around
    plan = centres[seed] + radius[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])
    distance = np.maximum(cdist(plan, centres), 1e-12)
    density = ((distance >= inner) & (distance <= outer)) / (2 * np.pi * distance**2)
    areas = 1 / (_SAMPLES * density @ (share / np.log(outer / inner)))
    return plan, areas, _DIFFERENCE * np.maximum(distance, 2 * inner).min(axis=1)
