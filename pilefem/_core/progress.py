"""Progress of long runs, on standard error. Short runs stay silent."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

_QUIET_SECONDS = 2.0
_LOG_SECONDS = 5.0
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
    hidden, shown = _hidden.get(), time.monotonic()
    bar: Any = None

    def report(done: float) -> None:
        nonlocal bar, shown
        if hidden or (bar is None and time.monotonic() - shown < _QUIET_SECONDS):
            return
        bar = bar or _start_bar(label, total)
        bar.update(bar.task_ids[0], completed=done)
        if bar.disable and time.monotonic() - shown > _LOG_SECONDS:
            bar.console.print(f"{label}: {done / total:.0%}", highlight=False)
            shown = time.monotonic()

    try:
        with no_progress():
            yield report
    finally:
        if bar is not None and not bar.disable:
            bar.stop()


def _start_bar(label: str, total: float) -> Any:
    """A live bar in a terminal or notebook; a pipe or log file gets plain lines instead."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    live = console.is_terminal or console.is_jupyter
    bar = Progress(console=console, redirect_stdout=False, transient=True, disable=not live)
    bar.add_task(label, total=total)
    bar.start()
    return bar
