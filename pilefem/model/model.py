"""The model: ground, components and loads."""

from typing import Any, Literal, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, suggestion
from pilefem._core.spec import Spec
from pilefem.elements.base import Element
from pilefem.ground.greens.base import GreensFunction
from pilefem.ground.layers import Ground
from pilefem.model.builder import Builder, as_points
from pilefem.model.component import Component
from pilefem.model.ground_models import BoundaryElements, GroundModel
from pilefem.model.mesh import Mesh
from pilefem.model.system import System

Item = TypeVar("Item", bound=Component | Element)


class _Settings(Spec):
    ground: Ground | None
    title: str
    mesh: Mesh
    ground_model: GroundModel
    interaction: Literal["auto", "vertical", "full"]
    greens_function: GreensFunction | None
    ground_operator: Literal["auto", "dense", "compressed"]


class Model:
    """One description for every analysis. Solving never changes it.

    `interaction` "vertical" couples vertical forces alone (smooth contact, piles as bars);
    "auto" picks it for vertical static loads on vertical piles. `greens_function` replaces the
    one that the layers imply. `ground_operator` overrides the choice made by model size.
    """

    def __init__(
        self,
        ground: Ground | None = None,
        *,
        title: str = "",
        mesh: Mesh | None = None,
        ground_model: GroundModel | None = None,
        interaction: Literal["auto", "vertical", "full"] = "auto",
        greens_function: GreensFunction | None = None,
        ground_operator: Literal["auto", "dense", "compressed"] = "auto",
    ) -> None:
        checked = _Settings(
            ground=ground,
            title=title,
            mesh=mesh or Mesh(),
            ground_model=ground_model or BoundaryElements(),
            interaction=interaction,
            greens_function=greens_function,
            ground_operator=ground_operator,
        )
        self.ground, self.title, self.mesh = checked.ground, checked.title, checked.mesh
        self.ground_model, self.interaction = checked.ground_model, checked.interaction
        self.greens_function = checked.greens_function
        self.ground_operator = checked.ground_operator
        self.components: tuple[Component, ...] = ()
        self.elements: tuple[Element, ...] = ()
        self.nodes = np.zeros((0, 3))

    def add(self, item: Item) -> Item:
        """Add a component, a load or a raw element, and return it."""
        if isinstance(item, Element):
            self.elements = (*self.elements, item)
        elif isinstance(item, Component) and not isinstance(item, GroundModel):
            self.components = (*self.components, item)
        else:
            raise InputError(f"got {type(item).__name__}; add a component, a load or an element")
        return item

    def add_nodes(self, points: ArrayLike) -> Array:
        """Add raw nodes at (n, 3) points, and return the numbers that they keep in results."""
        first = len(self.nodes)
        self.nodes = np.concatenate([self.nodes, as_points(points)])
        return np.arange(first, len(self.nodes))

    def replace(self, **changes: Any) -> Self:
        """A copy with other settings, `components` or `elements`."""
        contents = ("components", "elements", "nodes")
        for key in changes.keys() - vars(self).keys():
            raise InputError(f"unknown key; {suggestion(key, vars(self))}", key)
        values = {**vars(self), **changes}
        copy = type(self)(**{key: value for key, value in values.items() if key not in contents})
        copy.components, copy.elements = tuple(values["components"]), tuple(values["elements"])
        copy.nodes = values["nodes"]
        return copy

    def assemble(self, *, dynamic: bool = False, max_frequency: float = 0.0) -> System:
        """Build the system. `dynamic` rules out the automatic choice of vertical interaction."""
        builder = Builder(self, self._is_vertical(dynamic), max_frequency)
        builder.choices["interaction"] = "vertical" if builder.vertical else "full"
        builder.add_nodes(self.nodes)
        for element in self.elements:
            builder.add(element)
        for component in sorted((*self.components, self.ground_model), key=lambda c: c.order):
            component.build(builder)
        if not builder.elements:
            raise InputError("the model is empty; add piles, a raft, a basement or elements")
        system = System(builder)
        for check in builder.checks:
            check(system)
        return system

    def _is_vertical(self, dynamic: bool) -> bool:
        if self.interaction != "auto":
            return self.interaction == "vertical"
        return not (
            dynamic
            or any(set(element.dofs) - {"uz"} for element in self.elements)
            or any(component.acts_sideways for component in self.components)
            or not self.ground_model.stands_on_vertical_forces(self)
        )
