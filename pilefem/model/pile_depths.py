"""Where piles are divided with depth.

Segments are short at the surface, at the tips and at sharp changes of stiffness, where traction
peaks. All piles share their depths as far as they can, which keeps the ground's table small.
"""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem.model.builder import Builder
from pilefem.model.pile_set import PileSet

Sizes = Callable[[Array], Array]

# Sizes in diameters; growth in metres of size per metre of distance.
_AT_TOP, _AT_TIP, _AT_CONTRAST = 0.08, 0.2, 0.3
_TOP_GROWTH, _GROWTH = 0.55, 1.1
_CONTRAST = 2.0
_LEAST_SEGMENTS = 6
_PER_WAVELENGTH = 6  # traction follows the stiff pile, and so varies more slowly than the waves
_MANY_KINDS = 12
_MOST_SEGMENTS = 2000
_SLIVER = 1e-3  # m: an interface this near a head or a tip is taken to be there


def pile_depths(builder: Builder, piles: PileSet, top: Array, tip: Array) -> list[Array]:
    """The depths (m) of each pile's embedded nodes, from `top` to `tip`."""
    slope = np.hypot(piles.axis[:, 0], piles.axis[:, 1]) / -piles.axis[:, 2]
    keys = np.column_stack([top, tip, piles.diameter, slope]).round(9)
    kinds, kind = np.unique(keys, axis=0, return_inverse=True)
    sizes = _shared_sizes(builder, piles.diameter.min(), np.unique(kinds[:, 0]), kinds[:, 1])
    breaks = np.union1d(builder.ground.interfaces, kinds[:, 0])
    shared = _divide(kinds[:, 0].min(), kinds[:, 1].max(), sizes, breaks)
    # Every kind of pile adds its own depths near its tip, so many kinds must add few.
    coarseness = 1.0 if len(kinds) <= _MANY_KINDS else 2.5
    depths = [_one_kind(builder, row, shared, sizes, breaks, coarseness) for row in kinds]
    return [depths[index] for index in kind.ravel()]


def _shared_sizes(builder: Builder, diameter: float, tops: Array, tips: Array) -> Sizes:
    ground, mesh = builder.ground, builder.model.mesh
    inner = ground.interfaces[1:-1]
    jumps = ground.soil_at(inner).shear_modulus / ground.soil_at(inner - 1e-6).shear_modulus
    contrasts = inner[np.abs(np.log(jumps)) > np.log(_CONTRAST)]
    # Bending dies out within a few diameters, so vertical loads need less near the top.
    at_top, top_growth = (2 * _AT_TOP, _GROWTH) if builder.vertical else (_AT_TOP, _TOP_GROWTH)

    def sizes(depth: Array) -> Array:
        next_tip = np.sort(tips)[np.searchsorted(np.sort(tips), depth).clip(max=len(tips) - 1)]
        size = np.minimum(
            (next_tip - tops.min()) / _LEAST_SEGMENTS,
            at_top * diameter + top_growth * np.abs(depth[:, None] - tops).min(axis=1),
        )
        gap = np.abs(depth[:, None] - contrasts).min(axis=1, initial=np.inf)
        size = np.minimum(size, _AT_CONTRAST * diameter + _GROWTH * gap)
        if builder.max_frequency:
            velocity = ground.soil_at(np.maximum(depth, diameter / 2)).shear_wave_velocity
            size = np.minimum(size, velocity / builder.max_frequency / _PER_WAVELENGTH)
        return np.minimum(size / mesh.refinement, mesh.pile_segment or np.inf)

    return sizes


def _one_kind(
    builder: Builder, kind: Array, shared: Array, sizes: Sizes, breaks: Array, coarseness: float
) -> Array:
    top, tip, diameter, slope = kind

    def own_sizes(depth: Array) -> Array:
        size = coarseness * (_AT_TIP * diameter + _GROWTH * (tip - depth))
        # A raked shaft is a staircase of upright cylinders, whose steps must stay small.
        return np.minimum(size, diameter / 4 / max(slope, 1e-9)) / builder.model.mesh.refinement

    usable = shared[(shared > top + _SLIVER) & (shared < tip - _SLIVER)]
    kept = usable[np.logical_and.accumulate(own_sizes(usable) >= sizes(usable))]
    start = kept[-1] if len(kept) else top
    rest = _divide(start, tip, lambda depth: np.minimum(sizes(depth), own_sizes(depth)), breaks)
    return np.concatenate([[top], kept, rest[1:]])


def _divide(top: float, bottom: float, sizes: Sizes, breaks: Array) -> Array:
    """Depths that include the breaks and otherwise follow the sizes."""
    edges = [top, *breaks[(breaks > top + _SLIVER) & (breaks < bottom - _SLIVER)], bottom]
    depths = [np.array([top])]
    for upper, lower in pairwise(edges):
        samples = upper + (lower - upper) * (1 - np.cos(np.linspace(0, np.pi, 65))) / 2
        needed = np.diff(samples) / sizes((samples[1:] + samples[:-1]) / 2)
        total = np.concatenate([[0], np.cumsum(needed)])
        if total[-1] > _MOST_SEGMENTS:
            raise InputError(
                f"a pile would have about {total[-1]:,.0f} segments, and the limit is "
                f"{_MOST_SEGMENTS:,}; give a larger pile_segment (in m), less refinement or a "
                "lower frequency",
                "mesh",
            )
        count = max(1, int(np.ceil(total[-1] - 1e-6)))
        inside = np.interp(np.linspace(0, total[-1], count + 1)[1:-1], total, samples)
        depths.append(np.append(inside, lower))
    return np.concatenate(depths)
