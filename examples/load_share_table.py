"""The piles' share of the load in the nine cases of Table 2 of Osawa, Tsuchiya and Aoki.

The paper does not give the raft's side; it is taken as √n times the spacing.
"""

import numpy as np

import pilefem as pf

# What differs from the base case; the paper's share, and an independent model's, in per cent.
CASES = {
    "base": ({}, 51.4, 56.4),
    "s/d = 5": ({"spacing": 5}, 73.6, 77.0),
    "s/d = 20": ({"spacing": 20}, 22.4, 25.9),
    "L/d = 12.5": ({"length": 12.5}, 28.8, 32.9),
    "L/d = 50": ({"length": 50}, 66.5, 73.0),
    "Ep/Es = 1e3": ({"stiffness": 1e3}, 45.4, 50.2),
    "Ep/Es = 1e5": ({"stiffness": 1e5}, 51.7, 57.3),
    "1 pile": ({"side": 1}, 32.3, 39.8),
    "25 piles": ({"side": 5}, 57.2, 57.5),
}


def piled_raft(
    spacing: float = 10, length: float = 25, stiffness: float = 1e4, side: int = 3
) -> pf.Model:
    """A square raft with K_rs = 0.1 on side × side piles of 1 m diameter, under 20 kPa."""
    width = side * spacing
    thickness = width * (0.1 * 3 * np.pi * 10e3 / (4 * 21e6 * (1 - 1 / 9))) ** (1 / 3)
    model = pf.Model(pf.Ground([pf.Layer(young=10e3, poisson=1 / 3)]))
    model.add(pf.Raft(size=(width, width), thickness=thickness, young=21e6, poisson=1 / 6))
    at = pf.grid((side, side), spacing)
    model.add(pf.Piles(at, diameter=1, length=length, young=10e3 * stiffness))
    model.add(pf.Pressure(20))
    return model


def share(changes: dict[str, float]) -> float:
    return 100 * pf.Static().solve(piled_raft(**changes)).pile_load_share


if __name__ == "__main__":
    print("case          paper  independent  pilefem (%)")
    for name, (changes, paper, independent) in CASES.items():
        ours = share(changes)
        print(f"{name:12} {paper:6.1f} {independent:12.1f} {ours:8.1f}")
        assert abs(ours - independent) < 2
