"""Newton's method for one step of a load path."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError
from pilefem.solvers.nonlinear.equations import Equations, History, Residual, Tangent, Unknowns

_TOLERANCE = 1e-7
_ROUGH = 1e-3  # good enough to see which gaps are open
_FACTORISATIONS = 30
_PATIENCE = 6  # factorisations in a row that may bring no progress
_BACKTRACKS = 8
_RUNAWAY = 1000  # times the predicted movement: the step is heading for a mechanism
_TRACES = (1e-6, 1e-4, 1e-2)


class Loading(NamedTuple):
    """The load is `base` + factor × `pattern`.

    With a `control`, the factor is unknown and control·displacement stays as predicted.
    """

    base: Array
    pattern: Array
    control: Array | None = None


class Step:
    """Corrects a prediction that already satisfies compatibility and the control."""

    def __init__(
        self,
        equations: Equations,
        loading: Loading,
        start: Unknowns,
        history: History,
        scale: float,
    ) -> None:
        self._equations, self._loading, self._start = equations, loading, start
        self.history, self._scale = history, scale
        self._predicted = np.inf
        self._tangent: Tangent | None = None
        self._unit: Unknowns | None = None
        self._traces: tuple[float, ...] = _TRACES

    def solve(self, guess: Unknowns) -> tuple[Unknowns, Residual] | None:
        """The converged unknowns, or None.

        A point whose gap opens loses its friction at once. Newton's method cannot follow that
        jump, so it is applied between solutions, until no more points open.
        """
        tolerance, self._predicted = _ROUGH, self._moved(guess) or np.inf
        while found := self._iterate(guess, tolerance):
            guess, residual = found
            held = self.history.released
            released = [
                old | (new.gap > 0) for old, new in zip(held, residual.responses, strict=True)
            ]
            if any((new != old).any() for new, old in zip(released, held, strict=True)):
                self.history, tolerance = self.history._replace(released=released), _ROUGH
            elif tolerance == _TOLERANCE:
                return found
            else:
                tolerance = _TOLERANCE
        return None

    def _moved(self, at: Unknowns) -> float:
        return float(np.abs(at.displacement - self._start.displacement).max())

    def _residual(self, at: Unknowns) -> Residual:
        load = self._loading.base + at.factor * self._loading.pattern
        return self._equations.residual(at, load, self.history)

    def _iterate(self, at: Unknowns, tolerance: float) -> tuple[Unknowns, Residual] | None:
        residual = self._residual(at)
        goal, sizes = tolerance * max(self._scale, residual.scale), [residual.size]
        while not residual.size <= goal:
            # Old factors cost next to nothing, and often serve.
            if (change := self._change(residual)) is not None:
                trial = at.plus(change)
                if (tried := self._residual(trial)).size < 0.5 * residual.size:
                    at, residual = trial, tried
                    continue
            stuck = len(sizes) > _PATIENCE and min(sizes[-_PATIENCE:]) > 0.9 * min(
                sizes[:-_PATIENCE]
            )
            runaway = not self._moved(at) <= _RUNAWAY * self._predicted
            if stuck or runaway or len(sizes) > _FACTORISATIONS or np.isnan(residual.size):
                return None
            if (change := self._fresh_change(residual)) is None:
                return None
            at, residual = self._search(at, change, max(sizes[-3:]))
            sizes.append(residual.size)
        return at, residual

    def _fresh_change(self, residual: Residual) -> Unknowns | None:
        """Factorise anew, with more stiffness left in the tangent if it is too near singular."""
        while self._traces:
            self._tangent = self._unit = None
            with suppress(AnalysisError, np.linalg.LinAlgError):
                self._tangent = Tangent(self._equations, residual, self._traces[0])
            if (change := self._change(residual)) is not None:
                return change
            self._traces = self._traces[1:]
        return None

    def _change(self, residual: Residual) -> Unknowns | None:
        if self._tangent is None:
            return None
        try:
            change = self._tangent.solve(residual.unbalanced, residual.excess)
            if (control := self._loading.control) is None:
                return change
            self._unit = self._unit or unit_response(self._tangent, self._loading.pattern)
        except AnalysisError:
            return None
        drift, rate = control @ change.displacement, control @ self._unit.displacement
        return change.plus(self._unit, -drift / rate)

    def _search(self, at: Unknowns, change: Unknowns, allowed: float) -> tuple[Unknowns, Residual]:
        """Shorten the change until the residual is no worse than lately."""
        # Near a mechanism the change is enormous, while the residual stays bounded.
        reach = 10 * self._moved(at)
        length = min(1.0, reach / max(np.abs(change.displacement).max(), 1e-300)) or 1.0
        for _ in range(_BACKTRACKS):
            trial = at.plus(change, length)
            if (residual := self._residual(trial)).size < allowed:
                break
            length /= 2
        return trial, residual


def unit_response(tangent: Tangent, pattern: Array) -> Unknowns:
    """The change per unit of load factor."""
    change = tangent.solve(pattern)
    return Unknowns(change.displacement, change.forces, change.slips, 1.0)
