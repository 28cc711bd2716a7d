"""Quadrature over a source shape, for a receiver point on it or close to it.

Rows are as in `plan_rules`. The substitution t = h·sinh u, where h is the receiver's distance
from a curve, makes kernels like 1/r and ln r smooth in u (Johnston and Elliott, "A sinh
transformation for evaluating nearly singular boundary element integrals").
"""

import numpy as np

from pilefem._core.arrays import Array
from pilefem.ground.flexibility.footprints import DISC, LINE, POLYGON
from pilefem.ground.flexibility.plan_rules import (
    GAUSS,
    MAX_ORDER,
    compiled,
    disc_radius,
    disc_weight,
    mean_square,
)

_RADIAL_ORDER = 8
_FAR_ARC_ORDER = 8
_NEAR_ARC = 0.6  # rad
MAX_SINGULAR_POINTS = 2 * _RADIAL_ORDER * 2 * (MAX_ORDER + _FAR_ARC_ORDER)


@compiled
def _order_for(span: float) -> int:
    return min(MAX_ORDER, int(2.9 + 1.21 * abs(span)))


@compiled
def _polygon_edges(plan: Array, x: float, y: float, out: Array) -> int:
    """Points on the edges, for a kernel already integrated along each ray (`disc_integral`)."""
    area = (
        (plan[4] - plan[0]) * (plan[7] - plan[3]) - (plan[6] - plan[2]) * (plan[5] - plan[1])
    ) / 2
    count = 0
    for edge in range(0, 8, 2):
        start_x, start_y = plan[edge] - x, plan[edge + 1] - y
        along_x, along_y = plan[(edge + 2) % 8] - plan[edge], plan[(edge + 3) % 8] - plan[edge + 1]
        length = np.sqrt(along_x**2 + along_y**2)
        if abs(start_x * along_y - start_y * along_x) <= 1e-9 * length**2:
            continue  # seen edge-on, or a triangle's missing side
        along_x, along_y = along_x / length, along_y / length
        height, foot = start_x * along_y - start_y * along_x, start_x * along_x + start_y * along_y
        first = np.arcsinh(foot / abs(height))
        span = np.arcsinh((foot + length) / abs(height)) - first
        order = _order_for(span)
        for node in range(order):
            growth = np.exp(first + span * GAUSS[order, node, 0])
            along = abs(height) * (growth - 1 / growth) / 2 - foot
            out[count, 0] = plan[edge] + along * along_x
            out[count, 1] = plan[edge + 1] + along * along_y
            stretch = height * abs(height) * (growth + 1 / growth) / 2
            out[count, 2] = stretch * span * GAUSS[order, node, 1] / area
            count += 1
    return count


@compiled
def _line(plan: Array, x: float, y: float, out: Array) -> int:
    along_x, along_y = plan[2] - plan[0], plan[3] - plan[1]
    squared = along_x**2 + along_y**2
    foot = ((x - plan[0]) * along_x + (y - plan[1]) * along_y) / squared
    height = max(abs((x - plan[0]) * along_y - (y - plan[1]) * along_x) / squared, 1e-3)
    split = np.arcsinh((min(max(foot, 0.0), 1.0) - foot) / height)
    count = 0
    for end in range(2):
        span = np.arcsinh((end - foot) / height) - split
        order = _order_for(span) if span != 0 else 0
        for node in range(order):
            u = split + span * GAUSS[order, node, 0]
            along = foot + height * np.sinh(u)
            out[count, 0], out[count, 1] = plan[0] + along * along_x, plan[1] + along * along_y
            out[count, 2] = height * np.cosh(u) * abs(span) * GAUSS[order, node, 1]
            count += 1
    return count


@compiled
def _ring(
    plan: Array, radius: float, weight: float, scale: float, x: float, y: float, out: Array
) -> int:
    distance, heading = np.hypot(x - plan[0], y - plan[1]), np.arctan2(y - plan[1], x - plan[0])
    gap = abs(distance - radius) / np.sqrt(max(distance, 1e-9 * radius) * radius)
    if gap < 1e-8:
        gap = 1e-3  # on the ring itself, where the kernel is only logarithmic
    span = np.arcsinh(_NEAR_ARC / gap)
    order = _order_for(span + 1)
    for node in range(order + _FAR_ARC_ORDER):
        if node < order:
            u = span * GAUSS[order, node, 0]
            angle, arc = gap * np.sinh(u), gap * np.cosh(u) * span * GAUSS[order, node, 1]
        else:
            angle = _NEAR_ARC + (np.pi - _NEAR_ARC) * GAUSS[_FAR_ARC_ORDER, node - order, 0]
            arc = (np.pi - _NEAR_ARC) * GAUSS[_FAR_ARC_ORDER, node - order, 1]
        for side in range(2):
            turned, row = heading + (2 * side - 1) * angle, 2 * node + side
            offset_x, offset_y = radius * np.cos(turned), radius * np.sin(turned)
            out[row, 0], out[row, 1] = plan[0] + offset_x, plan[1] + offset_y
            out[row, 2] = weight * arc / (2 * np.pi)
            out[row, 3], out[row, 4] = offset_x * scale, offset_y * scale
    return 2 * (order + _FAR_ARC_ORDER)


@compiled
def _disc(plan: Array, scale: float, x: float, y: float, out: Array) -> int:
    distance = min(max(np.hypot(x - plan[0], y - plan[1]), plan[3]), plan[2])
    split = (distance - plan[3]) / (plan[2] - plan[3])
    if plan[3] == 0:
        split = np.arcsin(split) * 2 / np.pi
    count = 0
    for end in range(2):
        for node in range(_RADIAL_ORDER if end != split else 0):
            # Cubic grading toward the ring through the receiver, where there is a logarithm.
            t = GAUSS[_RADIAL_ORDER, node, 0]
            radius = disc_radius(plan, split + (end - split) * t**3)
            weight = abs(end - split) * 3 * t**2 * GAUSS[_RADIAL_ORDER, node, 1]
            weight *= disc_weight(plan, radius)
            count += _ring(plan, radius, weight, scale, x, y, out[count:])
    return count


@compiled
def singular_rule(shape: int, plan: Array, x: float, y: float, out: Array) -> int:
    """Points on the source that suit a receiver at (x, y)."""
    if shape == POLYGON:
        return _polygon_edges(plan, x, y, out)
    if shape == LINE:
        return _line(plan, x, y, out)
    scale = 1 / mean_square(shape, plan)
    if shape == DISC:
        return _disc(plan, scale, x, y, out)
    return _ring(plan, plan[2], 1.0, scale, x, y, out)
