"""The load-share formula against the hybrid model, over the 16 cases of the paper's Table 3."""

from itertools import product

import matplotlib.pyplot as plt
import numpy as np

import pilefem as pf

GROUND = pf.Ground([pf.Layer(young=10e3, poisson=1 / 3)])
# s/d, L/d, Ep/Es and the number of piles along a side.
CASES = [
    (spacing, length, stiffness, side)
    for side, stiffness, length, spacing in product((2, 4), (1e3, 1e5), (12.5, 50), (5, 20))
]


def hybrid(spacing: float, length: float, stiffness: float, side: int) -> pf.StaticResult:
    """A square raft with K_rs = 0.1 on piles of 1 m diameter, under 20 kPa."""
    width = side * spacing
    thickness = width * (0.1 * 3 * np.pi * 10e3 / (4 * 21e6 * (1 - 1 / 9))) ** (1 / 3)
    model = pf.Model(GROUND)
    model.add(pf.Raft(size=(width, width), thickness=thickness, young=21e6, poisson=1 / 6))
    at = pf.grid((side, side), spacing)
    model.add(pf.Piles(at, diameter=1, length=length, young=10e3 * stiffness))
    model.add(pf.Pressure(20))
    return pf.Static().solve(model)


def compare() -> tuple[np.ndarray, np.ndarray]:
    """The piles' share in per cent, by the formula and by the hybrid model."""
    spacing, length, stiffness, side = np.transpose(CASES)
    formula = pf.formulas.pile_load_share(spacing, length, stiffness, side**2)
    return 100 * formula, 100 * np.array([hybrid(*case).pile_load_share for case in CASES])


if __name__ == "__main__":
    formula, rigorous = compare()
    print(" s/d   L/d   Ep/Es  piles  formula  hybrid (%)")
    for (spacing, length, stiffness, side), quick, full in zip(
        CASES, formula, rigorous, strict=True
    ):
        print(f"{spacing:4} {length:5} {stiffness:7.0f} {side**2:6} {quick:8.1f} {full:7.1f}")
    gaps = np.abs(formula - rigorous)
    print(f"Difference: {gaps.mean():.1f} points on average, {gaps.max():.1f} at most")
    assert gaps.max() < 11  # the paper finds about 10

    figure, axes = plt.subplots(figsize=(4.8, 4.6), layout="constrained")
    axes.fill_between([0, 100], [-10, 90], [10, 110], color="0.92", label="±10 points")
    axes.plot([0, 100], [0, 100], color="0.5", linewidth=1)
    axes.plot(rigorous[:8], formula[:8], "o", label="2 × 2 piles")
    axes.plot(rigorous[8:], formula[8:], "s", label="4 × 4 piles")
    axes.set(xlabel="Hybrid model (%)", ylabel="Formula (%)", xlim=(0, 100), ylim=(0, 100))
    axes.set_title("The piles' share of the load")
    axes.legend()
    figure.savefig("load_share_comparison.png")
