"""The tables and charts of a study's estimates."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from scipy import special

from pilefem._core.arrays import Array
from pilefem._core.quantity import Quantity
from pilefem.results.chart import Chart
from pilefem.results.table import Table
from pilefem.solvers.stochastic import statistics
from pilefem.solvers.stochastic.subset import Level
from pilefem.solvers.stochastic.variables import LimitState

Estimates = Mapping[str, Mapping[str, Any]]
_CURVE_POINTS = 100
_CHARTED_RESPONSES = 6


def estimates(
    described: Estimates, chances: Estimates, responses: Mapping[str, Quantity]
) -> dict[str, Table]:
    """One row for each response, quantile and limit state. An estimate that is None is NaN."""
    moments, quantiles = [], []
    for name, found in described.items():
        label = {"response": name, "unit": responses[name].unit}
        spread = _with_interval(found, "mean") | _with_interval(found, "cov")
        moments.append(label | spread | _picked(found, "at_mean", "failed_samples"))
        for level, value in found["quantiles"].items():
            lower, upper = found["quantile_intervals"][level]
            row = {"quantile": level, "value": value, "lower": lower, "upper": upper}
            quantiles.append(label | row | _picked(found, "failed_samples"))
    limits = [
        {"limit_state": label}
        | _with_interval(found, "probability")
        | _picked(found, "reliability_index", "failed_samples")
        | _picked(found, "probability_if_failed_samples_safe")
        for label, found in chances.items()
    ]
    sheets = {"statistics": moments, "reliability": limits, "quantiles": quantiles}
    return {name: _from_rows(rows) for name, rows in sheets.items() if rows}


def _with_interval(found: Mapping[str, Any], key: str) -> dict[str, Any]:
    lower, upper = found[f"{key}_interval"] or (None, None)
    return {key: found[key], f"{key}_lower": lower, f"{key}_upper": upper}


def _picked(found: Mapping[str, Any], *keys: str) -> dict[str, Any]:
    return {key: found[key] for key in keys}


def _from_rows(rows: Sequence[Mapping[str, Any]]) -> Table:
    columns = {key: [np.nan if row[key] is None else row[key] for row in rows] for key in rows[0]}
    return Table({key: Quantity(np.array(values)) for key, values in columns.items()})


def sensitivity(ranking: Array, inputs: list[str], responses: list[str]) -> dict[str, Table]:
    """Rank correlations, with the inputs that matter most to any response first."""
    order = np.argsort(-np.abs(ranking).max(axis=1), kind="stable")
    columns = {name: Quantity(ranking[order, number]) for number, name in enumerate(responses)}
    return {"sensitivity": Table({"input": Quantity(np.array(inputs)[order])} | columns)}


def distributions(responses: Mapping[str, Quantity], described: Estimates) -> dict[str, Table]:
    """How the estimates settle as samples are added, and each histogram with its fit."""
    count = len(next(iter(responses.values())).values)
    counts = np.unique(np.linspace(min(10, count), count, _CURVE_POINTS).astype(int))
    bins = int(np.clip(2 * count ** (1 / 3), 10, 50))
    convergence = {"samples": Quantity(counts)}
    histograms: dict[str, Quantity] = {}
    for name, (values, unit) in responses.items():
        mean, half_width, deviation = statistics.running(values, counts)
        bands = {"mean": mean, "lower": mean - half_width, "upper": mean + half_width}
        convergence |= {f"{name} {word}": Quantity(band, unit) for word, band in bands.items()}
        if described[name]["cov_interval"] and mean.all():
            convergence[f"{name} cov"] = Quantity(deviation / np.abs(mean))
        if np.ptp(values) > 1e-10 * np.abs(values).max():
            histograms |= _histogram(name, responses[name], bins, described[name]["lognormal"])
    sheets = {"convergence": convergence, "histograms": histograms}
    return {name: Table(columns) for name, columns in sheets.items() if columns}


def _histogram(
    name: str, response: Quantity, bins: int, fit: Mapping[str, float] | None
) -> dict[str, Quantity]:
    """One row per bin: its centre, its count, and the count that the fit expects."""
    heights, edges = np.histogram(response.values, bins)
    columns = {
        name: Quantity((edges[:-1] + edges[1:]) / 2, response.unit),
        f"{name} count": Quantity(heights, "samples"),
    }
    if fit:
        below = special.ndtr(np.log(edges.clip(1e-300) / fit["median"]) / fit["log_std"])
        columns[f"{name} lognormal"] = Quantity(heights.sum() * np.diff(below), "samples")
    return columns


def subset_levels(
    levels: Sequence[Level], state: LimitState, responses: Mapping[str, Quantity]
) -> Table:
    """The chance of passing each level's value of the response."""
    margins = np.array([level.threshold for level in levels])
    values = state.above - margins if state.above is not None else (state.below or 0) + margins
    chance = np.cumprod([level.probability for level in levels])
    return Table(
        {
            "threshold": Quantity(values, responses[state.response].unit),
            "probability": Quantity(chance),
            "conditional_cov": Quantity(np.array([level.cov for level in levels])),
        }
    )


def charts(sheets: Mapping[str, Table], responses: Sequence[str]) -> tuple[Chart, ...]:
    """Histogram, convergence and sensitivity of the first few responses."""

    def chart(title: str, table: str, against: str, name: str, *words: str) -> list[Chart]:
        present = sheets[table].columns if table in sheets else {}
        values = tuple(f"{name} {word}" for word in words if f"{name} {word}" in present)
        kind: Any = "bins" if table == "histograms" else "curve"
        return [Chart(f"{title} of {name}", table, against, values, kind)] if values else []

    found = []
    for name in responses[:_CHARTED_RESPONSES]:
        found += chart("Histogram", "histograms", name, name, "count", "lognormal")
        found.append(
            Chart(f"Rank correlation with {name}", "sensitivity", "input", (name,), "bars")
        )
        found += chart("Mean", "convergence", "samples", name, "mean", "lower", "upper")
        found += chart("CoV", "convergence", "samples", name, "cov")
    if "subset_levels" in sheets:
        title = "Probability of passing each level"
        found.append(Chart(title, "subset_levels", "threshold", ("probability",), log="y"))
    return tuple(found)
