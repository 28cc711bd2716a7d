"""A digest of a case that is the same in every process, and differs if the case does.

Pickles will not do: their bytes depend on object identity and on the process.
"""

import hashlib
from collections.abc import Iterator, Mapping
from enum import Enum
from functools import cached_property, partial
from pathlib import PurePath
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np
from pydantic import BaseModel

from pilefem.solvers.stochastic.shipping import is_users_module

_PLAIN = (str, bytes, bool, int, float, complex, type(None), Enum, range, slice)


def fingerprint(case: object) -> str:
    """Covers all values, and the code and constants of the user's classes and functions."""
    digest = hashlib.sha256()
    for token in _tokens(case, {}):
        digest.update(token if isinstance(token, bytes) else token.encode(errors="replace"))
        digest.update(b"\0")
    return digest.hexdigest()


def _tokens(value: Any, seen: dict[int, tuple[int, Any]]) -> Iterator[str | bytes]:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, _PLAIN):
        yield repr(value)
    elif isinstance(value, np.ndarray) and value.dtype.kind != "O":
        yield from (f"{value.dtype}{value.shape}", value.tobytes())
    elif id(value) in seen:
        yield f"cycle {seen[id(value)][0]}"
    else:
        seen[id(value)] = len(seen), value
        yield "("
        for part in _parts(value):
            yield from _tokens(part, seen)
        yield ")"
        # Code stays marked: functions that call each other would be walked again and again.
        if not isinstance(value, type | FunctionType):
            del seen[id(value)]


def _parts(value: Any) -> list[Any]:
    if isinstance(value, list | tuple | np.ndarray):
        return list(np.ravel(value) if isinstance(value, np.ndarray) else value)
    if isinstance(value, set | frozenset):
        return sorted(map(fingerprint, value))
    if isinstance(value, Mapping):
        return list(value.items())
    if isinstance(value, type | FunctionType | CodeType | ModuleType):
        return _code_parts(value)
    if isinstance(value, MethodType):
        return [value.__func__, value.__self__]
    if isinstance(value, partial):
        return [value.func, value.args, value.keywords]
    if isinstance(value, property | cached_property):
        return [value.fget if isinstance(value, property) else value.func]
    if hasattr(value, "__wrapped__"):  # cached, compiled, static and class methods
        return [value.__wrapped__]
    return [type(value), *_state(value)]


def _state(value: Any) -> list[Any]:
    kind = type(value)
    if isinstance(value, BaseModel):
        return [(name, getattr(value, name)) for name in kind.model_fields]
    if isinstance(value, PurePath):
        return [value.name]  # a case may be moved to another folder
    if kind.__module__.startswith("sympy"):
        return [str(value)]
    if kind.__module__.startswith("scipy.stats"):
        if hasattr(value, "icdf") or (hasattr(value, "ppf") and hasattr(value, "args")):
            quantile = getattr(value, "icdf", None) or value.ppf
            return [f"{each:.12g}" for each in quantile(np.linspace(0.001, 0.999, 21))]
    elif kind.__module__.startswith(("numpy.random", "logging", "rich", "distributed")):
        return []
    names = [*getattr(value, "__dict__", ()), *getattr(kind, "__slots__", ())]
    kept = [name for name in names if not isinstance(getattr(kind, name, None), cached_property)]
    state: list[Any] = [
        (name, getattr(value, name, None)) for name in sorted(kept) if name[:2] != "__"
    ]
    return state or [getattr(value, "__name__", None)]


def _code_parts(value: type | FunctionType | CodeType | ModuleType) -> list[Any]:
    if isinstance(value, ModuleType):
        return [value.__name__]
    if isinstance(value, CodeType):
        return [value.co_code, value.co_consts, value.co_names]
    if isinstance(value, type):
        if not is_users_module(value.__module__):
            return [value.__qualname__]
        members = [(name, item) for name, item in vars(value).items() if _is_written(name, item)]
        return [value.__name__, value.__bases__, *members]
    closure = [_contents(cell) for cell in value.__closure__ or ()]
    if not is_users_module(value.__module__ or "__main__"):
        return [value.__qualname__, closure]
    return [value.__code__, value.__defaults__, value.__kwdefaults__, closure, _globals(value)]


def _is_written(name: str, member: Any) -> bool:
    """Whether a class member is the user's, not the bookkeeping of Python or Pydantic."""
    if name.startswith(("__", "_abc_", "model_")):
        return isinstance(member, FunctionType) and name != "__annotate_func__"
    return True


def _contents(cell: Any) -> Any:
    try:
        return cell.cell_contents
    except ValueError:
        return None


def _globals(function: FunctionType) -> list[Any]:
    names = sorted(_names(function.__code__))
    found = [function.__globals__[name] for name in names if name in function.__globals__]
    modules = [each for each in found if isinstance(each, ModuleType)]
    own = [module for module in modules if is_users_module(module.__name__)]
    return found + [vars(module)[name] for module in own for name in names if name in vars(module)]


def _names(code: CodeType) -> set[str]:
    inner = (_names(each) for each in code.co_consts if isinstance(each, CodeType))
    return set(code.co_names).union(*inner)
