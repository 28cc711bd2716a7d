"""A solved state of a system, and the forces in it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from pilefem._core.arrays import Array
from pilefem.elements.base import Element
from pilefem.elements.boundary import BoundaryElement
from pilefem.elements.contact import ContactElement
from pilefem.model.builder import dof_indices
from pilefem.model.system import System


@dataclass(frozen=True, eq=False)
class Solution:
    """Full displacements and applied forces, and the boundary elements' forces on the ground.

    `states` and `nodal_forces` are by id(element), for elements that are no longer linear.
    """

    system: System
    displacement: Array
    contact: Array
    applied: Array
    states: Mapping[int, Any] = field(default_factory=dict)
    nodal_forces: Mapping[int, Array] = field(default_factory=dict)
    earlier_load: float = 0.0
    """The size (kN) of the greatest load on the way here, which sets that of rounding errors."""

    @property
    def by_node(self) -> Array:
        return self.displacement.reshape(-1, 6)

    def points(self, element: Element) -> Array:
        return self.system.points[element.nodes]

    def local(self, element: Element) -> Array:
        return self.displacement[self.system.indices(element)]

    def forces(self, element: Element) -> Array:
        """The forces (count, size) that an element takes from its nodes."""
        return self._all_forces[id(element)]

    def on_ground(self, element: ContactElement) -> Array:
        """Each patch's six resultants on the ground, about its centre."""
        resultants = np.zeros((len(element), 6), dtype=self.displacement.dtype)
        if isinstance(element, BoundaryElement):
            boundary = self.system.boundary
            assert boundary is not None
            resultants[:, boundary.components(element)] = self.contact[boundary.indices(element)]
        else:
            resultants[:, dof_indices(0, element.dofs)] = -self.forces(element)[
                :, -len(element.dofs) :
            ]
        return resultants

    def full_forces(self, element: Element) -> Array:
        """An element's forces, as a full vector."""
        forces = np.zeros_like(self.displacement)
        np.add.at(forces, self.system.indices(element), self.forces(element))
        return forces

    @cached_property
    def residual(self) -> Array:
        """Internal less applied forces, as a full vector."""
        return sum(map(self.full_forces, self.system.elements), -self.applied)

    @cached_property
    def reactions(self) -> Array:
        """Forces of the supports on each node, shape (nodes, 6)."""
        return self.system.reactions(self.residual).reshape(-1, 6)

    @cached_property
    def _all_forces(self) -> dict[int, Array]:
        return {id(element): self._forces(element) for element in self.system.elements}

    def _forces(self, element: Element) -> Array:
        if id(element) in self.nodal_forces:
            return self.nodal_forces[id(element)]
        points = self.points(element)
        if isinstance(element, BoundaryElement):
            return np.einsum("emi,em->ei", element.motion(points), self.on_ground(element))
        if id(element) in self.states:
            return element.respond(points, self.local(element), self.states[id(element)])[0]
        return np.einsum("eij,ej->ei", element.stiffness(points), self.local(element))
