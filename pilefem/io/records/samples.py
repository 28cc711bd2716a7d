"""The block of numbers below a record's header."""

import re
from contextlib import suppress
from itertools import pairwise

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem.io.numerals import Numerals, is_number
from pilefem.io.records.record import Line

_JOINED = re.compile(r"(?<=[\d.])(?=-[\d.])")  # Fortran leaves no space before a minus sign
_NOT_PLAIN = re.compile(r"[^-+.\deE ]")
_TWO_INTEGERS = re.compile(r"(\d+),-?\d+")


def starts_samples(line: str) -> bool:
    """Whether a line holds numbers and nothing else."""
    cells = re.split(r'[\s,;|"]+', _JOINED.sub(" ", line))
    return any(cells) and all(is_number(cell) for cell in cells if cell)


def first_sample(lines: list[Line], start: int = 0) -> int:
    """The position of the first line of numbers from `start` on, or of the end."""
    return next((i for i in range(start, len(lines)) if starts_samples(lines[i][1])), len(lines))


def read_samples(lines: list[Line]) -> tuple[Array, Array]:
    """All the numbers in order, and how many stand on each line."""
    rows = _cells([text for _, text in lines])
    cells = [cell for row in rows for cell in row]
    widths = np.array([len(row) for row in rows], dtype=int)
    _check_last(cells, lines)
    if not _NOT_PLAIN.search(" ".join(cells)):
        with suppress(ValueError):  # the slow way below finds the line
            if np.abs(quick := np.array(cells, dtype=float)).max(initial=0) <= 1e30:
                return quick, widths
    numerals, values = Numerals(cells), []
    for (number, _), row in zip(lines, rows, strict=True):
        try:
            values += [numerals.read(cell) for cell in row]
        except InputError as error:
            raise error.within(f"line {number}") from None
    return np.array(values), widths


def as_columns(values: Array, widths: Array, lines: list[Line], count: int) -> Array:
    """The samples as `count` columns."""
    for place in np.flatnonzero(widths != count)[:1]:
        raise InputError(
            f"has {widths[place]} values where {count} are expected; complete or remove it",
            f"line {lines[place][0]}",
        )
    return values.reshape(-1, count).T


def is_ramp(column: Array) -> bool:
    """Whether values rise by equal steps, as times and counters do and no record does."""
    steps = np.diff(column)
    return len(steps) > 3 and bool((np.abs(steps - steps.mean()) < 0.4 * steps.mean()).all())


def _cells(texts: list[str]) -> list[list[str]]:
    if any('"' in text for text in texts):  # a quoted comma is a decimal comma
        texts = [re.sub(r'"([^"]*)"', lambda m: m[1].replace(",", "."), text) for text in texts]
    marks = ";|," if _commas_separate(texts) else ";|"
    separator = re.compile(rf" *[\t{marks}] *| +")
    return [separator.split(_JOINED.sub(" ", text).rstrip(f" \t{marks}")) for text in texts]


def _commas_separate(texts: list[str]) -> bool:
    """Whether commas stand between numbers rather than inside them."""
    block = "\n".join(texts)
    if ";" in block or re.search(r"\d[ \t]+[-+]?\d", block):
        return False
    pairs = [_TWO_INTEGERS.fullmatch(text) for text in texts]
    if all(pairs):  # "3,25" is a time and a value only if such times increase
        return all(a < b for a, b in pairwise(float(pair[1]) for pair in pairs if pair))
    return bool(re.search(r"\.|,[^,\n]*,|,\s*-|, ", block))


def _check_last(cells: list[str], lines: list[Line]) -> None:
    """A file cut inside its last number keeps its count: 0.49E-04 would read as 0.49."""
    shapes = [len(re.sub(r"^[-+]?\d*", "", cell)) for cell in cells[-20:]]
    uniform = len(set(shapes[:-1])) == 1 and all("e" in cell.lower() for cell in cells[-20:-1])
    if len(shapes) == 20 and uniform and shapes[-1] < shapes[0] and cells[-1].strip("-+0."):
        raise InputError(
            f"the last value '{cells[-1]}' is cut short; fetch the record again",
            f"line {lines[-1][0]}",
        )
