"""The stiffness of the soil inside a basement, as its wall and floor panels see it."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu
from scipy.spatial import KDTree

from pilefem._core.arrays import Array
from pilefem._core.scatter import scatter
from pilefem.elements.base import Element
from pilefem.elements.plate_shapes import GAUSS, shapes
from pilefem.ground.layers import Ground

_HIGHEST_POISSON = 0.45  # beyond it the prisms lock, and would take away too much
_OUTER_RING = 0.02  # weight of the panels that do not touch a node, over those that do


def inner_stiffness(
    panels: Sequence[Element], centres: Array, points: Array, ground: Ground
) -> Array:
    """The matrix on the panels' mean displacements, three each. Rigid motion costs nothing.

    The soil is meshed in prisms that match the panels. Its surface nodes follow a local linear
    fit to the panels' means, which errs on the soft side for patterns as fine as the mesh.
    """
    floors = [each.nodes for each in panels if each.part == "base"]
    plan_nodes = np.unique(np.concatenate([cells.ravel() for cells in floors]))
    surface = np.unique(np.concatenate([each.nodes.ravel() for each in panels]))
    depths, level = np.unique(-points[surface, 2], return_inverse=True)
    plan = points[plan_nodes, :2]
    stiffness = sum(
        _prisms(plan, np.searchsorted(plan_nodes, cells), depths, ground) for cells in floors
    )
    outer = level * len(plan) + KDTree(plan).query(points[surface, :2])[1]
    outer = (3 * outer[:, None] + np.arange(3)).ravel()
    inner = np.setdiff1d(np.arange(3 * len(plan) * len(depths)), outer)
    fit = sparse.kron(_fit(panels, surface, centres, points), sparse.eye_array(3), format="csr")
    stiffness = sparse.csr_array(stiffness)
    condensed = (fit.T @ stiffness[outer][:, outer] @ fit).toarray()
    if len(inner):
        coupling = stiffness[inner][:, outer] @ fit
        factors = splu(
            stiffness[inner][:, inner].tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0
        )
        condensed -= coupling.T @ factors.solve(coupling.toarray())
    return condensed


def _prisms(plan: Array, cells: Array, depths: Array, ground: Ground) -> sparse.csr_array:
    """Linear prisms under the cells, with mean dilatation; nodes are numbered level by level."""
    at, heights = shapes(plan[cells], GAUSS), np.diff(depths)
    upper = 0.5 + np.array([1, -1]) / np.sqrt(12)
    vertical = np.column_stack([upper, 1 - upper])
    count, corners = cells.shape
    # Axes: level, cell, point in height, point in plan, direction, upper or lower, corner.
    gradient: Array = np.zeros((len(heights), count, 2, len(at.corner), 3, 2, corners))
    gradient[..., :2, :, :] = np.einsum("hv,cpdn->chpdvn", vertical, at.corner_gradient)
    slope = np.einsum("l,v,pn->lpvn", 1 / heights, [1, -1], at.corner)
    gradient[..., 2, :, :] = slope[:, None, None]
    gradient = gradient.reshape(len(heights) * count, -1, 3, 2 * corners)
    volume = (heights[:, None, None] / 2 * np.tile(at.area, 2)).reshape(len(gradient), -1)
    products = np.einsum("eq,eqia,eqjb->eaibj", volume, gradient, gradient, optimize=True)
    laplace = np.einsum("eakbk,ij->eaibj", products, np.eye(3))
    swelling = np.einsum("eq,eqia->eai", volume, gradient)
    dilatation = np.einsum("eai,ebj,e->eaibj", swelling, swelling, 1 / volume.sum(axis=1))
    soil = ground.soil_at(np.repeat(depths[:-1] + heights / 2, count))
    poisson = np.minimum(soil.poisson, _HIGHEST_POISSON).reshape(-1, 1, 1, 1, 1)
    matrices = laplace + products.swapaxes(2, 4) + 2 * poisson / (1 - 2 * poisson) * dilatation
    matrices = soil.shear_modulus[:, None, None] * matrices.reshape(len(gradient), 6 * corners, -1)
    nodes = (
        np.hstack([cells, cells + len(plan)]) + len(plan) * np.arange(len(heights))[:, None, None]
    )
    size = 3 * len(plan) * len(depths)
    indices = (3 * nodes[..., None] + np.arange(3)).reshape(len(gradient), -1)
    return scatter([(matrices, indices, indices)], (size, size))


def _fit(
    panels: Sequence[Element], surface: Array, centres: Array, points: Array
) -> sparse.csr_array:
    """Weights from panel centres to surface nodes that are exact for linear fields."""
    corners = np.concatenate([np.full(len(each), each.nodes.shape[1]) for each in panels])
    nodes = np.searchsorted(surface, np.concatenate([each.nodes.ravel() for each in panels]))
    owners = np.repeat(np.arange(len(corners)), corners)
    touches = sparse.csr_array((np.ones(len(nodes)), (nodes, owners)))
    nearby = sparse.coo_array(touches + _OUTER_RING * (touches @ touches.T @ touches > 0))
    offsets = centres[nearby.col] - points[surface[nearby.row]]
    basis = np.column_stack([np.ones(len(offsets)), offsets / np.ptp(centres, axis=0).max()])
    normal = np.zeros((len(surface), 4, 4))
    np.add.at(normal, nearby.row, nearby.data[:, None, None] * basis[:, :, None] * basis[:, None])
    first_row = np.linalg.pinv(normal, rcond=1e-12, hermitian=True)[:, 0]
    weights = nearby.data * (first_row[nearby.row] * basis).sum(axis=1)
    return sparse.csr_array((weights, (nearby.row, nearby.col)), shape=touches.shape)
