"""The part of a summary that fits on a screen."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from pilefem.results.formatting import Grid, printable, shown_together, words

_LONGEST_VECTOR = 6
# Below a billionth of one of these there is only round-off.
_MEASURES, _NEGLIGIBLE = ("m", "rad", "kN", "kN·m"), 1e-9


def headline(summary: Mapping[str, Any], units: Mapping[str, str]) -> dict[str, Grid]:
    """The single values and short vectors under the name "", then any groups of like values."""
    groups = {key: _group(key, value, units) for key, value in summary.items() if _is_group(value)}
    rest = {key: value for key, value in summary.items() if key not in groups}
    rows = [
        [words(path.replace(".", ": ")), _value(path, value, units)]
        for path, value in _leaves(rest)
        if value is not None
    ]
    return ({"": Grid((), rows)} if rows else {}) | groups


def _is_group(value: Any) -> bool:
    members = list(value.values()) if isinstance(value, Mapping) else []
    return bool(members) and all(isinstance(member, Mapping) for member in members)


def _group(name: str, members: Mapping[str, Any], units: Mapping[str, str]) -> Grid:
    """One column for each member if that is the narrower way round, else one row."""
    cells = {
        printable(key): {
            words(path): _value(f"{name}.{key}.{path}", value, units)
            for path, value in _leaves(member)
        }
        for key, member in members.items()
    }
    keys = list(dict.fromkeys(key for member in cells.values() for key in member))
    rows = [["", *keys], *([n, *(m.get(key, "") for key in keys)] for n, m in cells.items())]
    if len(cells) < len(keys):
        rows = [list(column) for column in zip(*rows, strict=True)]
    return Grid(rows[0], rows[1:])


def _leaves(values: Mapping[str, Any], above: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in values.items():
        if isinstance(value, Mapping):
            yield from _leaves(value, f"{above}{key}.")
        elif not isinstance(value, list | tuple | np.ndarray) or _is_short_vector(value):
            yield f"{above}{key}", value


def _is_short_vector(value: Any) -> bool:
    return 0 < len(value) <= _LONGEST_VECTOR and all(np.isscalar(item) for item in value)


def _value(path: str, value: Any, units: Mapping[str, str]) -> str:
    if path.endswith("share") and isinstance(value, float):
        return f"{round(100 * value, 1) + 0.0:.1f} %"
    while path and path not in units:
        path = path.rpartition(".")[0]
    values = np.atleast_1d(value)
    if units.get(path) in _MEASURES and values.dtype.kind == "f":
        values = np.where(np.abs(values) < _NEGLIGIBLE, 0.0, values)
    text = ", ".join(shown_together(values, units.get(path, "")))
    return text if value is None else f"{text} {printable(units.get(path, ''))}".rstrip()
