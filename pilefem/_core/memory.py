"""Refuse work that cannot fit, before allocating for it."""

from pathlib import Path

import psutil

from pilefem._core.errors import InputError

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
_NEGLIGIBLE = 2e8  # bytes


def machine_memory() -> float:
    """Bytes of memory in this machine, or in its container if that has less."""
    sizes = [float(psutil.virtual_memory().total)]
    for path in map(Path, _CONTAINER_LIMITS):
        if path.exists() and (text := path.read_text().strip()).isdigit():
            sizes.append(float(text))
    return min(sizes)


def require_memory(size: float, what: str, mend: str) -> None:
    """Raise InputError if `size` bytes exceed four fifths of the machine's memory."""
    if size > _NEGLIGIBLE and size > 0.8 * (total := machine_memory()):
        raise InputError(
            f"{what} would need about {size / 1e9:,.1f} GB of memory, "
            f"and this machine can spare {0.8 * total / 1e9:.1f} GB; {mend}"
        )
