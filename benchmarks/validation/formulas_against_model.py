"""How far each quick method lies from the hybrid model. The cases are those of the examples."""

import runpy
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import pilefem as pf
from validation.row import Row

EXAMPLES = Path(__file__).parents[2] / "examples"
HYBRID = "the hybrid model"


def example(name: str) -> dict[str, Any]:
    return runpy.run_path(str(EXAMPLES / f"{name}_comparison.py"))


def load_share_rows() -> Iterator[Row]:
    formula, hybrid = example("load_share")["compare"]()
    gaps = np.abs(formula - hybrid)
    for word, gap in (("mean", gaps.mean()), ("largest", gaps.max())):
        name = f"Load-share formula: {word} difference over the 16 cases of Table 3 (points)"
        yield Row(name, HYBRID, 0, gap, absolute=True)


def settlement_rows() -> Iterator[Row]:
    study = example("settlement")
    for kind in study["KINDS"]:
        simplified, hybrid = study["compare"](kind, 5)
        worst = np.abs(simplified / hybrid - 1).argmax()
        name = f"Simplified settlement (mm): worst of five unseen cases, {kind}"
        yield Row(name, HYBRID, hybrid[worst], simplified[worst], 0.2)


def pipe_rows() -> Iterator[Row]:
    study = example("pipe_pile")
    for key, ends in study["SWEEPS"].items():
        for value in ends:
            name = f"Open over closed pile load, {key.replace('_', ' ')} {value:g} m"
            change = {key: value}
            yield Row(name, HYBRID, study["hybrid"](**change), float(study["formula"](**change)))


def sway_rows() -> Iterator[Row]:
    study = example("group_sway")
    for side in study["SIDES"]:
        for gradient in study["GRADIENTS"]:
            formula, solver = study["compare"](side, gradient)
            name = f"Sway formula: largest error to 10 Hz (%), {side} × {side}, dVs/dz {gradient}/s"
            error = 100 * np.abs(formula / solver - 1).max()
            yield Row(name, "the impedance solver", 0, error, absolute=True)


def randolph_rows() -> Iterator[Row]:
    for slenderness in (10, 25, 50):
        model = pf.Model(pf.Ground([pf.Layer(young=25e3, poisson=0.3)]))
        model.add(pf.Piles([(0, 0)], diameter=1, length=slenderness, young=25e6))
        model.add(pf.PointLoad((0, 0), vertical=1))
        hybrid = 1 / pf.Static().solve(model).settlement.max()
        formula = float(pf.formulas.single_pile_stiffness(1, slenderness, 25e6, 25e3, 0.3))
        yield Row(f"Randolph and Wroth's pile (kN/m), L/d {slenderness}", HYBRID, hybrid, formula)
    case = pf.read_case(EXAMPLES / "quick_randolph.toml")
    quick, full = case.solve().summary, pf.Static().solve(case.model)
    name = "Randolph's piled raft on nine piles"
    mean = full.piles["settlement"].mean()
    yield Row(f"{name}: settlement (m)", HYBRID, mean, quick["settlement"]["mean"])
    yield Row(f"{name}: the piles' share", HYBRID, full.pile_load_share, quick["pile_load_share"])


def rows() -> Iterator[Row]:
    for part in (load_share_rows, settlement_rows, pipe_rows, sway_rows, randolph_rows):
        yield from part()
