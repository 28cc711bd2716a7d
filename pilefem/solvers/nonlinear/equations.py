"""The nonlinear equations of a system, and their linearisation.

    equilibrium      internal(u, s) + Hᵀ·t = f
    compatibility    H·u − F·t − s = free field
    interfaces       each mechanism's force equals what its laws give

for displacements u, boundary forces t and slips s.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem._core.scatter import scatter
from pilefem.ground.flexibility.operator import Flexibility
from pilefem.model.excavation import ExcavatedFlexibility
from pilefem.model.interfaces.assembly import Interfaces
from pilefem.model.interfaces.mechanisms import Response
from pilefem.model.system import System
from pilefem.solvers.linear.hybrid import hybrid_solver


@dataclass(frozen=True, eq=False)
class Unknowns:
    """Full displacements, boundary forces, the mechanisms' slips and the load factor."""

    displacement: Array
    forces: Array
    slips: Array
    factor: float = 0.0

    def plus(self, change: "Unknowns", times: float = 1.0) -> "Unknowns":
        pairs = zip(vars(self).values(), vars(change).values(), strict=True)
        return Unknowns(*(own + times * other for own, other in pairs))


class History(NamedTuple):
    """States of the elements and of the mechanisms, and the points that have lost friction."""

    elements: list[Any]
    mechanisms: list[Any]
    released: list[Array]


class Residual(NamedTuple):
    """What is out of balance at some unknowns, with the tangents and states found there."""

    unbalanced: Array
    excess: Array
    size: float
    scale: float
    """The size of the forces at work, to compare `size` with."""
    tangents: list[Array]
    states: list[Any]
    responses: list[Response]


class Equations:
    """The parts that stay the same along a load path. The ground is integrated once."""

    def __init__(self, system: System) -> None:
        self.system, self.interfaces, boundary = system, Interfaces(system), system.boundary
        self.nonlinear = [each for each in system.elements if each.nonlinear]
        self.linear = system.full_matrix(
            "stiffness", [e for e in system.elements if not e.nonlinear]
        )
        self.initial = system.full_matrix("stiffness", self.nonlinear)
        self.coupling = boundary.coupling if boundary else sparse.csr_array((0, system.full_size))
        self.flexibility: Flexibility | None = boundary.flexibility() if boundary else None
        if any(each.role in ("wall", "base") for each in self.interfaces.elements):
            self.flexibility = ExcavatedFlexibility(system)
        self._levers = self.interfaces.gather.T @ self.interfaces.levers.ravel()
        self._roundoff = 1e-14 * abs(self.linear + self.initial)

    def at_rest(self) -> tuple[Unknowns, History]:
        system, interfaces = self.system, self.interfaces
        states = [each.initial_state(system.points[each.nodes]) for each in self.nonlinear]
        history = History(states, interfaces.initial_states(), interfaces.none_released())
        forces, slips = np.zeros(self.coupling.shape[0]), np.zeros(interfaces.size)
        return Unknowns(np.zeros(system.full_size), forces, slips), history

    def residual(self, at: Unknowns, load: Array, history: History) -> Residual:
        system, interfaces = self.system, self.interfaces
        relief = interfaces.rates.ravel() * (interfaces.gather @ at.slips)
        internal = self.linear @ at.displacement - interfaces.from_displacement.T @ relief
        tangents, states = [], []
        for element, old in zip(self.nonlinear, history.elements, strict=True):
            indices = system.indices(element)
            force, tangent, new = element.respond(
                system.points[element.nodes], at.displacement[indices], old
            )
            np.add.at(internal, indices, force)
            tangents.append(tangent)
            states.append(new)
        unbalanced = load - internal - self.coupling.T @ at.forces
        local = interfaces.forces(at.displacement, at.forces, at.slips)
        excess, responses = interfaces.respond(
            local, at.slips, history.mechanisms, history.released
        )
        # Very stiff members cannot be balanced more closely than their round-off.
        noise = abs(system.expansion.T) @ (self._roundoff @ np.abs(at.displacement))
        lacking = np.maximum(np.abs(system.expansion.T @ unbalanced) - noise, 0)
        size = float(np.linalg.norm(np.concatenate([lacking, excess / self._levers])))
        scale = max(float(np.linalg.norm(each)) for each in (load, internal, at.forces, local))
        return Residual(unbalanced, excess, size, scale, tangents, states, responses)


