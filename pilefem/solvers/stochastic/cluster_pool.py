"""The workers of a Dask distributed cluster."""

import time
from contextlib import suppress
from typing import Any
from uuid import uuid4

import pilefem
from pilefem._core.errors import AnalysisError, InputError
from pilefem.solvers.stochastic import shipping
from pilefem.solvers.stochastic.job import Batch, Job, Outcome

_CONNECT_SECONDS = 10
_SECONDS_WITHOUT_WORKERS = 300
_RESUME = "a checkpoint keeps the finished samples, so run again to resume"


class ClusterPool:
    """Batches as Dask tasks. The scheduler gives those of a lost worker to another."""

    def __init__(self, job: Job, scheduler: Any) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError('needs Dask; pip install "pilefem[cluster]"', "scheduler") from None
        packed, self._key = shipping.pack(job), uuid4().hex
        self._owns_client = isinstance(scheduler, str)
        self._client = _connect(scheduler) if self._owns_client else scheduler
        if not isinstance(self._client, distributed.Client):
            kind = type(scheduler).__name__
            raise InputError(f"got {kind}; give an address or a distributed.Client", "scheduler")
        # A task, unlike scattered data, can be made again when its worker is lost.
        self._packed = self._client.submit(bytes, packed, key=f"pilefem-job-{self._key}")
        self._pending: set[Any] = set()
        self._counted, self._workers = -float("inf"), 0

    def __len__(self) -> int:
        return len(self._pending)

    @property
    def workers(self) -> int:
        """The threads that the cluster has now; workers may come and go."""
        if time.monotonic() - self._counted > 1:
            self._workers = sum(self._client.nthreads().values())
            self._counted = time.monotonic()
        return max(self._workers, 1)

    def submit(self, batch: Batch) -> None:
        """Queue a batch."""
        parcel = (self._key, self._packed, pilefem.__version__)
        self._pending.add(self._client.submit(shipping.run_loaded, batch, *parcel, pure=False))

    def collect(self) -> list[Outcome]:
        """Wait for a batch to finish."""
        from concurrent.futures import CancelledError

        from distributed import KilledWorker

        try:
            future = self._first_finished()
            self._pending.remove(future)
            return list(future.result())
        except (KilledWorker, CancelledError, ConnectionError) as error:
            raise AnalysisError(f"the cluster lost its work ({error}); {_RESUME}") from error

    def close(self) -> None:
        """Withdraw what is left. A client that was passed in stays open."""
        with suppress(Exception):  # a lost connection must not hide the error that it caused
            if self._owns_client:
                self._client.close(timeout=_CONNECT_SECONDS)
            else:
                self._client.cancel([*self._pending, self._packed])

    def _first_finished(self) -> Any:
        staffed = time.monotonic()
        while True:
            # Polling survives the loss of a worker that holds a finished result.
            if done := next((future for future in self._pending if future.done()), None):
                return done
            if self._client.status != "running":
                raise ConnectionError("the scheduler has gone")
            if self.workers and self._workers:
                staffed = time.monotonic()
            elif time.monotonic() - staffed > _SECONDS_WITHOUT_WORKERS:
                raise AnalysisError(
                    f"the cluster has had no worker for {_SECONDS_WITHOUT_WORKERS} s; start some "
                    f"with `dask worker ADDRESS`; {_RESUME}"
                )
            time.sleep(0.005)


def _connect(address: str) -> Any:
    from distributed import Client

    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f"no scheduler answers at '{address}' ({error}); give the address that "
            "`dask scheduler` prints, such as tcp://HOST:8786",
            "scheduler",
        ) from None
