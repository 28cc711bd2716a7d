"""Mindlin's formulas, and their antiderivatives over the receiver's and the source's depth."""

from typing import Any

import numpy as np


def mindlin_kernel(
    r: Any, z: Any, c: Any, poisson: Any, p: int = 0, q: int = 0, functions: Any = np
) -> tuple[Any, Any, Any, Any]:
    """ZZ, RZ, MEAN and DEVIATION times 16πG(1 − ν), integrated p times in z and q times in c.

    r is the distance in plan, z the receiver's depth and c the source's; p and q are 0 or 1.
    `functions` supplies sqrt and asinh, so that the formulas also run on symbols.
    With d = z − c, s = z + c, R = √(r² + s²), the image terms are built from the potentials
    Pₘ(s) = (r / (R + s))ᵐ / R, in the forms P, d·P′ and zc·P″.
    """
    n, d, s = p + q, z - c, z + c
    a, b = 3 - 4 * poisson, 4 * (1 - poisson) * (1 - 2 * poisson)
    inverse, bulge, skew = _direct(r, d, n, functions)
    image_bulge, (p0, p1, p2) = _image(r, s, n, functions)
    product, mixed, sign = z * c, p * c + q * z, (-1) ** q

    def curved(potential: tuple[Any, Any, Any]) -> Any:
        second, first, itself = potential
        value = product * second
        if n:
            value = value - mixed * first
        return value + itself if n == 2 else value

    curved0 = curved(p0)
    zz = sign * ((a + 1) * inverse - bulge) + 8 * (1 - poisson) ** 2 * p0[2] - a * image_bulge
    mean = sign * (a * inverse + bulge / 2) + (1 + b / 2) * p0[2] + a / 2 * image_bulge
    deviation = (sign * bulge + a * image_bulge - b * p2[2]) / 2 - curved(p2)
    rz = -sign * skew + a * d * p1[1] + (b + a * (q - p)) * p1[2] - 2 * curved(p1)
    return zz + 2 * curved0, rz, mean + curved0, deviation


def _direct(r: Any, d: Any, n: int, functions: Any) -> tuple[Any, Any, Any]:
    """The n-th antiderivatives in d of 1/R, r²/R³ and rd/R³."""
    distance = functions.sqrt(r * r + d * d)
    if n == 0:
        cube = distance * distance * distance
        return 1 / distance, r * r / cube, r * d / cube
    angle = functions.asinh(d / r)
    if n == 1:
        return angle, d / distance, -r / distance
    return d * angle - distance, distance, -r * angle


def _image(r: Any, s: Any, n: int, functions: Any) -> tuple[Any, list[tuple[Any, Any, Any]]]:
    """The n-th antiderivatives in s of r²/R³, and of (P″, P′, P) for m = 0, 1, 2."""
    distance = functions.sqrt(r * r + s * s)
    inverse, ratio = 1 / distance, r / (distance + s)
    square = ratio * ratio
    orders = {0: (inverse, ratio * inverse, square * inverse)}
    if n < 2:
        cube = inverse * inverse * inverse
        bulge = s * inverse if n else r * r * cube
        orders[-1] = (-s * cube, -r * cube, -square * (2 * distance + s) * cube)
    if n == 0:
        fifth = 3 * cube * inverse * inverse
        orders[-2] = (s * s * fifth - cube, r * s * fifth, r * r * fifth)
    else:
        angle = functions.asinh(s / r)
        orders[1] = (angle, -ratio, -square / 2)
    if n == 2:
        bulge = distance
        orders[2] = (
            s * angle - distance,
            r * (square / 4 - angle / 2),
            r * ratio * (3 + square) / 12,
        )
    return bulge, list(zip(orders[n - 2], orders[n - 1], orders[n], strict=True))
