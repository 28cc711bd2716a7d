"""Distributions as increasing functions of a standard normal score."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, suggestion

Transform = Callable[[Array], Array]
_ALIASES = {"gumbel": "gumbel_r", "weibull": "weibull_min"}


def with_unit_mean(distribution: Any, cov: float, shape: tuple[float, ...]) -> Transform:
    """The member of a family, or a shifted and stretched copy, with mean 1 and this CoV."""
    if isinstance(distribution, str):
        name = distribution.strip().lower()
        if name in ("lognormal", "normal"):
            if shape:
                raise InputError(f"a {name} variable has no shape; remove it", "shape")
            return partial(_lognormal if name == "lognormal" else _normal, cov)
        distribution = _family_member(name, cov, shape)
    mean, deviation = _moments(distribution)
    if not np.isfinite([mean, deviation]).all() or deviation <= 0:
        raise InputError(
            "has no finite mean and variance to match; choose another, or change its shape",
            "distribution",
        )
    return partial(_matched, distribution, mean, cov / deviation)


def as_given(distribution: Any) -> tuple[Transform, float]:
    """A SciPy distribution with all its parameters set, and its mean."""
    mean = _moments(distribution)[0]
    if not np.isfinite(mean):
        raise InputError("has no finite mean; choose another, or truncate it", "distribution")
    return partial(_quantile, distribution), mean


def score_correlation(first: Transform, second: Transform, wanted: float) -> float:
    """The correlation of normal scores that gives the values a Pearson correlation `wanted`.

    This is the Nataf model, integrated by Gauss–Hermite quadrature.
    """
    from scipy.optimize import brentq

    if wanted == 0:
        return 0.0
    nodes, weights = special.roots_hermitenorm(32)
    weights = weights / weights.sum()
    spreads = [np.sqrt(np.cov(each(nodes), aweights=weights, ddof=0)) for each in (first, second)]
    if min(spreads) < 1e-12 * abs(first(nodes)).max():
        return wanted
    centred = first(nodes) - weights @ first(nodes)

    def miss(scores: float) -> float:
        partner = scores * nodes[:, None] + np.sqrt(1 - scores**2) * nodes
        covariance = (weights * centred) @ second(np.clip(partner, -8, 8)) @ weights
        return float(covariance / np.prod(spreads) - wanted)

    below, above = miss(-1.0), miss(1.0)
    if below > 1e-6 or above < -1e-6:
        raise InputError(
            f"got {wanted:g}, but these distributions allow only "
            f"{below + wanted:.2f} to {above + wanted:.2f}"
        )
    if below > -1e-6 or above < 1e-6:
        return float(np.sign(wanted))
    return float(brentq(miss, -1, 1, xtol=1e-12))


def _normal(cov: float, score: Array) -> Array:
    return 1 + cov * score


def _lognormal(cov: float, score: Array) -> Array:
    variance = np.log1p(cov**2)
    return np.exp(np.sqrt(variance) * score - variance / 2)


def _matched(distribution: Any, mean: float, stretch: float, score: Array) -> Array:
    return 1 + stretch * (_quantile(distribution, score) - mean)


def _quantile(distribution: Any, score: Array) -> Array:
    # Each tail is taken from its own side, where the probability keeps its digits.
    tail = special.ndtr(-np.abs(score))
    if hasattr(distribution, "icdf"):
        return np.where(score > 0, distribution.iccdf(tail), distribution.icdf(tail))
    return np.where(score > 0, distribution.isf(tail), distribution.ppf(tail))


def _moments(distribution: Any) -> tuple[float, float]:
    try:
        if hasattr(distribution, "icdf"):
            return float(distribution.mean()), float(distribution.standard_deviation())
        return float(distribution.mean()), float(distribution.std())
    except (AttributeError, TypeError):
        raise InputError(
            f'got {type(distribution).__name__}; give a name such as "lognormal", or one SciPy '
            "distribution with its parameters, such as scipy.stats.uniform(1, 2)",
            "distribution",
        ) from None


def _family_member(name: str, cov: float, shape: tuple[float, ...]) -> Any:
    from scipy import stats

    families = {
        key: value for key, value in vars(stats).items() if isinstance(value, stats.rv_continuous)
    }
    family = families.get(_ALIASES.get(name, name))
    if family is None:
        common = ["lognormal", "normal", "uniform", "gamma", *_ALIASES]
        mend = suggestion(name, [*common, *families])
        if not mend.startswith("did"):
            mend = f"use {', '.join(common)} or another continuous family of scipy.stats"
        raise InputError(f"got '{name}'; {mend}", "distribution")
    if len(shape) == family.numargs:
        return family(*shape)
    if not shape and family.numargs == 1 and (member := _starting_at_zero(family, cov)):
        return member
    raise InputError(f"'{name}' needs these shape parameters: {family.shapes or 'none'}", "shape")


def _starting_at_zero(family: Any, cov: float) -> Any:
    """The member of a positive one-parameter family, such as gamma, that has this CoV."""
    from scipy.optimize import brentq

    def miss(shape: Array) -> Array:
        with np.errstate(all="ignore"):
            return family.std(shape) / family.mean(shape) - max(cov, 2e-3)

    if family.support(1.0) != (0, np.inf):
        return None
    shapes = np.geomspace(1e-3, 1e6, 91)
    misses = miss(shapes)
    misses[~np.isfinite(misses)] = np.nan
    crossings = np.flatnonzero(misses[:-1] * misses[1:] <= 0)
    return family(brentq(miss, *shapes[crossings[0] :][:2])) if len(crossings) else None
