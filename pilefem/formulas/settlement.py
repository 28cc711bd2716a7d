"""The simplified settlement of a piled raft, after Osawa, Tsuchiya and Aoki."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core import checks
from pilefem._core.arrays import Array
from pilefem._core.errors import warn
from pilefem.formulas.load_share import pile_load_share
from pilefem.formulas.load_transfer import layered_compliance, pile_area
from pilefem.formulas.rectangle import layered_settlement, rectangle_settlement
from pilefem.formulas.slices import mean_soil
from pilefem.ground.layers import Ground

SPREAD = (0.58, 0.37)
"""The constants a and κ0 of `default_spread`, as benchmarks/stress_spread.py derives them."""


class SimplifiedSettlement(NamedTuple):
    """`total` (m) is `single_pile` + `group_increment`, for the φ and η that were used."""

    total: Array
    single_pile: Array
    group_increment: Array
    pile_load_share: Array
    stress_spread: Array


def simplified_settlement(
    ground: Ground,
    pressure: ArrayLike,
    size: ArrayLike,
    count: ArrayLike,
    diameter: ArrayLike,
    length: ArrayLike,
    young: ArrayLike,
    *,
    wall_thickness: ArrayLike | None = None,
    at: ArrayLike = (0.0, 0.0),
    share: ArrayLike | None = None,
    stress_spread: ArrayLike | None = None,
) -> SimplifiedSettlement:
    """Settlement `at` (x, y) of a raft of `size` (x, y) on `count` evenly spread piles.

    One pile settles by load transfer under its part of the piles' `share` φ, which by default
    is `pile_load_share`. The group adds the settlement of a rectangle at tip depth that carries
    the whole load at η = `stress_spread` times the raft's `pressure` (kPa). The raft is centred
    on the origin; off it, only the group's increment is felt.
    """
    width, breadth = checks.pair("size", checks.positive("size", size))
    x, y = checks.pair("at", checks.numbers("at", at))
    outer = checks.positive("diameter", diameter)
    load, width, piles, outer, depth, modulus, area, x, given_share, given_spread = checks.together(
        pressure=checks.numbers("pressure", pressure),
        size=width,
        count=checks.whole("count", count),
        diameter=outer,
        length=checks.positive("length", length),
        young=checks.positive("young", young),
        wall_thickness=pile_area(outer, wall_thickness),
        at=x,
        share=checks.between("share", 1 if share is None else share, 0, 1),
        stress_spread=checks.between(
            "stress_spread", 1 if stress_spread is None else stress_spread, 1e-6, 1
        ),
    )
    soil = mean_soil(ground, depth)
    rock = ground.interfaces[-1]
    checks.require("length", depth, depth <= rock + 1e-9, f"the rock begins at {rock:g} m")
    _warn_if_end_bearing(ground, depth)
    served = width * breadth / piles
    if share is None:
        solid_young = modulus * area / pile_area(outer, None)
        ratios = np.sqrt(served) / outer, depth / outer, solid_young / soil.young
        given_share = pile_load_share(*ratios, piles)
    if stress_spread is None:
        given_spread = default_spread(ground, width, breadth, depth)
    single = given_share * load * served * layered_compliance(ground, outer, depth, modulus * area)
    single = single * ((np.abs(x) <= width / 2 + 1e-9) & (np.abs(y) <= breadth / 2 + 1e-9))
    margin = _margin(width, breadth, given_spread)
    unit = layered_settlement(ground, width + margin, breadth + margin, depth, x, y)
    group = given_spread * load * unit
    return SimplifiedSettlement(single + group, single, group, given_share[()], given_spread[()])


def default_spread(
    ground: Ground, width: Array, breadth: Array, length: Array, fit: tuple[float, float] = SPREAD
) -> Array:
    """η = Bx·By/((Bx + c·L)·(By + c·L)), with c = a·max(κ − κ0, 0).

    κ is the softness below the tips: the raft's rectangle at tip depth settles κ times as much
    as it would if the soil beside the piles went on downward. A stiff base lets no load spread.
    """
    soil, centre = mean_soil(ground, length), np.zeros(())
    size = np.stack(np.broadcast_arrays(width, breadth), axis=-1)
    uniform = rectangle_settlement(1, size, length, soil.young, np.minimum(soil.poisson, 0.5))
    softness = layered_settlement(ground, width, breadth, length, centre, centre) / uniform
    checks.warn_outside(
        "the softness below the tips", softness, 0, 2.5, "the default stress spread"
    )
    growth = fit[0] * np.maximum(softness - fit[1], 0) * length
    return width * breadth / ((width + growth) * (breadth + growth))


def _warn_if_end_bearing(ground: Ground, length: Array) -> None:
    beside, below = (ground.soil_at(depth).young for depth in (0.999 * length, 1.1 * length))
    if ((below > 2 * beside) | (1.1 * length > ground.interfaces[-1])).any():
        warn(
            "the piles end on much stiffer ground; the simplified method is for friction piles, "
            "and here gives too small a share and too small a settlement"
        )


def _margin(width: Array, breadth: Array, spread: Array) -> Array:
    """What both sides gain so that the area grows by 1/η."""
    half = (width + breadth) / 2
    return np.sqrt(half**2 + width * breadth * (1 / spread - 1)) - half
