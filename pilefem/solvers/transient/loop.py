"""The time loop. One function serves compiled and, with users' own code in it, from Python."""

from typing import Any, NamedTuple

from pilefem._core.arrays import Array
from pilefem.solvers.transient import step as parts
from pilefem.solvers.transient.compiled import compiled, row_times
from pilefem.solvers.transient.data import Drive, Matrices, Points, Record, Scheme, State, Work
from pilefem.solvers.transient.factors import Factors, refactor

TOLERANCE = 1e-10  # of the largest residual that any step has started with
MOST_CUTS = 10
_MOST_ITERATIONS = 30
_CARELESS_ITERATIONS = 4


class Problem(NamedTuple):
    matrices: Matrices
    points: Points
    factors: Factors
    now: State
    last: State
    work: Work
    record: Record


@compiled
def march(
    problem: Problem, drive: Drive, scheme: Scheme, first: int, end: int, own: Any
) -> tuple[int, float, int]:
    """Go from step `first` to step `end`, halving any step that does not converge.

    `own` is None, or the `OwnCode` that responds for users' elements and laws. Returns the
    last whole step reached, the part of the next one that converged, and the number of cuts.
    """
    matrices, points, factors, now, last, work, record = problem
    unknowns, cuts = len(factors.scratch), 0
    for index in range(first, end):
        done, share = 0.0, 1.0
        while done < 1:
            _weigh(factors, scheme, share * scheme.time_step)
            parts.predict(matrices, now, scheme, share * scheme.time_step, unknowns)
            parts.impose(matrices, now, drive, index, done + share)
            parts.follow_tangents(points, now)
            if own is not None:
                own.follow_tangents()
            parts.first_residual(now, last, work, scheme.alpha)
            scale = max(work.scale[0], _squared(work.residual, unknowns))
            converged = False
            for iteration in range(_MOST_ITERATIONS):
                if refactor(factors) >= 0:
                    break
                parts.correct(factors, now, work, scheme.time_step > 0)
                parts.try_laws(points, now)
                if own is not None:
                    own.respond(iteration >= _CARELESS_ITERATIONS)
                parts.accept_laws(points, factors, now, work, iteration >= _CARELESS_ITERATIONS)
                converged = _squared(work.residual, unknowns) <= TOLERANCE**2 * scale < 1e200
                if converged:
                    break
            if converged:
                parts.find_forces(matrices, points, now)
                if own is not None:
                    own.commit()
                parts.count_energy(now, last, unknowns)
                _copy(now.values, last.values)
                points.converged[0], work.scale[0] = 1 - points.converged[0], scale
                done += share
                if done % (2 * share) == 0:
                    share *= 2
            else:
                _copy(last.values, now.values)
                parts.restore_tangents(points, factors)
                if own is not None:
                    own.restore()
                share, cuts = share / 2, cuts + 1
                if share < 0.5**MOST_CUTS:
                    return index, done, cuts
        if scheme.time_step > 0:
            note(record, now, index + 1)
    return end, 0.0, cuts


@compiled
def note(record: Record, now: State, index: int) -> None:
    """Widen the envelopes and store this step's histories."""
    for i in range(len(now.watched)):
        now.watched[i] = row_times(record.watch, i, now.values)
    for i in range(len(record.low)):
        value, low, high = now.values[i], record.low[i], record.high[i]
        record.low[i] = value if value < low else low
        record.high[i] = value if value > high else high
    for i in range(len(record.stored)):
        record.history[index, i] = now.values[record.stored[i]]


@compiled
def _weigh(factors: Factors, scheme: Scheme, step: float) -> None:
    stiffness = scheme.beta * step**2 if step else 1.0
    damping, mass = scheme.gamma * step, 1 / (1 + scheme.alpha) if step else 0.0
    weights = factors.weights
    if weights[0] != stiffness or weights[1] != damping or weights[2] != mass:
        weights[0], weights[1], weights[2] = stiffness, damping, mass
        factors.stale[:] = True


@compiled
def _squared(vector: Array, count: int) -> float:
    total = 0.0
    for i in range(count):
        total += vector[i] ** 2
    return total


@compiled
def _copy(source: Array, target: Array) -> None:
    for i in range(len(source)):
        target[i] = source[i]
