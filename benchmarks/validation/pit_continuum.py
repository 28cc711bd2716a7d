"""A rigid cylinder in a real pit, by axisymmetric finite elements with Fourier harmonics.

It shares no code with the package. Quadratic elements cover the ground to 200 radii. With
harmonic n the displacements are (U cos nθ, −V sin nθ, W cos nθ). Waves die out because the
coordinates beside and below the pit are complex.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

Array = NDArray[Any]
DENSITY = 1.8


def _away(start: float, end: float, first: float) -> Array:
    """Stations from start to end whose spacing grows from about `first`."""
    count = int(np.ceil(np.log(1 + 0.7 * abs(end - start) / first) / np.log(1.7)))
    return start + (end - start) * (1.7 ** np.arange(count + 1) - 1) / (1.7**count - 1)


def _stiffness(
    radii: Array, depths: Array, modulus: Array, poisson: float, n: int, omega: float
) -> sparse.csr_array:
    """`modulus` is G of each cell (radius, depth), and 0 in the pit."""
    place, weight = np.polynomial.legendre.leggauss(3)
    value = np.column_stack([place * (place - 1) / 2, 1 - place**2, place * (place + 1) / 2])
    slope = np.column_stack([place - 0.5, -2 * place, place + 0.5])
    i, j = np.nonzero(modulus)
    width, height = np.diff(radii)[i, None, None], np.diff(depths)[j, None, None]
    r = radii[i, None, None] + width * (np.repeat(place, 3)[:, None] + 1) / 2
    over_r = np.kron(value, value) / r
    by_r, by_z = np.kron(slope, value) * 2 / width, -np.kron(value, slope) * 2 / height
    zero = np.zeros_like(by_r)
    rows = [
        (by_r, zero, zero),
        (over_r, -n * over_r, zero),
        (zero, zero, by_z),
        (by_z, zero, by_r),
        (-n * over_r, over_r - by_r, zero),
        (zero, -by_z, -n * over_r),
    ]
    strain = np.stack([np.stack(row, axis=-1).reshape(len(i), 9, 27) for row in rows], axis=2)
    elastic = np.diag([2.0, 2, 2, 1, 1, 1])
    elastic[:3, :3] += 2 * poisson / (1 - 2 * poisson)
    volume = (2 - n) * np.pi * (r * width * height / 4)[..., 0] * np.kron(weight, weight)
    blocks = (strain.mT @ elastic @ strain * (volume * modulus[i, j, None])[..., None, None]).sum(1)
    mass = DENSITY * np.einsum(
        "eq,qa,qb->eab", volume, np.kron(value, value), np.kron(value, value)
    )
    blocks = blocks - omega**2 * np.kron(mass, np.eye(3))
    across, down = np.divmod(np.arange(9), 3)
    nodes = (2 * i[:, None] + across) * (2 * len(depths) - 1) + 2 * j[:, None] + down
    dofs = (3 * nodes[..., None] + np.arange(3)).reshape(len(i), 27)
    row, column = np.broadcast_arrays(dofs[:, :, None], dofs[:, None])
    return sparse.csr_array((blocks.ravel(), (row.ravel(), column.ravel())))


def impedance(
    radius: float,
    depth: float,
    young: tuple[float, float],
    poisson: float,
    n: int,
    smooth: str = "",
    frequency: float = 0.0,
) -> Array:
    """Stiffness at the top: vertical (n = 0), or for sway and rocking (n = 1).

    `young` holds the moduli beside and below the pit. `smooth` names the faces without
    friction: it may contain "wall" and "floor".
    """
    fine, far = radius / 400, 200 * radius
    radii = np.unique(np.r_[_away(radius, 0, fine), _away(radius, far, fine)].round(9))
    spans = (0, depth / 2), (depth, depth / 2), (depth, far)
    depths = np.unique(np.concatenate([_away(*span, fine) for span in spans]).round(9))
    beside = depths[1:] <= depth
    modulus = np.where(beside, *young) / (2 + 2 * poisson) * ~np.outer(radii[1:] <= radius, beside)
    stretch = 1j if frequency else 0
    absorbing = (
        x - stretch * np.maximum(x - edge, 0) for x, edge in ((radii, radius), (depths, depth))
    )
    stiffness = _stiffness(*absorbing, modulus, poisson, n, 2 * np.pi * frequency)
    halves = (
        np.interp(np.arange(2 * len(x) - 1) / 2, np.arange(len(x)), x) for x in (radii, depths)
    )
    r, z = (grid.reshape(-1, 1) for grid in np.meshgrid(*halves, indexing="ij"))
    wall = (r == radius) & (z <= depth) & ([1, 0, 0] if "wall" in smooth else [1, 1, 1])
    floor = (z == depth) & (r <= radius) & ([0, 0, 1] if "floor" in smooth else [1, 1, 1])
    tied = (wall | floor).ravel() > 0
    held = (((r == radii[-1]) | (z == depths[-1])) | np.array([False, n == 0, False])).ravel()
    free = ~tied & ~held & (stiffness.diagonal() != 0)
    sway, rocking = np.hstack([1 + 0 * r, 1 + 0 * r, 0 * r]), np.hstack([-z, -z, -r])
    modes = [sway, rocking] if n else [np.hstack([0 * r, 0 * r, 1 + 0 * r])]
    motion = np.column_stack([mode.ravel() * tied for mode in modes]).astype(stiffness.dtype)
    motion[free] = splu(stiffness[free][:, free].tocsc()).solve(-(stiffness @ motion)[free])
    return motion.T @ stiffness @ motion