class Tangent:
    """The factorised linearisation at a residual; without one, the elastic system.

    What has yielded keeps a `trace` of its stiffness here, though not in the forces.
    """

    def __init__(
        self, equations: Equations, at: Residual | None = None, trace: float = 0.0
    ) -> None:
        self._equations, system, interfaces = equations, equations.system, equations.interfaces
        self.stiffness = equations.linear + equations.initial
        if at is not None and equations.nonlinear:
            current = system.assemble(zip(equations.nonlinear, at.tangents, strict=True))
            self.stiffness = equations.linear + (1 - trace) * current + trace * equations.initial
        self._softness, self._sliding = _compliances(interfaces, at, trace)
        patches = sparse.csr_array(interfaces.gather @ self._sliding @ interfaces.gather.T)
        self._relieved = _spring_relief(patches, interfaces.rates)
        self._rates = sparse.diags_array(interfaces.rates.ravel())
        stretch, forces = interfaces.from_displacement, interfaces.from_forces
        lost = self._rates - self._relieved @ self._rates
        self.stiffness = self.stiffness - stretch.T @ lost @ stretch
        near_field = system.boundary.near_field if system.boundary else 0
        self._solver = hybrid_solver(
            system.reduce(self.stiffness),
            equations.coupling @ system.expansion,
            equations.flexibility,
            sparse.csr_array(forces.T @ patches @ forces) - near_field,
        )

    def solve(
        self, load: Array, excess: Array | None = None, movement: Array | None = None
    ) -> Unknowns:
        """The change that carries a full load vector, an excess force and a free-field motion."""
        system, interfaces = self._equations.system, self._equations.interfaces
        slips = np.zeros(interfaces.size) if excess is None else self._softness @ excess
        gathered = interfaces.gather @ slips
        shed = self._relieved @ (self._rates @ gathered)
        opening = interfaces.from_forces.T @ gathered + (0 if movement is None else movement)
        reduced, forces = self._solver.solve(
            system.expansion.T @ (load + interfaces.from_displacement.T @ shed),
            opening,
        )
        displacement = system.expansion @ reduced
        springs = self._relieved @ (self._rates @ (interfaces.from_displacement @ displacement))
        local = interfaces.from_forces @ forces + springs - shed
        return Unknowns(displacement, forces, slips + self._sliding @ (interfaces.gather.T @ local))


def _compliances(
    interfaces: Interfaces, at: Residual | None, trace: float
) -> tuple[sparse.csr_array, sparse.csr_array]:
    """Slip per excess force, D⁻¹, and per change of force, D⁻¹ − k⁻¹, for the tangent D."""
    shape, softness, sliding = (interfaces.size, interfaces.size), [], []
    for index, (mechanism, patches, entries) in enumerate(interfaces.slots):
        lost = 0.0 if at is None else mechanism.stiffness - at.responses[index].tangent
        lost = (1 - trace) * lost + np.zeros_like(mechanism.stiffness)
        inverse = np.linalg.inv(mechanism.stiffness - lost)
        rows = np.arange(entries.start, entries.stop).reshape(len(patches), -1)
        softness.append((inverse, rows, rows))
        sliding.append((inverse @ lost @ mechanism.compliance, rows, rows))
    return scatter(softness, shape), scatter(sliding, shape)


def _spring_relief(compliance: sparse.csr_array, rates: Array) -> sparse.csr_array:
    """(I + R·C)⁻¹: what remains of a spring's force when it also slips with compliance C."""
    springs = np.flatnonzero(rates.any(axis=1))
    blocks, entries = np.zeros((len(rates), 6, 6)), compliance.tocoo()
    blocks[entries.row // 6, entries.row % 6, entries.col % 6] = entries.data
    rows = 6 * springs[:, None] + np.arange(6)
    inverse = np.linalg.inv(np.eye(6) + rates[springs, :, None] * blocks[springs])
    return scatter([(inverse, rows, rows)], compliance.shape)
