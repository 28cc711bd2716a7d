"""Linear static analysis."""

from dataclasses import replace
from functools import partial

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError, InputError, warn
from pilefem.elements.contact import ContactElement
from pilefem.model.model import Model
from pilefem.model.system import System
from pilefem.results.recovery import static_result
from pilefem.results.recovery.lateral import with_lateral_results
from pilefem.results.recovery.solution import Solution
from pilefem.results.static import StaticResult
from pilefem.solvers.base import Solver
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
        _warn_if_smooth_contact_matters(system)
        fields = [
            partial(system.ground_movement, case) if system.moves_ground(case) else None
            for case in system.loads
        ]
        forces = np.column_stack(list(system.loads.values()))
        problem = LinearProblem(system)
        states = zip(system.loads, *(each.T for each in problem.solve(forces, fields)), strict=True)
        results = {case: _recover(problem, case, *state) for case, *state in states}
        first = next(iter(results.values()))
        return replace(first, cases=dict(results)) if len(results) > 1 else first


def warn_if_nonlinear(system: System) -> None:
    """Say so when a linear analysis leaves out strength that the user gave."""
    contacts = [each for each in system.elements if isinstance(each, ContactElement)]
    layers = system.ground.layers if system.ground and contacts else ()
    if (
        any(each.nonlinear for each in system.elements)
        or any(any(each.limits) for each in contacts)
        or any(layer.limits for layer in layers)
    ):
        warn(
            "this analysis is linear: it uses initial stiffness and ignores all limits of strength"
        )


def _warn_if_smooth_contact_matters(system: System) -> None:
    """Undrained soil squeezes out from under a smooth raft when stiff ground lies close below."""
    slab, ground = system.slab, system.ground
    bears = system.choices.get("raft_contact") and system.piles is None
    if not (bears and slab and ground and system.vertical and system.model.interaction == "auto"):
        return
    top, depth = ground.soil_at(0.01), np.sqrt(slab.outline.area) / 2
    stiff_below = ground.soil_at(depth).shear_modulus > 5 * top.shear_modulus
    if top.poisson > 0.4 and (stiff_below or depth > ground.interfaces[-1]):
        warn(
            "a smooth raft on a thin, nearly incompressible layer settles much more than a rough "
            'one; set interaction = "full" for a rough raft'
        )


def _recover(
    problem: LinearProblem, case: str, displacement: Array, contact: Array
) -> StaticResult:
    system = problem.system
    result = static_result(system, case, displacement, contact)
    if not result.equilibrium_error < _WORST_IMBALANCE:
        raise AnalysisError(
            f"equilibrium is out by {result.equilibrium_error:.1e} of the load; the model is close "
            "to a mechanism, or one stiffness is extreme (use a rigid raft or link instead)"
        )
    solution = Solution(system, displacement, contact, system.loads[case])
    return with_lateral_results(result, solution, {case: 1.0}, lambda load: problem.solve(load)[0])
