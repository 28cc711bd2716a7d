"""Everyday models, in wall time once compiled, and the start-up of a whole process."""

import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import pilefem as pf
from speed.row import Row
from speed.timing import fresh_python, least_time

README = Path(__file__).parents[2] / "README.md"


def piled_raft(ground: pf.Ground, side: int, spacing: float) -> pf.StaticResult:
    model = pf.Model(ground)
    model.add(pf.Raft(size=(side * spacing,) * 2, thickness=1.5, young=21e6))
    model.add(pf.Piles(pf.grid((side, side), spacing), diameter=1, length=25, young=25e6))
    model.add(pf.Pressure(20))
    return pf.Static().solve(model)


def static_rows() -> Iterator[Row]:
    uniform = pf.Ground([pf.Layer(young=10e3, poisson=1 / 3)])
    seconds = least_time(lambda: piled_raft(uniform, 3, 10))
    yield Row(
        "Nine-pile raft, built and solved", "", f"{seconds:.2f} s", "under 0.5 s", seconds < 0.5
    )
    moduli = 1e3 * np.array([8, 14, 10, 22, 18, 35, 30, 60, 90])
    layers = pf.Ground(
        [*(pf.Layer(thickness=3.5, young=each) for each in moduli), pf.Layer(young=2e5)]
    )
    plain, layered = (least_time(lambda g=g: piled_raft(g, 10, 3), 3) for g in (uniform, layers))
    yield Row(
        "100-pile raft on ten layers",
        "the same on uniform ground",
        f"{layered:.2f} s against {plain:.2f} s: {layered / plain:.2f} times",
        "at most 3 times",
        layered <= 3 * plain,
    )


def sweep_row() -> Row:
    model = pf.Model(pf.Ground([pf.Layer(shear_wave_velocity=150, poisson=0.4, damping=0.05)]))
    model.add(pf.Piles(pf.grid((5, 5), 5), diameter=1, length=15, young=25e6))
    pf.Impedance([1.0]).solve(model)
    frequencies = np.linspace(1, 40, 40) / 40 * 150 / (2 * np.pi)
    seconds = least_time(lambda: pf.Impedance(frequencies).solve(model), 1)
    work = "5 × 5 group, 40 frequencies up to ω·d/Vs = 1"
    return Row(work, "", f"{seconds:.0f} s", "under 60 s", seconds < 60, "s/d = 5, L/d = 15")


def start_up_rows() -> Iterator[Row]:
    script = re.search(r"```python\n(.*?)```", README.read_text("utf-8"), re.DOTALL)[1]
    with tempfile.TemporaryDirectory() as folder:
        first, *later = (
            fresh_python("-c", script, folder=folder, NUMBA_CACHE_DIR=folder) for _ in range(4)
        )
    seconds = max(run.seconds for run in later)
    details = (
        f"{later[0].gigabytes:.2f} GB; the first run compiles, and takes {first.seconds:.0f} s"
    )
    work = "README script, whole process, second and later runs"
    yield Row(work, "", f"{seconds:.1f} s", "under 4 s", seconds < 4, details)
    seconds = fresh_python("-c", "import pilefem").seconds
    loaded = fresh_python("-c", "import pilefem; pilefem.Static").seconds
    details = f"modules load on first use: {loaded:.2f} s with the static solver"
    yield Row("`import pilefem`", "", f"{seconds:.2f} s", "under 1 s", seconds < 1, details)


def rows() -> Iterator[Row]:
    yield from static_rows()
    yield sweep_row()
    yield from start_up_rows()
