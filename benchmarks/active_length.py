"""Measure α in the sway formula's active length L_a = α·L0, on the hybrid model's deflections.

A fixed-head beam on springs has its largest reverse curvature at π/2β, and an active length of
π/β. L_a is therefore taken as twice the depth of that curvature in the group. Deflection itself is
a poor guide: it includes the movement of the ground as a whole, which dies out only slowly.
"""

import runpy
from itertools import product
from pathlib import Path

import numpy as np

import pilefem as pf
from pilefem.formulas.slices import mean_soil
from pilefem.formulas.sway import ACTIVE_LENGTH_FACTOR

EXAMPLE = runpy.run_path(str(Path(__file__).parents[1] / "examples" / "group_sway_comparison.py"))


def factor(side: int, gradient: float) -> float:
    model, pile = EXAMPLE["model_of"](side, gradient), EXAMPLE["PILE"]
    model.add(pf.Raft(size=(1.5 * side, 1.5 * side), rigid=True, contact=False))
    model.add(pf.Support(at=[(0, 0)], dofs=("rx", "ry")))
    model.add(pf.PointLoad((0, 0), horizontal=(100, 0)))
    profiles = pf.Static().solve(model).tables["pile_profiles"]
    depth, level = np.unique(profiles["depth"].round(6), return_inverse=True)
    moment = np.bincount(level, profiles["moment_y"])
    peak = np.argmin(moment / moment[0])
    parabola = np.polyfit(depth[peak - 1 : peak + 2], moment[peak - 1 : peak + 2], 2)
    active = -parabola[1] / parabola[0]  # twice the depth of its vertex
    bore = pile["diameter"] - 2 * pile["wall_thickness"]
    bending = side**2 * pile["young"] * np.pi / 64 * (pile["diameter"] ** 4 - bore**4)
    return active / (bending / mean_soil(model.ground, active).shear_modulus) ** 0.25


if __name__ == "__main__":
    found = np.array([factor(*pair) for pair in product(EXAMPLE["SIDES"], EXAMPLE["GRADIENTS"])])
    print(f"α = {found.mean():.1f} on average, from {found.min():.1f} to {found.max():.1f}")
    print(f"The package uses {ACTIVE_LENGTH_FACTOR}")
