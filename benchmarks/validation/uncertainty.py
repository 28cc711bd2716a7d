"""Sampling and subset simulation against closed forms."""

from collections.abc import Iterator

import numpy as np
from scipy import stats

import pilefem as pf
from validation.row import Row

_SAMPLES = 4096
_SEEDS = 20
_SOURCE = "closed form: load ÷ stiffness, both lognormal"
# With CoVs of 0.2 and 0.4.
_EXACT = stats.lognorm(np.sqrt(np.log(1.04 * 1.16)), scale=0.01 * np.sqrt(1.16 / 1.04))


class _Quotient:
    """The settlement of a load on a spring of 1 m² times the ground's modulus per metre."""

    def solve(self, model: pf.Model) -> float:
        return model.components[0].vertical / model.ground.layers[0].young


def _solve(**keys: object) -> pf.StochasticResult:
    model = pf.Model(pf.Ground([pf.Layer(young=1e5)]))
    model.add(pf.PointLoad(at=(0, 0), vertical=1000))
    variables = [
        pf.RandomVariable("loads.vertical", cov=0.2),
        pf.RandomVariable("ground.layers.young", cov=0.4),
    ]
    return pf.Stochastic(_Quotient(), variables, workers=1, **keys).solve(model)


def rows() -> Iterator[Row]:
    """The tolerances on moments are three standard errors of plain sampling."""
    cov = _EXACT.std() / _EXACT.mean()
    skewness, excess = _EXACT.stats("sk")
    mean_error = 3 * cov / np.sqrt(_SAMPLES)
    cov_error = 3 * np.sqrt((cov**2 - cov * skewness + (excess + 2) / 4) / _SAMPLES)
    for sampling in ("monte-carlo", "latin-hypercube", "sobol"):
        found = _solve(samples=_SAMPLES, sampling=sampling).statistics["value"]
        label = f"of a lognormal response, {_SAMPLES} {sampling} samples"
        yield Row(f"Mean {label} (m)", _SOURCE, _EXACT.mean(), found["mean"], mean_error)
        yield Row(f"CoV {label}", _SOURCE, cov, found["cov"], float(cov_error))
    limit = pf.LimitState("value", above=_EXACT.isf(1e-5), name="limit")
    runs = (_solve(sampling="subset", seed=seed, limit_states=[limit]) for seed in range(_SEEDS))
    mean = float(np.mean([run.reliability["limit"]["probability"] for run in runs]))
    label = f"Failure probability by subset simulation, 1000 a level, mean of {_SEEDS} seeds"
    yield Row(label, _SOURCE, 1e-5, mean, 1 / 3)
