"""Runs the loop: the static state, a consistent start, then the history."""

from collections.abc import Sequence

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError, InputError
from pilefem._core.progress import progress
from pilefem.solvers.transient import step as parts
from pilefem.solvers.transient.data import Drive, Record, Scheme, Work, empty_state
from pilefem.solvers.transient.equations import Equations
from pilefem.solvers.transient.factors import refactor, substitute
from pilefem.solvers.transient.loop import MOST_CUTS, Problem, march, note
from pilefem.solvers.transient.own_code import OwnCode

_SHORTEST = 1e-6  # s; in less, stiffness would be lost to rounding beside the mass
_STATIC_STEPS = 4
_STATIC = Scheme(0.0, 1.0, 0.0, 0.0)
_WORK_PER_CALL = 2e6  # unknowns times steps, between reports of progress


class Integration:
    """One run. Afterwards `cuts` counts the halved steps and `frames` has the stops' motion."""

    def __init__(self, equations: Equations, record: Record, scheme: Scheme) -> None:
        self.equations, self.scheme, self.cuts = equations, scheme, 0
        sizes = equations.size, equations.nonlinear, len(record.watch.starts) - 1
        work = Work(np.zeros(equations.size), np.zeros(equations.size), np.zeros(1))
        states = empty_state(*sizes), empty_state(*sizes)
        self.problem = Problem(
            equations.matrices, equations.points, equations.factors, *states, work, record
        )
        self.own = OwnCode(equations, self.problem)
        self.frames: list[Array] = []
        self.static_energy = 0.0
        self._require_stable()

    def settle(self, load: Array, supports: Array) -> None:
        """Apply a load and support displacements statically."""
        if not (load.any() or supports.any()):
            return
        self._factor((1, 0, 0), "carry the static loads")
        ramp = np.linspace(0, 1, _STATIC_STEPS + 1)[:, None]
        moves = np.zeros((len(ramp), 3, len(supports)))
        moves[:, 0] = ramp * supports
        index, part = self._march(Drive(load[None].copy(), ramp, moves), _STATIC, 0, _STATIC_STEPS)
        if index < _STATIC_STEPS:
            raise AnalysisError(
                f"the model fails under {(index + part) / _STATIC_STEPS:.1%} of its static loads, "
                "before the history starts; reduce them or raise its limits"
            )

    def start(self, drive: Drive) -> None:
        """Meet the loads of t = 0 with the accelerations that they cause.

        What has no mass follows at once: through its velocity if it is damped, or else through
        its displacement. Solves with M + ε·C + ε²·K find these limits for any singular M.
        """
        matrices, points, _, now, last, _, record = self.problem
        size, small = self.equations.unknowns, max(1e-3 * self.scheme.time_step, _SHORTEST)
        self._factor((small**2, small, 1), "move")
        before = now.load - now.internal - now.viscous - now.inertial
        parts.impose(matrices, now, drive, 0, 0.0)
        self._follow_tangents()
        unbalanced = now.load - now.internal - now.viscous - now.inertial - before
        if unbalanced[:size].any():
            damping = self.equations.matrix(matrices.stiffness._replace(values=matrices.damping))
            mass = self.equations.mass
            jump = self._solved(unbalanced)
            speed = self._solved(mass @ jump + small * (damping @ jump))
            rate = self._solved(mass @ speed)
            velocity = small * (speed - rate)
            creep = velocity - self._solved(mass @ velocity + small * (damping @ velocity))
            now.displacement[:] += small**2 * (jump - speed)
            now.velocity[:] += velocity
            now.acceleration[:] += rate - creep / small
            self._follow_tangents()
        parts.find_forces(matrices, points, now)
        self.own.commit()
        self.static_energy, now.energy[:] = abs(now.energy[3]), 0.0
        last.values[:] = now.values
        note(record, now, 0)

    def run(self, drive: Drive, stops: Sequence[int]) -> None:
        """Integrate over the whole drive, and keep the displacement at each of `stops`."""
        steps, done = len(drive.factors) - 1, 0
        stride = 100 if self.own else int(_WORK_PER_CALL / len(self.problem.factors.mass)) + 1
        wanted = set(stops)
        with progress("Time steps", steps) as report:
            for end in sorted({*wanted, *range(stride, steps, stride), steps}):
                done, part = self._march(drive, self.scheme, done, end)
                if done < end:
                    raise AnalysisError(self._failure((done + part) * self.scheme.time_step))
                if end in wanted:
                    self.frames.append(self.problem.now.displacement.copy())
                report(done)

    def _march(self, drive: Drive, scheme: Scheme, first: int, end: int) -> tuple[int, float]:
        loop = getattr(march, "py_func", march) if self.own else march
        with np.errstate(all="ignore"):
            index, part, cuts = loop(self.problem, drive, scheme, first, end, self.own or None)
        self.cuts += cuts
        return index, part

    def _follow_tangents(self) -> None:
        parts.follow_tangents(self.problem.points, self.problem.now)
        self.own.follow_tangents()

    def _factor(self, weights: tuple[float, float, float], aim: str) -> None:
        factors = self.problem.factors
        factors.weights[:], factors.stale[:] = weights, True
        if (row := refactor(factors)) >= 0:
            where = self.equations.system.describe(self.equations.order[row])
            raise InputError(
                f"the model is a mechanism and cannot {aim}: nothing resists {where}; "
                "add a support or an element"
            )

    def _solved(self, vector: Array) -> Array:
        solution = vector.copy()
        substitute(self.problem.factors, solution)
        solution[self.equations.unknowns :] = 0
        return solution

    def _require_stable(self) -> None:
        """Newmark's method is stable if M + (γ − ½)·Δt·C + (β − γ/2)·Δt²·K is positive definite."""
        step, beta, gamma, _ = self.scheme
        if 2 * beta >= gamma - 1e-12:
            return
        factors = self.problem.factors
        factors.weights[:] = (beta - gamma / 2) * step**2, (gamma - 0.5) * step, 1
        if refactor(factors) >= 0 or (factors.inverse_pivots < 0).any():
            raise InputError(
                f"with beta = {beta:g} and gamma = {gamma:g}, a step of {step:g} s is unstable for "
                "this model; shorten time_step and give every degree of freedom a mass, or use "
                "beta of at least gamma / 2"
            )

    def _failure(self, time: float) -> str:
        return (
            f"no equilibrium was found at t = {time:.6g} s, even with the step cut to "
            f"1/{2**MOST_CUTS}; the model may have collapsed there, or a law or element has a "
            "wrong tangent"
        )
