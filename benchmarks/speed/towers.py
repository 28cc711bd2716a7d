"""Tower-sized rafts: the whole `pilefem run` in a new process, on the default mesh.

The yardstick is one dense Cholesky factorisation of order 20,000, timed without making its matrix.
It is done in tiles, because threaded OpenBLAS can crash on a single matrix of that order.
"""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import pilefem as pf
from speed.row import Row
from speed.timing import Run, fresh_python

CHOLESKY = """
import time, numpy
from scipy.linalg import blas, lapack
tiles = {(i, j): numpy.full((5000, 5000), 0.5, order="F") for i in range(4) for j in range(i + 1)}
for i in range(4):
    numpy.fill_diagonal(tiles[i, i], 2.0)
start = time.perf_counter()
for k in range(4):
    assert lapack.dpotrf(tiles[k, k], lower=1, clean=0, overwrite_a=1)[1] == 0
    for i in range(k + 1, 4):
        blas.dtrsm(1.0, tiles[k, k], tiles[i, k], side=1, lower=1, trans_a=1, overwrite_b=1)
        blas.dsyrk(-1.0, tiles[i, k], 1.0, tiles[i, i], lower=1, overwrite_c=1)
        for j in range(k + 1, i):
            blas.dgemm(-1.0, tiles[i, k], tiles[j, k], 1.0, tiles[i, j], trans_b=1, overwrite_c=1)
print(time.perf_counter() - start)
"""
UNIFORM = "[[ground.layers]]\nyoung = 5e4\n"
LAYERS = "".join(
    f"[[ground.layers]]\nyoung = {young}\n" + f"thickness = {thickness}\n" * bool(thickness)
    for young, thickness in [(1e4, 4), (2.5e4, 6), (1.5e4, 8), (6e4, 10), (1.5e5, 0)]
)
SIDEWAYS = "[[loads]]\nat = [0, 0]\ndiameter = 30\nhorizontal = [2e5, 0]\nmoment = [0, 5e6, 0]\n"


def run_case(ground: str, at: np.ndarray, loads: str = "") -> tuple[Run, str]:
    """The run, and a line about its size and accuracy."""
    size = np.ceil(2 * np.abs(at).max(axis=0) + 3).tolist()
    text = (
        f"{ground}[raft]\nsize = {size}\nthickness = 3\nyoung = 3e7\n"
        f"[[piles]]\nat = {at.tolist()}\ndiameter = 1\nlength = 25\nyoung = 3e7\n"
        f'[[loads]]\npressure = 300\n{loads}[analysis]\ntype = "static"\n'
    )
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "case.toml").write_text(text)
        run = fresh_python("-m", "pilefem", "run", "case.toml", "--out", "out", folder=folder)
        summary = json.loads(Path(folder, "out", "summary.json").read_text("utf-8"))
    error = summary["equilibrium_error"]
    return run, f"{summary['unknowns']:,} unknowns, equilibrium error {error:.0e}"


def irregular(count: tuple[int, int]) -> np.ndarray:
    at = pf.grid(count, 3)
    return at + np.random.default_rng(0).uniform(-0.9, 0.9, at.shape)


def rows() -> Iterator[Row]:
    yardstick = float(fresh_python("-c", CHOLESKY).output)
    run_case(UNIFORM, pf.grid((18, 18), 3))  # compiles whatever is not yet in the cache
    for work, ground, loads, ratio, memory in (
        ("1,024 piles under a flexible raft, vertical load", UNIFORM, "", 1, 4),
        ("The same on five layers, with horizontal load and moment", LAYERS, SIDEWAYS, 5, 8),
    ):
        run, details = run_case(ground, pf.grid((32, 32), 3), loads)
        yield Row(
            work,
            "a dense Cholesky factorisation of order 20,000",
            f"{run.seconds:.0f} s against {yardstick:.0f} s: {run.seconds / yardstick:.2f} times; "
            f"{run.gigabytes:.1f} GB",
            f"at most {ratio} times, under {memory} GB",
            run.seconds <= ratio * yardstick and run.gigabytes < memory,
            details,
        )
    (small, _), (large, details) = (run_case(UNIFORM, irregular(n)) for n in ((10, 10), (25, 40)))
    slower, bigger = large.seconds / small.seconds, large.gigabytes / small.gigabytes
    yield Row(
        "1,000 piles, irregular layout",
        "100 such piles",
        f"time {slower:.1f} times ({large.seconds:.1f} s against {small.seconds:.1f} s), "
        f"memory {bigger:.1f} times",
        "time at most 30 times, memory at most 15 times",
        slower <= 30 and bigger <= 15,
        f"{details}; both sides include start-up and the report",
    )
