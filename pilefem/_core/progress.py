"""Progress of long runs, on standard error. Short runs stay silent."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

_QUIET_SECONDS = 2.0
_hidden: ContextVar[bool] = ContextVar("hidden", default=False)


@contextmanager
def no_progress() -> Iterator[None]:
    """Hide the bars of everything inside, as a worker or an outer bar needs."""
    token = _hidden.set(True)
    try:
        yield
    finally:
        _hidden.reset(token)


@contextmanager
def progress(label: str, total: float) -> Iterator[Callable[[float], None]]:
    """Yield a function that takes the amount done so far, out of `total`."""
    hidden, start = _hidden.get(), time.monotonic()
    bar: Any = None

    def report(done: float) -> None:
        nonlocal bar
        if bar is None and not hidden and time.monotonic() - start > _QUIET_SECONDS:
            bar = _start_bar(label, total)
        if bar is not None:
            bar.update(bar.task_ids[0], completed=done)

    try:
        with no_progress():
            yield report
    finally:
        if bar is not None:
            bar.stop()


def _start_bar(label: str, total: float) -> Any:
    from rich.console import Console
    from rich.progress import Progress

    bar = Progress(console=Console(stderr=True), redirect_stdout=False)
    bar.add_task(label, total=total)
    bar.start()
    return bar
