"""The assembled model: what solvers work on."""

from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.scatter import scatter
from pilefem.elements.base import Element
from pilefem.elements.boundary import BoundaryElement
from pilefem.model.builder import Builder, Movement, dof_indices
from pilefem.model.constraints import dof_name

if TYPE_CHECKING:
    from pilefem.model.boundary import Boundary


class System:
    """Matrices, loads and the map of degrees of freedom.

    A *full* vector has six entries per node, at 6·node + component. The *unknowns* are the
    independent, unsupported entries that some element uses:

        full = expansion @ unknowns + support_expansion @ (motion of the supported entries)

    Boundary elements add contact forces t on the ground, with H = `boundary.coupling` and
    F = `boundary.flexibility()`:  K·u + Hᵀ·t = f  and  H·u − F·t = free-field motion.
    """

    def __init__(self, builder: Builder) -> None:
        self.model, self.ground = builder.model, builder.model.ground
        self.vertical, self.max_frequency = builder.vertical, builder.max_frequency
        self.points, self.elements = builder.points, tuple(builder.elements)
        self.piles, self.pile_heads, self.slab = builder.piles, builder.pile_heads, builder.slab
        self.named_nodes, self.choices = builder.named_nodes, builder.choices
        self.pile_nodes, self.pile_elements = builder.pile_nodes, builder.pile_elements
        self._movements = builder.movements
        self._mapping, self.supported = builder.constraints.resolve(self.points)
        self.unknowns = self._used_entries()
        self.expansion = self._mapping[:, self.unknowns]
        self.support_expansion = self._mapping[:, self.supported]
        self.loads = {case: self._load_vector(parts) for case, parts in builder.forces.items()}

    @property
    def size(self) -> int:
        """The number of structural unknowns."""
        return len(self.unknowns)

    @property
    def full_size(self) -> int:
        return 6 * len(self.points)

    def describe(self, unknown: int) -> str:
        """An unknown in words: its component, node and place."""
        return dof_name(int(self.unknowns[unknown]), self.points)

    def indices(self, element: Element) -> Array:
        """Full indices of an element's vectors, shape (count, size)."""
        return dof_indices(element.nodes, element.dofs).reshape(len(element), -1)

    def assemble(self, blocks: Iterable[tuple[Element, Array]]) -> sparse.csr_array:
        """Sum element matrices into a full sparse matrix."""
        stacks = []
        for element, matrices in blocks:
            indices = self.indices(element)
            stacks.append((_checked(element, matrices, indices.shape[1]), indices, indices))
        return scatter(stacks, (self.full_size, self.full_size))

    def full_matrix(self, kind: str, elements: Sequence[Element] | None = None) -> sparse.csr_array:
        """The full "stiffness", "mass" or "damping" of some elements; by default, of all."""
        chosen = self.elements if elements is None else elements
        finite = (each for each in chosen if not isinstance(each, BoundaryElement))
        blocks = ((each, getattr(each, kind)(self.points[each.nodes])) for each in finite)
        return self.assemble((each, block) for each, block in blocks if block is not None)

    def reduce(self, full: sparse.csr_array) -> sparse.csr_array:
        """A full matrix, on the unknowns."""
        return sparse.csr_array(self.expansion.T @ (full @ self.expansion))

    @cached_property
    def stiffness(self) -> sparse.csr_array:
        """Initial stiffness of the finite elements and springs, on the unknowns."""
        return self.reduce(self.full_matrix("stiffness"))

    @cached_property
    def mass(self) -> sparse.csr_array:
        return self.reduce(self.full_matrix("mass"))

    @cached_property
    def damping(self) -> sparse.csr_array:
        return self.reduce(self.full_matrix("damping"))

    @cached_property
    def boundary(self) -> "Boundary | None":
        """The boundary elements and the ground's flexibility; None if the model has none."""
        elements = [each for each in self.elements if isinstance(each, BoundaryElement)]
        if not elements:
            return None
        from pilefem.model.boundary import Boundary  # loads Numba, which springs do not need

        return Boundary(self, elements)

    def moves_ground(self, case: str) -> bool:
        return case in self._movements

    def ground_movement(self, case: str, points: Array) -> Array:
        """The free-field displacement (n, 3) that a load case imposes at points."""
        return sum((move(points) for move in self._movements.get(case, ())), np.zeros(points.shape))

    def movement_of(self, case: str) -> Movement | None:
        """The same as a function of points; None if the case does not move the ground."""
        return partial(self.ground_movement, case) if self.moves_ground(case) else None

    def at_supports(self, movement: Movement) -> Array:
        """The supported entries in a free field. Those above the ground follow its surface."""
        if not len(self.supported):
            return np.zeros(0)
        nodes, components = np.divmod(self.supported, 6)
        moved = movement(np.minimum(self.points[nodes], (np.inf, np.inf, 0)))
        return moved[np.arange(len(nodes)), components % 3] * (components < 3)

    def reactions(self, residual: Array) -> Array:
        """Support forces, as a full vector, from internal minus external full forces."""
        forces = np.zeros_like(residual)
        forces[self.supported] = self.support_expansion.T @ residual
        return forces

    def _used_entries(self) -> Array:
        touched = np.zeros(self.full_size)
        for element in self.elements:
            touched[self.indices(element)] = 1
        used = abs(self._mapping).T @ touched > 1e-12
        used[self.supported] = False
        return np.flatnonzero(used)

    def _load_vector(self, parts: list[tuple[Array, Array]]) -> Array:
        load = np.zeros(self.full_size)
        for indices, values in parts:
            np.add.at(load, indices, values)
        lost = np.abs(self._mapping.T @ load)
        lost[self.unknowns] = lost[self.supported] = 0
        if lost.max(initial=0) > 1e-9 * np.abs(load).sum():
            mend = 'set interaction = "full"' if self.vertical else "add an element or a support"
            raise InputError(
                f"the model is a mechanism: nothing resists the load on "
                f"{dof_name(int(lost.argmax()), self.points)}; {mend}"
            )
        return load


def _checked(element: Element, matrices: Array, size: int) -> Array:
    matrices, name = np.asarray(matrices), type(element).__name__
    if matrices.shape != (len(element), size, size):
        raise InputError(
            f"returned matrices of shape {matrices.shape}; its nodes and dofs need "
            f"{(len(element), size, size)}",
            name,
        )
    if not np.isfinite(matrices).all():
        raise InputError("returned NaN or infinity; check its sizes and properties", name)
    return matrices
