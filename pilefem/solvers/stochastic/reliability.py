"""Failure probability and reliability index, with 95% confidence intervals.

A sample that could not be solved counts as a failure, since a solve most often fails because the
foundation does. The probability with those samples counted as safe stands beside it.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import special

from pilefem._core.arrays import Array
from pilefem.solvers.stochastic.statistics import TAIL
from pilefem.solvers.stochastic.subset import Level


def by_counting(margins: Array) -> dict[str, Any]:
    """The share of negative margins, with the exact interval of Clopper and Pearson."""
    count, failures, unsolved = len(margins), int((margins < 0).sum()), int(np.isinf(margins).sum())
    lower = special.betaincinv(failures, count - failures + 1, TAIL) if failures else 0.0
    upper = special.betaincinv(failures + 1, count - failures, 1 - TAIL) if failures < count else 1
    if_safe = (failures - unsolved) / count
    return _estimate(failures / count, lower, upper, if_safe, count, unsolved)


def by_subsets(levels: Sequence[Level], margins: Array) -> dict[str, Any]:
    """The product of the levels' probabilities, with a lognormal interval.

    Levels are positively correlated, so the CoV lies between the root of the sum of their squared
    CoVs and the plain sum (Au and Beck). The interval uses the middle of the two.
    """
    covs = np.array([level.cov for level in levels])
    factor = np.exp(special.ndtri(1 - TAIL) * (np.linalg.norm(covs) + covs.sum()) / 2)
    product = float(np.prod([level.probability for level in levels]))
    upper, counts = min(product * factor, 1.0), (len(margins), int(np.isinf(margins).sum()))
    if levels[-1].threshold > 0:
        return _estimate(0.0, 0.0, upper, 0.0, *counts)
    if_safe = product * (1 - levels[-1].unsolved_share)
    return _estimate(product, product / factor, upper, if_safe, *counts)


def _estimate(
    probability: float, lower: float, upper: float, if_safe: float, count: int, unsolved: int
) -> dict[str, Any]:
    return {
        "probability": probability,
        "reliability_index": _index(probability),
        "probability_interval": [float(lower), float(upper)],
        "reliability_index_interval": [_index(upper), _index(lower)],
        "probability_if_failed_samples_safe": if_safe,
        "samples": count,
        "failed_samples": unsolved,
    }


def _index(probability: float) -> float | None:
    return float(-special.ndtri(probability)) if 0 < probability < 1 else None
