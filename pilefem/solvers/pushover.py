"""Pushover of a foundation, up to and beyond its yield."""

from copy import copy
from dataclasses import replace
from typing import Literal

import numpy as np
from pydantic import Field, field_validator

from pilefem._core.arrays import GRAVITY, Array
from pilefem._core.errors import AnalysisError, InputError, suggestion, warn
from pilefem._core.progress import progress
from pilefem._core.spec import Count, Index, Number
from pilefem.elements.base import Element
from pilefem.elements.strain import StrainElement
from pilefem.materials.laws import CompiledLaw, ElasticPlastic
from pilefem.model.model import Model
from pilefem.model.system import System
from pilefem.results.pushover import PushoverResult, pushover_result
from pilefem.results.recovery import static_result
from pilefem.results.recovery.foundation_yield import Gauge, Reading
from pilefem.results.recovery.solution import Solution
from pilefem.results.static import StaticResult
from pilefem.solvers.base import Solver
from pilefem.solvers.nonlinear.path import LoadPath, Stalled
from pilefem.solvers.nonlinear.run import unless_stopped
from pilefem.solvers.transient.excitation import static_cases

_HALVINGS = 10  # of the step in which the foundation yields


class Pushover(Solver[PushoverResult]):
    """Pushes the model along `direction` until a node has moved by `displacement` (m).

    The push is the weight of every mass above the piles times a seismic coefficient, or a load
    `case` times a factor. It follows the `static_cases` (by default, the default case). The
    `node` defaults to the deck, or else the cap or the first pile's head. `elastic_parts` are
    held at their yield stiffness, so that the pier does not cap the load on the foundation.

    On `HighwaySprings` the foundation yields when every pile has yielded or one row reaches its
    push-in capacity (Akiyama and Suzuki). A push that finds no equilibrium raises `CapacityError`,
    whose `result` has the curve so far.
    """

    displacement: Number = Field(kw_only=False)
    direction: Literal["x", "y"] = "x"
    steps: Count = Field(default=50, le=100_000)
    case: str | None = None
    static_cases: tuple[str, ...] | None = None
    node: Index | None = None
    elastic_parts: tuple[str, ...] = ("pier",)

    @field_validator("displacement")
    @classmethod
    def _moves(cls, value: float) -> float:
        if not value:
            raise InputError("got 0; give the distance to push, in m")
        return value

    def solve(self, model: Model) -> PushoverResult:
        """Analyse the model, leaving it unchanged."""
        return unless_stopped(super().solve(model))

    def _solve(self, model: Model) -> PushoverResult:
        system, axis = model.assemble(dynamic=True), "xy".index(self.direction)
        if system.vertical or (axis and system.choices.get("plane")):
            raise InputError(f"the model cannot move along {self.direction}", "direction")
        self._hold_elastic(system)
        static = static_cases(system, self.static_cases, [self.case] if self.case else [])
        push, entry = self._pattern(system, axis), 6 * self._node(system) + axis
        path = LoadPath(system)
        _settle(path, static)
        control = 1.0 * (np.arange(system.full_size) == entry)
        gauge = Gauge(system, push, entry, path.point.load)
        readings, yielded = [_reading(gauge, path)], None
        before, stalled = copy(path), False
        try:
            with progress("Pushover", abs(self.displacement)) as report:
                for _ in path.push(push, control, self.displacement, self.steps):
                    reading = _reading(gauge, path)
                    if yielded is None and reading.cause:
                        gap = reading.displacement - readings[-1].displacement
                        yielded = _at_yield(before, gauge, push, control, gap) or copy(path)
                        readings.append(_reading(gauge, yielded))
                    readings.append(reading)
                    before = copy(path)
                    report(abs(reading.displacement - readings[0].displacement))
        except Stalled:
            stalled = True
        if yielded is None and gauge.judges_yield and not stalled:
            warn(f"the foundation has not yielded at {self.displacement:g} m; push it further")
        result = pushover_result(system, readings, self.case is None, _state(yielded or before))
        choices = {"static_cases": static, "push": self.case or "weight above the piles"}
        # A stall is raised by `solve`, once the result has its inputs and warnings.
        summary = {"stopped": _stall(readings), **result.summary} if stalled else result.summary
        choices = {**result.choices, **choices, "direction": self.direction}
        return replace(result, summary=summary, choices=choices)

    def _hold_elastic(self, system: System) -> None:
        parts = {each.part for each in system.elements}
        for part in set(self.elastic_parts) - parts - {"pier"}:
            raise InputError(
                f"there is no part '{part}'; {suggestion(part, parts)}", "elastic_parts"
            )
        held = {id(x): _elastic(x) for x in system.elements if x.part in self.elastic_parts}
        system.elements = tuple(held.get(id(each), each) for each in system.elements)
        system.pile_elements = [held.get(id(each), each) for each in system.pile_elements]

    def _pattern(self, system: System, axis: int) -> Array:
        if self.case is not None:
            if system.moves_ground(self.case):
                raise InputError(
                    f"'{self.case}' moves the ground, but a pushover scales forces only; put the "
                    "movement in one of the static_cases, or use NonlinearStatic",
                    "case",
                )
            return system.loads[self.case]
        above = [each for each in system.elements if each.part != "piles"]
        rigid = np.arange(system.full_size) % 6 == axis
        push = np.sign(self.displacement) * GRAVITY * (system.full_matrix("mass", above) @ rigid)
        if not push.any():
            raise InputError("the model has no mass above its piles; name a load case", "case")
        return push

    def _node(self, system: System) -> int:
        named = [system.named_nodes.get(name) for name in ("deck", "cap")]
        node = next((x for x in (self.node, *named, *system.pile_heads) if x is not None), None)
        if node is None or node >= len(system.points):
            raise InputError("give the number of the node whose displacement is wanted", "node")
        return int(node)


