"""What a record file states, before anything is converted."""

import reprlib
from typing import NamedTuple

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem.io.numerals import is_number

Line = tuple[int, str]
"""The number and text of a line that is not empty."""

NUMBER = r"[-+]?(?:\d+(?:[.,]\d+|\.)?|[.,]\d+)(?:[eE][-+]?\d+)?"


class Record(NamedTuple):
    """Samples by component. `units` and `time_step` (s) are None where the file does not say."""

    format: str
    components: dict[str, Array]
    units: str | None
    time_step: float | None


def header_number(text: str, what: str) -> float:
    """A positive number from a header."""
    try:
        value = float(text.replace(",", ".")) if is_number(text) else 0.0
    except ValueError:
        value = 0.0
    if not 1e-30 < value < 1e30:
        raise InputError(f"got {reprlib.repr(text)}; it must be a positive number", what)
    return value


def counted(stated: float, values: Array) -> Array:
    """The values, if there are as many as the header says. Zeros may pad the end."""
    found = len(values)
    if found < round(stated) or values[round(stated) :].any():
        cause = "is cut short" if found < stated else "has extra values"
        raise InputError(
            f"the header states {round(stated)} points, but the file holds {found}; "
            f"it {cause}, so fetch it again or correct the header"
        )
    return values[: round(stated)]


def require_acceleration(description: str) -> None:
    """Refuse the velocity, displacement and spectrum files that come with a record."""
    words = description.lower()
    other = next((kind for kind in ("spectr", "veloc", "displ") if kind in words), None)
    if other == "spectr" or (other and "acc" not in words):
        raise InputError(
            f"holds {reprlib.repr(description.strip())}; give the file of accelerations instead"
        )
