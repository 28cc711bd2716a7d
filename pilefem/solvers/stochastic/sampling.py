"""Independent standard normal scores for each sample, fixed by the seed and its number."""

from collections.abc import Iterator

import numpy as np
from scipy import special

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.memory import require_memory

_SOBOL_BITS = 30


def generator(seed: int, *key: int) -> np.random.Generator:
    """A stream of its own for each key."""
    return np.random.Generator(np.random.PCG64(np.random.SeedSequence(seed, spawn_key=key)))


def scores_of(sampling: str, seed: int, count: int, size: int, first: int = 0) -> Iterator[Array]:
    """`size` scores for each of the samples from `first` up to `count`."""
    if sampling == "latin-hypercube":
        return _latin_hypercube(seed, count, size, first)
    if sampling == "sobol":
        return _sobol(seed, count, size, first)
    return (generator(seed, 0, sample).standard_normal(size) for sample in range(first, count))


def _latin_hypercube(seed: int, count: int, size: int, first: int) -> Iterator[Array]:
    # SciPy's would hold the whole design in floats; the strata alone take half as much.
    require_memory(
        4.0 * count * size,
        f"a Latin hypercube of {count} samples of {size} random numbers",
        'use sampling = "monte-carlo"',
    )
    strata = np.repeat(np.arange(count, dtype=np.uint32)[:, None], size, axis=1)
    generator(seed, 1).permuted(strata, axis=0, out=strata)
    for sample in range(first, count):
        uniform = (strata[sample] + generator(seed, 0, sample).random(size)) / count
        yield special.ndtri(uniform.clip(1e-16, 1 - 1e-16))


def _sobol(seed: int, count: int, size: int, first: int) -> Iterator[Array]:
    from scipy.stats import qmc

    if size > qmc.Sobol.MAXDIM:
        raise InputError(
            f"'sobol' serves up to {qmc.Sobol.MAXDIM} random numbers per sample, and this study "
            f"has {size}; use monte-carlo or latin-hypercube",
            "sampling",
        )
    sequence = qmc.Sobol(size, bits=_SOBOL_BITS, rng=generator(seed, 1))
    if first:
        sequence.fast_forward(first)
    for _ in range(first, count):
        # The centre of the cell, since its corner may be exactly 0.
        yield special.ndtri(sequence.random(1)[0] + 0.5 ** (_SOBOL_BITS + 1))
