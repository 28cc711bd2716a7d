"""The response of a column of cells at given wavenumbers, by reflection and transmission.

Only decaying exponentials appear, so cells may be as thin or as thick as they like.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pilefem._core.arrays import Array
from pilefem.ground.greens.column import Column
from pilefem.ground.greens.waves import (
    Waves,
    determinant,
    inverse,
    mirrored,
    product,
    vertical_rates,
    waves_in,
)


class Sweep(NamedTuple):
    """What a down-going wave meets in each cell, with all the ground below it."""

    at_bottom: Array  # reflection
    at_top: Array  # the same reflection, carried up through the cell
    transmission: Array  # into the next cell


def _sweep(impedance: Array, decay: Array, last: Array | float) -> Sweep:
    """Carry the reflection `last` up from the bottom of the last cell."""
    identity = np.eye(impedance.shape[1])[:, :, None]
    upward, rising = mirrored(impedance), mirrored(decay)
    both, joint, jump = impedance + upward, upward[:-1] + impedance[1:], upward[:-1] - upward[1:]
    differs = np.asarray(jump.any(axis=(1, 2, 3)))
    bottom, top, transmission = (np.empty_like(decay) for _ in range(3))
    bottom[-1], transmission[:] = last, identity
    for cell in reversed(range(len(decay))):
        top[cell] = product(rising[cell], product(bottom[cell], decay[cell]))
        if cell and differs[above := cell - 1]:
            meeting = joint[above] + product(jump[above], top[cell])
            transmission[above] = product(inverse(meeting), both[above])
            bottom[above] = product(identity + top[cell], transmission[above]) - identity
        elif cell:
            bottom[cell - 1] = top[cell]
    return Sweep(bottom, top, transmission)


def _sweep_from_base(waves: Waves, rock: bool) -> Sweep:
    return _sweep(waves.impedance, waves.decay, -waves.identity if rock else 0.0)


def band_rows(waves: Waves, rock: bool, shares: Array) -> Iterator[Array]:
    """Yield for each cell its mean displacement (bands, m, m, k) under a unit load on each band.

    Only load above the cell counts, and half of that inside it: the rest follows by
    reciprocity. Bands must be sorted by their first cell; those not yet reached are left off.
    """
    below = Sweep(*(part[: len(shares)] for part in _sweep_from_base(waves, rock)))
    impedance, decay = waves.impedance[: len(shares)], waves.decay[: len(shares)]
    mean, triangle = (part[: len(shares)] for part in waves.averages)
    free = product(inverse(mirrored(impedance[0])), impedance[0])
    above = mirrored(_sweep(impedance[::-1], decay[::-1], free).at_bottom[::-1])
    unbounded = inverse(impedance + mirrored(impedance))
    direct, rising_mean = product(mean, unbounded), mirrored(mean)
    arriving = mirrored(direct) + product(mirrored(decay), product(below.at_bottom, direct))
    echoes = inverse(waves.identity - product(above, below.at_top))
    returning = product(echoes, product(above, arriving))
    leaving = direct + product(decay, returning)
    echo = product(rising_mean, below.at_bottom)
    own = product(triangle + mirrored(triangle), unbounded)
    own = (own + product(mean, returning) + product(echo, leaving)) / 2
    passing = mean + product(echo, decay)
    onward, sent = product(below.transmission, decay), product(below.transmission, leaving)
    falling, reached = np.zeros((shares.shape[1], *decay.shape[1:]), decay.dtype), 0
    for cell, share in enumerate(shares):
        loaded = np.flatnonzero(share)
        reached = max(reached, loaded.max(initial=-1) + 1)
        weight = share[loaded, None, None, None]
        row = product(passing[cell], falling[:reached])
        row[loaded] += weight * own[cell]
        yield row
        falling[:reached] = product(onward[cell], falling[:reached])
        falling[loaded] += weight * sent[cell]


def log_dispersion(column: Column, k: Array, families: int) -> tuple[Array, Array]:
    """The logarithm of a function that is analytic for k in the first quadrant.

    It vanishes at the poles of the first `families` of waves and at the half-space's branch
    points. Adding the second array removes the harmless branch points of the other cells.
    """
    total = np.zeros(len(k), complex)
    for waves in waves_in(column, k)[:families]:
        sweep, surface, base = _sweep_from_base(waves, column.rock), *waves.impedance[[0, -1]]
        traction = surface - product(mirrored(surface), sweep.at_top[0])
        total += np.log(determinant(traction))
        factors = determinant(sweep.transmission)
        total -= np.log(abs(factors)).sum(axis=0) + 1j * np.angle(factors).sum(axis=0)
        if column.rock:
            total -= np.log(determinant(base + mirrored(base)))
    alpha, beta = vertical_rates(column, k)
    if not column.rock:
        total += np.log(alpha[-1] * beta[-1])
    return total, (alpha + families * beta).T @ column.thickness
