"""Says what the loop keeps: envelopes of many values, and histories of a few."""

import numpy as np
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem._core.memory import require_memory
from pilefem.solvers.transient.compiled import INDEX, Rows
from pilefem.solvers.transient.data import Record, state_offsets
from pilefem.solvers.transient.equations import Equations, row_numbers


class Recorder:
    """Hands out *places* in the loop's buffer before the run, and their values after it."""

    record: Record

    def __init__(self, equations: Equations) -> None:
        self._sizes = equations.size, equations.nonlinear
        self.offsets = state_offsets(*self._sizes, 0)
        # The first watched value is a zero, shared by everything that cannot move.
        self._watched = [(np.zeros(1, int), np.zeros(0, int), np.zeros(0))]
        self._count = 1
        self._stored: list[tuple[str, Array]] = []

    def watch(self, rows: sparse.csr_array) -> Array:
        """Places of linear combinations of the values at places, which start with displacement."""
        lengths = np.diff(rows.indptr)
        places = np.full(len(lengths), self.offsets["watched"])
        direct = lengths == 1
        direct[direct] = rows.data[rows.indptr[:-1][direct]] == 1
        places[direct] = rows.indices[rows.indptr[:-1][direct]]
        new = (lengths > 0) & ~direct
        places[new] += self._count + np.arange(new.sum())
        entries = new[row_numbers(rows.indptr)]
        self._watched.append((lengths[new], rows.indices[entries], rows.data[entries]))
        self._count += int(new.sum())
        return places

    def store(self, entries: Array, view: str = "displacement") -> slice:
        """Keep the history of some places, or of entries of a view. Returns their columns."""
        first = sum(len(earlier) for _, earlier in self._stored)
        self._stored.append((view, entries))
        return slice(first, first + len(entries))

    def close(self, steps: int) -> Record:
        offsets = state_offsets(*self._sizes, self._count)
        stored = np.concatenate([offsets[view] + entries for view, entries in self._stored])
        require_memory(
            40.0 * steps * len(stored), "the histories", 'set store = "histories" or "peaks"'
        )
        lengths, columns, values = (np.concatenate(x) for x in zip(*self._watched, strict=True))
        watch = Rows(np.r_[0, np.cumsum(lengths)].astype(INDEX), columns.astype(INDEX), values)
        low = np.full(offsets["velocity"], np.inf)
        self.record = Record(watch, stored.astype(INDEX), np.zeros((steps, len(stored))), low, -low)
        return self.record

    def envelope(self, places: Array) -> tuple[Array, Array]:
        return self.record.low[places], self.record.high[places]

    def peak(self, places: Array) -> Array:
        return np.maximum(-self.record.low[places], self.record.high[places])

    def history(self, columns: slice) -> Array:
        return self.record.history[:, columns]
