"""Turn the samples of a study into a result."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError, warn
from pilefem._core.quantity import Quantity
from pilefem.results.stochastic import StochasticResult
from pilefem.results.table import Table
from pilefem.solvers.stochastic import reliability, statistics, tables
from pilefem.solvers.stochastic.job import Job
from pilefem.solvers.stochastic.ledger import Ledger
from pilefem.solvers.stochastic.subset import Level
from pilefem.solvers.stochastic.variables import LimitState

_RANKED = 10
_DIMENSIONAL = ("mean", "std", "at_mean", "quantiles", "mean_interval", "quantile_intervals")


def result_of(
    job: Job,
    ledger: Ledger,
    limit_states: Sequence[LimitState],
    levels: Sequence[Level],
) -> StochasticResult:
    """Statistics come from the samples of level 0, the only ones drawn without a condition."""
    values, drawn, at_mean = ledger.responses(), ledger.inputs, job.at_mean
    named = job.inputs.recorded(job.inputs.draws(None))
    responses = {r.name: Quantity(values[:, n], r.unit) for n, r in enumerate(job.responses)}
    inputs = {
        f"input {name}" if name in responses else name: Quantity(drawn[:, number], unit)
        for number, (name, (_, unit)) in enumerate(named.items())
    }
    plain, solved = ledger.levels == 0, ~np.isnan(values[:, 0])
    used = plain & solved
    counts = {"samples": int(plain.sum()), "failed_samples": int((plain & ~solved).sum())}
    _tell_of_trouble(ledger, values[used])
    described = {
        name: statistics.describe(column[used]) | {"at_mean": at_mean and at_mean[number]} | counts
        for number, (name, (column, _)) in enumerate(responses.items())
    }
    chances = {state.label: _chance(state, responses, levels) for state in limit_states}
    ranking = statistics.rank_correlations(drawn[used], values[used])
    kept = {name: Quantity(column[used], unit) for name, (column, unit) in responses.items()}
    sheets = {
        **tables.estimates(described, chances, kept),
        **tables.sensitivity(ranking, list(inputs), list(responses)),
        **tables.distributions(kept, described),
        **_sample_tables(ledger, inputs, responses, solved, bool(levels)),
    }
    if passed := [level for level in levels if np.isfinite(level.threshold)]:
        sheets["subset_levels"] = tables.subset_levels(passed, limit_states[0], kept)
    ranked = {name: _ranked(list(inputs), ranking[:, n]) for n, name in enumerate(responses)}
    return StochasticResult(
        analysis="stochastic",
        summary={**counts, "statistics": described, "reliability": chances, "sensitivity": ranked},
        units={
            f"statistics.{name}.{key}": unit
            for name, (_, unit) in responses.items()
            for key in (*_DIMENSIONAL, "lognormal.median")
        },
        tables=sheets,
        charts=tables.charts(sheets, list(responses)),
    )


def _tell_of_trouble(ledger: Ledger, values: Array) -> None:
    if ledger.causes:
        first = min(ledger.causes)
        failed = (
            f"{len(ledger.causes)} of {len(ledger)} samples could not be solved "
            f"(sample {first}: {ledger.causes[first]})"
        )
        if len(values) < 2:
            raise AnalysisError(failed)
        warn(
            f"{failed}. They count as failures in probabilities; the statistics describe the "
            "others, and so may understate the response"
        )
    if ledger.warnings:
        first = min(ledger.warnings)
        warn(
            f"{len(ledger.warnings)} of {len(ledger)} samples gave warnings "
            f"(sample {first}: {ledger.warnings[first]})"
        )
    if not np.ptp(values, axis=0).any():
        warn("no response varies; check that the analysis uses the variables' targets")


def _chance(
    state: LimitState, responses: dict[str, Quantity], levels: Sequence[Level]
) -> dict[str, Any]:
    label, margins = state.label, state.margin(responses[state.response].values)
    found = reliability.by_subsets(levels, margins) if levels else reliability.by_counting(margins)
    if not found["probability"]:
        mend = "" if levels else '; use more samples, or sampling = "subset"'
        upper = found["probability_interval"][1]
        warn(f"no sample reached '{label}', which shows only a probability below {upper:.2g}{mend}")
    return found


def _ranked(inputs: list[str], correlations: Array) -> list[dict[str, Any]]:
    order = np.argsort(-np.abs(correlations), kind="stable")[:_RANKED]
    return [{"input": inputs[n], "rank_correlation": float(correlations[n])} for n in order]


def _sample_tables(
    ledger: Ledger,
    inputs: dict[str, Quantity],
    responses: dict[str, Quantity],
    solved: Array,
    with_levels: bool,
) -> dict[str, Table]:
    """Failed samples have a table of their own, so that no column holds NaN."""
    numbers = np.arange(len(ledger))
    labels = {"sample": Quantity(numbers)}
    if with_levels:
        labels["level"] = Quantity(ledger.levels)

    def rows(columns: dict[str, Quantity], chosen: Array) -> dict[str, Quantity]:
        return {name: Quantity(values[chosen], unit) for name, (values, unit) in columns.items()}

    def texts(by_sample: dict[int, str]) -> Quantity:
        return Quantity(np.array([by_sample[number] for number in sorted(by_sample)], dtype=str))

    found = {"samples": Table(rows(labels | responses | inputs, solved))}
    if ledger.causes:
        causes = rows(labels, ~solved) | {"cause": texts(ledger.causes)}
        found["failed_samples"] = Table(causes | rows(inputs, ~solved))
    if ledger.warnings:
        warned = rows(labels, np.array(sorted(ledger.warnings)))
        found["sample_warnings"] = Table(warned | {"warning": texts(ledger.warnings)})
    return found
