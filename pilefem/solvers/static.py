"""Linear static analysis."""

from dataclasses import replace

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError, InputError
from pilefem.model.model import Model
from pilefem.results.recovery import static_result
from pilefem.results.recovery.lateral import with_lateral_results
from pilefem.results.recovery.solution import Solution
from pilefem.results.static import StaticResult
from pilefem.solvers.base import Solver
from pilefem.solvers.cautions import (
    warn_if_far,
    warn_if_head_fixity_matters,
    warn_if_nonlinear,
    warn_if_smooth_contact_matters,
)
from pilefem.solvers.linear.problem import LinearProblem

_WORST_IMBALANCE = 1e-6


class Static(Solver[StaticResult]):
    """Linear elastic response, with every load case on one factorisation.

    The result is that of the first case; where there are several, `cases` holds them all.
    """

    def _solve(self, model: Model) -> StaticResult:
        system = model.assemble()
        if not system.loads:
            raise InputError("a static analysis needs at least one; add a load", "loads")
        warn_if_nonlinear(system)
        warn_if_smooth_contact_matters(system)
        fields = [system.movement_of(case) for case in system.loads]
        forces = np.column_stack(list(system.loads.values()))
        problem = LinearProblem(system)
        states = zip(system.loads, *(each.T for each in problem.solve(forces, fields)), strict=True)
        results = {case: _recover(problem, case, *state) for case, *state in states}
        first = next(iter(results.values()))
        return replace(first, cases=dict(results)) if len(results) > 1 else first


def _recover(
    problem: LinearProblem, case: str, displacement: Array, contact: Array
) -> StaticResult:
    system = problem.system
    solution = Solution(system, displacement, contact, system.loads[case])
    result = static_result(solution, case)
    if not result.equilibrium_error < _WORST_IMBALANCE:
        raise AnalysisError(
            f"equilibrium is out by {result.equilibrium_error:.1e} of the load; the model is close "
            "to a mechanism, or one stiffness is extreme (use a rigid raft or link instead)"
        )
    warn_if_far(system, result)
    warn_if_head_fixity_matters(system, displacement, system.loads[case])
    return with_lateral_results(result, solution, {case: 1.0}, lambda load: problem.solve(load)[0])
