"""The smooth part of the flexibility, as a convolution on an auxiliary grid in plan.

Forces are reduced to a few modes in depth, spread to the grid by interpolation, and convolved by
FFT. The grid is the operator's own: piles and patches may lie anywhere.
"""

import numpy as np
from scipy import fft, sparse

from pilefem._core.arrays import Array
from pilefem.ground.flexibility.columns import Columns
from pilefem.ground.flexibility.galerkin import FACTOR, MODE, TENSOR
from pilefem.ground.flexibility.kernel import Kernel
from pilefem.ground.flexibility.plan_rules import compiled, smooth_rule
from pilefem.ground.flexibility.radial import lagrange

_STENCIL = 6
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
        self._padded = tuple(fft.next_fast_len(2 * count - 1, real=True) for count in self._shape)
        real = kernel.table.dtype != complex
        self._forward, self._back = (fft.rfft2, fft.irfft2) if real else (fft.fft2, fft.ifft2)
        reduced = np.einsum("ia,ijmc,jb->cmab", basis, kernel.table, basis, optimize=True)
        self._spectrum = self._transform(kernel, reduced, spacing)

    def __matmul__(self, forces: Array) -> Array:
        cases = forces.shape[1]
        modes = (self._to_modes @ forces).reshape(-1, self._rank * cases)
        grid = (self._to_grid @ modes).reshape(*self._shape, -1, cases)
        spectrum = self._spectrum @ self._forward(grid, self._padded, axes=(0, 1))
        moved = self._back(spectrum, self._padded, axes=(0, 1))[: self._shape[0], : self._shape[1]]
        modes = self._to_grid.T @ moved.reshape(-1, self._rank * cases)
        return self._to_modes.T @ modes.reshape(-1, cases)

    def _transform(self, kernel: Kernel, reduced: Array, spacing: float) -> Array:
        """The kernel at every grid offset, transformed: (x, y, channel, channel)."""
        offsets = (spacing * fft.fftfreq(count, 1 / count) for count in self._padded)
        x, y = np.meshgrid(*offsets, indexing="ij")
        distances, which = np.unique(np.hypot(x, y), return_inverse=True)
        weights = kernel.grid.interpolation(np.minimum(distances, kernel.grid.radii[-1]))
        angle = np.arctan2(y, x)
        harmonics = 1 + 0 * x, np.cos(angle), np.sin(angle), np.cos(2 * angle), np.sin(2 * angle)
        layout = (self._directions, self._rank) * 2
        spectrum = np.zeros((*self._forward(x).shape, *layout), complex)
        for i, j, component, harmonic, sign in TENSOR if self._directions == 3 else TENSOR[:1]:
            values = np.tensordot(weights, reduced[component], 1)[which.reshape(x.shape)]
            values *= sign * harmonics[harmonic][..., None, None]
            block = spectrum[:, :, i % self._directions, :, j % self._directions]
            block += self._forward(values, axes=(0, 1))
        return spectrum.reshape(*spectrum.shape[:2], -1, self._directions * self._rank)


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
    """From (column, mode) to forces by (grid node, direction), and the grid's shape."""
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
        rows = nodes[chosen].ravel() * directions + direction
        projection += sparse.csr_array((values.ravel(), (rows, slot)), shape=projection.shape)
    return projection, (across, up)


@compiled
def _fill_points(columns: Columns, points: Array) -> None:
    for column in range(len(points)):
        shape, plan, centre = columns.shape[column], columns.plan[column], columns.centre[column]
        smooth_rule(
            shape, plan, centre, np.int64(_RULE_ORDER), np.int64(_RULE_SPOKES), 0.0, points[column]
        )
