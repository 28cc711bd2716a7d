"""Settlement under a uniformly loaded rectangle that is buried in the ground."""

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core import checks
from pilefem._core.arrays import Array
from pilefem.formulas.slices import slices
from pilefem.ground.layers import Ground

_DEEP = 1e6  # times the rectangle's size: what lies below adds a millionth


def rectangle_settlement(
    pressure: ArrayLike,
    size: ArrayLike,
    load_depth: ArrayLike,
    soil_young: ArrayLike,
    soil_poisson: ArrayLike,
    *,
    at: ArrayLike = (0.0, 0.0),
    depth: ArrayLike | None = None,
) -> Array:
    """Settlement (m) in a uniform half-space: Mindlin's solution, integrated in closed form.

    The rectangle of `size` (x, y) is centred on the origin at `load_depth` and carries
    `pressure` (kPa). The settlement is taken `at` (x, y) and at `depth`, by default the load's.
    """
    width, breadth = checks.pair("size", checks.positive("size", size))
    x, y = checks.pair("at", checks.numbers("at", at))
    load, width, x, source, young, poisson, receiver = checks.together(
        pressure=checks.numbers("pressure", pressure),
        size=width,
        at=x,
        load_depth=checks.non_negative("load_depth", load_depth),
        soil_young=checks.positive("soil_young", soil_young),
        soil_poisson=checks.between("soil_poisson", soil_poisson, 0, 0.5),
        depth=checks.non_negative("depth", load_depth if depth is None else depth),
    )
    return load / young * _influence(width, breadth, x, y, source, receiver, poisson)


def layered_settlement(
    ground: Ground, width: Array, breadth: Array, load_depth: Array, x: Array, y: Array
) -> Array:
    """Settlement (m per kPa) at the load's depth, by Steinbrenner's sum over the layers below.

    Each layer shortens as it would in a half-space of its own stiffness.
    """
    deepest = np.minimum(load_depth + _DEEP * np.maximum(width, breadth), ground.interfaces[-1])
    edges, soil = slices(ground, load_depth, deepest)
    geometry = [np.asarray(value)[..., None] for value in (width, breadth, x, y, load_depth)]
    wide, broad, across, along, source = geometry
    top, bottom = (
        _influence(wide, broad, across, along, source, depth, soil.poisson)
        for depth in (edges[..., :-1], edges[..., 1:])
    )
    return ((top - bottom) / soil.young).sum(axis=-1)


def _influence(
    width: Array, breadth: Array, x: Array, y: Array, source: Array, depth: Array, poisson: Array
) -> Array:
    """w·E/q, from the four rectangles that have a corner at the point."""
    corners = [
        _corner(width / 2 + across, breadth / 2 + along, source, depth, poisson)
        for across in (x, -x)
        for along in (y, -y)
    ]
    return np.sum(corners, axis=0) * (1 + poisson) / (8 * np.pi * (1 - poisson))


def _corner(a: Array, b: Array, c: Array, z: Array, poisson: Array) -> Array:
    """Mindlin's bracket over a × b, for a load c deep and a point z deep; odd in a and b."""
    direct, direct_cubed, _ = _integrals(a, b, np.abs(z - c))
    image, cubed, fifth = _integrals(a, b, z + c)
    mixed = c * z / np.maximum(z + c, 1e-100) ** 2
    factor = 3 - 4 * poisson
    return (
        factor * direct
        + direct_cubed
        + (8 * (1 - poisson) ** 2 - factor) * image
        + (factor - 2 * mixed) * cubed
        + 6 * mixed * fifth
    )


def _integrals(a: Array, b: Array, h: Array) -> tuple[Array, Array, Array]:
    """∬1/R, ∬h²/R³ and ∬h⁴/R⁵ over a × b, with R² = x² + y² + h²."""
    beside_a, beside_b = np.maximum(np.hypot(a, h), 1e-100), np.maximum(np.hypot(b, h), 1e-100)
    diagonal = np.hypot(beside_a, b)
    cubed = h * np.arctan2(a * b, h * diagonal)
    inverse = a * np.arcsinh(b / beside_a) + b * np.arcsinh(a / beside_b) - cubed
    fifth = (cubed + a * b / diagonal * ((h / beside_a) ** 2 + (h / beside_b) ** 2)) / 3
    return inverse, cubed, fifth
