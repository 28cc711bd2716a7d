"""Wall time and peak memory."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from typing import NamedTuple


class Run(NamedTuple):
    seconds: float
    gigabytes: float
    output: str


def least_time(work: Callable[[], object], repeats: int = 5) -> float:
    """The least wall time (s) of several runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def fresh_python(*arguments: str, folder: str | None = None, **environment: str) -> Run:
    """Run Python in a new process."""
    start = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        cwd=folder,
        env={**os.environ, **environment},
    ) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(output)
    unit = 1e9 if sys.platform == "darwin" else 1e6
    return Run(time.perf_counter() - start, usage.ru_maxrss / unit, output)
