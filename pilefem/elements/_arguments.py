"""Checks on the numbers that built-in elements take."""

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem.elements.base import Element


def per_element(element: Element, name: str, value: ArrayLike, *, zero: bool = False) -> Array:
    """One positive (or, with `zero`, non-negative) finite value for each element."""
    values, key = np.asarray(value, dtype=float), f"{type(element).__name__}.{name}"
    if values.shape not in ((), (len(element),)):
        raise InputError(f"got shape {values.shape}; give one value or {len(element)}", key)
    good = np.isfinite(values) & (values >= 0 if zero else values > 0)
    if not good.all():
        rule = "zero or more" if zero else "greater than 0"
        raise InputError(f"got {values[~good].flat[0]:g}; it must be finite and {rule}", key)
    return np.full(len(element), values)


def require_nodes(element: Element, *counts: int) -> None:
    if element.nodes.shape[1] not in counts:
        raise InputError(
            f"got {element.nodes.shape[1]} per element; give {' or '.join(map(str, counts))}",
            f"{type(element).__name__}.nodes",
        )
