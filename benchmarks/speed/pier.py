"""One nonlinear history of the example pier, against OpenSeesPy on one core.

Both sides have the same mesh, laws, damping, step and free field, start from the static state,
and keep the peaks of every pile section. Each time covers building the model, the analysis and
reading the peaks, and is the least CPU time of several runs; the site response is done beforehand
for both. OpenSees makes one `analyze` call, with the fastest of the settings tried that keeps its
peaks within 0.1% of its own converged ones.
"""

import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Iterator
from functools import cache, partial
from os import environ
from pathlib import Path

import pilefem as pf
from speed.row import Row
from speed.timing import timed

EXAMPLE = Path(__file__).parents[2] / "examples" / "pier_earthquake.toml"
TARGET = 15
TRIED = [
    (system, algorithm, tolerance)
    for system, algorithm in (
        ("BandSPD", "KrylovNewton"),
        ("ProfileSPD", "KrylovNewton"),
        ("BandSPD", "Newton"),
    )
    for tolerance in (100.0, 30.0, 3.0)
]


@cache
def _example() -> pf.Case:
    return pf.read_case(EXAMPLE)


@cache
def case(simulation: bool = True) -> tuple[pf.Model, pf.Newmark]:
    """The example, with the laws that OpenSees has. `simulation` makes the piles linear and
    lifts their push-in limit, as in the paper's Monte Carlo study."""
    example = _example()
    model, springs = example.model, example.model.ground_model
    springs = springs.replace(
        bending=springs.bending.replace(inner_loops=False),
        linear_piles=simulation,
        unlimited_push_in=simulation,
    )
    components = [
        x.replace(bending=x.bending.replace(inner_loops=False)) if isinstance(x, pf.Pier) else x
        for x in model.components
    ]
    solver = example.analysis.replace(store="peaks", frames=0, damping_frequencies=(1.5, 5.0))
    return model.replace(ground_model=springs, components=components), solver


def difference(peaks: dict[str, float], reference: dict[str, float]) -> float:
    return max(abs(peaks[name] / value - 1) for name, value in reference.items())


def compile_time() -> float:
    """Seconds for a first history with an empty cache, less those for one with a full cache."""
    script = (
        "import pilefem as pf; model = pf.Model(); model.add_nodes([0, 0, 0]);"
        "model.add(pf.Spring([[0]], 1)); model.add(pf.PointMass([[0]], 1));"
        "pf.Newmark(pf.Motion([1, 1], 0.01)).solve(model)"
    )
    times = []
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(2):
            start, settings = time.perf_counter(), environ | {"NUMBA_CACHE_DIR": folder}
            subprocess.run([sys.executable, "-c", script], env=settings, check=True)
            times.append(time.perf_counter() - start)
    return times[0] - times[1]


def comparison(simulation: bool, compiling: float) -> Row:
    from speed.pier_opensees import run

    model, solver = case(simulation)
    unknowns = solver.solve(model).summary["unknowns"]
    converged = run(model, solver, ("BandSPD", "KrylovNewton", 0.1))
    sound = {}
    for settings in TRIED:
        try:
            seconds, peaks = timed(partial(run, model, solver, settings), 1)
        except RuntimeError:
            continue
        if difference(peaks, converged) < 1e-3:
            sound[settings] = seconds
    best = min(sound, key=sound.__getitem__)
    peer_time, peer_peaks = timed(partial(run, model, solver, best), 3)
    our_time, our_peaks = timed(lambda: solver.solve(model).peaks, 10)
    piles, ratio = "linear piles" if simulation else "nonlinear piles", peer_time / our_time
    return Row(
        work=f"Nonlinear pier and springs, {piles}, {unknowns} unknowns, 3,000 steps",
        against=f"OpenSeesPy ({best[0]}, {best[1]}, tolerance {best[2]:g} kN)",
        measured=f"{our_time:.3f} s against {peer_time:.2f} s: {ratio:.0f} times faster",
        target=f"{TARGET} times faster",
        met=ratio >= TARGET,
        details=(
            f"Peaks differ from converged OpenSees by {difference(our_peaks, converged):.3%} "
            f"(ours) and {difference(peer_peaks, converged):.3%} (peer). "
            f"Compiling takes {compiling:.0f} s, once."
        ),
    )


def rows() -> Iterator[Row]:
    compiling = compile_time()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pf.ModelWarning)  # the design motion strains the soil
        found = [comparison(simulation, compiling) for simulation in (True, False)]
    yield from found
