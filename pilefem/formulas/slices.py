"""The ground between two depths, as uniform slices."""

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem.ground.layers import Ground, Soil

_GROWTH = 1.08  # of the slices of a graded layer, from its top down
_FIRST = 0.02  # m


def slices(ground: Ground, top: ArrayLike, bottom: ArrayLike) -> tuple[Array, Soil]:
    """Edges (..., n + 1) and the soil (..., n) between them. Slices out of range are empty."""
    if not isinstance(ground, Ground):
        raise InputError(f"got {type(ground).__name__}; give a Ground", "ground")
    upper, lower = np.asarray(top)[..., None], np.asarray(bottom)[..., None]
    cuts = [np.r_[ground.interfaces[:-1], np.inf]]
    for start, layer in zip(ground.interfaces, ground.layers, strict=False):
        if layer.graded:
            extent = min(layer.thickness or np.inf, lower.max(initial=0))
            count = np.log1p(extent / _FIRST) / np.log(_GROWTH)
            cuts.append(start + _FIRST * (_GROWTH ** np.arange(1, count) - 1))
    edges = np.clip(np.sort(np.concatenate(cuts)), upper, lower)
    return edges, ground.soil_at((edges[..., :-1] + edges[..., 1:]) / 2)


def mean_soil(ground: Ground, depth: ArrayLike) -> Soil:
    """Each property averaged from the surface down to a depth."""
    edges, soil = slices(ground, 0.0, depth)
    weights = np.diff(edges) / edges[..., -1:]
    return Soil(*((weights * values).sum(axis=-1) for values in soil))
