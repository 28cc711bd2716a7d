"""Derive the default stress spread of the simplified settlement method from the hybrid model.

Its two constants are fitted to the mean settlement of the pile heads in 55 cases: the 25 of
Tables 2 and 3 of Osawa, Tsuchiya and Aoki, on uniform ground, and six random foundations on each
of five kinds of layered ground. examples/settlement_comparison.py checks it on other cases.
"""

import runpy
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import least_squares

import pilefem as pf
from pilefem.formulas.settlement import SPREAD, default_spread

EXAMPLES = Path(__file__).parents[1] / "examples"
BASE = (10, 25, 1e4, 3)
TABLE_2 = [BASE] + [
    (*BASE[:place], value, *BASE[place + 1 :])
    for place, values in enumerate([(5, 20), (12.5, 50), (1e3, 1e5), (1, 5)])
    for value in values
]


def solved_cases() -> Iterator[tuple[dict[str, Any], np.ndarray]]:
    """The arguments of the simplified method, and the hybrid model's settlements."""
    paper = runpy.run_path(str(EXAMPLES / "load_share_comparison.py"))
    for spacing, length, stiffness, side in TABLE_2 + paper["CASES"]:
        arguments = {
            "ground": paper["GROUND"],
            "pressure": 20,
            "size": (side * spacing, side * spacing),
            "count": side**2,
            "diameter": 1,
            "length": length,
            "young": 10e3 * stiffness,
            "at": pf.grid((side, side), spacing),
        }
        yield arguments, paper["hybrid"](spacing, length, stiffness, side).piles["settlement"]
    layered = runpy.run_path(str(EXAMPLES / "settlement_comparison.py"))
    for kind in layered["KINDS"][1:]:
        yield from (layered["case"](kind, number) for number in range(6))


def ratio(fit: tuple[float, float], arguments: dict[str, Any], hybrid: np.ndarray) -> float:
    sizes = map(np.array, (*arguments["size"], arguments["length"]))
    spread = default_spread(arguments["ground"], *sizes, fit=fit)
    simplified = pf.formulas.simplified_settlement(**arguments, stress_spread=spread)
    return simplified.total.mean() / hybrid.mean()


def main() -> None:
    cases = list(solved_cases())

    def ratios(fit: Any) -> np.ndarray:
        return np.array([ratio(fit, *case) for case in cases])

    best = least_squares(lambda fit: np.log(ratios(fit)), [0.5, 0.2], bounds=(0, 2)).x
    print(f"a = {best[0]:.2f}, κ0 = {best[1]:.2f}; the package uses {SPREAD}")
    for name, fit in (("the fit", best), ("η = 1", (0, 0))):
        errors = ratios(fit) - 1
        print(f"With {name}, {len(cases)} cases err by {errors.min():+.1%} to {errors.max():+.1%}")


if __name__ == "__main__":
    main()
