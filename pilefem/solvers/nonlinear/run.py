"""Takes one assembled system through a list of stages."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError, InputError, suggestion, warn
from pilefem._core.progress import progress
from pilefem._core.quantity import Quantity
from pilefem.elements.beam import block_rotation
from pilefem.elements.contact import ContactElement
from pilefem.elements.ground_springs import GroundSpring
from pilefem.model.excavation import ExcavatedFlexibility
from pilefem.model.system import System
from pilefem.results.nonlinear import NonlinearStaticResult
from pilefem.results.recovery import static_result
from pilefem.results.recovery.interfaces import with_interface_results
from pilefem.results.recovery.lateral import with_lateral_results
from pilefem.results.recovery.solution import Solution
from pilefem.solvers.base import AnyResult
from pilefem.solvers.cautions import warn_if_head_fixity_matters
from pilefem.solvers.nonlinear.curve import Curve, load_size
from pilefem.solvers.nonlinear.path import LoadPath, Point, Stalled
from pilefem.solvers.nonlinear.stages import Stage


class CapacityError(AnalysisError):
    """The load exceeds what the model can carry.

    The solver's `result` holds the last state of equilibrium, and the curve up to it.
    """

    def __init__(self, message: str, result: Any) -> None:
        super().__init__(message, result)
        self.result = result

    def __str__(self) -> str:
        return str(self.args[0])


def unless_stopped(result: AnyResult) -> AnyResult:
    """Raise for a result that ended early, now that it has its inputs and warnings."""
    if "stopped" in result.summary:
        raise CapacityError(result.summary["stopped"], result)
    return result


class Run:
    """`stalled` says why the stages ended early, and is empty if they did not."""

    def __init__(self, path: LoadPath, stages: Sequence[Stage]) -> None:
        self._path, self.system, self._stages = path, path.system, stages
        self._factors = dict.fromkeys((stage.case for stage in stages), 0.0)
        self._curve = Curve(self.system, [stage.case for stage in stages])
        self._greatest, self.stalled = 0.0, ""
        self.stage_sources: list[Array] = []
        """The forces in the ground at the end of each stage."""
        with progress("Loading", len(stages)) as report:
            for number, stage in enumerate(stages):
                for count, _ in enumerate(self._follow(number, stage), 1):
                    report(number + min(count / stage.steps, 1))
                self.stage_sources.append(self._sources())
                if self.stalled:
                    break

    def _follow(self, number: int, stage: Stage) -> Iterator[None]:
        path, case, start = self._path, stage.case, self._factors[stage.case]
        load, change = self.system.loads[case], 1.0
        points: Iterator[Point]
        if stage.displacement is None:
            change = (1.0 if stage.factor is None else stage.factor) - start
            field = (
                partial(self._movement, case, change) if self.system.moves_ground(case) else None
            )
            points = path.load(change * load, stage.steps, field)
        else:
            points = path.push(load, load / load_size(load)[0], stage.displacement, stage.steps)
        if not number:
            self._curve.add(number, case, start, self._solution())
        try:
            for point in points:
                factor = start + change * point.factor
                # What rounding leaves of a removed load would be shared out as if it were real.
                self._factors[case] = factor if abs(factor) > 1e-9 * abs(start) else 0.0
                self._greatest = max(self._greatest, float(np.abs(point.load).sum()))
                self._curve.add(number, case, self._factors[case], self._solution())
                yield
        except Stalled:
            self.stalled = self._explanation(number, stage)

    def _movement(self, case: str, factor: float, points: Array) -> Array:
        return factor * self.system.ground_movement(case, points)

    def _explanation(self, number: int, stage: Stage) -> str:
        factor, (size, turns) = self._factors[stage.case], load_size(self.system.loads[stage.case])
        mend = "more steps or a smaller displacement"
        if stage.displacement is None:
            mend = "a lower load, or a stage with a displacement to follow the failure"
        where = f"in stages[{number}], " if len(self._stages) > 1 else ""
        return (
            f"{where}there is no equilibrium beyond {factor:.4g} times load case "
            f"'{stage.case}' ({factor * size:,.0f} {'kN·m' if turns else 'kN'}), which is the "
            f"capacity unless the solver has stalled; give {mend}"
        )

    def _solution(self) -> Solution:
        system, point, interfaces = self.system, self._path.point, self._path.equations.interfaces
        states = {
            id(element): state
            for element, state in zip(system.elements, point.states, strict=True)
            if element.nonlinear
        }
        relief, nodal = interfaces.rates * (interfaces.gather @ point.slips).reshape(-1, 6), {}
        for spring in (each for each in interfaces.elements if isinstance(each, GroundSpring)):
            points, moved = system.points[spring.nodes], point.displacement[system.indices(spring)]
            stretch = block_rotation(spring.axes(points), 2) @ spring.motion(points)
            lost = np.einsum("emi,em->ei", stretch, relief[interfaces.patches[id(spring)]])
            nodal[id(spring)] = np.einsum("eij,ej->ei", spring.stiffness(points), moved) - lost
        applied = np.sum([factor * system.loads[case] for case, factor in self._factors.items()], 0)
        return Solution(
            system,
            point.displacement,
            point.boundary_forces,
            applied,
            states,
            nodal,
            self._greatest,
        )

    def _sources(self) -> Array:
        """The forces that move unexcavated ground as the foundation moves the real one."""
        operator, forces = self._path.equations.flexibility, self._path.point.boundary_forces
        if not isinstance(operator, ExcavatedFlexibility):
            return forces
        assert self.system.boundary is not None
        free = np.zeros(len(forces))
        for case, factor in self._factors.items():
            if self.system.moves_ground(case):
                free += self.system.boundary.sample(partial(self._movement, case, factor))
        return operator.sources(forces) + operator.inner_forces(free)

    def result(self) -> NonlinearStaticResult:
        path, solution, curve = self._path, self._solution(), self._curve.table
        _warn_of_tension(solution)
        warn_if_head_fixity_matters(self.system, solution.displacement, solution.applied)
        found = static_result(solution, self._stages[0].case)
        found = with_lateral_results(
            found, solution, self._factors, lambda load: path.elastic.solve(load).displacement
        )
        found = with_interface_results(
            found, self.system, path.equations.interfaces, path.point.responses
        )
        if "patch_forces" in found.arrays:
            found.arrays["patch_forces"] = Quantity(self.stage_sources[-1], "kN, kN·m")
        found = replace(
            found,
            analysis="nonlinear-static",
            summary={"load_factors": dict(self._factors), **found.summary, "steps": len(curve) - 1},
            tables={"curve": curve, **found.tables},
            charts=(*self._curve.charts, *found.charts),
            choices={**found.choices, "load_case": ", ".join(self._factors)},
        )
        return NonlinearStaticResult(**vars(found))


def _warn_of_tension(solution: Solution) -> None:
    """Say so when a base pulls on the ground and nobody has decided whether it may."""
    system = solution.system
    holders = (*system.model.components, *(system.ground.layers if system.ground else ()))
    given = [limits for each in holders if (limits := getattr(each, "limits", None))]
    if not given or any(limits.lift_off is not None for limits in given):
        return
    pressures = [
        -solution.on_ground(each)[:, 2]
        for each in system.elements
        if isinstance(each, ContactElement) and each.role in ("raft", "base")
    ]
    pulled = -sum(np.minimum(each, 0).sum() for each in pressures)
    if pulled > 0.01 * np.abs(solution.applied.reshape(-1, 6)[:, :3]).sum() > 0:
        warn(
            f"the raft or floor pulls on the ground with {pulled:,.0f} kN; apply the weight and "
            "set lift_off to true in its limits, or to false to keep it bonded"
        )


def check_stages(system: System, stages: Sequence[Stage]) -> None:
    """Refuse stages that name no load case, or cannot be controlled as they ask."""
    if not system.loads:
        raise InputError("a static analysis needs at least one; add a load", "loads")
    for number, stage in enumerate(stages):
        if stage.case not in system.loads:
            raise InputError(
                f"no load has the case '{stage.case}'; {suggestion(stage.case, system.loads)}",
                f"stages[{number}].case",
            )
        pushes = system.loads[stage.case].any() and not system.moves_ground(stage.case)
        if stage.displacement is not None and not pushes:
            raise InputError(
                f"needs a case of forces alone, and '{stage.case}' is not; give a factor",
                f"stages[{number}].displacement",
            )
