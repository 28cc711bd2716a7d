"""Simplified against hybrid settlement, on cases that had no part in deriving the stress spread.

Seeded random foundations within the range of the load-share formula stand on six kinds of ground.
"""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np

import pilefem as pf

KINDS = ("uniform", "growing with depth", "stiff base", "soft layer", "rock", "soft base")
FIRST_UNSEEN = 100  # cases with lower numbers serve the derivation


def ground_of(kind: str, young: float, poisson: float, length: float) -> pf.Ground:
    def layer(factor: float, thickness: float | None = None, growth: float = 0.0) -> pf.Layer:
        return pf.Layer(
            thickness=thickness, young=factor * young, young_gradient=growth, poisson=poisson
        )

    layers = {
        "uniform": [layer(1)],
        "growing with depth": [layer(0.5, 3 * length, young / length), layer(3.5)],
        "stiff base": [layer(1, 1.2 * length), layer(4)],
        "soft layer": [layer(1, 1.5 * length), layer(0.3, 0.5 * length), layer(2)],
        "rock": [layer(1, 2 * length)],
        "soft base": [layer(1, 1.2 * length), layer(0.4)],
    }
    return pf.Ground(layers[kind], base="rock" if kind == "rock" else "half-space")


def case(kind: str, number: int) -> tuple[dict[str, Any], np.ndarray]:
    """The arguments of the simplified method, and the hybrid model's settlement of each pile."""
    random = np.random.default_rng([KINDS.index(kind), number])
    count = random.integers(2, 6, size=2)
    diameter = random.uniform(0.5, 1.2)
    spacing, length = diameter * np.exp(random.uniform(np.log([5, 12.5]), np.log([20, 50])))
    ground = ground_of(kind, random.uniform(5e3, 24e3), random.uniform(0.25, 0.45), length)
    size = tuple(count * spacing)
    piles = {"at": pf.grid(tuple(count), spacing), "diameter": diameter, "length": length}
    model = pf.Model(ground)
    model.add(pf.Raft(size=size, thickness=spacing * random.uniform(0.1, 0.25), young=25e6))
    model.add(pf.Piles(**piles, young=25e6))
    model.add(pf.Pressure(30))
    arguments = {"ground": ground, "pressure": 30, "size": size, "count": count.prod()}
    return {**arguments, **piles, "young": 25e6}, pf.Static().solve(model).piles["settlement"]


def compare(kind: str, cases: int) -> tuple[np.ndarray, np.ndarray]:
    """The mean settlement (mm) of the pile heads: simplified, and hybrid."""
    solved = [case(kind, FIRST_UNSEEN + number) for number in range(cases)]
    quick = [pf.formulas.simplified_settlement(**arguments).total for arguments, _ in solved]
    means = [(one.mean(), other.mean()) for one, (_, other) in zip(quick, solved, strict=True)]
    simplified, hybrid = 1000 * np.transpose(means)
    return simplified, hybrid


if __name__ == "__main__":
    figure, axes = plt.subplots(figsize=(4.8, 4.6), layout="constrained")
    ends = np.array([3, 500])
    axes.fill_between(ends, 0.8 * ends, 1.2 * ends, color="0.92", label="±20%")
    axes.plot(ends, ends, color="0.5", linewidth=1)
    print("Error of the mean settlement of the pile heads")
    for kind, marker in zip(KINDS, "os^vDP", strict=True):
        simplified, hybrid = compare(kind, 2)
        print(f"{kind:20}", *(f"{error:+7.1%}" for error in simplified / hybrid - 1))
        axes.loglog(hybrid, simplified, marker, label=kind)
        assert np.allclose(simplified, hybrid, rtol=0.2)
    axes.set(xlabel="Hybrid model (mm)", ylabel="Simplified method (mm)", xlim=ends, ylim=ends)
    axes.set_title("Mean settlement of the pile heads")
    axes.legend()
    figure.savefig("settlement_comparison.png")
