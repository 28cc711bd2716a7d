"""Ways to join piles to the ground."""

from typing import TYPE_CHECKING, ClassVar

from pilefem.model.component import Component, Order

if TYPE_CHECKING:
    from pilefem.model.builder import Builder
    from pilefem.model.model import Model


class GroundModel(Component):
    """Turns `builder.piles` into elements, joins them to the slab and sets `builder.pile_heads`."""

    order: ClassVar[int] = Order.PILES

    def stands_on_vertical_forces(self, model: "Model") -> bool:
        """Whether the model is stable with piles as bars."""
        return False


class BoundaryElements(GroundModel):
    """The ground as a continuum, through its Green's function."""

    def build(self, builder: "Builder") -> None:
        pass
