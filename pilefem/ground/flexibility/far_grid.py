"""The smooth part of the flexibility, as a convolution on an auxiliary grid in plan.

Forces are reduced to a few modes in depth, spread to the grid by interpolation, and convolved by
sine and cosine transforms, in which the kernel's mirror symmetries leave a quarter to store.
The grid is the operator's own: piles and patches may lie anywhere.
"""

import numpy as np
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem.ground.flexibility.columns import Columns
from pilefem.ground.flexibility.galerkin import FACTOR, MODE, TENSOR
from pilefem.ground.flexibility.kernel import Kernel
from pilefem.ground.flexibility.plan_rules import compiled, smooth_rule
from pilefem.ground.flexibility.radial import lagrange

_STENCIL = 8
_DEPTH_TOLERANCE = 3e-6
_RULE_ORDER, _RULE_SPOKES, _RULE_POINTS = 3, 6, 12


class FarGrid:
    """Applies a kernel that is smooth on the scale of `spacing` (m)."""

    def __init__(self, kernel: Kernel, spacing: float) -> None:
        columns = kernel.columns
        self._directions = min(int(columns.modes.max()), 3)
        basis = _depth_basis(kernel, spacing)
        self._rank = basis.shape[1]
        self._to_modes = _depth_projection(columns, basis)
        self._to_grid, self._shape = _plan_projection(columns, spacing, self._directions)
        self._waves = [_waves(count) for count in self._shape]
        reduced = np.einsum("ia,ijmc,jb->cmab", basis, kernel.table, basis, optimize=True)
        self._spectrum = self._transform(kernel, reduced, spacing)

    def __matmul__(self, forces: Array) -> Array:
        cases = forces.shape[1]
        modes = (self._to_modes @ forces).reshape(-1, self._rank * cases)
        grid = (self._to_grid @ modes).reshape(self._directions, *self._shape, -1)
        amplitudes = np.stack([self._analyse(each, i) for i, each in enumerate(grid)], axis=2)
        layout = amplitudes.shape
        moved = (self._spectrum @ amplitudes.reshape(*self._shape, -1, 4 * cases)).reshape(layout)
        grid = np.stack([self._synthesise(moved[:, :, i], i) for i in range(self._directions)])
        modes = self._to_grid.T @ grid.reshape(-1, self._rank * cases)
        return self._to_modes.T @ modes.reshape(-1, cases)

    def _bases(self, direction: int) -> list[Array]:
        """A horizontal force is a quarter wave out of step along its own axis."""
        odd = direction if self._directions == 3 else 2
        return [waves[int(axis == odd)] for axis, waves in enumerate(self._waves)]

    def _analyse(self, grid: Array, direction: int) -> Array:
        """From (x, y, channel) to (wave x, wave y, channel, phase x, phase y)."""
        along_x, along_y = self._bases(direction)
        half = along_x @ grid.view(float).reshape(len(grid), -1)
        whole = (along_y @ half.reshape(len(half), grid.shape[1], -1)).view(grid.dtype)
        return whole.reshape(len(grid), 2, grid.shape[1], 2, -1).transpose(0, 2, 4, 1, 3)

    def _synthesise(self, amplitudes: Array, direction: int) -> Array:
        along_x, along_y = self._bases(direction)
        whole = np.ascontiguousarray(amplitudes.transpose(0, 3, 1, 4, 2)).view(float)
        half = along_y.T @ whole.reshape(len(along_x), len(along_y), -1)
        return (along_x.T @ half.reshape(len(half), -1)).view(amplitudes.dtype)

    def _transform(self, kernel: Kernel, reduced: Array, spacing: float) -> Array:
        """The kernel's coefficient at every pair of waves: (x, y, channel, channel)."""
        x, y = spacing * np.indices(self._shape)
        distance = np.minimum(np.hypot(x, y), kernel.grid.radii[-1])
        weights, angle = kernel.grid.interpolation(distance.ravel()), np.arctan2(y, x)
        harmonics = 1 + 0 * x, np.cos(angle), np.sin(angle), np.cos(2 * angle), np.sin(2 * angle)
        count = self._directions
        spectrum = np.zeros((*self._shape, *(count, self._rank) * 2), reduced.dtype)
        for i, j, component, harmonic, sign in TENSOR if count == 3 else TENSOR[:1]:
            values = np.tensordot(weights, reduced[component], 1).reshape(*self._shape, -1)
            values *= sign * harmonics[harmonic][..., None]
            along_x, along_y = (
                _series(n, i == axis, j == axis) for axis, n in enumerate(self._shape)
            )
            values = along_y @ np.tensordot(along_x, values, 1)
            spectrum[:, :, i % count, :, j % count] += values.reshape(*self._shape, self._rank, -1)
        return spectrum.reshape(*self._shape, -1, count * self._rank)


