"""Gaussian random fields with correlation exp(−horizontal / l_h − vertical / l_v)."""

import numpy as np
from scipy import linalg
from scipy.spatial import KDTree, distance

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, warn
from pilefem.ground.layers import Ground, Layer

_MOST_PLAN_POINTS = 3000
_MOST_LEVELS = 300
_MOST_SUBLAYERS = 400
_SUBLAYERS_PER_LENGTH = 3


def along_line(positions: Array, length: float) -> Array:
    """The matrix that turns independent scores into a field at increasing positions.

    It is the Cholesky factor of the exponential correlation, known in closed form.
    """
    fresh = np.sqrt(-np.expm1(-2 * np.diff(positions, prepend=-np.inf) / length))
    return np.tril(np.exp(-np.abs(positions[:, None] - positions) / length) * fresh)


class SpatialField:
    """A field on every pair of a plan position and a level that some points occupy.

    Other points take the nearest value, so a sample may have a mesh of its own.
    """

    def __init__(self, points: Array, horizontal: float, vertical: float) -> None:
        plan = _thinned(points[:, :2], horizontal, _MOST_PLAN_POINTS)
        levels = _thinned(points[:, 2:], vertical, _MOST_LEVELS)
        correlation = np.exp(-distance.cdist(plan, plan) / horizontal) + 1e-10 * np.eye(len(plan))
        self._across = linalg.cholesky(correlation, lower=True)
        self._down = along_line(levels[:, 0], vertical)
        self._plan, self._levels = KDTree(plan), KDTree(levels)
        self.size = len(plan) * len(levels)

    def correlate(self, scores: Array) -> Array:
        """The field, from `size` independent standard normal scores."""
        return np.ravel(self._across @ scores.reshape(len(self._across), -1) @ self._down.T)

    def entry_at(self, points: Array) -> Array:
        """The entry of the field that serves each point."""
        plan, level = self._plan.query(points[:, :2])[1], self._levels.query(points[:, 2:])[1]
        return np.asarray(plan * len(self._down) + level)


def _thinned(positions: Array, length: float, most: int) -> Array:
    """Distinct positions in sorted order, merged on the finest grid that leaves `most` or fewer."""
    cell = 1e-4
    while len(cells := np.unique(np.round(positions / cell), axis=0)) > most:
        cell *= 1.5
    if cell > length / 2:
        warn(f"a correlation length of {length:g} m is resolved only to {cell:.2g} m in this model")
    return cells * cell


class Sublayers:
    """A division of some layers that is fine enough for a field in depth.

    A half-space is divided down to `depth`. What lies below takes the average of the field over
    as much again, since one point's value would overstate the scatter of so large a body.
    """

    def __init__(self, ground: Ground, varied: set[int], length: float, depth: float) -> None:
        tops = ground.interfaces
        spans = np.diff(tops)
        self._half_space = max(depth - tops[-2], 0.1 * depth)
        spans[np.isinf(spans)] = self._half_space
        counts = np.ceil(spans * _SUBLAYERS_PER_LENGTH / length - 1e-9).clip(1)
        counts[[index not in varied for index in range(len(spans))]] = 1
        if counts.sum() > _MOST_SUBLAYERS:
            raise InputError(
                f"got {length:g}, which needs {counts.sum():.0f} sublayers, and the limit is "
                f"{_MOST_SUBLAYERS}; give a longer one, a smaller depth, or fewer layers",
                "correlation_length",
            )
        self._counts = counts.astype(int)
        self._endless = np.isinf(tops[-1]) and len(spans) - 1 in varied
        self.parent = np.repeat(np.arange(len(spans)), self._counts)
        thickness = (spans / counts)[self.parent]
        self.depths = self._points = np.cumsum(thickness) - thickness / 2
        if self._endless:
            bottom = thickness.sum()
            count = min(int(np.ceil(bottom * _SUBLAYERS_PER_LENGTH / length)), _MOST_SUBLAYERS)
            self._points = np.append(self.depths, bottom * (1 + (np.arange(count) + 0.5) / count))
            self.depths = np.append(self.depths, bottom)
            self.parent = np.append(self.parent, self.parent[-1])
        self.sublayer_of = np.minimum(np.arange(len(self._points)), len(self.parent) - 1)

    def field(self, length: float) -> Array:
        """The matrix from independent scores to those of points, which lie in `sublayer_of`."""
        return along_line(self._points, length)

    def divide(self, ground: Ground) -> Ground:
        """The same ground in sublayers. Its layers may be thicker or thinner than at first."""
        pieces: list[Layer] = []
        for layer, count in zip(ground.layers, self._counts, strict=True):
            if layer.thickness is None and not self._endless:
                pieces.append(layer)
                continue
            step = (layer.thickness or self._half_space) / count
            pieces += [_piece(layer, step * number, step) for number in range(count)]
            if layer.thickness is None:
                pieces.append(_piece(layer, self._half_space, None))
        return ground.replace(layers=tuple(pieces))


def _piece(layer: Layer, below_top: float, thickness: float | None) -> Layer:
    if layer.young is not None:
        stiffness = {"young": layer.young + layer.young_gradient * below_top}
    else:
        velocity = (layer.shear_wave_velocity or 0) + layer.velocity_gradient * below_top
        stiffness = {"shear_wave_velocity": velocity}
    return layer.replace(thickness=thickness, **stiffness)
