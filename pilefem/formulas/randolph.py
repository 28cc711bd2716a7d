"""Randolph and Wroth's single pile, and Randolph's piled raft."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core import checks
from pilefem._core.arrays import Array
from pilefem.formulas.load_transfer import effective_length, pile_area

_METHOD = "Randolph and Wroth's solution"


class PiledRaftStiffness(NamedTuple):
    """The whole foundation's `stiffness` (kN/m), and the fraction of load that the piles take."""

    stiffness: Array
    pile_load_share: Array


def single_pile_stiffness(
    diameter: ArrayLike,
    length: ArrayLike,
    young: ArrayLike,
    soil_young: ArrayLike,
    soil_poisson: ArrayLike,
    *,
    wall_thickness: ArrayLike | None = None,
    homogeneity: ArrayLike = 1.0,
    base_young: ArrayLike | None = None,
) -> Array:
    """Head stiffness (kN/m), from "Analysis of deformation of vertically loaded piles".

    `soil_young` is that beside the tip, `homogeneity` ρ the shaft's mean modulus over it, and
    `base_young` that below the tip. With G, r, λ = Ep/G, ξ = G/G_base and ζ = ln(r_m/r),

        P/(G·r·w) = (b + 2π·ρ·T/ζ)/(1 + b·T/(π·λ)),  b = 4/((1 − ν)·ξ),
        T = (L/r)·tanh(μL)/μL,  μL = (L/r)·√(2/(ζ·λ)).
    """
    outer = checks.positive("diameter", diameter)
    outer, depth, modulus, soil, poisson, area, ratio, base = checks.together(
        diameter=outer,
        length=checks.positive("length", length),
        young=checks.positive("young", young),
        soil_young=checks.positive("soil_young", soil_young),
        soil_poisson=checks.between("soil_poisson", soil_poisson, 0, 0.5),
        wall_thickness=pile_area(outer, wall_thickness),
        homogeneity=checks.positive("homogeneity", homogeneity),
        base_young=checks.positive("base_young", soil_young if base_young is None else base_young),
    )
    rigidity = modulus * area
    checks.warn_outside("length / diameter", depth / outer, 5, 200, _METHOD)
    checks.warn_outside("Ep / Es", rigidity / pile_area(outer, None) / soil, 100, np.inf, _METHOD)
    checks.warn_outside("homogeneity", ratio, 0.5, 1, _METHOD)
    checks.warn_outside("soil_young / base_young", soil / base, 0, 1, _METHOD)
    reach = influence_radius(depth, poisson, ratio, soil / base)
    checks.require("length", depth, reach > 0.75 * outer, "it is too short for this solution")
    spring = np.pi * soil / (1 + poisson) / np.log(2 * reach / outer)
    tip = base * outer / (1 - poisson**2)
    effective = effective_length(depth, rigidity, spring)
    return (tip + ratio * spring * effective) / (1 + tip * effective / rigidity)


def influence_radius(length: Array, poisson: Array, homogeneity: Array, softness: Array) -> Array:
    """r_m = (0.25 + ξ·(2.5·ρ·(1 − ν) − 0.25))·L, beyond which a shaft causes no settlement."""
    return (0.25 + softness * (2.5 * homogeneity * (1 - poisson) - 0.25)) * length


def piled_raft_stiffness(
    pile_stiffness: ArrayLike, raft_stiffness: ArrayLike, interaction: ArrayLike = 0.8
) -> PiledRaftStiffness:
    """Join the stiffnesses k_p of the pile group and k_r of the raft, each standing alone.

    From Randolph, "Design methods for pile groups and piled rafts", with `interaction` α:
    k = (k_p + (1 − 2α)·k_r)/(1 − α²·k_r/k_p). Large groups tend to α = 0.8.
    """
    piles, raft, factor = checks.together(
        pile_stiffness=checks.positive("pile_stiffness", pile_stiffness),
        raft_stiffness=checks.non_negative("raft_stiffness", raft_stiffness),
        interaction=checks.between("interaction", interaction, 0, 1),
    )
    rule = "with this interaction the piles would take no load; give a smaller interaction"
    checks.require("raft_stiffness", raft, factor * raft < piles, rule)
    checks.warn_outside("interaction", factor, 0, 0.9, "Randolph's piled raft")
    combined = piles + (1 - 2 * factor) * raft
    stiffness = combined / (1 - factor**2 * raft / piles)
    return PiledRaftStiffness(stiffness, 1 - (1 - factor) * raft / combined)
