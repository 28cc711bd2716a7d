"""Open and closed pipe piles, after Goto and Katsumi's study of their elastic settlement."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core import checks
from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem.formulas.load_transfer import head_compliance, pile_area, shaft_spring

_THIN = 0.2  # 1 − k² below which the closed form cancels and the series takes over
_TERMS = 26


def open_tip_ratio(diameter: ArrayLike, wall_thickness: ArrayLike) -> Array:
    """The load on an open tip over that on a closed one, at equal settlement (eq. 4).

    It is (1 − k²)² / [1 + k³ − (1 + k²)·E(k) + (1 − k²)·K(k)], with k the inner radius over the
    outer. Both tips carry uniform pressure, and their mean settlement is taken.
    """
    from scipy.special import ellipe, ellipk

    outer = checks.positive("diameter", diameter)
    wall = checks.positive("wall_thickness", wall_thickness)
    filled = pile_area(outer, wall) / pile_area(outer, None)  # 1 − k²
    # Uniform pressure makes a thick ring stiffer than the disc, which a rigid one cannot be.
    checks.warn_outside("wall_thickness / diameter", wall / outer, 0, 0.15, "the open-tip formula")
    thick = np.clip(filled, _THIN, 1)
    bracket = 1 + (1 - thick) ** 1.5 - (2 - thick) * ellipe(1 - thick) + thick * ellipk(1 - thick)
    return 1 / np.where(filled < _THIN, _thin_ring(np.minimum(filled, _THIN)), bracket / thick**2)


def tip_compliance(
    diameter: ArrayLike,
    soil_young: ArrayLike,
    soil_poisson: ArrayLike,
    wall_thickness: ArrayLike | None = None,
) -> Array:
    """Settlement per load (m/kN) of a closed tip, or of an open one if a wall is given.

    A closed tip of radius R has 16·(1 − ν²)/(3π²·R·Es) (eq. 1); a ring follows from eq. 4.
    """
    ratio = np.ones(()) if wall_thickness is None else open_tip_ratio(diameter, wall_thickness)
    outer, young, poisson, ratio = checks.together(
        diameter=checks.positive("diameter", diameter),
        soil_young=checks.positive("soil_young", soil_young),
        soil_poisson=checks.between("soil_poisson", soil_poisson, 0, 0.5),
        wall_thickness=ratio,
    )
    return 32 * (1 - poisson**2) / (3 * np.pi**2 * outer * young * ratio)


def pipe_pile_settlement(
    load: ArrayLike,
    diameter: ArrayLike,
    wall_thickness: ArrayLike,
    length: ArrayLike,
    young: ArrayLike,
    soil_young: ArrayLike,
    soil_poisson: ArrayLike,
    *,
    shaft_modulus: ArrayLike | None = None,
    tip: Literal["open", "closed"] = "open",
) -> Array:
    """Head settlement (m) under a load (kN), with linear friction on the outer wall (eqs. 6, 7).

    `shaft_modulus` (kN/m³) is friction per settlement; the default is Es/(4d·(1 + ν)).
    """
    if tip not in ("open", "closed"):
        raise InputError(f'got {tip!r}; give "open" or "closed"', "tip")
    wall = wall_thickness if tip == "open" else None
    compliance = tip_compliance(diameter, soil_young, soil_poisson, wall)
    if shaft_modulus is None:
        shaft_modulus = shaft_spring(*map(np.asarray, (diameter, soil_young, soil_poisson)))
    force, area, depth, modulus, friction, compliance = checks.together(
        load=checks.numbers("load", load),
        wall_thickness=pile_area(
            np.asarray(diameter), checks.positive("wall_thickness", wall_thickness)
        ),
        length=checks.non_negative("length", length),
        young=checks.positive("young", young),
        shaft_modulus=checks.non_negative("shaft_modulus", shaft_modulus),
        soil_young=compliance,
    )
    per_length = np.pi * np.asarray(diameter) * friction
    return force * head_compliance(compliance, depth, modulus * area, per_length)


def open_pile_ratio(
    diameter: ArrayLike,
    wall_thickness: ArrayLike,
    length: ArrayLike,
    young: ArrayLike,
    soil_young: ArrayLike,
    soil_poisson: ArrayLike,
    *,
    shaft_modulus: ArrayLike | None = None,
) -> Array:
    """The load on an open pile over that on a closed one, at equal head settlement (eq. 8)."""
    pile = (1.0, diameter, wall_thickness, length, young, soil_young, soil_poisson)
    closed = pipe_pile_settlement(*pile, shaft_modulus=shaft_modulus, tip="closed")
    return closed / pipe_pile_settlement(*pile, shaft_modulus=shaft_modulus, tip="open")


def _thin_ring(filled: Array) -> Array:
    """The bracket of eq. 4 over m², as a series in m = 1 − k² (DLMF 19.12.1 and 19.12.2).

    Its terms in m⁰ and m¹ cancel exactly, and are left out.
    """
    from scipy.special import binom, digamma

    n, m = np.arange(_TERMS), np.asarray(filled)[..., None]
    logarithm = -np.log(m) / 2 + digamma(1 + n) - digamma(0.5 + n)
    squares = binom(-0.5, n) ** 2
    first_kind = squares * logarithm  # the coefficients of mⁿ in K
    second_kind = squares * (n + 0.5) / (n + 1) * (logarithm - 1 / ((2 * n + 1) * (2 * n + 2)))
    cube = binom(1.5, n[1:] + 1) * (-1.0) ** (n[1:] + 1)
    terms = cube - 2 * second_kind[..., 1:] + second_kind[..., :-1] + first_kind[..., 1:]
    return (terms * m ** n[:-1]).sum(axis=-1)
