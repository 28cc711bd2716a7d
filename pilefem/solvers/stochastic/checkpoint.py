"""Finished samples on disk, as lines of JSON that are only ever appended.

The first line is the header: `format`, `version`, the `fingerprint` of the case, and the
`responses` with their values `at_mean`. Each later line is [checksum, [sample, signature,
responses, cause, warning]]. A line that a kill or a full disk cut short fails its checksum, and
its sample is solved again.
"""

import json
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError, InputError
from pilefem.solvers.stochastic.job import Outcome

_FORMAT, _VERSION = "pilefem checkpoint", 1
_OPENING = json.dumps({"format": _FORMAT})[:-1].encode()
_LONGEST_HEADER = 10_000_000


def signature(scores: Array) -> int:
    """Ties a stored outcome to the random numbers that it came from."""
    return zlib.crc32(scores.astype("<f4").tobytes())


def discard(path: Path) -> None:
    """Delete a checkpoint, but no other file that has its name."""
    if path.is_file():
        with path.open("rb") as file:
            opening = file.read(len(_OPENING))
        if opening == _OPENING:
            path.unlink()


class Checkpoint:
    """The checkpoint file of one case. Without a path it keeps nothing."""

    def __init__(self, path: Path | None, fingerprint: str) -> None:
        self._path, self._fingerprint = path, fingerprint
        self._header: dict[str, Any] | None = None
        self._stored: dict[tuple[int, int], Outcome] = {}
        self._unwritten = ""
        try:
            if path is not None and path.exists():
                self._read(path)
        except OSError as error:
            raise InputError(f"cannot be read ({error.strerror})", file=str(path)) from None

    def begin(self, responses: Sequence[str], at_mean: Sequence[float] | None) -> None:
        """Start the file, or check that the mean inputs still give what they gave.

        This catches what a fingerprint cannot see, such as a data file that user code reads.
        """
        if self._header is None:
            header = {"format": _FORMAT, "version": _VERSION, "fingerprint": self._fingerprint}
            self._write(json.dumps({**header, "responses": responses, "at_mean": at_mean}), "wb")
        elif self._header.get("responses") != list(responses) or not _agree(
            self._header.get("at_mean"), at_mean
        ):
            raise self._foreign()

    def take(self, sample: int, signed: int) -> Outcome | None:
        """The stored outcome of a sample, if it had these very random numbers."""
        return self._stored.pop((sample, signed), None)

    def add(self, outcomes: Sequence[tuple[int, Outcome]]) -> None:
        """Append outcomes, each with its signature."""
        if self._path is not None:
            bodies = [json.dumps([each.sample, signed, *each[1:]]) for signed, each in outcomes]
            lines = [f"[{zlib.crc32(body.encode())}, {body}]" for body in bodies]
            self._write("\n".join(lines), "ab")

    def _write(self, text: str, mode: str) -> None:
        if self._path is None:
            return
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with self._path.open(mode) as file:
                file.write(f"{self._unwritten}{text}\n".encode())
        except OSError as error:
            problem = f"cannot be written ({error.strerror})"
            if mode == "wb":
                raise InputError(problem, file=str(self._path)) from None
            raise AnalysisError(
                f"{self._path} {problem}; the samples in it are safe, so make room and run again"
            ) from None
        self._unwritten = ""

    def _read(self, path: Path) -> None:
        with path.open("rb") as file:
            first = file.readline(_LONGEST_HEADER)
            if not first.endswith(b"\n") and _OPENING.startswith(first[: len(_OPENING)]):
                return  # cut short before any sample was stored
            self._header = self._checked_header(first)
            line = first
            for line in file:
                if entry := _entry(line, len(self._header["responses"])):
                    self._stored[entry[1].sample, entry[0]] = entry[1]
            self._unwritten = "" if line.endswith(b"\n") else "\n"

    def _checked_header(self, line: bytes) -> dict[str, Any]:
        try:
            header = dict(json.loads(line)) if line.startswith(_OPENING) else {}
        except (ValueError, RecursionError):
            header = {}
        if header and header.get("version") != _VERSION:
            raise InputError(
                f"has checkpoint version {header.get('version')!r}, and this pilefem reads "
                f"{_VERSION}; upgrade pilefem, or delete the file to start afresh",
                file=str(self._path),
            )
        if not isinstance(header.get("responses"), list):
            problem = "is not a pilefem checkpoint; move it away, or write somewhere else"
            raise InputError(problem, file=str(self._path))
        if header.get("fingerprint") != self._fingerprint:
            raise self._foreign()
        return header

    def _foreign(self) -> InputError:
        return InputError(
            "is the checkpoint of a different case (model, solver, variables, responses, seed or "
            "pilefem version); to start afresh, delete it or use pilefem run --restart",
            file=str(self._path),
        )


def _entry(line: bytes, width: int) -> tuple[int, Outcome] | None:
    checksum, _, body = line.rstrip()[1:-1].partition(b", ")
    if checksum != str(zlib.crc32(body)).encode():
        return None
    try:
        sample, signed, values, cause, warning = json.loads(body)
        outcome = Outcome(int(sample), tuple(map(float, values)), str(cause), str(warning))
        return (int(signed), outcome) if len(values) == (0 if cause else width) else None
    except (ValueError, TypeError):
        return None


def _agree(stored: Any, found: Sequence[float] | None) -> bool:
    if stored is None or found is None:
        return stored is None and found is None
    try:
        return bool(np.allclose(stored, found, rtol=1e-7, atol=1e-12))
    except (ValueError, TypeError):
        return False
