"""The two ways a run fails, and the warning that results keep."""

import difflib
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class InputError(ValueError):
    """Bad input. The message names the file, the key or line, the value and the mend."""

    def __init__(self, problem: str, key: str = "", file: str = "") -> None:
        super().__init__(problem, key, file)
        self.problem, self.key, self.file = problem, key, file

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.key, self.problem) if part)

    def within(self, key: str = "", file: str = "") -> "InputError":
        """The same error, seen from the table or file that holds the bad value."""
        if self.file:
            return self
        return InputError(self.problem, ".".join(part for part in (key, self.key) if part), file)


class AnalysisError(RuntimeError):
    """A solve failed. No result is returned in its place."""


class ModelWarning(UserWarning):
    """The input is suspect, or a method is used outside its range."""


_collectors: ContextVar[tuple[list[str], ...]] = ContextVar("collectors", default=())


def warn(message: str) -> None:
    """Issue a ModelWarning, and note it for the result being computed."""
    for collected in _collectors.get():
        if message not in collected:
            collected.append(message)
    warnings.warn(message, ModelWarning, stacklevel=3)


@contextmanager
def collecting_warnings() -> Iterator[list[str]]:
    """Gather what `warn` says, whatever the user's warning filters hide."""
    collected: list[str] = []
    token = _collectors.set((*_collectors.get(), collected))
    try:
        yield collected
    finally:
        _collectors.reset(token)


_OTHER_WORDS = {
    "skin_friction": "shaft_friction",
    "end_bearing": "tip_bearing",
    "e": "young",
    "modulus": "young",
    "nu": "poisson",
    "vs": "shear_wave_velocity",
    "batter": "rake",
}


def suggestion(word: str, known: Iterable[str]) -> str:
    """The mend for an unknown name: the nearest known one, or else all of them."""
    names = list(known)
    word = word.strip().lower()
    meant = _OTHER_WORDS.get(word)
    nearest = [meant] if meant in names else difflib.get_close_matches(word, names, n=1)
    return f"did you mean '{nearest[0]}'?" if nearest else f"use one of: {', '.join(names)}"


def place(coordinates: Iterable[float]) -> str:
    """A point in words, to the millimetre even in survey coordinates."""
    return f"({', '.join(f'{round(float(value), 3) + 0.0:.12g}' for value in coordinates)})"
