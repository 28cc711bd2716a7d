"""Worker processes on this machine."""

import os
import signal
import sys
import threading
import time
from collections.abc import Collection
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, wait
from typing import Any
from uuid import uuid4

import loky
import psutil

import pilefem
from pilefem._core.errors import AnalysisError
from pilefem.solvers.stochastic import shipping
from pilefem.solvers.stochastic.job import Batch, Job, Outcome

_THREAD_VARIABLES = ("OMP", "OPENBLAS", "MKL", "BLIS", "NUMBA", "NUMEXPR")
_ONE_THREAD = {f"{name}_NUM_THREADS": "1" for name in _THREAD_VARIABLES}
_MOST_RESTARTS = 3


def default_workers() -> int:
    """One for each core, as far as memory allows copies of this process at its largest."""
    usage = psutil.Process().memory_info()
    largest = getattr(usage, "peak_wset", usage.rss)
    if sys.platform != "win32":
        import resource

        unit = 1 if sys.platform == "darwin" else 1024
        largest = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
    return int(max(1, min(loky.cpu_count(), psutil.virtual_memory().available // largest)))


class LocalPool:
    """Fresh processes that do not import the calling script. Those that die are replaced."""

    def __init__(self, job: Job, workers: int) -> None:
        self.workers, self._key, self._packed = workers, uuid4().hex, shipping.pack(job)
        self._pending: dict[Any, Batch] = {}
        self._restarts = 0
        self._executor = self._start()

    def __len__(self) -> int:
        return len(self._pending)

    def submit(self, batch: Batch) -> None:
        """Queue a batch."""
        try:
            future = self._executor.submit(shipping.run_loaded, batch, self._key)
        except BrokenExecutor:
            self._restart(batch)
        else:
            self._pending[future] = batch

    def collect(self) -> list[Outcome]:
        """Wait for a batch to finish."""
        while True:
            future = wait(self._pending, return_when=FIRST_COMPLETED).done.pop()
            if not isinstance(future.exception(), BrokenExecutor):
                del self._pending[future]
                return list(future.result())
            self._restart()

    def close(self) -> None:
        """Stop the workers, busy or not."""
        self._executor.shutdown(wait=True, kill_workers=True)

    def _start(self) -> Any:
        return loky.ProcessPoolExecutor(
            self.workers,
            initializer=_start_worker,
            initargs=(os.getpid(), self._key, self._packed),
            env={**_ONE_THREAD, "VECLIB_MAXIMUM_THREADS": "1"},
        )

    def _restart(self, *unsent: Batch) -> None:
        lost = [*self._pending.values(), *unsent]
        self._restarts += 1
        if self._restarts > _MOST_RESTARTS:
            raise AnalysisError(
                f"worker processes keep dying, last while on samples {_span(lost)}; if memory "
                "is short use fewer workers, and to see the cause use one"
            )
        self.close()
        self._pending, self._executor = {}, self._start()
        for batch in lost:
            self.submit(batch)


def _span(batches: Collection[Batch]) -> str:
    numbers = [sample for batch in batches for sample, _ in batch]
    return f"{min(numbers)} to {max(numbers)}"


def _start_worker(parent: int, key: str, packed: bytes) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    threading.Thread(target=_exit_with, args=(parent,), daemon=True).start()
    shipping.load(key, packed, pilefem.__version__)


def _exit_with(parent: int) -> None:
    """A killed parent cannot stop its workers, so each watches for that itself."""
    try:
        process = psutil.Process(parent)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.25)
    except psutil.NoSuchProcess:
        pass
    os._exit(1)
