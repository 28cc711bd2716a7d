"""A pile group reduced to its sway spring, dashpot and mass."""

from typing import Self

from pydantic import model_validator

from pilefem._core.errors import InputError
from pilefem._core.spec import Count, Index, Point, Positive
from pilefem.elements.sway import SpringDashpotMass
from pilefem.formulas.sway import ACTIVE_LENGTH_FACTOR, group_sway
from pilefem.materials.cautions import material_cautions
from pilefem.model.builder import Builder
from pilefem.model.component import Component


class GroupSway(Component):
    """Holds a raw `node`, or the raft `at` (x, y), sideways as `formulas.group_sway` gives.

    It stands in for a grid of `count` (x, y) piles in the model's ground, and its far end moves
    with the ground surface. It acts on ux and uy alone: support the other motions yourself.
    """

    count: tuple[Count, Count]
    spacing: Positive
    diameter: Positive
    length: Positive
    young: Positive
    wall_thickness: Positive | None = None
    active_length_factor: Positive = ACTIVE_LENGTH_FACTOR
    node: Index | None = None
    at: Point | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._exactly_one("node", "at")
        return self

    def cautions(self) -> list[str]:
        return material_cautions("a pile", self.young, None)

    def build(self, builder: Builder) -> None:
        keys = self.model_dump(exclude={"node", "at"})
        try:
            sway = group_sway(builder.ground, **keys)
            if self.node is not None and self.node >= len(builder.points):
                raise InputError(f"node {self.node} does not exist; use one from add_nodes", "node")
            node = builder.node_at(*self.at) if self.at else self.node or 0
        except InputError as error:
            raise error.within("group_sway") from None
        (anchor,) = builder.add_nodes([*builder.points[node, :2], 0.0])
        builder.fix(anchor)
        builder.add(SpringDashpotMass([[anchor, node]], sway.spring, sway.dashpot, sway.mass))
