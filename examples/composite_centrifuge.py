"""The centrifuge test of Watanabe, Sahara, Nishiyama and Suzuki, "Lateral Behavior of Composite
Foundation with Underground Floors", pushed by its measured inertia forces in both directions.

A slab of 20 × 10 m rests half on piles and half on a basement. The paper gives the initial moduli,
the friction limits and the loads. Assumed:

- four piles of 1 m with E = 25 GPa, each serving 5 × 5 m, and standing 0.5 m clear of the ground,
  the height of their upper gauges;
- the bundled G/G0 curves for sand and clay, and dry sand of 1.4 t/m³;
- walls and shafts separate once the pressure at rest is used up (K0 = 0.5);
- the building's weight is not applied, but is taken to keep the floor and the tips in contact.
"""

import numpy as np

import pilefem as pf

DIRECTIONS = {"series": (1.0, 0.0), "parallel": (0.0, 1.0)}
# kN: from the building over the basement, from that over the piles, and from the basement itself.
INERTIA = {"series": (3876, 1984, 1718), "parallel": (3589, 2087, 1191)}
# Per cent on piles, wall pressure, wall friction and base friction.
MEASURED = {"series": (18, 20, 34, 28), "parallel": (18,)}
COMPUTED = {"series": (17, 32, 27, 24), "parallel": (22, 34, 29, 15)}


def foundation(test: str) -> pf.Model:
    """The model of the "series" or the "parallel" test."""
    limits = pf.Limits(
        shaft_friction=16, wall_friction=16, base_friction=114, gaps=True, lift_off=False
    )
    sand = pf.Layer(thickness=7, young=102e3, poisson=0.33, density=1.4, curves="sand")
    mortar = pf.Layer(young=250e3, poisson=0.45, curves="clay")
    model = pf.Model(pf.Ground([sand, mortar]), mesh=pf.Mesh(refinement=0.5))
    model.add(pf.Raft(size=(20, 10), rigid=True, contact=False))
    model.add(pf.Basement(outline=[(0, -5), (10, -5), (10, 5), (0, 5)], depth=7, limits=limits))
    heads = [(x, y) for x in (-7.5, -2.5) for y in (-2.5, 2.5)]
    model.add(pf.Piles(heads, diameter=1, length=7, free_length=0.5, young=25e6, limits=limits))
    over_basement, over_piles, (x, y) = np.outer(INERTIA[test], DIRECTIONS[test])
    model.add(pf.PointLoad((5, 0), horizontal=over_basement))
    model.add(pf.PointLoad((-5, 0), horizontal=over_piles))
    model.add(pf.PointLoad((5, 0), horizontal=(x, y), moment=(4 * y, -4 * x, 0)))  # 4 m lower
    return model


def solve(test: str) -> pf.NonlinearStaticResult:
    return pf.NonlinearStatic([pf.Stage(steps=2)], strain_dependent=True).solve(foundation(test))


def main() -> None:
    print(f"{'per cent on':28}   piles  wall pressure  wall friction  base friction")
    for test in DIRECTIONS:
        summary = solve(test).summary
        ours = 100 * np.array(list(summary["horizontal_split"].values())) / sum(INERTIA[test])
        rows = {"measured": MEASURED[test], "paper's analysis": COMPUTED[test], "ours": ours}
        for name, shares in rows.items():
            print(
                f"{test:9} {name:18}{shares[0]:8.0f}", *(f"{share:14.0f}" for share in shares[1:])
            )
    print(
        f"Eccentricity in the parallel test: {summary['eccentricity']:.2f} m; the paper has 2.84 m."
    )


if __name__ == "__main__":
    main()
