"""Users' own elements and laws in the time loop, which then runs from Python."""

import numpy as np
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.quantity import Quantity
from pilefem.elements.base import Element
from pilefem.solvers.transient.equations import Equations, pairs, row_numbers
from pilefem.solvers.transient.factors import slots
from pilefem.solvers.transient.loop import Problem

_LEAST_TANGENT = 1e-8  # of the initial one


class _OwnElement:
    """An element seen through `respond` alone. The factors take its tangent's symmetric part."""

    def __init__(self, element: Element, equations: Equations) -> None:
        self.element, self.factors = element, equations.factors
        self.points = equations.system.points[element.nodes]
        self.gather = equations.local_rows(element)
        self.scatter = self.gather.T.tocsr()
        self.shape = len(element), self.gather.shape[0] // len(element)
        self.spread = self._spread(equations.unknowns)
        self.state = self.trial_state = element.initial_state(self.points)
        self.displacement, self.force = np.zeros(self.shape), np.zeros(self.shape)
        self.converged = self.displacement, self.force
        self.initial = np.asarray(element.stiffness(self.points), dtype=float)
        self.used = np.zeros_like(self.initial)
        self.use(self.initial)
        self.peaks: dict[str, Quantity] = {}

    def use(self, tangent: Array) -> None:
        change = (tangent + tangent.mT) / 2 - self.used
        if change.any():
            self.factors.stiffness[:] += self.spread @ change.ravel()
            self.factors.stale[:] = True
            self.used = self.used + change

    def move(self, displacement: Array) -> Array:
        """Follow the tangent to a new displacement, and return the change of force."""
        local = (self.gather @ displacement).reshape(self.shape)
        change = np.einsum("eij,ej->ei", self.used, local - self.displacement)
        self.displacement, self.force = local, self.force + change
        return change

    def respond(self, displacement: Array, careful: bool) -> Array:
        """Take the true force, and return what the tangent missed."""
        self.move(displacement)
        force, tangent, self.trial_state = self.element.respond(
            self.points, self.displacement.copy(), self.state
        )
        force, tangent = np.array(force, dtype=float), np.asarray(tangent, dtype=float)
        if force.shape != self.shape or tangent.shape != self.used.shape:
            raise InputError(
                f"respond() returned shapes {force.shape} and {tangent.shape}; "
                f"its nodes and dofs need {self.shape} and {self.used.shape}",
                type(self.element).__name__,
            )
        missed, self.force = force - self.force, force
        if not np.isfinite(tangent).all():
            return np.full(self.shape, np.nan)
        # As for laws: a trace of stiffness keeps a massless node between plastic elements in place.
        softened = (tangent != self.initial).any(axis=(1, 2), keepdims=True)
        tangent = tangent + _LEAST_TANGENT * softened * self.initial
        self.use((tangent + self.used) / 2 if careful else tangent)
        return missed

    def commit(self) -> None:
        self.state, self.converged = self.trial_state, (self.displacement, self.force)
        outputs = self.element.outputs(self.points, self.displacement, self.state)
        for name, (values, unit) in outputs.items():
            earlier = self.peaks[name].values if name in self.peaks else 0
            self.peaks[name] = Quantity(np.maximum(earlier, np.abs(values)), unit)

    def _spread(self, unknowns: int) -> sparse.csr_array:
        """The map from the flattened tangents to the slots of the factors."""
        local, size = self.gather, self.shape[1]
        first, second = pairs(local.indptr[::size])
        kept = (local.indices[second] <= local.indices[first]) & (local.indices[first] < unknowns)
        first, second, entry = first[kept], second[kept], row_numbers(local.indptr)
        places = slots(self.factors, local.indices[first], local.indices[second])
        sources = entry[first] * size + entry[second] % size
        return sparse.csr_array(
            (local.data[first] * local.data[second], (places, sources)),
            shape=(len(self.factors.stiffness), local.shape[0] * size),
        )


class OwnCode:
    """What the loop calls between its compiled parts."""

    def __init__(self, equations: Equations, problem: Problem) -> None:
        self._problem = problem
        self.elements = [_OwnElement(each, equations) for each in equations.own_elements]
        self._laws = [each for each in equations.strains if not each.element.compiled]
        self._states = [law.element.law.initial_state(len(law.initial)) for law in self._laws]
        self._trial_states = list(self._states)

    def __bool__(self) -> bool:
        return bool(self.elements or self._laws)

    def follow_tangents(self) -> None:
        now = self._problem.now
        for each in self.elements:
            now.internal[:] += each.scatter @ each.move(now.displacement).ravel()

    def respond(self, careful: bool) -> None:
        points, residual = self._problem.points, self._problem.work.residual
        for index, (element, span, _) in enumerate(self._laws):
            response = element.law.respond(points.strain[span].copy(), self._states[index])
            points.force[span], points.tangent[span], self._trial_states[index] = response
        unusable = ~np.isfinite(points.tangent + points.force)
        if unusable.any():
            residual[:], points.tangent[unusable] = np.nan, 0.0
        for each in self.elements:
            residual -= each.scatter @ each.respond(self._problem.now.displacement, careful).ravel()

    def commit(self) -> None:
        self._states = list(self._trial_states)
        for each in self.elements:
            each.commit()
            self._problem.now.internal[:] += each.scatter @ each.force.ravel()

    def restore(self) -> None:
        for each in self.elements:
            each.displacement, each.force = each.converged
            each.use(each.initial)
