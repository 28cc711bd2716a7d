"""The composite foundations of Watanabe, Sahara, Nishiyama and Suzuki, as the examples model them.

Rows without a tolerance vary one assumed input, to show where the misses come from.
"""

import runpy
import warnings
from collections.abc import Iterator
from pathlib import Path

import pilefem as pf
from validation.row import Row

_EXAMPLES = Path(__file__).parents[2] / "examples"
TWELVE = runpy.run_path(str(_EXAMPLES / "composite_twelve_cases.py"))
CENTRIFUGE = runpy.run_path(str(_EXAMPLES / "composite_centrifuge.py"))
_PAPER = "Watanabe et al., Table 10"


def _share(case: int, basement: pf.Limits | None, piles: pf.Limits | None) -> float:
    return 100 * TWELVE["solve"](TWELVE["foundation"](case, basement, piles))[0]


def twelve_cases() -> Iterator[Row]:
    limits, loose = TWELVE["LIMITS"], TWELVE["LOOSE_WALLS"]
    paper = {case: 100 * share for case, (share, _) in TWELVE["PAPER"].items()}
    misses = []
    for case, reference in paper.items():
        ours = _share(case, limits, limits)
        misses.append(abs(ours - reference))
        yield Row(f"Piles' share, case {case} (%)", _PAPER, reference, ours, 8, absolute=True)
    yield Row("Mean miss of the twelve (points)", _PAPER, 0, sum(misses) / 12, 5, absolute=True)
    unstressed = limits.replace(earth_pressure=0)
    for name, basement, piles in (
        ("no separation", limits.replace(gaps=False), limits.replace(gaps=False)),
        ("no pressure at rest", unstressed, unstressed),
        ("no pressure at rest, bonded piles", unstressed, None),
    ):
        yield Row(f"Case 8 with {name} (%)", _PAPER, paper[8], _share(8, basement, piles))
    for case, reference in paper.items():
        name = f"Case {case} with loose walls and bonded piles (%)"
        yield Row(name, _PAPER, reference, _share(case, loose, None))


def centrifuge() -> Iterator[Row]:
    solver = pf.NonlinearStatic([pf.Stage(steps=2)], strain_dependent=True)
    nine = [(x, y) for x in (-25 / 3, -5, -5 / 3) for y in (-10 / 3, 0, 10 / 3)]
    for test in CENTRIFUGE["DIRECTIONS"]:
        model = CENTRIFUGE["foundation"](test)
        raft, basement, piles, *loads = model.components
        loose = basement.replace(limits=basement.limits.replace(wall_friction=0, earth_pressure=0))
        for variant, parts, tolerance in (
            ("", (basement, piles), 6),
            (", nine piles", (basement, piles.replace(at=nine)), None),
            (", loose walls and bonded piles", (loose, piles.replace(limits=None)), None),
        ):
            with warnings.catch_warnings(action="ignore", category=pf.ModelWarning):
                result = solver.solve(model.replace(components=(raft, *parts, *loads)))
            name, ours = (
                f"Piles' share, centrifuge {test}{variant} (%)",
                result.summary["pile_shear_share"],
            )
            yield Row(name, "Watanabe et al., measured", 18, 100 * ours, tolerance, absolute=True)


def rows() -> Iterator[Row]:
    yield from twelve_cases()
    yield from centrifuge()