def _stall(readings: list[Reading]) -> str:
    last, first = readings[-1], next((each for each in readings if each.cause), None)
    where = f"the foundation yields at {first.displacement:.4g} m, so " if first else ""
    return (
        f"no equilibrium was found beyond a displacement of {last.displacement:.4g} m and a force "
        f"of {last.force:,.0f} kN; {where}push less far, or use more steps"
    )


def _elastic(element: Element) -> Element:
    if not element.nonlinear:
        return element
    if not (isinstance(element, StrainElement) and isinstance(element.law, CompiledLaw)):
        raise InputError(f"the part '{element.part}' has no yield stiffness", "elastic_parts")
    held = copy(element)
    held.law = ElasticPlastic(element.law.stiffness)
    return held


def _settle(path: LoadPath, cases: list[str]) -> None:
    system = path.system
    for case in cases:
        try:
            list(path.load(system.loads[case], 2, system.movement_of(case)))
        except Stalled as error:
            raise AnalysisError(f"the model fails under the load case '{case}': {error}") from None


def _reading(gauge: Gauge, path: LoadPath) -> Reading:
    return gauge.read(path.point.displacement, path.point.states, path.point.load)


def _at_yield(
    before: LoadPath, gauge: Gauge, push: Array, control: Array, gap: float
) -> LoadPath | None:
    """The first state that has yielded, by halving the step that follows `before`."""
    found = None
    for _ in range(_HALVINGS):
        gap, trial = gap / 2, copy(before)
        list(trial.push(push, control, gap, 1))
        if _reading(gauge, trial).cause:
            found = trial
        else:
            before = trial
    return found


def _state(path: LoadPath) -> StaticResult | None:
    """Forces throughout the model. Those at slipping interfaces are NonlinearStatic's to give."""
    system, point = path.system, path.point
    if path.equations.interfaces.count:
        return None
    pairs = zip(system.elements, point.states, strict=True)
    states = {id(element): state for element, state in pairs if element.nonlinear}
    return static_result(
        Solution(system, point.displacement, point.boundary_forces, point.load, states), ""
    )
