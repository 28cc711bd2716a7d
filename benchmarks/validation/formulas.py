"""The quick methods against published values, quadrature and the bar-and-spring model."""

from collections.abc import Iterator

import numpy as np
from scipy.integrate import dblquad

import pilefem as pf
from pilefem import formulas
from validation.row import Row

# s/d, L/d, Ep/Es, piles, and the share (%) that eqs. 9 to 15 give.
SHARES = [
    (10, 25, 1e4, 9, 51.40),
    (5, 25, 1e4, 9, 76.73),
    (20, 25, 1e4, 9, 25.34),
    (10, 12.5, 1e4, 9, 32.28),
    (10, 50, 1e4, 9, 70.13),
    (10, 25, 1e3, 9, 47.73),
    (10, 25, 1e5, 9, 54.25),
    (10, 25, 1e4, 1, 34.05),
    (10, 25, 1e4, 25, 59.62),
]
RINGS = {0.5: 1.013541, 0.9: 0.869195, 0.96: 0.771142, 0.98: 0.705756}


def mindlin(radius: float, source: float, depth: float, poisson: float) -> float:
    """Settlement under a unit point load in ground of unit Young's modulus."""
    direct, image = np.hypot(radius, depth - source), np.hypot(radius, depth + source)
    bracket = (
        (3 - 4 * poisson) / direct
        + (5 - 12 * poisson + 8 * poisson**2) / image
        + (depth - source) ** 2 / direct**3
        + ((3 - 4 * poisson) * (depth + source) ** 2 - 2 * source * depth) / image**3
        + 6 * source * depth * (depth + source) ** 2 / image**5
    )
    return bracket * (1 + poisson) / (8 * np.pi * (1 - poisson))


def quadrature(x: float, y: float, source: float, depth: float) -> float:
    """Over 8 × 5 m, in pieces that meet under the point, where the kernel may be singular."""

    def kernel(along: float, across: float) -> float:
        return mindlin(np.hypot(across - x, along - y), source, depth, 0.3)

    return sum(
        dblquad(kernel, *across, *along, epsabs=1e-9, epsrel=1e-9)[0]
        for across in ((-4, min(x, 4)), (min(x, 4), 4))
        for along in ((-2.5, y), (y, 2.5))
    )


def bar_and_springs(tip: str, shaft_modulus: float) -> float:
    """The settlement under 1000 kN of a steel pipe, 1 m × 12 mm × 30 m, in 60 elements."""
    model, depths = pf.Model(), np.linspace(0, 30, 61)
    pile = model.add_nodes(np.outer(depths, [0, 0, -1]))
    ground = model.add_nodes(np.outer([*(depths[1:] - 0.25), 30], [0, 0, -1]))
    bore, wall = (0.976, 0.012) if tip == "open" else (0.0, None)
    tip_modulus = 1 / formulas.tip_compliance(1, 50e3, 0.3, wall) / (np.pi / 4 * (1 - bore**2))
    model.add(pf.PileBar(np.c_[pile[:-1], pile[1:]], 2e8, np.pi / 4 * (1 - 0.976**2)))
    model.add(pf.ShaftSpring(np.c_[pile[:-1], pile[1:], ground[:-1]], 1, shaft_modulus))
    model.add(pf.TipSpring([[pile[-1], ground[-1]]], 1, tip_modulus, bore))
    model.add(pf.Support(ground.tolist()))
    model.add(pf.NodeLoad(0, vertical=1000))
    return -pf.Static().solve(model).displacement[0, 2]


def rows() -> Iterator[Row]:
    for *case, share in SHARES:
        name = "Load-share formula (%): s/d {}, L/d {}, Ep/Es {:g}, {} piles".format(*case)
        ours = 100 * float(formulas.pile_load_share(*case))
        yield Row(name, "Osawa's eqs. 9–15", share, ours, 0.005, absolute=True)
    for inner, ratio in RINGS.items():
        ours = float(formulas.open_tip_ratio(2, 1 - inner))
        name = f"Open tip ratio, inner over outer radius {inner}"
        yield Row(name, "quadrature of Goto's eq. 4", ratio, ours, 5e-7, absolute=True)
    for x, y, source, depth in ((1, 0.5, 3, 3), (7, -1, 3, 5), (2, 2, 6, 0), (0, 0, 0, 0)):
        ours = float(
            formulas.rectangle_settlement(1, (8, 5), source, 1, 0.3, at=(x, y), depth=depth)
        )
        name = f"Rectangle {source} m deep: w·E/q (m) at ({x}, {y}), {depth} m deep"
        yield Row(
            name, "quadrature of Mindlin's kernel", quadrature(x, y, source, depth), ours, 1e-6
        )
    for tip in ("closed", "open"):
        pile = (1000, 1, 0.012, 30, 2e8, 50e3, 0.3)
        ours = float(formulas.pipe_pile_settlement(*pile, shaft_modulus=2000, tip=tip))
        name = f"Pipe pile, {tip} tip: head settlement (m)"
        yield Row(name, "bar and springs", bar_and_springs(tip, 2000), ours, 0.001)
