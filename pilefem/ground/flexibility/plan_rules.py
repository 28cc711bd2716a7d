"""Quadrature over one shape in plan, for integrands that are smooth on it.

A rule fills rows of (x, y, weight, lever x, lever y) and returns their number. Weights sum to
one. The levers are offsets from the centre over their mean square, so that weight × lever is
the traction of a unit moment.
"""

import numpy as np
from numba import njit

from pilefem._core.arrays import Array
from pilefem.ground.flexibility.footprints import DISC, LINE, POINT, POLYGON

MAX_ORDER = 16
MAX_POINTS = MAX_ORDER**2


def _gauss_table() -> Array:
    table = np.zeros((MAX_ORDER + 1, MAX_ORDER, 2))
    for order in range(1, MAX_ORDER + 1):
        nodes, weights = np.polynomial.legendre.leggauss(order)
        table[order, :order] = np.column_stack([nodes + 1, weights]) / 2
    return table


GAUSS = _gauss_table()
"""GAUSS[order, i] is the node and weight on the interval 0 to 1."""

# These functions allocate nothing, and reference counting would be a third of their time.
compiled = njit(cache=True, fastmath=True, error_model="numpy", _nrt=False)


@compiled
def mean_square(shape: int, plan: Array) -> float:
    """The traction-weighted mean of x² over a ring, an annulus or a punch."""
    if shape == DISC and plan[3] == 0:
        return plan[2] ** 2 / 3
    return (plan[2] ** 2 + plan[3] ** 2) / 4


@compiled
def disc_radius(plan: Array, share: float) -> float:
    """The radius at a parameter from 0 to 1, whose rings `disc_weight` weighs."""
    if plan[3] == 0:
        return plan[2] * np.sin(share * np.pi / 2)
    return plan[3] + share * (plan[2] - plan[3])


@compiled
def disc_weight(plan: Array, radius: float) -> float:
    if plan[3] == 0:
        return np.pi / 2 * radius / plan[2]
    return 2 * radius / (plan[2] + plan[3])


@compiled
def _polygon_rule(plan: Array, order: int, out: Array) -> int:
    total = 0.0
    for row in range(order * order):
        u, v = GAUSS[order, row // order, 0], GAUSS[order, row % order, 0]
        twist_x = plan[0] - plan[2] + plan[4] - plan[6]
        twist_y = plan[1] - plan[3] + plan[5] - plan[7]
        x_u, y_u = plan[2] - plan[0] + v * twist_x, plan[3] - plan[1] + v * twist_y
        x_v, y_v = plan[6] - plan[0] + u * twist_x, plan[7] - plan[1] + u * twist_y
        out[row, 0] = plan[0] + u * x_u + v * (plan[6] - plan[0])
        out[row, 1] = plan[1] + u * y_u + v * (plan[7] - plan[1])
        weight = GAUSS[order, row // order, 1] * GAUSS[order, row % order, 1]
        out[row, 2] = weight * (x_u * y_v - x_v * y_u)
        total += out[row, 2]
    for row in range(order * order):
        out[row, 2] /= total
    return order * order


@compiled
def _round_rule(
    shape: int, plan: Array, order: int, spokes: int, heading: float, out: Array
) -> int:
    rings = (order + 1) // 2 if shape == DISC else 1
    scale = 1 / mean_square(shape, plan)
    for ring in range(rings):
        # Gauss in the variable that makes the traction uniform and the integrand polynomial.
        if shape == DISC and plan[3] == 0:
            radius = plan[2] * np.sqrt(1 - (1 - 2 * GAUSS[2 * rings, ring, 0]) ** 2)
            weight = 2 * GAUSS[2 * rings, ring, 1]
        else:
            radius = np.sqrt(plan[3] ** 2 + GAUSS[rings, ring, 0] * (plan[2] ** 2 - plan[3] ** 2))
            weight = GAUSS[rings, ring, 1]
        for spoke in range(spokes):
            angle = heading + 2 * np.pi * (spoke + 0.5) / spokes
            x, y, row = radius * np.cos(angle), radius * np.sin(angle), ring * spokes + spoke
            out[row, 0], out[row, 1], out[row, 2] = plan[0] + x, plan[1] + y, weight / spokes
            out[row, 3], out[row, 4] = x * scale, y * scale
    return rings * spokes


@compiled
def smooth_rule(
    shape: int, plan: Array, centre: Array, order: int, spokes: int, heading: float, out: Array
) -> int:
    """Gauss points of some order; round shapes get `spokes` directions about `heading`."""
    if shape == POINT or (order == 1 and shape >= LINE):
        out[0, 0], out[0, 1], out[0, 2] = centre[0], centre[1], 1.0
        return 1
    if shape == POLYGON:
        return _polygon_rule(plan, order, out)
    if shape == LINE:
        for row in range(order):
            along, out[row, 2] = GAUSS[order, row, 0], GAUSS[order, row, 1]
            out[row, 0] = plan[0] + along * (plan[2] - plan[0])
            out[row, 1] = plan[1] + along * (plan[3] - plan[1])
        return order
    return _round_rule(shape, plan, order, spokes, heading, out)
