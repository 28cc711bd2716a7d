"""Write files beside their destination, then put all of them in place or none."""

import os
import shutil
import signal
import tempfile
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_PREFIX = ".pilefem-staging-"
_ABANDONED_SECONDS = 24 * 3600


@contextmanager
def staging(folder: Path, stale: Iterable[str] = ()) -> Iterator[Path]:
    """Yield an empty folder. If the block succeeds, what it wrote there moves into `folder`.

    Files named in `stale` that were not written again are removed in the same step.
    """
    folder.mkdir(parents=True, exist_ok=True)
    _remove_abandoned(folder)
    with tempfile.TemporaryDirectory(prefix=_PREFIX, dir=folder) as scratch:
        new, old = Path(scratch, "new"), Path(scratch, "old")
        new.mkdir()
        old.mkdir()
        yield new
        written = files_in(new)
        for name in written:
            # A full disk may show only when the data is flushed.
            with (new / name).open("rb+") as file:
                os.fsync(file.fileno())
        with _uninterrupted():
            _swap([*written, *sorted(set(stale) - set(written))], new, folder, old)


def files_in(folder: Path) -> list[str]:
    """Relative names of all the files below a folder."""
    return sorted(p.relative_to(folder).as_posix() for p in folder.rglob("*") if p.is_file())


def _swap(names: list[str], new: Path, folder: Path, old: Path) -> None:
    changed: list[tuple[Path, Path]] = []
    try:
        for number, name in enumerate(names):
            target, backup = folder / name, old / str(number)
            if target.is_file():
                _keep(target, backup)
            if not target.is_dir():
                changed.append((target, backup))
            if (new / name).exists():
                target.parent.mkdir(exist_ok=True)
                (new / name).replace(target)
            else:
                target.unlink(missing_ok=True)
    except BaseException:
        for target, backup in changed:
            with suppress(OSError):
                if backup.exists():
                    backup.replace(target)
                else:
                    target.unlink()
        raise
    finally:
        for parent in {(folder / name).parent for name in names} - {folder}:
            with suppress(OSError):
                parent.rmdir()  # only if nothing is left in it


def _keep(target: Path, backup: Path) -> None:
    try:
        backup.hardlink_to(target)  # the file stays readable until it is replaced
    except OSError:
        target.replace(backup)


def _remove_abandoned(folder: Path) -> None:
    """Clear what a killed process left behind."""
    for leftover in folder.glob(f"{_PREFIX}*"):
        with suppress(OSError):
            if time.time() - leftover.stat().st_mtime > _ABANDONED_SECONDS:
                shutil.rmtree(leftover)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold Ctrl-C and termination back until the block ends."""
    held: list[int] = []
    in_main = threading.current_thread() is threading.main_thread()
    # A handler that Python did not install shows as None, and could not be put back.
    numbers = [n for n in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(n) is not None]
    before = {n: signal.signal(n, lambda n, _: held.append(n)) for n in numbers if in_main}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        if held:
            signal.raise_signal(held[0])
