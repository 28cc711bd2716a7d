"""The load on an open pipe over that on a closed one, at equal settlement.

Lines are Goto and Katsumi's formulas; dots are the hybrid model, whose ground is a continuum.
"""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np

import pilefem as pf

# Soft clay beside the pile, and dense sand from its tip down.
BESIDE, BELOW, POISSON = 5e3, 100e3, 0.3
PILE = {"diameter": 1.2, "wall_thickness": 0.014, "length": 10.0, "young": 2e8}
SWEEPS = {"diameter": (0.5, 2.5), "wall_thickness": (0.006, 0.04), "length": (4.0, 40.0)}


def formula(**changes: Any) -> np.ndarray:
    pile = {**PILE, **changes}
    friction = BESIDE / (4 * pile["diameter"] * (1 + POISSON))
    return pf.formulas.open_pile_ratio(
        **pile, soil_young=BELOW, soil_poisson=POISSON, shaft_modulus=friction
    )


def hybrid(**changes: float) -> float:
    pile = {**PILE, **changes}
    upper = pf.Layer(thickness=pile["length"], young=BESIDE, poisson=POISSON)
    ground, settlement = pf.Ground([upper, pf.Layer(young=BELOW, poisson=POISSON)]), {}
    for tip in ("open", "closed"):
        model = pf.Model(ground)
        model.add(pf.Piles([(0, 0)], tip=tip, **pile))
        model.add(pf.PointLoad((0, 0), vertical=1000))
        settlement[tip] = pf.Static().solve(model).settlement.max()
    return settlement["closed"] / settlement["open"]


if __name__ == "__main__":
    figure, panels = plt.subplots(1, 3, figsize=(10, 3.6), sharey=True, layout="constrained")
    for axes, (key, (low, high)) in zip(panels, SWEEPS.items(), strict=True):
        line, dots = np.linspace(low, high, 60), np.linspace(low, high, 3)
        pile = {**PILE, key: line}
        tip = pf.formulas.open_tip_ratio(pile["diameter"], pile["wall_thickness"])
        rigorous = [hybrid(**{key: value}) for value in dots]
        axes.plot(line, np.broadcast_to(tip, line.shape), "--", label="tip alone")
        axes.plot(line, formula(**{key: line}), label="whole pile")
        axes.plot(dots, rigorous, "ko", label="hybrid model")
        axes.set_xlabel(f"{key.replace('_', ' ').capitalize()} (m)")
        for value, quick, full in zip(dots, formula(**{key: dots}), rigorous, strict=True):
            print(f"{key:>14} = {value:<6g} formula {quick:.3f}, hybrid model {full:.3f}")
        assert np.all(tip < formula(**{key: line}))  # friction hides part of the difference
    panels[0].set_ylabel("Open load / closed load")
    panels[2].legend()
    figure.savefig("pipe_pile_comparison.png")
