"""Random samples of the example pier on two cores: time, memory, and OpenSeesPy beside them.

The springs have the scatter of Akiyama and Suzuki's Table 4. Each study runs in a fresh process
with compiled code already cached. Its wall time covers starting two workers, the site response,
every sample and the statistics. OpenSees solves the first fifth of the same samples in the same
kind of process pool, with the settings that were fastest for one history; its time for the rest is
projected from its rate on those, without repeating its start-up. Memory is the peak of the summed
resident size of the process and its workers.

For a quick look, give a smaller number of samples: python -m speed.monte_carlo 40
"""

import json
import os
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil

import pilefem as pf
from speed.pier import case
from speed.row import Row

RESPONSES = ("pile_curvature_ratio", "tip_force")
SECONDS_PER_THOUSAND, SPEED_RATIO, MEMORY_RATIO = 60, 25, 1.2


@dataclass(frozen=True)
class OpenSees:
    """The twin of a Newmark solver."""

    newmark: pf.Newmark

    def solve(self, model: pf.Model) -> dict[str, dict[str, float]]:
        from speed.pier_opensees import run

        try:
            return {"peaks": run(model, self.newmark)}
        except RuntimeError as error:
            raise pf.AnalysisError(str(error)) from None


class Run(NamedTuple):
    """Seconds, bytes, and the responses by sample number."""

    seconds: float
    memory: float
    responses: dict[str, list[float]]


def study(side: str, samples: int, output: str) -> None:
    """Run one study in this process, and write its time and responses."""
    warnings.simplefilter("ignore", pf.ModelWarning)  # the design motion strains the soil
    model, newmark = case()
    solver = OpenSees(newmark) if side == "opensees" else newmark
    responses = {name: f"peaks.{name}" for name in RESPONSES}
    start = time.perf_counter()
    stochastic = pf.Stochastic(
        solver, pf.highway_variables(), responses, samples=samples, workers=2
    )
    table = stochastic.solve(model).samples
    seconds = time.perf_counter() - start
    values = np.column_stack([table[name] for name in RESPONSES]).tolist()
    by_sample = dict(zip(table["sample"].tolist(), values, strict=True))
    Path(output).write_text(json.dumps([seconds, by_sample]))


def measured(side: str, samples: int) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        output, peak = Path(folder) / "run.json", 0
        script = f"from speed.monte_carlo import study; study{(side, samples, str(output))}"
        settings = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
        with psutil.Popen([sys.executable, "-c", script], env=settings) as process:
            while process.poll() is None:
                with suppress(psutil.NoSuchProcess):
                    family = [process, *process.children(recursive=True)]
                    peak = max(peak, sum(each.memory_info().rss for each in family))
                time.sleep(0.25)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, script)
        seconds, responses = json.loads(output.read_text())
    return Run(seconds, peak, responses)


def rows(samples: int = 1000) -> Iterator[Row]:
    measured("pilefem", 2)  # fills the cache of compiled code
    ours, larger = measured("pilefem", samples), measured("pilefem", 10 * samples)
    work = f"{samples:,} nonlinear histories of 3,000 steps, two cores"
    limit = SECONDS_PER_THOUSAND * samples / 1000
    failed = f"{samples - len(ours.responses)} samples failed."
    yield Row(work, "", f"{ours.seconds:.1f} s", f"under {limit:g} s", ours.seconds < limit, failed)
    growth = larger.memory / ours.memory
    yield Row(
        work=f"Memory of {10 * samples:,} such histories",
        against=f"{samples:,} of them",
        measured=f"{growth:.2f} times",
        target=f"at most {MEMORY_RATIO} times",
        met=growth <= MEMORY_RATIO,
        details=(
            f"{larger.memory / 1e6:.0f} MB against {ours.memory / 1e6:.0f} MB. "
            f"The larger study took {larger.seconds:.0f} s."
        ),
    )
    yield against_opensees(work, ours, samples)


def against_opensees(work: str, ours: Run, samples: int) -> Row:
    run = samples // 5
    first, peer = measured("opensees", 2), measured("opensees", run)
    seconds = peer.seconds + (samples - run) * (peer.seconds - first.seconds) / (run - 2)
    both = ours.responses.keys() & peer.responses.keys()
    errors = np.abs([np.divide(ours.responses[n], peer.responses[n]) - 1 for n in both]).max(axis=1)
    ratio = seconds / ours.seconds
    return Row(
        work=work,
        against="OpenSeesPy in a process pool",
        measured=f"{ours.seconds:.1f} s against {seconds:.0f} s: {ratio:.1f} times faster",
        target=f"{SPEED_RATIO} times faster",
        met=ratio >= SPEED_RATIO,
        details=(
            f"OpenSees's time is projected from {run} samples in {peer.seconds:.0f} s. "
            f"Sample by sample, peaks differ by {np.median(errors):.2%} (median) and "
            f"{errors.max():.2%} (largest). OpenSees failed on {run - len(peer.responses)} "
            f"samples. Memory: {ours.memory / 1e6:.0f} MB against {peer.memory / 1e6:.0f} MB."
        ),
    )


if __name__ == "__main__":
    print(*rows(*map(int, sys.argv[1:2])), sep="\n")
