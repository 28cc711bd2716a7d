"""Averages of a point kernel over pairs of depth bands, by graded Gauss rules."""

from collections.abc import Callable

import numpy as np

from pilefem._core.arrays import Array
from pilefem.ground.greens.components import components_of

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_CHUNK = 2000  # averages per call of `displacement`


def band_averages(
    displacement: Callable[[Array, Array, float], Array],
    receivers: Array,
    sources: Array,
    radii: Array,
    frequency: float = 0.0,
) -> Array:
    """The five components (pairs, radii, 5) of a Green's function, averaged over depth.

    `receivers` and `sources` (pairs, 2) hold the two bands of each pair.
    """
    pair, distance = np.repeat(np.arange(len(sources)), len(radii)), np.tile(radii, len(sources))
    averages = []
    for start in range(0, len(pair), _CHUNK):
        pairs, distances = pair[start : start + _CHUNK], distance[start : start + _CHUNK]
        owner, depth, source_depth, weight = _rule(receivers[pairs], sources[pairs], distances)
        at, loaded = np.zeros((2, len(owner), 3))
        at[:, 0], at[:, 2], loaded[:, 2] = distances[owner], -depth, -source_depth
        values = components_of(np.asarray(displacement(at, loaded, frequency))) * weight[:, None]
        first = np.searchsorted(owner, np.arange(len(pairs)))
        averages.append(np.add.reduceat(values, first) / np.add.reduceat(weight, first)[:, None])
    return np.concatenate(averages).reshape(len(sources), len(radii), 5)


def _rule(receivers: Array, sources: Array, distance: Array) -> tuple[Array, Array, Array, Array]:
    """Owners, depths and relative weights, graded toward equal depths and toward the surface."""
    corners = (receivers[:, :, None] - sources[:, None, :]).reshape(-1, 4)
    level = np.clip(0.0, corners.min(axis=1), corners.max(axis=1))
    breaks = np.sort(np.column_stack([corners, level]), axis=1)
    used = np.diff(breaks) > 0
    used[:, 0] |= ~used.any(axis=1)  # two planes
    owner, piece = np.nonzero(used)
    outer, gap, weight = _graded(breaks[owner, piece], breaks[owner, piece + 1], distance[owner])
    owner = owner[outer]
    top = np.maximum(sources[owner, 0], receivers[owner, 0] - gap)
    bottom = np.minimum(sources[owner, 1], receivers[owner, 1] - gap)
    plane = (np.diff(receivers)[:, 0] == 0) | (np.diff(sources)[:, 0] == 0)
    bottom = np.where(plane[owner], top, np.maximum(top, bottom))
    inner, depth, length = _graded(top, bottom, np.hypot(distance[owner], gap) / 2, ~plane[owner])
    return owner[inner], np.maximum(depth + gap[inner], 0.0), depth, weight[inner] * length


def _graded(
    start: Array, end: Array, scale: Array, extended: Array | None = None
) -> tuple[Array, Array, Array]:
    """Gauss rules in asinh(t / scale). An interval that is not `extended` is a unit point."""
    extended = end > start if extended is None else extended
    low, high = np.arcsinh(start / scale), np.arcsinh(end / scale)
    panels = np.maximum(np.ceil(high - low), 1).astype(int)
    counts = np.where(extended, len(_NODES) * panels, 1)
    owner = np.repeat(np.arange(len(start)), counts)
    panel, node = np.divmod(
        np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner], len(_NODES)
    )
    width = ((high - low) / panels)[owner]
    angle = low[owner] + width * (panel + (1 + _NODES[node]) / 2)
    weight = scale[owner] * np.cosh(angle) * width * _WEIGHTS[node] / 2
    points = np.where(extended[owner], scale[owner] * np.sinh(angle), start[owner])
    return owner, points, np.where(extended[owner], weight, 1.0)
