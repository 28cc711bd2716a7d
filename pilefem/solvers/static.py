"""Linear static analysis."""

from dataclasses import replace
from functools import partial

import numpy as np

from pilefem._core.errors import AnalysisError, InputError, warn
from pilefem.elements.contact import ContactElement
from pilefem.model.model import Model
from pilefem.model.system import System
from pilefem.results.recovery import static_result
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
        fields = [
            partial(system.ground_movement, case) if system.moves_ground(case) else None
            for case in system.loads
        ]
        forces = np.column_stack(list(system.loads.values()))
        displacements, contacts = LinearProblem(system).solve(forces, fields)
        results = {
            case: _balanced(static_result(system, case, displacement, contact))
            for case, displacement, contact in zip(
                system.loads, displacements.T, contacts.T, strict=True
            )
        }
        first = next(iter(results.values()))
        return replace(first, cases=results) if len(results) > 1 else first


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


def _balanced(result: StaticResult) -> StaticResult:
    if not result.equilibrium_error < _WORST_IMBALANCE:
        raise AnalysisError(
            f"equilibrium is out by {result.equilibrium_error:.1e} of the load; the model is close "
            "to a mechanism, or one stiffness is extreme (use a rigid raft or link instead)"
        )
    return result
