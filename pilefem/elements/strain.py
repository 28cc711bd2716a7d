"""Elements made of a linear part and a law at some points."""

from copy import copy
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.quantity import Quantity
from pilefem.elements.base import Element
from pilefem.materials.law import Law
from pilefem.materials.laws import CompiledLaw, checked, one_each


class StrainElement(Element):
    """force = K·u + Σ w·Bᵀ·law(B·u), summed over the element's points.

    The law's points run element by element. A solver that knows this form needs no element
    types, and can compile the whole loop.
    """

    points_each: int = 1
    copies: Array | float = 1.0
    """How many equal members each element stands for; the law is that of one."""

    traced: Array | slice = np.s_[:8]
    """The points whose hysteresis loops a time analysis keeps by default."""

    strain_name: ClassVar[str] = "strain"
    force_name: ClassVar[str] = "force"

    def __init__(self, nodes: ArrayLike, law: Law, part: str) -> None:
        super().__init__(nodes)
        self.law, self.part = law, part

    def strain_matrix(self, points: Array) -> Array:
        """B, shape (count, points each, size)."""
        raise NotImplementedError

    def weights(self, points: Array) -> Array:
        """w, shape (count, points each)."""
        return np.ones((len(self), self.points_each)) * np.reshape(self.copies, (-1, 1))

    def locations(self, points: Array) -> Array:
        """Where the law acts, shape (count, points each, 3)."""
        return np.repeat(points.mean(axis=1, keepdims=True), self.points_each, axis=1)

    def linear_stiffness(self, points: Array) -> Array | None:
        """K, shape (count, size, size)."""
        return None

    @property
    def units(self) -> tuple[str, str]:
        """Units of strain and force."""
        return "m", "kN"

    @property
    def to_ends(self) -> Array | None:
        """The map from an element's forces at its points to the larger ones at its ends."""
        return None

    @property
    def compiled(self) -> bool:
        """Whether the kernels alone say how this element responds."""
        own = type(self).respond is StrainElement.respond
        return own and type(self.law).respond is CompiledLaw.respond

    @property
    def nonlinear(self) -> bool:
        return not (self.compiled and isinstance(self.law, CompiledLaw) and self.law.linear)

    def initial_state(self, points: Array) -> Any:
        return self.law.initial_state(len(self) * self.points_each)

    def stiffness(self, points: Array) -> Array:
        at_rest = np.zeros((len(self), self.nodes.shape[1] * len(self.dofs)))
        return self.respond(points, at_rest, self.initial_state(points))[1]

    def respond(self, points: Array, displacement: Array, state: Any) -> tuple[Array, Array, Any]:
        matrix, weights = self.strain_matrix(points), self.weights(points)
        strain = np.einsum("epi,ei->ep", matrix, displacement)
        force, slope, state = self.law.respond(strain.ravel(), state)
        force, slope = (weights * np.reshape(each, weights.shape) for each in (force, slope))
        internal = np.einsum("epi,ep->ei", matrix, force)
        tangent = matrix.transpose(0, 2, 1) @ (slope[..., None] * matrix)
        if (linear := self.linear_stiffness(points)) is not None:
            internal += np.einsum("eij,ej->ei", linear, displacement)
            tangent += linear
        return internal, tangent, state

    def at_points(self, points: Array, displacement: Array, state: Any) -> tuple[Array, Array]:
        """Strain and force, each of shape (count, points each)."""
        strain = np.einsum("epi,ei->ep", self.strain_matrix(points), displacement)
        state = self.initial_state(points) if state is None else state
        return strain, np.reshape(self.law.respond(strain.ravel(), state)[0], strain.shape)

    def ductility(self, strain: Array) -> Array:
        """Each point's strain over its yield strain; zero where it has none."""
        if not isinstance(self.law, CompiledLaw):
            return np.zeros(strain.shape)
        yields = self.law.yield_strain(strain)
        return np.abs(strain) / np.where(yields > 0, yields, np.inf)

    def outputs(self, points: Array, displacement: Array, state: Any) -> dict[str, Quantity]:
        """The strain and the force of greatest size in each element."""
        strain, force = self.at_points(points, displacement, state)
        found = strain, force if self.to_ends is None else force @ self.to_ends.T
        return {
            name: Quantity(values[np.arange(len(self)), np.abs(values).argmax(axis=1)], unit)
            for name, values, unit in zip(
                (self.strain_name, self.force_name), found, self.units, strict=True
            )
        }

    def scaled(self, quantity: str, factor: Array) -> Element:
        if not isinstance(self.law, CompiledLaw):
            raise InputError(
                f"the law {type(self.law).__name__} in part '{self.part}' cannot scale {quantity}"
            )
        factors = one_each(checked(factor, "factor"), len(self), "factor")
        element = copy(self)
        element.law = self.law.scaled(quantity, np.repeat(factors, self.points_each))
        return element
