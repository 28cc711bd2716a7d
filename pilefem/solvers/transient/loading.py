"""Gathers ground motion, load histories and static loads into what the loop reads."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, warn
from pilefem._core.memory import require_memory
from pilefem.model.system import System
from pilefem.solvers.transient.data import Drive
from pilefem.solvers.transient.equations import Equations
from pilefem.solvers.transient.excitation import LoadHistory, Shaking

_POORLY_SAMPLED, _MISSED = 0.1, 0.5  # shares of a history's range or impulse


class Loading:
    """Every load case has a factor over time, for its forces and its ground movement alike."""

    def __init__(
        self,
        system: System,
        shaking: Shaking,
        static: Sequence[str],
        histories: Sequence[LoadHistory],
        times: Array,
    ) -> None:
        self._system, self._shaking, self._times = system, shaking, times
        self._cases = [*static, *(each.case for each in histories)]
        self._static = np.arange(len(self._cases)) < len(static)
        require_memory(64.0 * len(times) * len(self._cases), "the loads", "use fewer steps")
        self._factors = np.ones((len(times), len(self._cases)))
        for column, each in enumerate(histories, len(static)):
            self._factors[:, column] = np.interp(times, each.times, each.factors)
            _require_resolved(each, times, self._factors[:, column])
        self._moving = np.flatnonzero([system.moves_ground(case) for case in self._cases])

    def supports(self) -> sparse.csr_array:
        """The map from the prescribed motions to the supported entries."""
        system = self._system
        if not len(self._moving):
            return self._shaking.supports
        moves = [partial(system.ground_movement, self._cases[index]) for index in self._moving]
        columns = np.column_stack([system.at_supports(each) for each in moves])
        return sparse.hstack([self._shaking.supports, sparse.csr_array(columns)], format="csr")

    def drive(self, equations: Equations, axis: int | None) -> Drive:
        rigid = np.arange(self._system.full_size) % 6 == axis
        full = [*(self._system.loads[case] for case in self._cases), -(equations.full_mass @ rigid)]
        patterns = np.ascontiguousarray(np.array(full) @ equations.expansion)
        if axis is not None and not (patterns[-1].any() or self._shaking.supports.nnz):
            raise InputError(
                f"the model has no mass that can move along {'xyz'[axis]}", "direction"
            )
        factors = np.column_stack([self._factors, self._shaking.reference[:, 2]])
        supports = self._shaking.relative
        if len(self._moving):
            moves = self._factors[:, self._moving]
            speeds = np.gradient(moves, self._times, axis=0)
            moves = np.stack([moves, speeds, np.gradient(speeds, self._times, axis=0)], axis=1)
            supports = np.concatenate([supports, moves], axis=2)
        return Drive(patterns, factors, np.ascontiguousarray(supports))

    def at_rest(self, drive: Drive) -> tuple[Array, Array]:
        """The load and the prescribed displacements from before the start."""
        still = np.zeros(self._shaking.supports.shape[1])
        return self._static @ drive.patterns[:-1], np.append(still, self._static[self._moving])


def _require_resolved(history: LoadHistory, times: Array, sampled: Array) -> None:
    """The loop sees a history only at the steps, so what lies between them would be lost."""
    fine = np.union1d(times, np.minimum(history.times, times[-1]))
    true, seen = np.interp(fine, history.times, history.factors), np.interp(fine, times, sampled)
    if not np.ptp(true):
        return
    errors = [1 - np.ptp(seen) / np.ptp(true)]
    for base in (0.0, true[0]):  # a pulse may ride on a steady load
        wanted, found = np.trapezoid(np.abs([true - base, seen - base]), fine)
        errors.append(abs(found - wanted) / max(found, wanted))
    if (error := max(errors)) > _POORLY_SAMPLED:
        problem = (
            f"a step of {times[1]:g} s misses the peak or the impulse of the load history "
            f"'{history.case}' by {error:.0%}; shorten time_step to resolve it"
        )
        if error > _MISSED:
            raise InputError(problem, "loads")
        warn(problem)
