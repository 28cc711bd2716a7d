"""Divisions of a line that grow away from an edge."""

from itertools import pairwise

import numpy as np

from pilefem._core.arrays import Array

_GROWTH = 2.5


def strip_depths(size: float, edge_size: float | None) -> Array:
    """Distances of the strips' borders from the edge, starting with 0."""
    depths, width = [0.0], max(edge_size or size, size / 1000)
    while width < 0.7 * size:
        depths.append(depths[-1] + width)
        width *= _GROWTH
    return np.array(depths)


def divisions(length: Array | float, size: float) -> Array:
    """How many equal parts; they may exceed `size` a little rather than add one more."""
    return np.maximum(np.ceil(np.asarray(length) / size - 0.1003), 1).astype(int)


def graded_line(
    start: float, end: float, size: float, depths: Array, graded: tuple[bool, bool], keep: Array
) -> Array:
    """Stations from start to end, with strips at the graded ends, through `keep` where it fits."""
    widths = np.diff(depths, prepend=0.0)
    depths = depths[sum(graded) * depths + widths <= (end - start) * 1.0001]
    first = start + (depths if graded[0] else depths[:1])
    last = end - (depths[::-1] if graded[1] else depths[:1])
    inner = keep[(keep > first[-1] + 0.3001 * size) & (keep < last[0] - 0.3001 * size)]
    spans = [
        np.linspace(low, high, int(divisions(high - low, size)) + 1)[:-1]
        for low, high in pairwise([first[-1], *inner, last[0]])
    ]
    return np.concatenate([first[:-1], *spans, last])
