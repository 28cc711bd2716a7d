"""Estimates from a sample, with 95% confidence intervals that assume independent draws."""

from typing import Any

import numpy as np
from scipy import special

from pilefem._core.arrays import Array

QUANTILES = (0.01, 0.05, 0.1, 0.5, 0.9, 0.95, 0.99)
TAIL = 0.025


def describe(values: Array) -> dict[str, Any]:
    """Moments, quantiles and the lognormal fit. None marks what these values cannot give."""
    count, mean = len(values), float(values.mean())
    deviation = float(values.std(ddof=1)) if np.ptp(values) else 0.0
    half_width = float(special.stdtrit(count - 1, 1 - TAIL)) * deviation / count**0.5
    ordered = np.sort(values)
    return {
        "mean": mean,
        "cov": deviation / abs(mean) if mean else None,
        "std": deviation,
        "quantiles": {f"{p:.0%}": float(np.quantile(ordered, p)) for p in QUANTILES},
        "mean_interval": [mean - half_width, mean + half_width],
        "cov_interval": _cov_interval(values, deviation) if half_width < abs(mean) else None,
        "quantile_intervals": {f"{p:.0%}": _quantile_interval(ordered, p) for p in QUANTILES},
        "lognormal": _lognormal(ordered) if ordered[0] > 0 and deviation else None,
    }


def _cov_interval(values: Array, deviation: float) -> list[float]:
    """By the delta method on the logarithm, which allows for skewness and kurtosis."""
    if not deviation:
        return [0.0, 0.0]
    centred, cov = values - values.mean(), deviation / abs(values.mean())
    influence = (centred / deviation) ** 2 / 2 - centred / values.mean()
    spread = special.stdtrit(len(values) - 1, 1 - TAIL) * influence.std(ddof=1) / len(values) ** 0.5
    return [float(cov * np.exp(-spread)), float(cov * np.exp(spread))]


def _quantile_interval(ordered: Array, probability: float) -> list[float | None]:
    """Order statistics that bracket a quantile of any distribution; None if samples are too few."""
    count = len(ordered)
    at_most = special.bdtr(np.arange(count + 1), count, probability)
    lower, upper = np.searchsorted(at_most, [TAIL, 1 - TAIL]) - [1, 0]
    return [float(ordered[rank]) if 0 <= rank < count else None for rank in (lower, upper)]


def _lognormal(ordered: Array) -> dict[str, float] | None:
    """The fit by the moments of the logarithm, and its Kolmogorov–Smirnov distance."""
    logarithms = np.log(ordered)
    if not np.ptp(logarithms):
        return None
    centre, spread = logarithms.mean(), logarithms.std(ddof=1)
    steps = np.arange(len(ordered)) / len(ordered) - special.ndtr((logarithms - centre) / spread)
    distance = max(-steps.min(), steps.max() + 1 / len(ordered))
    return {"median": float(np.exp(centre)), "log_std": float(spread), "distance": float(distance)}


def running(values: Array, counts: Array) -> tuple[Array, Array, Array]:
    """The mean, its interval's half-width and the deviation of the first `counts` values."""
    centred = values - values.mean()
    shift = np.cumsum(centred)[counts - 1] / counts
    squares = np.cumsum(centred**2)[counts - 1] - counts * shift**2
    deviation = np.sqrt(squares.clip(0) / (counts - 1))
    half_width = special.stdtrit(counts - 1, 1 - TAIL) * deviation / np.sqrt(counts)
    return values.mean() + shift, half_width, deviation


def rank_correlations(inputs: Array, responses: Array) -> Array:
    """Spearman's coefficient, shape (inputs, responses); 0 for a column that never varies."""
    return np.asarray(_unit_ranks(inputs) @ _unit_ranks(responses).T).clip(-1, 1)


def _unit_ranks(columns: Array) -> Array:
    ranks = np.zeros(columns.shape[::-1])
    for row, column in zip(ranks, columns.T, strict=True):
        _, group, ties = np.unique(column, return_inverse=True, return_counts=True)
        centred = (np.cumsum(ties) - ties / 2 - len(column) / 2)[group]
        row[:] = centred / (np.linalg.norm(centred) or 1.0)
    return ranks
