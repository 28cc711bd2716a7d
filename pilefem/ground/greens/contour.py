"""The path of integration past the poles and branch points of vibrating ground.

With the time factor exp(+iωt) they lie just below the real axis, so the path is lifted above
it. Backward waves and complex modes have poles above the axis. The argument principle tells
whether the lifted path would skip one, and then the path keeps to the real axis.
"""

from typing import NamedTuple

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError, warn
from pilefem.ground.greens.column import LEAST_DAMPING, Column
from pilefem.ground.greens.hankel import GAUSS_NODES, PANEL_PHASE, gauss_panels
from pilefem.ground.greens.reflection import log_dispersion

_TO_LEGENDRE = np.linalg.inv(np.polynomial.legendre.legvander(GAUSS_NODES, 7))
_ROUGHNESS = 2e-3  # of the last Legendre coefficients; the rule's error is about its square
_SHORTEST = 1e-10  # of the path's length
_MOST_POINTS = 100_000
_BLOCK = 50_000  # cells times wavenumbers at once


class Path(NamedTuple):
    """Quadrature nodes in order, and their weights."""

    k: Array
    lengths: Array


def path_past_poles(column: Column, end: float, reach: float) -> Path:
    """A rule from k = 0 to `end`, for points up to `reach` (m) apart."""
    column = column.merged()
    lift = min(PANEL_PHASE / 2 / reach, end / 5)  # Jₙ(kr) grows as exp(lift·r)
    level = np.linspace(lift, end - lift, int(np.ceil(end / lift / 2))) + 1j * lift
    lifted = _resolve(column, np.r_[0.0, level[0] / 3, level, end], _ROUGHNESS)
    if len(column.top) == 1 and not column.rock:
        return lifted
    _warn_of_resonance(column, lifted, end)
    if _encloses_pole(column, lifted.k):
        # On the axis nothing damps the ripples that deep echoes cause, so resolve them better.
        return _resolve(column, np.linspace(0.0, end, len(level) + 3), _ROUGHNESS / 20)
    return lifted


def _resolve(column: Column, corners: Array, roughness: float) -> Path:
    """Halve the panels between `corners` until none is close to a singularity."""
    starts, ends, found = corners[:-1], corners[1:], []
    while len(starts):
        k, lengths = gauss_panels(starts, ends)
        values, exponent = _dispersion(column, k, families=2)
        values.imag = np.unwrap(values.imag)
        tails = abs(np.stack([values, values + exponent]) @ _TO_LEGENDRE[-2:].T)
        rough = tails.max(axis=2).min(axis=0) > roughness
        rough &= abs(ends - starts) > _SHORTEST * abs(corners[-1])
        found.append(Path(k[~rough].ravel(), lengths[~rough].ravel()))
        middles = (starts + ends)[rough] / 2
        starts, ends = np.r_[starts[rough], middles], np.r_[middles, ends[rough]]
    k, lengths = (np.concatenate(parts) for parts in zip(*found, strict=True))
    return Path(k[np.argsort(k.real)], lengths[np.argsort(k.real)])


def _encloses_pole(column: Column, lifted: Array) -> bool:
    """Whether the in-plane dispersion function winds round zero between `lifted` and the axis.

    Its phase is followed in steps small enough to tell. Antiplane waves never run backward.
    """
    k = np.r_[lifted.real, lifted[::-1], lifted[0].real][None]
    turn = 0.0
    while len(k):
        values, exponent = _dispersion(column, k, families=1)
        steps = np.diff(values)
        steps.imag = (steps.imag + np.pi) % (2 * np.pi) - np.pi
        large = np.minimum(abs(steps), abs(steps + np.diff(exponent))) > 1
        # Two zeros within one step hide their phase, but steepen the neighbouring steps.
        steep = large & (abs(steps.real) > 1)
        large[:, 1:] |= steep[:, :-1]
        large[:, :-1] |= steep[:, 1:]
        large &= abs(np.diff(k)) > _SHORTEST * abs(lifted[-1])
        turn += steps.imag[~large].sum()
        k = np.linspace(k[:, :-1][large], k[:, 1:][large], 6, axis=1)
    return abs(turn) > np.pi


def _dispersion(column: Column, k: Array, families: int) -> Array:
    if k.size > _MOST_POINTS:
        raise AnalysisError(
            "the ground has too many undamped modes at this frequency to integrate; "
            "give the layers some damping, or lower the frequency"
        )
    blocks = np.array_split(k.ravel(), 1 + k.size * len(column.top) // _BLOCK)
    values = [log_dispersion(column, block, families) for block in blocks]
    return np.concatenate(values, axis=1).reshape(2, *k.shape)


def _warn_of_resonance(column: Column, lifted: Path, end: float) -> None:
    """At a cut-off frequency a pole reaches k = 0, and only damping bounds the response."""
    undamped = (column.modulus.imag < 3 * LEAST_DAMPING * column.modulus.real).all()
    if column.rock and undamped and abs(lifted.lengths[:8].sum()) < 4e-3 * end:
        warn(
            "a frequency coincides with a natural frequency of the undamped ground on rock, "
            "where the response is unbounded; give the layers some damping"
        )
