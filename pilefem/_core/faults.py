"""What the checks of users' elements, laws and Green's functions share."""

from collections.abc import Iterable
from typing import Any

import cloudpickle
import numpy as np

from pilefem._core.arrays import Array


def report(subject: object, faults: Iterable[str]) -> None:
    """Raise AssertionError with every distinct fault, so that any test runner shows them."""
    if found := list(dict.fromkeys(faults)):
        listed = "".join(f"\n- {fault}" for fault in found)
        raise AssertionError(f"{type(subject).__name__} fails its check:{listed}")


def array_faults(name: str, value: Any, shape: tuple[int, ...]) -> list[str]:
    """Faults that make further checks of an array pointless."""
    if not isinstance(value, np.ndarray):
        return [f"{name} is a {type(value).__name__}; return a NumPy array of shape {shape}"]
    if value.shape != shape:
        return [f"{name} has shape {value.shape}; it needs {shape}"]
    return [] if np.isfinite(value).all() else [f"{name} holds NaN or infinity"]


def pickling_faults(subject: object) -> list[str]:
    try:
        cloudpickle.loads(cloudpickle.dumps(subject))
    except Exception as error:
        return [f"it cannot be pickled, so it cannot reach parallel workers ({error})"]
    return []


def same_state(first: Any, second: Any) -> bool:
    """Whether two states, which may be nested containers of arrays, are equal."""
    try:
        np.testing.assert_equal(first, second)
    except AssertionError:
        return hasattr(first, "__dict__") and same_state(vars(first), vars(second))
    return True


def slope_error(predicted: Array, before: Array, at: Array, after: Array) -> Array:
    """Each row's distance of a predicted change from the nearer one-sided difference.

    At a kink the two sides differ, and a tangent may rightly take either, or lie between.
    """
    backward, forward = at - before, after - at
    low, high = np.minimum(backward, forward), np.maximum(backward, forward)
    return abs(predicted - np.clip(predicted, low, high)).reshape(len(at), -1).max(axis=1)
