"""The model: ground, components and loads."""

from collections import Counter
from copy import copy as shallow_copy
from typing import Any, Literal, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, warn
from pilefem._core.spec import Spec
from pilefem.elements.base import Element
from pilefem.ground.greens.base import GreensFunction
from pilefem.ground.layers import Ground
from pilefem.model.builder import Builder, as_points
from pilefem.model.component import Component
from pilefem.model.ground_models import BoundaryElements, GroundModel
from pilefem.model.mesh import Mesh
from pilefem.model.system import System

_CONTENTS = ("components", "elements", "nodes")
Item = TypeVar("Item", bound=Component | Element)


class _Settings(Spec):
    """Checks each setting as it is assigned."""

    ground: Ground | None = None
    title: str = ""
    mesh: Mesh = Mesh()
    ground_model: GroundModel = BoundaryElements()
    interaction: Literal["auto", "vertical", "full"] = "auto"
    greens_function: GreensFunction | None = None
    ground_operator: Literal["auto", "dense", "compressed"] = "auto"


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
        self.ground, self.title, self.mesh = ground, title, mesh or Mesh()
        self.ground_model, self.interaction = ground_model or BoundaryElements(), interaction
        self.greens_function, self.ground_operator = greens_function, ground_operator
        self.components: tuple[Component, ...] = ()
        self.elements: tuple[Element, ...] = ()
        self.nodes = np.zeros((0, 3))

    def __setattr__(self, key: str, value: Any) -> None:
        if key not in _CONTENTS:
            value = getattr(_Settings(**{key: value}), key)
        super().__setattr__(key, value)

    def __repr__(self) -> str:
        names = [type(each).__name__ for each in (*self.components, *self.elements)]
        counted = (name if n == 1 else f"{n} × {name}" for name, n in Counter(names).items())
        return f"<Model{f' {self.title!r}' * bool(self.title)}: {', '.join(counted) or 'empty'}>"

    def add(self, item: Item) -> Item:
        """Add a component, a load or a raw element, and return it."""
        if isinstance(item, Element):
            self.elements = (*self.elements, item)
        elif isinstance(item, Component) and not isinstance(item, GroundModel):
            self.components = (*self.components, item)
        elif isinstance(item, type):
            raise InputError(f"got the class {item.__name__}; call it with its arguments")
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
        copy = shallow_copy(self)
        for key, value in changes.items():
            setattr(copy, key, tuple(value) if key in ("components", "elements") else value)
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
        if len({case.strip().lower() for case in builder.forces}) < len(builder.forces):
            warn(f"load cases {list(builder.forces)} differ only in spelling, and act apart")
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
