"""A result's inputs as tables."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from pilefem._core.key_units import unit_of
from pilefem.results.formatting import Grid, shown, with_unit, words

_DIGITS = 6
_LONGEST_LIST = 9
_MOST_ROWS = 200
_TEXT_AND_FLAGS = (str, bool)


def input_grids(inputs: dict[str, Any]) -> Iterator[tuple[str, Grid]]:
    """A heading and a table for each part of the model, and for the analysis."""
    by_type: dict[str, list[dict[str, Any]]] = {}
    for component in inputs.get("components", ()):
        by_type.setdefault(component["type"], []).append(component)
    if inputs.get("ground"):
        yield from _grids("Ground", [inputs["ground"]])
    for kind, components in by_type.items():
        yield from _grids(_spaced(kind).capitalize(), components)
    for key in ("ground_model", "greens_function", "mesh", "analysis"):
        if given := inputs.get(key):
            named = {} if key == "mesh" else {"method": _spaced(given["type"])}
            yield from _grids(words(key).capitalize(), [named | given])


def _grids(title: str, objects: list[dict[str, Any]]) -> Iterator[tuple[str, Grid]]:
    """One object as names and values, or several of a kind as rows."""
    if len(objects) > 1:
        yield title, _rows(objects)
        return
    lists = {key: value for key, value in objects[0].items() if _holds_objects(value)}
    rest = {key: value for key, value in objects[0].items() if key not in lists}
    pairs = [[name, f"{text} {unit}".strip()] for name, unit, text in described(rest)]
    yield title, Grid((), pairs or [["given as", "a Python object"]])
    for key, members in lists.items():
        yield f"{title}: {words(key)}", _rows(members)


def _rows(objects: list[dict[str, Any]]) -> Grid:
    rows = [
        {with_unit(name, unit): text for name, unit, text in described(each)}
        for each in objects[:_MOST_ROWS]
    ]
    header = list(dict.fromkeys(key for row in rows for key in row))
    header = [key for key in header if any(row.get(key, "0") != "0" for row in rows)]
    body = [[str(n), *(row.get(key, "") for key in header)] for n, row in enumerate(rows)]
    if len(objects) > _MOST_ROWS:
        body.append([f"and {len(objects) - _MOST_ROWS} more", *[""] * len(header)])
    return Grid(["", *header], body)


def described(given: dict[str, Any], above: str = "") -> Iterator[tuple[str, str, str]]:
    """Name, unit and text of each value, those of nested objects included."""
    for key, value in given.items():
        if key in ("type", "checkpoint") or value in ([], {}, "", None):
            continue
        if isinstance(value, dict) and value.get("type") != "StrainCurves":
            if "type" in value and (key == "solver" or len(value) == 1):
                yield above + words(key), "", _spaced(value["type"])
            yield from described(value, f"{above}{words(key)}: ")
        else:
            is_number = not isinstance(value, (*_TEXT_AND_FLAGS, dict))
            unit = unit_of(key, given.get("type", "")) if is_number else ""
            yield above + words(key), unit, _as_words(value)


def _as_words(value: Any) -> str:
    """Any plain value in a line; a long list by its length and range."""
    if isinstance(value, dict):
        if "type" in value:
            return _spaced(value["type"])
        return ", ".join(f"{words(key)}: {_as_words(item)}" for key, item in value.items())
    if not isinstance(value, list | tuple):
        return shown(value, _DIGITS)
    if len(value) <= _LONGEST_LIST:
        nested = [isinstance(item, list | tuple) for item in value]
        items = zip(map(_as_words, value), nested, strict=True)
        return ", ".join(f"({text})" if inner else text for text, inner in items)
    if all(isinstance(item, int | float) for item in value):
        return f"{len(value)} values from {shown(np.min(value))} to {shown(np.max(value))}"
    return f"{len(value)} entries: {_as_words(value[:2])}, … {_as_words(value[-1:])}"


def _holds_objects(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, dict) for v in value)


def _spaced(class_name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", class_name).lower()
