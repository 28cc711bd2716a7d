"""Checks on the arguments of plain, vectorised functions."""

import reprlib

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, warn

_LARGEST = 1e30


def numbers(name: str, value: ArrayLike) -> Array:
    """Finite real numbers, as an array of floats."""
    try:
        array = np.asarray(value)
    except ValueError:
        array = np.asarray(None)
    if array.dtype.kind not in "iuf":
        raise InputError(f"got {reprlib.repr(value)}; give a number or an array of numbers", name)
    require(name, array, np.abs(array) <= _LARGEST, "it must be a finite number of ordinary size")
    return array.astype(float)


def positive(name: str, value: ArrayLike) -> Array:
    array = numbers(name, value)
    require(name, array, array >= 1 / _LARGEST, "it must be greater than 0")
    return array


def non_negative(name: str, value: ArrayLike) -> Array:
    array = numbers(name, value)
    require(name, array, array >= 0, "it must be 0 or more")
    return array


def between(name: str, value: ArrayLike, low: float, high: float) -> Array:
    array = numbers(name, value)
    require(name, array, (array >= low) & (array <= high), f"it must be from {low:g} to {high:g}")
    return array


def whole(name: str, value: ArrayLike) -> Array:
    array = numbers(name, value)
    require(name, array, (array >= 1) & (array % 1 == 0), "it must be a whole number, 1 or more")
    return array


def pair(name: str, array: Array) -> tuple[Array, Array]:
    """The x and y values along the last axis."""
    if array.shape[-1:] != (2,):
        raise InputError(f"got shape {array.shape}; give two values, for x and y", name)
    return array[..., 0], array[..., 1]


def one(name: str, array: Array) -> float:
    """The number of an argument that is not vectorised."""
    if array.ndim:
        raise InputError(f"got {array.size} values; give one number", name)
    return float(array)


def together(**arrays: Array) -> tuple[Array, ...]:
    """The arrays broadcast to one shape."""
    try:
        return tuple(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.ndim)
        raise InputError(f"the shapes {shapes} do not fit together; make them equal") from None


def require(name: str, array: Array, valid: Array, rule: str) -> None:
    """Refuse the first value that is not valid."""
    if not np.all(valid):
        raise InputError(f"got {array[~valid].flat[0]:g}; {rule}", name)


def warn_outside(name: str, value: ArrayLike, low: float, high: float, method: str) -> None:
    """Warn of the first value outside the range that a method was made for."""
    array = np.asarray(value)
    outside = array[(array < low - 1e-9 * abs(low)) | (array > high + 1e-9 * abs(high))]
    if outside.size:
        warn(
            f"{name} = {outside.flat[0]:.4g} is outside {low:g} to {high:g}, the range of {method}"
        )
