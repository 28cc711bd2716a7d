"""A pile or a disc in layered ground, by axisymmetric solid elements with Fourier harmonics.

It takes only the description of the ground from the package. With harmonic n the displacements
are (U cos nθ, −V sin nθ, W cos nθ), z up. Elements have nine nodes, and the volume change is
integrated at 2 × 2 points so that incompressible soil does not lock. Vibrating ground ends in
coordinates turned into the complex plane, where outgoing waves die away.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

import pilefem as pf


class Body(NamedTuple):
    """A solid pile whose head stays plane and rigid; without length, a bonded rigid disc."""

    diameter: float
    length: float = 0.0
    young: float = 0.0
    poisson: float = 0.2
    density: float = 2.5


def stations(
    marks: list[float], end: float, first: ArrayLike, largest: float, growth: float
) -> NDArray:
    """Edges from 0 to `end`, `first` apart at the marks and growing away from them."""
    stops, edges = np.unique([0.0, *marks, end]), [np.zeros(1)]
    for start, stop in pairwise(stops):
        halves = np.geomspace(1e-7, 0.5, 2000)
        fine = start + (stop - start) * np.r_[0, halves, 1 - halves[-2::-1], 1]
        size = np.minimum((first + growth * abs(fine[:, None] - marks)).min(axis=1), largest)
        count = np.r_[0, np.cumsum(np.diff(fine) / size[1:])]
        edges.append(np.interp(np.linspace(0, count[-1], int(count[-1]) + 2)[1:], count, fine))
    return np.concatenate(edges)


def head_stiffness(
    ground: pf.Ground, body: Body, frequency: float = 0.0, fineness: float = 1.0
) -> dict[str, complex]:
    """The vertical, sway, coupling, rocking and torsion terms of the impedance at the head."""
    radii, depths = _mesh(ground, body, frequency, fineness)
    r = np.interp(np.arange(2 * len(radii) - 1) / 2, np.arange(len(radii)), radii.real)
    nodes = np.arange(len(r) * (2 * len(depths) - 1)).reshape(len(r), -1)
    r = r[r < body.diameter / 2 + 1e-9]
    head = (3 * nodes[: len(r), :1] + np.arange(3)).ravel()
    far = 3 * np.r_[nodes[-1], nodes[:, -1]][:, None] + np.arange(3)
    free = np.setdiff1d(np.arange(3 * nodes.size), np.r_[head, far.ravel()])
    zero, one = np.zeros_like(r), np.ones_like(r)
    motions = [[(zero, zero, one), (zero, r, zero)], [(one, one, zero), (zero, zero, -r)]]
    found = []
    for harmonic, pair in enumerate(motions):
        matrix = _assembled(ground, body, 2 * np.pi * frequency, harmonic, radii, depths, nodes)
        moved = np.array(pair).T.reshape(-1, 2)
        loads = matrix[free][:, head] @ moved
        factor = splu(matrix[free][:, free].tocsc(), "MMD_AT_PLUS_A", 0.0)
        work = moved.T @ (matrix[head][:, head] @ moved) - loads.T @ factor.solve(loads)
        found.append(work * np.pi * (2 - harmonic))
    return {
        "vertical": found[0][0, 0],
        "sway": found[1][0, 0],
        "coupling": found[1][0, 1],
        "rocking": found[1][1, 1],
        "torsion": found[0][1, 1],
    }


def _mesh(ground: pf.Ground, body: Body, frequency: float, fineness: float) -> tuple[NDArray, ...]:
    marks = [0.0, body.length, *ground.interfaces[np.isfinite(ground.interfaces)]]
    first, growth, rock = body.diameter / 400 / fineness**2, 0.8 / fineness, ground.base == "rock"
    wavelength = np.inf
    if frequency:
        wavelength = ground.soil_at(marks).shear_wave_velocity.min() / frequency
    end = 4 * body.diameter + (max(marks) if frequency else 5e3 * max(body.diameter, *marks))
    sizes = first, wavelength / 6 / fineness, growth
    radii = stations([body.diameter / 2], end, *sizes)
    depths = stations(marks, max(marks) if rock else end, *sizes)
    if frequency:
        beyond = stations([0.0], 100 * wavelength, min(sizes[1], end) / 2, np.inf, growth / 2)
        turned = end + (1 - 0.7j) * beyond[1:]
        radii, depths = np.r_[radii, turned], depths if rock else np.r_[depths, turned]
    return radii, depths


def _assembled(
    ground: pf.Ground,
    body: Body,
    omega: float,
    harmonic: int,
    radii: NDArray,
    depths: NDArray,
    nodes: NDArray,
) -> sparse.csr_array:
    """K − ω²M per radian of circumference."""
    i, j = np.indices((len(radii) - 1, len(depths) - 1)).reshape(2, -1)
    inside = ((radii[i].real < body.diameter / 2 - 1e-9) & (depths[j].real < body.length - 1e-9))[
        :, None
    ]
    blocks = 0.0
    for order in (3, 2):
        value, strain, depth, volume = _shapes(
            order, harmonic, radii[[i, i + 1]], depths[[j, j + 1]]
        )
        soil = ground.soil_at(depth.real)
        modulus = soil.shear_modulus * (1 + 2j * soil.damping if omega else 1)
        modulus = np.where(inside, body.young / 2 / (1 + body.poisson), modulus) * volume
        if order == 3:
            weights = (modulus[..., None] * [2, 2, 2, 1, 1, 1]).reshape(len(i), -1, 1)
            strain = strain.reshape(len(i), -1, 27)
            mass = np.where(inside, body.density, soil.density) * volume
            blocks -= omega**2 * np.kron(value.T @ (mass[..., None] * value), np.eye(3))
        else:
            poisson = np.where(inside, body.poisson, np.minimum(soil.poisson, 0.49999))
            weights = (modulus * 2 * poisson / (1 - 2 * poisson))[..., None]
            strain = strain[:, :, :3].sum(axis=2)
        blocks = blocks + strain.mT @ (weights * strain)
    across, down = np.indices((3, 3)).reshape(2, -1)
    own = nodes[2 * i[:, None] + across, 2 * j[:, None] + down]
    dofs = (3 * own[..., None] + np.arange(3)).reshape(len(i), 27)
    places = np.repeat(dofs, 27, axis=1).ravel(), np.tile(dofs, 27).ravel()
    return sparse.csr_array((np.ravel(blocks), places))


def _shapes(order: int, n: int, radii: NDArray, depths: NDArray) -> tuple[NDArray, ...]:
    """Shape functions, strain matrices, depths and r·dr·dz at the Gauss points of each cell."""
    place, weight = np.polynomial.legendre.leggauss(order)
    line = np.column_stack([place * (place - 1) / 2, 1 - place**2, place * (place + 1) / 2])
    slope = np.column_stack([place - 0.5, -2 * place, place + 0.5])
    width, height = np.diff(radii, axis=0).T, np.diff(depths, axis=0).T
    r = radii[0, :, None] + width * (1 + np.repeat(place, order)) / 2
    depth = depths[0, :, None] + height * (1 + np.tile(place, order)) / 2
    value = np.kron(line, line)
    over_r, by_r = value / r[..., None], np.kron(slope, line) * 2 / width[..., None]
    by_z, zero = -np.kron(line, slope) * 2 / height[..., None], np.zeros_like(by_r)
    rows = [
        (by_r, zero, zero),
        (over_r, -n * over_r, zero),
        (zero, zero, by_z),
        (by_z, zero, by_r),
        (-n * over_r, over_r - by_r, zero),
        (zero, -by_z, -n * over_r),
    ]
    strain = np.stack([np.stack(row, axis=-1) for row in rows], axis=2)
    volume = np.kron(weight, weight) * r * width * height / 4
    return value, strain.reshape(len(r), order**2, 6, 27), depth, volume
