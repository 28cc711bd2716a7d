"""Nonlinear static analysis."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from pydantic import Field, StrictBool

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError, warn
from pilefem.model.model import Model
from pilefem.model.system import System
from pilefem.results.nonlinear import NonlinearStaticResult
from pilefem.solvers.base import Solver
from pilefem.solvers.nonlinear.equations import Equations
from pilefem.solvers.nonlinear.path import LoadPath
from pilefem.solvers.nonlinear.run import CapacityError, Run, check_stages, unless_stopped
from pilefem.solvers.nonlinear.soft_ground import Slices
from pilefem.solvers.nonlinear.stages import Stage

_GROUND_TOLERANCE = 0.01  # change of G in any slice
_GROUND_ITERATIONS = 25
_SOFTEST = 0.3  # G/G0 below which a slice is near failure, and poorly described by one modulus


class NonlinearStatic(Solver[NonlinearStaticResult]):
    """Static loading with the model's `Limits` and nonlinear elements.

    `stages` follow one another. Without them each load case is applied from rest, and where there
    are several, the result's `cases` holds them all. `strain_dependent` repeats the analysis until
    the ground's stiffness agrees with the layers' `curves`.

    A load beyond the capacity raises `CapacityError`, which holds the curve so far.
    """

    stages: tuple[Stage, ...] = Field(default=(), kw_only=False)
    strain_dependent: StrictBool = False

    def solve(self, model: Model) -> NonlinearStaticResult:
        """Analyse the model, leaving it unchanged."""
        return unless_stopped(super().solve(model))

    def _solve(self, model: Model) -> NonlinearStaticResult:
        try:
            return self._solve_cases(model.assemble())
        except CapacityError as error:
            # Returned rather than raised, so that it gets its inputs and warnings like any result.
            return replace(error.result, summary={"stopped": str(error), **error.result.summary})

    def _solve_cases(self, system: System) -> NonlinearStaticResult:
        check_stages(system, self.stages)
        equations = Equations(system)
        if not (equations.interfaces.count or equations.nonlinear or self.strain_dependent):
            warn("no limit or nonlinear element applies to this model, so its response is linear")
        if self.stages:
            if unused := system.loads.keys() - {stage.case for stage in self.stages}:
                warn(f"no stage applies the load cases {sorted(unused)}; they are left out")
            return self._analyse(equations, self.stages)
        results = {case: self._analyse(equations, [Stage(case)]) for case in system.loads}
        first = next(iter(results.values()))
        return replace(first, cases={**results}) if len(results) > 1 else first

    def _analyse(self, equations: Equations, stages: Sequence[Stage]) -> NonlinearStaticResult:
        system = equations.system
        slices = Slices(system) if self.strain_dependent else None
        run = _completed(equations, stages)
        if slices is None:
            return run.result()
        ratios, relaxation = np.ones(len(slices.depths) - 1), _Relaxation()
        for _ in range(_GROUND_ITERATIONS):
            strains = slices.strains(run.system, run.stage_sources)
            change = np.log(slices.ratios(strains) / ratios)
            if np.abs(change).max() < _GROUND_TOLERANCE:
                if ratios.min() < _SOFTEST or slices.beyond_curves(strains):
                    warn(
                        f"the ground strains by up to {strains.max():.2%} and G/G0 falls to "
                        f"{ratios.min():.2f}, beyond what equivalent-linear ground describes well"
                    )
                result = run.result()
                return replace(
                    result, tables=result.tables | {"ground_strain": slices.table(strains, ratios)}
                )
            ratios = np.minimum(ratios * np.exp(relaxation.step(change)), 1.0)
            softened = system.model.replace(ground=slices.ground(ratios)).assemble()
            run = _completed(Equations(softened), stages)
        raise AnalysisError(
            f"the ground's stiffness did not settle in {_GROUND_ITERATIONS} rounds, with G/G0 down "
            f"to {ratios.min():.2g}; the load is near what the curves allow, so lower it"
        )


def _completed(equations: Equations, stages: Sequence[Stage]) -> Run:
    run = Run(LoadPath(equations.system, equations), stages)
    if run.stalled:
        raise CapacityError(run.stalled, run.result())
    return run


class _Relaxation:
    """Aitken's acceleration of a fixed-point iteration, never beyond doubling a step."""

    def __init__(self) -> None:
        self._factor, self._last = 1.0, np.zeros(0)

    def step(self, change: Array) -> Array:
        if self._last.size and (difference := change - self._last).any():
            self._factor *= -float(self._last @ difference / (difference @ difference))
            self._factor = float(np.clip(self._factor, 0.5, 2.0)) if self._factor > 0 else 1.0
        self._last = change
        return self._factor * change
