"""Run samples here, on local workers or on a cluster."""

import time
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Protocol

from pilefem._core.arrays import Array
from pilefem.solvers.stochastic.job import Batch, Job, Outcome

_BATCH_SECONDS = 0.25  # long enough to hide the cost of sending, short enough to lose in a kill
_LARGEST_BATCH = 200
_WORTH_STARTING_WORKERS = 5.0  # seconds of work


class Pool(Protocol):
    """Somewhere to run batches. Its length is the number that are not yet collected."""

    @property
    def workers(self) -> int: ...
    def __len__(self) -> int: ...
    def submit(self, batch: Batch) -> None: ...
    def collect(self) -> list[Outcome]: ...
    def close(self) -> None: ...


class Runner:
    """Solves samples, with only a few batches in flight, so memory does not grow with them.

    If neither `workers` nor `scheduler` is given, work stays in this process until the time
    that the samples take shows that starting workers would pay.
    """

    def __init__(self, job: Job, workers: int | None, scheduler: object) -> None:
        self._job, self._workers, self._scheduler = job, workers, scheduler
        self._pool: Pool | None = None
        self._began, self._solved = time.monotonic(), 0

    def run(
        self, samples: Iterable[tuple[int, Array]], remaining: Callable[[], int]
    ) -> Iterator[list[Outcome]]:
        """Outcomes, as they finish. `remaining` tells how many the study still expects."""
        waiting = iter(samples)
        while batch := list(islice(waiting, self._batch_size(remaining()))):
            if self._pool is None:
                self._choose_pool(remaining())
            if self._pool is None:
                yield self._counted(self._job.run(batch))
                continue
            self._pool.submit(batch)
            if len(self._pool) > 2 * self._pool.workers:
                yield self._counted(self._pool.collect())
        while self._pool is not None and len(self._pool):
            yield self._counted(self._pool.collect())

    def close(self) -> None:
        """Stop or release the workers."""
        if self._pool is not None:
            self._pool.close()

    def _counted(self, outcomes: list[Outcome]) -> list[Outcome]:
        self._solved += len(outcomes)
        return outcomes

    def _seconds_each(self) -> float:
        return max(time.monotonic() - self._began, 1e-6) / self._solved

    def _batch_size(self, remaining: int) -> int:
        if not self._solved:
            return 1
        workers = 1 if self._pool is None else self._pool.workers
        by_time = _BATCH_SECONDS / (self._seconds_each() * workers)
        return int(max(1, min(by_time, remaining / (4 * workers), _LARGEST_BATCH)))

    def _choose_pool(self, remaining: int) -> None:
        if self._scheduler is not None:
            from pilefem.solvers.stochastic.cluster_pool import ClusterPool

            self._pool = ClusterPool(self._job, self._scheduler)
            return
        if self._workers is None and self._worth_workers(remaining):
            from pilefem.solvers.stochastic.local_pool import default_workers

            self._workers = default_workers()
        if self._workers is not None and min(self._workers, remaining) > 1:
            from pilefem.solvers.stochastic.local_pool import LocalPool

            self._pool = LocalPool(self._job, min(self._workers, remaining))

    def _worth_workers(self, remaining: int) -> bool:
        # A short time says more about first-call costs than about the samples.
        timed = self._solved and time.monotonic() - self._began > _BATCH_SECONDS
        return bool(timed and self._seconds_each() * remaining > _WORTH_STARTING_WORKERS)
