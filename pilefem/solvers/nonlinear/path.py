"""Follows a system along a load path, cutting steps where they fail."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError, InputError
from pilefem.model.excavation import ExcavatedFlexibility
from pilefem.model.interfaces.mechanisms import Response
from pilefem.model.system import System
from pilefem.solvers.linear.sparse_lu import SingularMatrix
from pilefem.solvers.nonlinear.equations import Equations, Tangent, Unknowns
from pilefem.solvers.nonlinear.newton import Loading, Step, unit_response

_SMALLEST_STEP = 1e-3  # of the way gone so far


class Stalled(AnalysisError):
    """No step, however small, finds equilibrium."""


class Point(NamedTuple):
    """A state of equilibrium. `factor` is that of the load now being applied, from 0.

    `displacement` and `load` are full vectors, and `states` has one entry per element.
    """

    factor: float
    displacement: Array
    load: Array
    states: list[Any]
    boundary_forces: Array
    slips: Array
    responses: list[Response]


class LoadPath:
    """Applies one load after another to a system; `point` is the last state reached."""

    def __init__(self, system: System, equations: Equations | None = None) -> None:
        self.system, self.elements = system, system.elements
        self.equations = equations or Equations(system)
        self._at, self._history = self.equations.at_rest()
        self._scale = 0.0
        rest = np.zeros(system.full_size)
        self.point = self._point(
            rest, self.equations.residual(self._at, rest, self._history).responses
        )

    @cached_property
    def elastic(self) -> Tangent:
        """The factors of the system before anything has yielded."""
        try:
            return Tangent(self.equations)
        except SingularMatrix as singular:
            raise InputError(
                f"the model is a mechanism: nothing holds {self.system.describe(singular.unknown)}"
                "; add piles, ground contact or a support"
            ) from None

    def load(
        self, load: Array, steps: int = 1, movement: Callable[[Array], Array] | None = None
    ) -> Iterator[Point]:
        """Add a full load vector and a free-field movement (points to metres) in equal steps."""
        rate = unit_response(self.elastic, load)
        if movement is not None:
            rate = rate.plus(self._moved(movement))
        return self._follow(Loading(self.point.load, load), rate, steps)

    def push(self, load: Array, control: Array, distance: float, steps: int) -> Iterator[Point]:
        """Add a multiple of the load until control·displacement has grown by `distance`."""
        unit = unit_response(self.elastic, load)
        moved = control @ unit.displacement
        if not abs(moved) > 1e-9 * np.abs(control).sum() * np.abs(unit.displacement).max():
            raise InputError("the load does not move the controlled displacement; choose another")
        rate = unit.plus(unit, distance / moved - 1)
        return self._follow(Loading(self.point.load, load, control), rate, steps)

    def _moved(self, movement: Callable[[Array], Array]) -> Unknowns:
        system, equations = self.system, self.equations
        held = system.support_expansion @ system.at_supports(movement)
        free = None
        if system.boundary is not None:
            free = system.boundary.sample(movement)
            if isinstance(equations.flexibility, ExcavatedFlexibility):
                free = equations.flexibility.free_field(free)
            free = free - equations.coupling @ held
        change = self.elastic.solve(-(self.elastic.stiffness @ held), movement=free)
        return replace(change, displacement=change.displacement + held)

    def _follow(self, loading: Loading, rate: Unknowns, steps: int) -> Iterator[Point]:
        """`rate` is the predicted change over the whole way: elastic, then as in the last step."""
        self._at = replace(self._at, factor=0.0)
        done, size, easy = 0.0, 1.0, True
        while done < steps:
            length = min(size, np.floor(done) + 1 - done)
            before = self._at
            if self._advance(loading, before.plus(rate, length / steps)):
                change = self._at.plus(before, -1)
                rate = change.plus(change, steps / length - 1)
                done, size, easy = done + length, min(1.0, size * (1 + easy)), True
                yield self.point
            elif length > _SMALLEST_STEP * max(done, 0.01 * steps):
                size, easy = length / 2, False
            else:
                raise Stalled(f"no equilibrium was found beyond {done / steps:.1%} of the way")

    def _advance(self, loading: Loading, guess: Unknowns) -> bool:
        step = Step(self.equations, loading, self._at, self._history, self._scale)
        if (found := step.solve(guess)) is None:
            return False
        self._at, residual = found
        self._scale = max(self._scale, residual.scale)
        self._history = self._history._replace(
            elements=residual.states,
            mechanisms=[response.state for response in residual.responses],
            released=[response.gap > 0 for response in residual.responses],
        )
        self.point = self._point(
            loading.base + self._at.factor * loading.pattern, residual.responses
        )
        return True

    def _point(self, load: Array, responses: list[Response]) -> Point:
        states = dict(zip(map(id, self.equations.nonlinear), self._history.elements, strict=True))
        at, in_order = self._at, [states.get(id(element)) for element in self.elements]
        return Point(at.factor, at.displacement, load, in_order, at.forces, at.slips, responses)
