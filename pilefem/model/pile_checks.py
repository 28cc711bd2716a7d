"""Pile layouts that cannot be built, and those outside the method's range."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, place, warn
from pilefem.model.builder import Builder
from pilefem.model.pile_set import PileSet, require_few_enough

_LEAST_STIFFNESS_RATIO = 20
# ω·d/Vs beyond which the soil that the Green's function leaves inside a pile starts to resonate.
_DOUBTFUL_FREQUENCY, _HIGHEST_FREQUENCY = 2.0, 3.0


def check_layout(builder: Builder, piles: PileSet, heads: Array, tips: Array) -> None:
    """Refuse piles that overlap, miss the raft, cut a basement wall or enter rigid rock."""
    require_few_enough(len(piles), "piles")
    _refuse_overlaps(piles, heads, tips)
    if builder.slab is not None:
        builder.slab.require_on(piles.at, "the pile")
    if (deepest := -tips[:, 2].min()) > (rock := builder.ground.interfaces[-1]) + 1e-6:
        raise InputError(
            f"{_name(piles, tips[:, 2].argmin())} reaches {deepest:g} m, below the rock at "
            f"{rock:g} m; shorten it, or describe the rock as a stiff layer",
            "piles",
        )
    if builder.vertical and piles.axis[:, :2].any():
        raise InputError('got "vertical", but raked piles bend; use "full"', "interaction")
    for outline, depth in builder.excavations:
        reach = np.minimum((heads[:, 2] + depth) / (heads - tips)[:, 2], 1)
        ends = heads + reach[:, None] * (tips - heads)
        paths = shapely.linestrings(np.stack([heads[:, :2], ends[:, :2] + 1e-9], axis=1))
        cuts = (reach > 0) & (shapely.distance(paths, outline) < piles.diameter / 2 - 1e-6)
        if cuts.any():
            raise InputError(
                f"{_name(piles, cuts.argmax())} cuts the basement wall; move it clear", "piles"
            )


def check_continuum_range(builder: Builder, piles: PileSet, young: Array) -> None:
    """Boundary elements leave the soil inside each pile; `young` is that soil's mean modulus."""
    ratio = piles.young * piles.section.area / (young * np.pi / 4 * piles.diameter**2)
    if ratio.min() < _LEAST_STIFFNESS_RATIO:
        warn(
            f"{_name(piles, ratio.argmin())} is only {ratio.min():.3g} times as stiff as the soil, "
            "which stays inside it and adds to its stiffness; subtract the soil's modulus from it"
        )
    frequency = builder.max_frequency
    scaled = 2 * np.pi * frequency * _crossing_time(builder, piles) if frequency else 0.0
    if scaled > _HIGHEST_FREQUENCY:
        raise InputError(
            f"{frequency:g} Hz gives ω·d/Vs = {scaled:.2f}, too short a wave for piles as beams; "
            f"stay below {frequency * _HIGHEST_FREQUENCY / scaled:.3g} Hz",
            "frequencies",
        )
    if scaled > _DOUBTFUL_FREQUENCY:
        warn(
            f"above {frequency * _DOUBTFUL_FREQUENCY / scaled:.3g} Hz (ω·d/Vs > "
            f"{_DOUBTFUL_FREQUENCY:g}) the soil left inside the piles adds a few per cent of error"
        )


def _crossing_time(builder: Builder, piles: PileSet) -> float:
    """The longest time (s) that a shear wave takes over one diameter of the piles' depth."""
    diameter = piles.diameter.max()
    reach = piles.length.max() + max((depth for _, depth in builder.excavations), default=0)
    windows = np.linspace(0, reach, 200)[:, None] + diameter * np.linspace(0.05, 0.95, 10)
    return float(diameter * (1 / builder.ground.soil_at(windows).shear_wave_velocity).mean(1).max())


def _name(piles: PileSet, index: int | np.integer) -> str:
    return f"pile {index} at {place(piles.at[index])}"


def _refuse_overlaps(piles: PileSet, heads: Array, tips: Array) -> None:
    spans = tips - heads
    reach = np.hypot(spans[:, 0], spans[:, 1]).max() + piles.diameter.max()
    tree = KDTree((heads + tips)[:, :2] / 2)
    # Nearest neighbours come first: in a heap of piles, listing all close pairs would not end.
    nearest = tree.query(tree.data, k=[min(2, len(piles))])[1]
    _refuse_touching(piles, heads, spans, np.column_stack([np.arange(len(piles)), nearest]))
    _refuse_touching(piles, heads, spans, tree.query_pairs(reach, output_type="ndarray"))


def _refuse_touching(piles: PileSet, heads: Array, spans: Array, pairs: Array) -> None:
    first, second = np.sort(pairs[pairs[:, 0] != pairs[:, 1]]).T
    distance = _axis_distance(heads[first] - heads[second], spans[first], spans[second])
    needed = (piles.diameter[first] + piles.diameter[second]) / 2
    if len(bad := np.flatnonzero(distance < needed * (1 - 1e-9))):
        raise InputError(
            f"{_name(piles, first[bad[0]])} and {_name(piles, second[bad[0]])} overlap: their "
            f"axes come within {distance[bad[0]]:.3g} m; set them at least "
            f"{needed[bad[0]]:g} m apart",
            "piles",
        )


def _axis_distance(offset: Array, first: Array, second: Array) -> Array:
    """Least distance between the segments offset + s·first and t·second, for s, t in [0, 1]."""
    a, b, c = np.vecdot(first, first), np.vecdot(first, second), np.vecdot(second, second)
    d, e = np.vecdot(first, offset), np.vecdot(second, offset)
    s = np.clip((b * e - c * d) / np.maximum(a * c - b * b, 1e-12 * a * c), 0, 1)
    t = np.clip((b * s + e) / c, 0, 1)
    s = np.clip((b * t - d) / a, 0, 1)
    return np.linalg.norm(offset + s[:, None] * first - t[:, None] * second, axis=1)
