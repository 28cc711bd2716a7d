"""Time and peak memory."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from typing import NamedTuple, TypeVar

Found = TypeVar("Found")

# A child starts with its parent's peak memory, so a small process does the launching.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run([sys.executable, *sys.argv[1:]], check=True)
print(time.perf_counter() - start)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


class Run(NamedTuple):
    seconds: float
    gigabytes: float
    output: str


def timed(
    work: Callable[[], Found], repeats: int = 5, clock: Callable[[], float] = time.process_time
) -> tuple[float, Found]:
    """The least time (s) of several runs, by default CPU time, and what the work returned."""
    times = []
    for _ in range(repeats):
        start = clock()
        found = work()
        times.append(clock() - start)
    return min(times), found


def least_time(work: Callable[[], object], repeats: int = 5) -> float:
    """The least wall time (s) of several runs."""
    return timed(work, repeats, time.perf_counter)[0]


def fresh_python(*arguments: str, folder: str | None = None, **environment: str) -> Run:
    """Run Python in a new process."""
    done = subprocess.run(
        [sys.executable, "-c", _LAUNCHER, *arguments],
        capture_output=True,
        text=True,
        cwd=folder,
        env={**os.environ, **environment},
    )
    if done.returncode:
        raise RuntimeError(done.stderr)
    *output, seconds, memory = done.stdout.splitlines()
    unit = 1e9 if sys.platform == "darwin" else 1e9 / 1024
    return Run(float(seconds), float(memory) / unit, "\n".join(output))
