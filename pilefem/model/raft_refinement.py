"""Rings of smaller cells around piles and columns, where a raft's moments and shears peak."""

import numpy as np
from scipy.spatial import KDTree

from pilefem._core.arrays import Array
from pilefem.model.meshing import PlanMesh
from pilefem.model.meshing.plan_mesh import compact, corner_sines

_RESOLVED = 1.27  # cells reach at most this many radii from the centre of a resolved footprint
_STEEPEST = 2.1  # ratio of sizes from one ring to the next
_FEW = 64  # cells of the budget per footprint
_LEAST_SINE = 0.15


def refine_around(mesh: PlanMesh, footprints: Array, budget: float) -> tuple[PlanMesh, int]:
    """Shrink the cells around each (x, y, diameter), adding at most about `budget` cells.

    Also returns how many footprints stay unresolved.
    """
    centres, radii = footprints[:, :2], footprints[:, 2] / 2
    nodes = KDTree(mesh.points).query(centres)[1]
    coarse = (reach := _reach(mesh)[nodes] / radii) > _RESOLVED
    # A few footprints can afford cells well inside them, which find the peak at the centre.
    shrink = reach * (2 if len(nodes) * _FEW <= budget else 1)
    chosen = (shrink > _RESOLVED) & _can_refine(mesh, nodes, centres, shrink > _RESOLVED)
    rings = np.ceil(np.log(shrink[chosen]) / np.log(_STEEPEST)).astype(int)
    if not chosen.any() or 8 * rings.sum() > budget:
        return mesh, int(coarse.sum())
    points = mesh.points.copy()
    points[nodes[chosen]] = centres[chosen]
    cells = list(mesh.cells)
    for ring in range(rings.max()):
        scale = np.zeros(len(points))
        scale[nodes[chosen]] = np.where(rings > ring, shrink[chosen] ** (-1 / rings), 0)
        points, cells = _add_ring(points, cells, scale)
    return compact(points, cells), int((coarse & ~chosen).sum())


def _reach(mesh: PlanMesh) -> Array:
    """The mean length of the edges at each node."""
    ends = np.concatenate([block.ravel() for block in mesh.cells])
    others = np.concatenate([np.roll(block, 1, axis=1).ravel() for block in mesh.cells])
    lengths = np.linalg.norm(mesh.points[ends] - mesh.points[others], axis=1)
    return np.bincount(ends, lengths) / np.bincount(ends)


def _can_refine(mesh: PlanMesh, nodes: Array, centres: Array, wanted: Array) -> Array:
    """A node must be inside, share no cell with another, and move to its centre harmlessly."""
    claims = np.bincount(nodes[wanted], minlength=len(mesh.points))
    moved = mesh.points.copy()
    moved[nodes[wanted]] = centres[wanted]
    spoilt = np.zeros(len(moved), bool)
    spoilt[mesh.boundary] = True
    for block in mesh.cells:
        bad = (claims[block].sum(axis=1) > 1) | (
            corner_sines(moved[block]).min(axis=1) < _LEAST_SINE
        )
        spoilt[block[bad]] = True
    return ~spoilt[nodes]


def _add_ring(points: Array, cells: list[Array], scale: Array) -> tuple[Array, list[Array]]:
    """Split each cell at a node with a `scale` into a smaller copy and quadrilaterals around it."""
    kept, stars = [], []
    for block in cells:
        cell, corner = np.nonzero(scale[block])
        kept.append(np.delete(block, cell, axis=0))
        stars.append(
            block[cell[:, None], (corner[:, None] + np.arange(block.shape[1])) % block.shape[1]]
        )
    spokes = [star[:, :1] * len(points) + star[:, 1:] for star in stars]
    distinct = np.unique(np.concatenate([each.ravel() for each in spokes]))
    hub, rim = np.divmod(distinct, len(points))
    added = points[hub] + scale[hub, None] * (points[rim] - points[hub])
    for star, spoke in zip(stars, spokes, strict=True):
        inner, outer = len(points) + np.searchsorted(distinct, spoke), star[:, 1:]
        around = np.stack([inner[:, :-1], outer[:, :-1], outer[:, 1:], inner[:, 1:]], axis=2)
        kept += [np.column_stack([star[:, 0], inner]), around.reshape(-1, 4)]
    return np.concatenate([points, added]), kept
