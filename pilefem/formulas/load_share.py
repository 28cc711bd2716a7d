"""The piles' share of the load on a piled raft."""

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core import checks
from pilefem._core.arrays import Array

_METHOD = "the load-share formula"


def pile_load_share(
    spacing_ratio: ArrayLike, slenderness: ArrayLike, stiffness_ratio: ArrayLike, count: ArrayLike
) -> Array:
    """The fraction φ of a uniform pressure that enters the piles, from s/d, L/d, Ep/Es and n.

    Eqs. 9 to 15 of Osawa, Tsuchiya and Aoki, "A simplified approach for estimating settlement
    of piled raft": φ = 1/(1 + 0.946·f_s·f_L·f_Ep·f_n), fitted to square rafts on uniform ground.
    """
    spacing, length, stiffness, piles = checks.together(
        spacing_ratio=checks.positive("spacing_ratio", spacing_ratio),
        slenderness=checks.positive("slenderness", slenderness),
        stiffness_ratio=checks.positive("stiffness_ratio", stiffness_ratio),
        count=checks.whole("count", count),
    )
    checks.require("spacing_ratio", spacing, spacing >= 1, "below 1 the piles would overlap")
    checks.require("stiffness_ratio", stiffness, stiffness > 1, "piles must be stiffer than soil")
    checks.warn_outside("spacing_ratio", spacing, 5, 20, _METHOD)
    checks.warn_outside("slenderness", length, 12.5, 50, _METHOD)
    checks.warn_outside("stiffness_ratio", stiffness, 1e3, 1e5, _METHOD)
    checks.warn_outside("count", piles, 1, 25, _METHOD)
    raft_over_piles = (
        0.946
        * (0.0229 * spacing**1.64)
        * (40.5 * length**-1.15)
        * (2.03 * np.log10(stiffness) ** -0.511)
        * (2.05 * np.sqrt(piles) ** -0.653)
    )
    return 1 / (1 + raft_over_piles)
