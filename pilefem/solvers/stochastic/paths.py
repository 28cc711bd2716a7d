"""Find numbers in a model or solver by dotted path, and make copies with other numbers."""

import copy
import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from pilefem._core.errors import InputError, suggestion
from pilefem._core.spec import Spec
from pilefem.model.loads import Load
from pilefem.model.model import Model

Address = tuple[str | float, ...]
"""Keys from the root {"model": ..., "analysis": ...} down to one value."""


def words_of(path: str) -> list[str]:
    """The steps of a path, written as layers.0.young or as layers[0].young."""
    return [word.strip() for word in re.sub(r"\[(-?\d+)\]", r".\1", path).split(".")]


def find(root: Mapping[str, Any], path: str) -> dict[Address, Any]:
    """Every number or array that a path covers; None where an input is not set.

    A list without a position stands for all its entries.
    """
    first, *rest = words_of(path)
    groups = _groups(root["model"])
    if first == "analysis":
        return dict(_walk(root["analysis"], ("analysis",), rest))
    if first in groups:
        members = [root["model"].components[index] for index in groups[first]]
        return {
            ("model", "components", groups[first][int(address[0])], *address[1:]): value
            for address, value in _walk(members, (), rest)
        }
    if first not in vars(root["model"]):
        known = [*groups, "ground", "elements", "components", "parts", "analysis"]
        raise InputError(f"the model has no '{first}'; {suggestion(first, known)}")
    return dict(_walk(root["model"], ("model",), [first, *rest]))


def value_at(holder: Any, address: Address) -> Any:
    """The object at an address."""
    for key in address:
        by_key = isinstance(key, int) or isinstance(holder, Mapping)
        holder = holder[key] if by_key else getattr(holder, str(key))
    return holder


def changed(holder: Any, changes: Mapping[Address, Any]) -> Any:
    """A copy with new values. Each object on the way is rebuilt, and so validated, once."""
    if () in changes:
        return changes[()]
    below: dict[Any, dict[Address, Any]] = {}
    for address, value in changes.items():
        below.setdefault(address[0], {})[address[1:]] = value
    new = {key: changed(value_at(holder, (key,)), part) for key, part in below.items()}
    if isinstance(holder, Spec | Model):
        return holder.replace(**new)
    if hasattr(holder, "_replace"):
        return holder._replace(**{_field(holder, key): value for key, value in new.items()})
    if isinstance(holder, Mapping):
        return {**holder, **new}
    if isinstance(holder, list | tuple | np.ndarray):
        items = [new.get(index, item) for index, item in enumerate(holder)]
        return np.array(items, float) if isinstance(holder, np.ndarray) else type(holder)(items)
    return _with_attributes(holder, new)


def _field(holder: Any, key: str | float) -> str:
    return key if isinstance(key, str) else str(holder._fields[key])


def _with_attributes(holder: Any, new: dict[str, Any]) -> Any:
    duplicate = copy.copy(holder)
    for key in list(getattr(duplicate, "__dict__", ())):
        if isinstance(getattr(type(holder), key, None), cached_property):
            del vars(duplicate)[key]
    for key, value in new.items():
        object.__setattr__(duplicate, key, value)  # frozen dataclasses too
    return duplicate


def _groups(model: Model) -> dict[str, list[int]]:
    """Positions of the components under each word that a case file would use for them."""
    groups: dict[str, list[int]] = {}
    for index, component in enumerate(model.components):
        word = re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", type(component).__name__).lower()
        groups.setdefault(word, []).append(index)
        if isinstance(component, Load):
            groups.setdefault("loads", []).append(index)
    return groups


def _walk(value: Any, address: Address, words: list[str]) -> Iterator[tuple[Address, Any]]:
    if value is None:
        yield address, None
    elif not words:
        yield address, _numeric(value)
    elif _is_list(value) and words[0] not in getattr(value, "_fields", ()):
        if re.fullmatch(r"-?\d+", words[0]):
            index = _position(words[0], len(value))
            yield from _walk(value[index], (*address, index), words[1:])
        else:
            yield from _walk_all(value, address, words)
    elif isinstance(value, Mapping) and value and all(isinstance(key, Real) for key in value):
        yield from _walk_numbered(value, address, words)
    else:
        names = _names(value)
        if words[0] not in names:
            mend = suggestion(words[0], names) if names else "end the path before it"
            raise InputError(f"{type(value).__name__} has no '{words[0]}'; {mend}")
        yield from _walk(value_at(value, (words[0],)), (*address, words[0]), words[1:])


def _walk_all(items: Any, address: Address, words: list[str]) -> Iterator[tuple[Address, Any]]:
    having = [index for index, item in enumerate(items) if words[0] in _names(item)]
    for index in having or range(len(items)):
        yield from _walk(items[index], (*address, index), words)


def _walk_numbered(
    items: Mapping[float, Any], address: Address, words: list[str]
) -> Iterator[tuple[Address, Any]]:
    """Entries by number, such as motions by depth: the one that is named, or else all."""
    keys, used = list(items), 0
    if re.fullmatch(r"-?\d+", words[0]):
        # The point of 2.5 has split it into two words.
        for used in (2, 1):
            number = ".".join(words[:used])
            if re.fullmatch(r"-?\d+(\.\d+)?", number) and float(number) in items:
                keys = [key for key in items if key == float(number)]
                break
        else:
            raise InputError(f"there is no such entry; use one of: {', '.join(_names(items))}")
    for key in keys:
        yield from _walk(items[key], (*address, key), words[used:])


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _names(value: Any) -> list[str]:
    if isinstance(value, Spec):
        return list(type(value).model_fields)
    if isinstance(value, Mapping):
        return [f"{key:g}" if isinstance(key, float) else str(key) for key in value]
    declared = [*getattr(value, "_fields", ()), *getattr(value, "__slots__", ())]
    constants = [
        key
        for owner in type(value).__mro__
        for key, item in vars(owner).items()
        if isinstance(item, Real)
    ]
    names = [*declared, *getattr(value, "__dict__", ()), *constants]
    return [name for name in names if not name.startswith("_")]


def _position(word: str, count: int) -> int:
    if not -count <= int(word) < count:
        raise InputError(f"there is no entry {word}; positions run from 0 to {count - 1}")
    return int(word) % count


def _numeric(value: Any) -> Any:
    try:
        if np.asarray(value).dtype.kind in "iuf":
            return value
    except ValueError:
        pass
    inner = _names(value[0] if _is_list(value) and len(value) else value)
    mend = f"go on to one of: {', '.join(inner)}" if inner else "only numbers can be random"
    raise InputError(f"the path ends at a {type(value).__name__}, not a number; {mend}")
