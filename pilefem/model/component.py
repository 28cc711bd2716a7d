"""The extension point for parts of a model."""

from enum import IntEnum
from typing import TYPE_CHECKING, ClassVar

from numpy.typing import ArrayLike

from pilefem._core.spec import Spec

if TYPE_CHECKING:
    from shapely import Polygon

    from pilefem.model.builder import Builder
    from pilefem.model.model import Model


class Order(IntEnum):
    """Components build in this order, whatever the order they were added in."""

    PILE_LAYOUT = 0
    RAFT = 1
    BASEMENT = 2
    PILES = 3
    STRUCTURE = 4
    LOADS = 5
    ADJUSTMENTS = 6


class Component(Spec):
    """An engineer's object that turns itself into nodes and elements.

    Declare its inputs as annotated class attributes, and supply `build`.
    """

    order: ClassVar[int] = Order.STRUCTURE

    superstructure: ClassVar[bool] = False
    """True for what stands on the foundation, and so is no part of its impedance."""

    def build(self, builder: "Builder") -> None:
        """Add nodes, elements, supports and loads to the builder."""
        raise NotImplementedError(f"{type(self).__name__} must supply build(builder)")

    @property
    def stands_at(self) -> ArrayLike:
        """Rows of x, y and diameter (m) where it bears on a raft, for the mesh to resolve."""
        return ()

    @property
    def excavation(self) -> tuple["Polygon", float] | None:
        """The outline and depth (m) of any soil that it removes."""
        return None

    def tips_over(self, model: "Model") -> bool:
        """Whether it would be a mechanism on piles that do not bend."""
        return False

    @property
    def acts_sideways(self) -> bool:
        """False if vertical interaction with the ground is all that this component needs."""
        return True
