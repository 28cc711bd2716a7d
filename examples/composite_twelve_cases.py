"""Twelve composite foundations with slip and separation, beside Tables 10 and 11 of Watanabe,
Sahara, Nishiyama and Suzuki, "Lateral Behavior of Composite Foundation with Underground Floors".

A rigid slab of 32 × 16 m rests on piles at one end and on a basement at the other, and is pushed
along its short side. The paper gives the ground, the friction limits and the loads. Assumed:

- piles of 1 m with E = 25 GPa, in lines of three, each serving 6.4 × 5.33 m;
- each half of the building takes its load at its own centre;
- walls and shafts separate once the pressure at rest is used up (K0 = 0.5, 1.8 t/m³);
- the building's weight is not applied, but is taken to keep the floor and the tips in contact.

With these the piles' share falls short of the paper's. A second model, chosen to explain
that, has bonded piles and walls with neither friction nor pressure at rest.
"""

import numpy as np

import pilefem as pf

LIMITS = pf.Limits(shaft_friction=30, wall_friction=30, base_friction=75, gaps=True, lift_off=False)
LOOSE_WALLS = LIMITS.replace(wall_friction=0, earth_pressure=0)
LOADS = [(9216, 4608), (6912, 6912), (4608, 9216)]  # kN on the pile half and on the basement half
# The piles' share, and the shear (kN) per pile in each line, from the far end to the basement.
PAPER = {
    1: (0.10, [449.8]),
    2: (0.08, [375.6]),
    3: (0.07, [309.7]),
    4: (0.34, [987.2, 583.0]),
    5: (0.29, [818.8, 514.0]),
    6: (0.24, [664.5, 454.9]),
    7: (0.47, [989.1, 717.9, 439.2]),
    8: (0.40, [812.5, 644.4, 413.9]),
    9: (0.34, [650.4, 526.1, 370.8]),
    10: (0.68, [1158.2, 881.8, 675.7, 420.7]),
    11: (0.61, [969.5, 774.7, 618.6, 429.1]),
    12: (0.54, [792.0, 671.2, 590.6, 436.9]),
}


def foundation(case: int, basement: pf.Limits | None, piles: pf.Limits | None) -> pf.Model:
    """One of the paper's cases, with limits for the basement and for the piles."""
    lines, loads = (case + 2) // 3, LOADS[(case - 1) % 3]
    ground = pf.Ground([pf.Layer(thickness=7, young=60e3), pf.Layer(young=240e3)])
    model = pf.Model(ground, mesh=pf.Mesh(refinement=0.5))  # finer meshes add 0.2 points
    model.add(pf.Raft(size=(32, 16), rigid=True, contact=False))
    wall = -16 + 6.4 * lines
    model.add(
        pf.Basement(outline=[(wall, -8), (16, -8), (16, 8), (wall, 8)], depth=7, limits=basement)
    )
    heads = [(-12.8 + 6.4 * line, y) for line in range(lines) for y in (-16 / 3, 0, 16 / 3)]
    model.add(pf.Piles(heads, diameter=1, length=7, young=25e6, limits=piles))
    for x, load in zip((-8, 8), loads, strict=True):
        model.add(pf.PointLoad((x, 0), horizontal=(0, load)))
    return model


def solve(model: pf.Model) -> tuple[float, list[float], list[float]]:
    """The piles' share, and each line's shear per pile by analysis and by the quick method."""
    result = pf.NonlinearStatic([pf.Stage(steps=2)]).solve(model)
    quick = result.tables["quick_method"]
    shear, tributary = (quick[key].reshape(-1, 3).mean(axis=1) for key in ("shear", "quick_shear"))
    return result.summary["pile_shear_share"], shear.tolist(), tributary.tolist()


def main() -> None:
    print("case  pile area                share  shear per pile (kN)          quick method ÷ that")
    misses: dict[str, list[float]] = {"ours": [], "loose walls": []}
    for case, paper in PAPER.items():
        *ours, quick = solve(foundation(case, LIMITS, LIMITS))
        loose = solve(foundation(case, LOOSE_WALLS, None))[:2]
        heading = f"{case:4} {0.2 * len(quick):10.0%}"
        for name, (share, shears) in {"paper": paper, "ours": ours, "loose walls": loose}.items():
            forces = "".join(f"{shear:7.0f}" for shear in shears)
            ratios = "".join(f"{ratio:6.2f}" for ratio in np.divide(quick, shears))
            print(f"{heading:15}  {name:12} {share:6.1%}{forces:28} {ratios}")
            misses.get(name, []).append(100 * abs(share - paper[0]))
            heading = ""
    for name, points in misses.items():
        print(f"{name}: {np.mean(points):.1f} points off on average, {max(points):.1f} at most")


if __name__ == "__main__":
    main()
