"""Correlation between variables, by the Nataf model."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csgraph

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, suggestion
from pilefem.solvers.stochastic.bindings import Binding
from pilefem.solvers.stochastic.distributions import score_correlation

Pair = tuple[str, str, float]


def correlated_groups(
    bindings: Sequence[Binding], pairs: Sequence[Pair]
) -> list[tuple[Array, Array]]:
    """Sets of correlated variables, each with the matrix that mixes their scores."""
    labels = [binding.variable.label for binding in bindings]
    matrix = np.eye(len(bindings))
    for number, (*names, wanted) in enumerate(pairs):
        try:
            first, second = (_position(str(name), labels) for name in names)
            if first == second or matrix[first, second]:
                raise InputError("name two different variables, and each pair once")
            _require_alike(bindings[first], bindings[second])
            scores = score_correlation(bindings[first].value, bindings[second].value, wanted)
        except InputError as error:
            raise error.within(f"correlations[{number}]") from None
        matrix[first, second] = matrix[second, first] = scores
    count, group_of = csgraph.connected_components(matrix != 0)
    groups = [np.flatnonzero(group_of == group) for group in range(count)]
    return [(each, _square_root(matrix[np.ix_(each, each)])) for each in groups if len(each) > 1]


def _position(name: str, labels: list[str]) -> int:
    if name not in labels:
        raise InputError(f"no variable is named '{name}'; {suggestion(name, labels)}")
    return labels.index(name)


def _require_alike(first: Binding, second: Binding) -> None:
    """Members correlate one to one, which needs the same members with the same structure."""
    shapes = [
        (each.members, each.variable.correlation, each.variable.lengths, each.places)
        for each in (first, second)
    ]
    if shapes[0] != shapes[1]:
        raise InputError(
            f"'{first.variable.label}' and '{second.variable.label}' are drawn in different "
            "places; correlated variables need the same layers, piles or part, and the same per, "
            "correlation and correlation_length"
        )


def _square_root(matrix: Array) -> Array:
    # The symmetric root is unique, and unlike Cholesky's it allows a correlation of ±1.
    values, vectors = np.linalg.eigh(matrix)
    if values[0] < -1e-9:
        raise InputError("contradict each other; weaken them or add missing pairs", "correlations")
    return np.asarray((vectors * np.sqrt(values * (values > 1e-12))) @ vectors.T)