def _phases(count: int) -> Array:
    """Half-integer waves on `count` nodes; their period is long enough that nothing wraps round."""
    return np.pi / count * np.outer(np.arange(count) + 0.5, np.arange(count))


def _waves(count: int) -> tuple[Array, Array]:
    """The bases (cos, sin) and (sin, −cos) of every wave, each of shape (2·count, count)."""
    cosine, sine = np.cos(_phases(count)), np.sin(_phases(count))
    even, odd = np.stack([cosine, sine], axis=1), np.stack([sine, -cosine], axis=1)
    return even.reshape(-1, count), odd.reshape(-1, count)


def _series(count: int, odd_receiver: bool, odd_source: bool) -> Array:
    """From a kernel at offsets 0, 1, ... to its coefficients between those bases."""
    if odd_receiver != odd_source:
        return (2 if odd_receiver else -2) / count * np.sin(_phases(count))
    return np.where(np.arange(count), 2, 1) / count * np.cos(_phases(count))


def _depth_basis(kernel: Kernel, spacing: float) -> Array:
    """Orthonormal shapes in depth (bands, rank) that span the kernel at every distance."""
    samples = kernel.table[:, :, kernel.grid.radii > spacing].reshape(len(kernel.table), -1)
    energy, shapes = np.linalg.eigh((samples @ samples.conj().T).real)
    return shapes[:, energy >= _DEPTH_TOLERANCE**2 * energy.max()]


def _depth_projection(columns: Columns, basis: Array) -> sparse.csr_array:
    """From unknowns to amplitudes by (column, mode, shape in depth)."""
    owner, rank = columns.owner, basis.shape[1]
    patch, mode = np.nonzero(np.arange(6) < columns.modes[owner, None])
    slots = (np.cumsum(columns.modes) - columns.modes)[owner[patch]] + mode
    rows = rank * slots[:, None] + np.arange(rank)
    unknowns = np.repeat(columns.unknown[patch] + mode, rank)
    return sparse.csr_array((basis[columns.band[patch]].ravel(), (rows.ravel(), unknowns)))


def _plan_projection(
    columns: Columns, spacing: float, directions: int
) -> tuple[sparse.csr_array, tuple[int, int]]:
    """From (column, mode) to forces by (direction, grid node), and the grid's shape."""
    points = np.zeros((len(columns.shape), _RULE_POINTS, 5))
    points[..., :2] = columns.centre[:, None]
    _fill_points(columns, points)
    position = (points[..., :2] - points[..., :2].min(axis=(0, 1))) / spacing
    first = position.astype(int)
    weights = lagrange(position - first + _STENCIL // 2 - 1, _STENCIL)
    across, up = (first.max(axis=(0, 1)) + _STENCIL).tolist()
    index = first[..., None] + np.arange(_STENCIL)
    nodes = index[:, :, 0, :, None] * up + index[:, :, 1, None, :]
    shares = points[..., 2, None, None] * weights[:, :, 0, :, None] * weights[:, :, 1, None, :]
    slots = np.cumsum(columns.modes) - columns.modes
    projection = sparse.csr_array((across * up * directions, int(columns.modes.sum())))
    for direction, lever in zip(*np.nonzero(FACTOR), strict=True):
        chosen = np.flatnonzero(columns.modes > MODE[direction, lever])
        arm = points[chosen, :, 2 + lever, None, None] if lever else 1.0
        values = FACTOR[direction, lever] * arm * shares[chosen]
        slot = np.repeat(slots[chosen] + MODE[direction, lever], shares[0].size)
        rows = nodes[chosen].ravel() + direction * across * up
        projection += sparse.csr_array((values.ravel(), (rows, slot)), shape=projection.shape)
    return projection, (across, up)


@compiled
def _fill_points(columns: Columns, points: Array) -> None:
    for column in range(len(points)):
        shape, plan, centre = columns.shape[column], columns.plan[column], columns.centre[column]
        smooth_rule(
            shape, plan, centre, np.int64(_RULE_ORDER), np.int64(_RULE_SPOKES), 0.0, points[column]
        )
