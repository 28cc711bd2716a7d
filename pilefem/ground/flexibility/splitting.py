"""Splits a tabulated Green's function into a short-range part and a smooth remainder."""

import numpy as np
from numpy.polynomial import polynomial
from scipy.spatial import KDTree

from pilefem._core.arrays import Array
from pilefem.ground.flexibility.kernel import Kernel

_HARMONIC = (0, 1, 1, 0, 2)  # of each table component, which near r = 0 goes as r to this power
_CELLS_PER_REACH = 7.0
_CELLS_PER_WAVELENGTH = 8.0
_LEAST_REACH = 2.5  # radii of the largest patch
_STENCIL = 3  # table nodes on each side of the reach that give its derivatives


def grid_spacing(kernel: Kernel, reach: Array) -> Array:
    """The spacing (m) of a plan grid that resolves the smooth part."""
    wavelength = kernel.grid.wavelength
    return np.minimum(reach / _CELLS_PER_REACH, wavelength / _CELLS_PER_WAVELENGTH)


def best_reach(kernel: Kernel, depth: float) -> tuple[int, float]:
    """The table node at which the two parts cost least, and the entries that they then store."""
    columns, radii = kernel.columns, kernel.grid.radii
    nodes = np.arange(_STENCIL, len(radii) - _STENCIL)
    nodes = nodes[radii[nodes] >= min(_LEAST_REACH * columns.radius.max(), radii[nodes[-1]])]
    reach, spacing = radii[nodes], grid_spacing(kernel, radii[nodes])
    cells = np.prod(np.ptp(columns.centre, axis=0) / spacing[:, None] + 8, axis=1)
    channels = np.minimum(len(kernel.table), 4 + 2 * depth / reach) * min(columns.modes.max(), 3)
    stored = cells * (channels**2 + 50 * channels)
    far = stored + 0.6 * cells**1.5 * channels  # the transforms, counted as entries read
    tree, sizes = KDTree(columns.centre), columns.sizes.astype(float)
    near = np.full(len(nodes), np.inf)
    for index, distance in enumerate(reach + 2 * np.median(columns.radius)):
        # Integrating a pair costs about as much as a few hundred entries.
        near[index] = tree.count_neighbors(tree, distance, weights=sizes) / 2
        near[index] += 100 * tree.count_neighbors(tree, distance)
        if near[index] > (near + far).min():
            break
    best = int((near + far).argmin())
    return int(nodes[best]), float(near[best] + stored[best])


def smooth_part(kernel: Kernel, node: int) -> Array:
    """The table with its values inside a node replaced by a cubic Taylor series in r²."""
    radii = kernel.grid.radii / kernel.grid.radii[node]
    around = slice(node - _STENCIL, node + _STENCIL + 1)
    close = np.linspace(-0.01, 0.01, 4)
    to_close = _through(np.log(radii[around]), np.log1p(close) / 2)
    continuation = _through(close, radii[:node] ** 2 - 1) @ to_close
    smooth = kernel.table.copy()
    for component in range(smooth.shape[-1]):
        power = radii ** _HARMONIC[component]
        weights = power[:node, None] * continuation / power[around]
        smooth[:, :, :node, component] = kernel.table[:, :, around, component] @ weights.T
    return smooth


def _through(known: Array, wanted: Array) -> Array:
    """Weights that evaluate the polynomial through values at `known`, at `wanted`."""
    scale, degree = np.abs(known).max(), len(known) - 1
    basis = polynomial.polyvander(known / scale, degree)
    return polynomial.polyvander(wanted / scale, degree) @ np.linalg.inv(basis)
