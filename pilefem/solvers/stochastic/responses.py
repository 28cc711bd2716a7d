"""Read named numbers from whatever a solver returns."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from pilefem._core.errors import AnalysisError, InputError, suggestion
from pilefem._core.quantity import Quantity
from pilefem.results.result import Result
from pilefem.results.table import Table
from pilefem.solvers.stochastic.paths import words_of

Request = str | Callable[..., Any]
_REDUCTIONS: dict[str, Callable[..., Any]] = {
    "max": np.max,
    "min": np.min,
    "mean": np.mean,
    "sum": np.sum,
    "range": np.ptp,
    "peak": lambda values: np.abs(values).max(),
}
_DIAGNOSTICS = re.compile(r"(_error|unknowns|iterations|steps)$")


class Response(NamedTuple):
    """A named number, and how to read it from a result."""

    name: str
    unit: str
    source: Callable[[Any], Any]

    def read(self, result: Any) -> float:
        value = self.source(result)
        value = value.values if isinstance(value, Quantity) else value
        number = np.asarray(np.nan if value is None else value)
        if number.size != 1 or number.dtype.kind not in "biuf":
            raise InputError(
                f"'{self.name}' is not one real number; add a position or one of "
                f"{', '.join(_REDUCTIONS)} to a path, or return a number from a function",
                "responses",
            )
        if not np.isfinite(number):
            raise AnalysisError(f"the response '{self.name}' is {value}")
        return float(number.item())


def responses_of(requests: Mapping[str, Request], result: Any) -> list[Response]:
    """The responses asked for, checked on one result; by default, its headline numbers.

    A path to a group, such as "peaks", stands for every number in it. `result` is None if there
    is none to check on.
    """
    found = [] if requests else _headlines(result)
    for name, request in requests.items():
        if callable(request):
            value = None if result is None else request(result)
            found.append(Response(name, getattr(value, "unit", ""), request))
        elif result is not None and isinstance(group := _at(request, result)[0], Mapping):
            stem = "" if request == "peaks" == name else f"{name}."
            found += [_by_path(stem + key, f"{request}.{key}", result) for key in _numbers(group)]
        else:
            found.append(_by_path(name, request, result))
    if not found:
        raise InputError("found no number to collect; name some, by path or function", "responses")
    return found


def _headlines(result: Any) -> list[Response]:
    if isinstance(result, Real):
        return [Response("value", "", float)]
    summary = result.summary if isinstance(result, Result) else result
    if not isinstance(summary, Mapping):
        return []
    if "peaks" in summary:
        return responses_of({"peaks": "peaks"}, result)
    paths = [path for path in _numbers(summary) if not _DIAGNOSTICS.search(path)]
    return [_by_path(path, path, result) for path in paths]


def _numbers(group: Mapping[str, Any]) -> Iterator[str]:
    for key, value in group.items():
        if isinstance(value, Mapping):
            yield from (f"{key}.{path}" for path in _numbers(value))
        elif isinstance(value, Real) and not isinstance(value, bool):
            yield key


def _by_path(name: str, path: str, result: Any) -> Response:
    return Response(name, "" if result is None else _at(path, result)[1], partial(_value_at, path))


def _value_at(path: str, result: Any) -> Any:
    return _at(path, result)[0]


def _at(path: str, result: Any) -> tuple[Any, str]:
    """The value at a path, and its unit."""
    value, unit, words = result, "", words_of(path)
    units: Mapping[str, str] = {}
    trail: list[str] = []
    while words and value is not None:
        if isinstance(value, Result):
            units, trail = value.units, []
        try:
            word = _next_word(value, words)
            holder, value = value, _step(value, word)
        except InputError as error:
            raise InputError(f"got '{path}'; {error.problem}", "responses") from None
        trail += [] if word.lstrip("-").isdigit() else [word]
        unit = holder.units[word] if isinstance(holder, Table) else units.get(".".join(trail), unit)
        if isinstance(value, Quantity):
            value, unit = value
    return value, unit


def _next_word(value: Any, words: list[str]) -> str:
    """Take one step off the path; a key may itself hold dots."""
    keys = value if isinstance(value, Mapping) else ()
    count = next((n for n in range(len(words), 1, -1) if ".".join(words[:n]) in keys), 1)
    return ".".join(words.pop(0) for _ in range(count))


def _step(value: Any, word: str) -> Any:
    if isinstance(value, list | tuple | np.ndarray) and word not in getattr(value, "_fields", ()):
        return _step_in_list(value, word)
    if isinstance(value, Result):
        extras = {"tables": value.tables, "arrays": value.arrays, "cases": value.cases}
        entries: Mapping[str, Any] = {**extras, **value.summary}
    else:
        entries = value.columns if isinstance(value, Table) else value
    known = list(entries) if isinstance(entries, Mapping) else []
    if word in known:
        return entries[word]
    if word == "range" and {"max", "min"} <= set(known):
        return entries["max"] - entries["min"]
    if not isinstance(value, Mapping | Real) and not word.startswith("_") and hasattr(value, word):
        return getattr(value, word)
    known = known or [name for name in getattr(value, "__dict__", ()) if name[0] != "_"]
    mend = suggestion(word, map(str, known)) if known else "end the path before it"
    raise InputError(f"the result has no '{word}'; {mend}")


def _step_in_list(items: Any, word: str) -> Any:
    if re.fullmatch(r"-?\d+", word):
        if not -len(items) <= int(word) < len(items):
            raise InputError(f"there is no entry {word}; positions run from 0 to {len(items) - 1}")
        return items[int(word)]
    if len(items) and isinstance(items[0], Mapping):
        return [_step(item, word) for item in items]
    if word not in _REDUCTIONS or not len(items):
        raise InputError(f"a list of {len(items)} has no '{word}'; {suggestion(word, _REDUCTIONS)}")
    return _REDUCTIONS[word](items)
