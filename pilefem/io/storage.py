"""Saved results: a NumPy archive of plain arrays, and a JSON header that arranges them."""

import importlib
import json
import os
import pkgutil
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from pilefem import __version__, results
from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.memory import require_memory
from pilefem._core.quantity import Quantity
from pilefem.io.atomic import staging
from pilefem.results.chart import Chart
from pilefem.results.result import Result, require_result
from pilefem.results.scene import Cells, Scene
from pilefem.results.table import Table

FORMAT = "pilefem result"
FORMAT_VERSION = 1
_RECORDS: dict[str, Any] = {"Cells": Cells, "Chart": Chart, "Scene": Scene}
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, MemoryError),
    *(ValueError, TypeError, LookupError, AttributeError, OSError),
)


def save_result(result: Result, path: str | os.PathLike[str]) -> None:
    """Save a result whole, for `load_result`. The usual suffix is .npz."""
    require_result(result)
    path = Path(path)
    with staging(path.parent) as stage:
        write_archive(result, stage / path.name)


def write_archive(result: Result, path: Path) -> None:
    arrays: dict[str, Any] = {}
    header = {"format": FORMAT, "format_version": FORMAT_VERSION, "version": __version__}
    text = json.dumps({**header, "result": _encode(result, arrays)})
    with path.open("wb") as file:
        np.savez_compressed(file, header=np.frombuffer(text.encode(), np.uint8), **arrays)


def load_result(path: str | os.PathLike[str]) -> Result:
    """Read what `save_result` or `pilefem run` saved. Nothing in the file is executed."""
    if not Path(path).is_file():
        raise InputError("there is no such file; check the path", file=str(path))
    try:
        with Path(path).open("rb") as file, np.lib.npyio.NpzFile(file) as archive:
            result = _read_archive(archive)
    except InputError as error:
        raise error.within(file=str(path)) from None
    except _DAMAGE:
        result = None
    if not isinstance(result, Result):
        raise InputError(
            "is not a saved result, or is damaged; give a file that save_result wrote",
            file=str(path),
        )
    return result


def _read_archive(archive: Any) -> Any:
    size = sum(member.file_size for member in archive.zip.infolist())
    require_memory(size, "this result", "load it on a larger machine")
    header = json.loads(archive["header"].tobytes())
    if header["format"] != FORMAT:
        return None
    if header["format_version"] != FORMAT_VERSION:
        raise InputError(
            f"has format version {header['format_version']}, and this pilefem reads "
            f"{FORMAT_VERSION}; upgrade pilefem"
        )
    return _decode(header["result"], archive)


def _encode(value: Any, arrays: dict[str, Array]) -> Any:
    """Lists and plain values stand for themselves; all else is {kind: contents}."""

    def each(values: Mapping[Any, Any]) -> dict[str, Any]:
        return {str(key): _encode(item, arrays) for key, item in values.items()}

    if isinstance(value, np.ndarray):
        arrays[name := f"array_{len(arrays)}"] = value.astype(str) if value.dtype == "O" else value
        return {"array": name}
    if isinstance(value, Quantity):
        return {"Quantity": [_encode(np.asarray(value.values), arrays), value.unit]}
    if isinstance(value, Table):
        return {"Table": each({n: Quantity(value[n], unit) for n, unit in value.units.items()})}
    if isinstance(value, Result):
        kind = next(k for k in type(value).__mro__ if k.__module__.startswith(results.__name__))
        parts = {field.name: getattr(value, field.name) for field in fields(Result)}
        return {"Result": [kind.__name__, each(parts)]}
    if isinstance(value, Cells | Chart | Scene):
        return {type(value).__name__: each(vars(value))}
    if isinstance(value, Mapping):
        return {"dict": each(value)}
    if isinstance(value, list | tuple):
        items = [_encode(item, arrays) for item in value]
        return items if isinstance(value, list) else {"tuple": items}
    if isinstance(value, np.generic):
        value = value.item()
    return value if value is None or isinstance(value, int | float | str) else str(value)


def _decode(value: Any, arrays: Mapping[str, Array]) -> Any:
    def each(values: dict[str, Any]) -> dict[str, Any]:
        return {key: _decode(item, arrays) for key, item in values.items()}

    if not isinstance(value, dict):
        return [_decode(item, arrays) for item in value] if isinstance(value, list) else value
    ((kind, contents),) = value.items()
    match kind:
        case "array":
            return arrays[contents]
        case "dict":
            return each(contents)
        case "tuple":
            return tuple(_decode(contents, arrays))
        case "Quantity":
            return Quantity(*_decode(contents, arrays))
        case "Table":
            return Table(each(contents))
        case "Result":
            return _result_class(contents[0])(**each(contents[1]))
    return _RECORDS[kind](**each(contents))


def _result_class(name: str) -> type[Result]:
    """A built-in class by its name. A file can only choose among these."""
    for module in pkgutil.walk_packages(results.__path__, f"{results.__name__}."):
        found = vars(importlib.import_module(module.name)).get(name)
        if isinstance(found, type) and issubclass(found, Result):
            return found
    return Result
