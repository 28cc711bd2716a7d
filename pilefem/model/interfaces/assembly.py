"""All the limited contacts of a system, in one set of local coordinates."""

from typing import Any, NamedTuple, TypeGuard

import numpy as np
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem._core.scatter import scatter
from pilefem.elements.base import Element
from pilefem.elements.beam import block_rotation
from pilefem.elements.boundary import BoundaryElement
from pilefem.elements.contact import ContactElement
from pilefem.elements.ground_springs import GroundSpring
from pilefem.model.interfaces.mechanisms import Mechanism, Response
from pilefem.model.interfaces.shapes import mechanisms_of
from pilefem.model.interfaces.strength import ROLES, strength_of
from pilefem.model.system import System


class Slot(NamedTuple):
    """A mechanism, the rows of its patches, and its entries of the vector of all slips."""

    mechanism: Mechanism
    patches: Array
    entries: slice


class Interfaces:
    """Patches have six local modes each. With slip s, their forces on the ground are

        q = from_forces·t + rates·(from_displacement·u − s)

    for boundary forces t and full displacements u: the first term for boundary elements and the
    second for springs. `gather` sums the mechanisms' slips into s.
    """

    def __init__(self, system: System) -> None:
        self.slots: list[Slot] = []
        self.patches: dict[int, slice] = {}
        """The rows of each limited element, by its id."""
        self.elements: list[ContactElement] = []
        self.count = self.size = 0
        contacts = [each for each in system.elements if is_contact(each)]
        areas = dict.fromkeys(ROLES, 0.0)
        for element in contacts:
            areas[element.role] += element.areas(system.points[element.nodes]).sum()
        for element in contacts:
            self._add(system, element, np.sqrt(4 / np.pi * areas[element.role]))
        self._map(system)

    def _add(self, system: System, element: ContactElement, width: float) -> None:
        points = system.points[element.nodes]
        strength, laws = strength_of(element, -element.centres(points)[:, 2], system.ground)
        if not strength.limited.any():
            return
        for rows, mechanism in mechanisms_of(element, points, system.ground, strength, laws, width):
            entries = slice(self.size, self.size + len(rows) * len(mechanism.modes))
            self.slots.append(Slot(mechanism, self.count + rows, entries))
            self.size = entries.stop
        self.elements.append(element)
        self.patches[id(element)] = slice(self.count, self.count + len(element))
        self.count += len(element)

    def _map(self, system: System) -> None:
        boundary, rows = system.boundary, np.arange(6 * self.count).reshape(-1, 6)
        self.rates, self.levers = np.zeros((self.count, 6)), np.ones((self.count, 6))
        of_springs, of_boundary = [], []
        for element in self.elements:
            points, own = system.points[element.nodes], self.patches[id(element)]
            rotation = block_rotation(element.axes(points), 2)
            self.levers[own, 3:] = np.reshape(getattr(element, "diameter", 2.0), (-1, 1)) / 2
            if isinstance(element, GroundSpring):
                self.rates[own] = element.rates(points)
                stretch = rotation @ element.motion(points)
                of_springs.append((stretch, rows[own], system.indices(element)))
            else:
                assert boundary is not None and isinstance(element, BoundaryElement)
                used = rotation[..., boundary.components(element)]
                of_boundary.append((used, rows[own], boundary.indices(element)))
        self.from_displacement = scatter(of_springs, (rows.size, system.full_size))
        self.from_forces = scatter(of_boundary, (rows.size, boundary.size if boundary else 0))
        targets = [rows[slot.patches][:, slot.mechanism.modes].ravel() for slot in self.slots]
        target = np.concatenate([np.zeros(0, int), *targets])
        entries = (np.ones(self.size), (target, np.arange(self.size)))
        self.gather = sparse.csr_array(entries, shape=(rows.size, self.size))

    def initial_states(self) -> list[Any]:
        return [slot.mechanism.initial_state() for slot in self.slots]

    def none_released(self) -> list[Array]:
        return [np.zeros(np.prod(slot.mechanism.shape), bool) for slot in self.slots]

    def forces(self, displacement: Array, boundary_forces: Array, slips: Array) -> Array:
        """q, as a flat array."""
        stretch = self.from_displacement @ displacement - self.gather @ slips
        return self.from_forces @ boundary_forces + self.rates.ravel() * stretch

    def respond(
        self, forces: Array, slips: Array, states: list[Any], released: list[Array]
    ) -> tuple[Array, list[Response]]:
        """By how much each mechanism's force exceeds what its laws give, and their responses."""
        excess, responses = self.gather.T @ forces, []
        for (mechanism, patches, entries), *history in zip(
            self.slots, states, released, strict=True
        ):
            elastic = mechanism.compliance @ excess[entries].reshape(len(patches), -1, 1)
            stretch = slips[entries].reshape(len(patches), -1) + elastic[..., 0]
            responses.append(mechanism.respond(stretch, *history))
            excess[entries] -= responses[-1].force.ravel()
        return excess, responses


def is_contact(element: Element) -> TypeGuard[ContactElement]:
    return isinstance(element, ContactElement) and element.role in ROLES
